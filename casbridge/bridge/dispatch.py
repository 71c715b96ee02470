"""Choosing the engine for a job, and seeing the job through."""

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from numbers import Real
from typing import TypeAlias

from casbridge.algebra.ideal import Ideal
from casbridge.algebra.orders import named_order
from casbridge.bridge.answers import canonical, model_answer
from casbridge.bridge.backend import Backend, Script
from casbridge.bridge.engine import Engine
from casbridge.bridge.fallback import Builtin
from casbridge.bridge.jobs import FAN_TASKS, Job, Task
from casbridge.bridge.registry import backend_names, local_engine
from casbridge.bridge.runs import Run, enter_in_journals
from casbridge.design.design import Design
from casbridge.errors import (
    BackendUnavailableError,
    CertificateError,
    InputError,
    UnsupportedJobError,
)

BackendLike: TypeAlias = str | Engine | None

#: The policy of "auto": the built-in goes first for a design to which any row applies.
#: Otherwise the installed systems do, in the order of `backend_names`. See docs/benchmarks.md.
_BUILTIN_FIRST: tuple[Callable[[Job, Design], bool], ...] = (
    lambda job, design: job.task in FAN_TASKS,
    lambda job, design: is_slow_in_systems(design),
    lambda job, design: len(job.polynomials) > 200,
    lambda job, design: job.field.degree > 1 and len(design.points) > 20,
)


def solve(job: Job, backend: BackendLike, timeout: float | None) -> Run:
    """Run the job, and return only an answer that passed its certificate."""
    check_seconds(timeout, "timeout")
    engine = choose(job, backend)
    prepared = _prepare(job, engine, timeout)
    run = engine.run(prepared, timeout)
    if prepared is not job:
        answer = run.answer if prepared.task is job.task else model_answer(run.answer[0], job)
        helper = None if prepared.sources is job.sources else Builtin.name
        provenance = replace(run.provenance, generators_from=helper)
        run = Run.certified(job, canonical(answer, job), provenance)
    enter_in_journals(lambda: run)
    if run.flaw:
        error = CertificateError(f"the answer of {engine.label} fails the certificate: {run.flaw}")
        error.script, error.output = run.provenance.script, run.provenance.output
        raise error
    return run


def choose(job: Job, backend: BackendLike) -> Engine:
    """The engine that was named, or for "auto" the first that is installed and capable."""
    if isinstance(backend, Engine):
        return backend
    name = str(backend or os.environ.get("CASBRIDGE_BACKEND") or "auto").lower()
    if name != "auto":
        return local_engine(name)
    builtin, *systems = backend_names()
    first = job.design is not None and any(rule(job, job.design) for rule in _BUILTIN_FIRST)
    for candidate in [builtin, *systems] if first else systems:
        with suppress(BackendUnavailableError):
            engine = local_engine(candidate)
            # A system that needs the built-in's help with a design has nothing to add to it.
            if (engine.takes_points or job.design is None) and engine.can_run(job) is True:
                return engine
    return Builtin()


def is_slow_in_systems(design: Design) -> bool:
    """Whether the design is so large that a system would keep the user waiting."""
    return design._bulk > 64 or len(design.factors) > 20


def standalone_script(job: Job, backend: Backend) -> Script:
    """The script for a job, whether or not the system is installed."""
    return backend.render(_prepare(job, backend, None))


def check_seconds(seconds: float | None, name: str) -> None:
    if seconds is not None and not (isinstance(seconds, Real) and float(seconds) > 0):
        raise InputError(f"the {name} must be a positive number of seconds, not {seconds!r}")


def _prepare(job: Job, solver: Engine | Backend, timeout: float | None) -> Job:
    """The job in a form that the solver takes.

    A system without quotient bases is asked for the basis, whose leading terms tell the model.
    One without ideals of points is given the design's generators.
    """
    if job.task is Task.MODEL and solver.can_run(job) is not True:
        job = replace(job, task=Task.BASIS)
    if job.design is not None and not solver.takes_points and solver.can_run(job) is True:
        basis_job = Job(Task.BASIS, job.sources, named_order("degrevlex", len(job.variables)))
        (generators,) = Builtin().run(basis_job, timeout).answer
        job = replace(job, sources=(Ideal._of(generators, job.variables),))
    if (verdict := solver.can_run(job)) is not True:
        raise UnsupportedJobError(f"{solver.name} cannot do this job: {verdict}")
    return job
