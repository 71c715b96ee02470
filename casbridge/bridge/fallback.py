"""The built-in engine: every job, answered without an external system."""

import pickle
import signal
import sys
import time
from collections.abc import Iterable
from contextlib import closing
from itertools import product
from os.path import abspath
from typing import Literal

import sympy

from casbridge import __version__
from casbridge.algebra.hilbert import hilbert_numerator
from casbridge.algebra.monomials import Monomial, corners, support
from casbridge.algebra.polynomials import Polynomial, from_monomial
from casbridge.algebra.provenance import Provenance
from casbridge.algebra.ring import Ring
from casbridge.bridge.answers import canonical, model_answer, truths
from casbridge.bridge.engine import Engine
from casbridge.bridge.jobs import FAN_TASKS, Answer, Job, Source, Task
from casbridge.bridge.process import Deadline, LocalProcess
from casbridge.bridge.runs import Run
from casbridge.builtin import ideals
from casbridge.builtin.points import PointSet
from casbridge.builtin.walk import Member, Walk
from casbridge.design.design import Design, require_design
from casbridge.errors import BackendError, CasBridgeError

# Past this many points one call into flint can take minutes, during which Ctrl-C goes unheard.
_INTERRUPTIBLE_POINTS = 250
_WORKER = "import sys; sys.path[:] = sys.argv[1:]; import casbridge.bridge.fallback as f; f.serve()"


class Builtin(Engine):
    """Computes in this process, or in a child process when it may have to be stopped."""

    name = "builtin"

    def can_run(self, job: Job) -> Literal[True] | str:
        if job.task in FAN_TASKS and job.design is None:
            return "it computes the fans of designs only; for an ideal, use gfan"
        return True

    def run(self, job: Job, timeout: float | None) -> Run:
        started = time.perf_counter()
        points = max(len(s.points) if isinstance(s, Design) else 0 for s in job.sources)
        heavy = points > _INTERRUPTIBLE_POINTS and job.task is not Task.MODEL
        answer = self._in_child(job, timeout) if heavy or timeout is not None else compute(job)
        return Run(job, answer, builtin_provenance(started))

    def _in_child(self, job: Job, timeout: float | None) -> Answer:
        """The child times itself, so that its start-up does not count against the job."""
        paths = [abspath(entry) for entry in sys.path]
        with closing(LocalProcess([sys.executable, "-c", _WORKER, *paths])) as child:
            finished = child.communicate(pickle.dumps((job, timeout)), Deadline(None))
        if finished.failure and f"signal {signal.SIGALRM:d} " in finished.failure:
            raise self.timeout_error(timeout)
        if finished.failure:
            said = finished.stderr.decode(errors="replace")[-1000:]
            raise BackendError(f"builtin failed: {finished.failure}\n{said}".strip())
        outcome: Answer | CasBridgeError = pickle.loads(finished.stdout)
        if isinstance(outcome, CasBridgeError):
            raise outcome
        return outcome


def builtin_provenance(started: float) -> Provenance:
    seconds = time.perf_counter() - started
    return Provenance(backend=Builtin.name, version=__version__, runner="python", seconds=seconds)


def serve() -> None:
    """The child's side of `Builtin._in_child`. An unhandled alarm stops even C code."""
    job, timeout = pickle.load(sys.stdin.buffer)
    signal.setitimer(signal.ITIMER_REAL, min(timeout or 0, 1e8))
    outcome: Answer | CasBridgeError
    try:
        outcome = compute(job)
    except CasBridgeError as error:
        outcome = error
    signal.setitimer(signal.ITIMER_REAL, 0)
    pickle.dump(outcome, sys.stdout.buffer)


def compute(job: Job) -> Answer:
    """The canonical answer."""
    if job.design is not None:
        points = PointSet(job.design.points, job.field)
        if (answer := _by_linear_algebra(job, points)) is not None:
            return answer
    return canonical(_by_groebner_bases(job, Ring(job.field, job.order)), job)


def _by_linear_algebra(job: Job, points: PointSet) -> Answer | None:
    """The jobs on a design that need no polynomial arithmetic."""
    match job.task:
        case Task.MODEL:
            return (tuple(map(from_monomial, points.model(job.order))),)
        case Task.BASIS:
            return (points.basis(points.model(job.order), job.order),)
        case Task.NORMAL_FORMS:
            return (tuple(points.normal_forms(points.model(job.order), job.polynomials)),)
        case Task.MEMBERSHIP:
            return truths((not any(points.evaluate(p)) for p in job.polynomials), job)
        case Task.HILBERT_SERIES:
            return _hilbert_answer(list(corners(points.model(job.order))), job)
        case task if task in FAN_TASKS:
            return fan_answer(Walk.over(tuple(map(tuple, points.points))).members(), job)
    return None


def fan_answer(members: Iterable[Member], job: Job) -> Answer:
    if job.task is Task.ALGEBRAIC_FAN:
        return canonical(tuple(tuple(map(from_monomial, m.terms)) for m in members), job)
    points = PointSet(require_design(job.design).points, job.field)
    return canonical(tuple(points.basis(member.terms, job.order) for member in members), job)


def _by_groebner_bases(job: Job, ring: Ring) -> Answer:
    bases = [_reduced_basis(source, ring) for source in job.sources]
    first, second = bases[0], bases[-1]
    match job.task:
        case Task.BASIS:
            return (first,)
        case Task.MODEL:
            return model_answer(first, job)
        case Task.NORMAL_FORMS:
            return (tuple(ring.divide(p, first)[1] for p in job.polynomials),)
        case Task.DIVISION:
            quotients, remainder = ring.divide(job.polynomials[0], first)
            return first, quotients, (remainder,)
        case Task.MEMBERSHIP:
            return truths((not ring.divide(p, first)[1] for p in job.polynomials), job)
        case Task.EQUALITY:
            return truths([first == second], job)
        case Task.HILBERT_SERIES:
            return _hilbert_answer([polynomial[0][0] for polynomial in first], job)
        case Task.SUM:
            return (ring.basis(first + second),)
        case Task.PRODUCT:
            return (ring.basis(ring.product(f, g) for f, g in product(first, second)),)
        case Task.INTERSECTION:
            return (ring.basis(ideals.intersect(ring, first, second)),)
        case Task.QUOTIENT:
            return (ring.basis(ideals.quotient(ring, first, second)),)
        case _:
            gone = [support(variable[0][0])[0] for variable in job.polynomials]
            return (ring.basis(ideals.eliminate(ring, first, gone, len(job.variables))),)


def _reduced_basis(source: Source, ring: Ring) -> tuple[Polynomial, ...]:
    if not isinstance(source, Design):
        return ring.basis(source._polynomials)
    points = PointSet(source.points, ring.field)
    return points.basis(points.model(ring.order), ring.order)


def _hilbert_answer(leading: list[Monomial], job: Job) -> Answer:
    rest = (0,) * (len(job.variables) - 1)
    terms = [((i, *rest), sympy.Integer(c)) for i, c in enumerate(hilbert_numerator(leading)) if c]
    return ((tuple(reversed(terms)),),)
