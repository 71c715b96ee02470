"""Ranging over all term orders."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import ExitStack, closing, contextmanager, suppress
from multiprocessing.connection import wait
from typing import cast

from rich.console import Console

from casbridge.algebra import limits
from casbridge.algebra.ideal import GroebnerFan, Polynomials
from casbridge.algebra.model import Model
from casbridge.algebra.monomials import divides, variable
from casbridge.algebra.orders import named_order
from casbridge.analysis.fan import Fan, Models, model_of
from casbridge.analysis.results import compute, make_job
from casbridge.bridge.dispatch import BackendLike, check_seconds, choose
from casbridge.bridge.fallback import Builtin, builtin_provenance, fan_answer
from casbridge.bridge.jobs import Source, Task
from casbridge.bridge.runs import Run, enter_in_journals
from casbridge.builtin.checkpoints import resume_walk, save_walk
from casbridge.builtin.oracles import DesignOracle, GenericOracle
from casbridge.builtin.points import PointSet
from casbridge.builtin.symmetry import all_permutations
from casbridge.builtin.walk import Member, Walk
from casbridge.design.design import Design, require_design
from casbridge.errors import (
    BackendError,
    BackendTimeoutError,
    InputError,
    UnsupportedJobError,
    whole_number,
)
from casbridge.files import PathLike

_CHECKPOINT_SECONDS = 2.0
_BATCHES_FOR_AN_EXECUTOR = 64
_LARGE_BULK = 200


def algebraic_fan(
    design: Design,
    *,
    max_seconds: float | None = None,
    max_models: int | None = None,
    checkpoint: PathLike | None = None,
    workers: int = 1,
    executor: Executor | None = None,
    progress: bool | Callable[[int], object] = False,
    backend: BackendLike = None,
    timeout: float | None = None,
) -> Fan:
    """Every model that the design identifies under some term order.

    When `max_seconds` or `max_models` runs out the fan is returned as partial, whereas `timeout`
    raises. The walk is saved in the file `checkpoint`, and resumes from it. `workers` processes,
    or an `executor`, share the work. `progress` shows the count of models, or is called with it.

    >>> list(algebraic_fan(cb.Design([[0, 0], [1, 1], [4, 2]])))
    [Model(1, x2, x1), Model(1, x2, x2^2), Model(1, x1, x1^2)]
    """
    job = make_job(Task.ALGEBRAIC_FAN, [require_design(design)])
    check_seconds(timeout, "timeout")
    check_seconds(max_seconds, "time budget")
    most = None if max_models is None else whole_number(max_models, "the model budget", 1, 10**12)
    if not isinstance(executor, Executor | None):
        raise InputError("the executor must be a concurrent.futures.Executor")
    engine = choose(job, backend)
    steered = max_seconds or max_models or checkpoint or executor or workers != 1
    if steered and not isinstance(engine, Builtin):
        raise UnsupportedJobError("only the built-in takes budgets, checkpoints and workers")
    # A large design's row reductions are long, and only a child process can be stopped in one.
    if not isinstance(engine, Builtin) or (timeout and not steered and design._bulk > _LARGE_BULK):
        return cast(Fan, compute(job, engine, timeout))
    started, seconds = time.perf_counter(), min(filter(None, [timeout, max_seconds, float("inf")]))
    members: list[Member] = []
    complete = False
    walk = _members(design, time.time() + seconds, checkpoint, workers, executor)
    with closing(walk), _counter(progress) as show, suppress(TimeoutError):
        for member in walk:
            if len(members) == most:
                break
            members.append(member)
            show(len(members))
        else:
            complete = True
    if not complete and len(members) != most and seconds == timeout:
        raise engine.timeout_error(timeout)
    provenance = builtin_provenance(started)
    if complete:
        enter_in_journals(lambda: Run(job, fan_answer(members, job), provenance))
    return Fan(design.factors, tuple(members), design, complete, provenance=provenance)


def stream_fan(
    design: Design,
    *,
    checkpoint: PathLike | None = None,
    workers: int = 1,
    executor: Executor | None = None,
) -> Iterator[Model]:
    """The fan's models as the built-in walk finds them. Stop whenever you have seen enough.

    >>> next(stream_fan(cb.catalog.plackett_burman(12))).total_degree
    11
    """
    factors = require_design(design).factors
    walk = _members(design, float("inf"), checkpoint, workers, executor)
    return (model_of(member, factors) for member in walk)


def groebner_fan(
    source: Source, *, backend: BackendLike = None, timeout: float | None = None
) -> GroebnerFan:
    """Every reduced Gröbner basis. For an ideal that is not given as a design, this needs gfan."""
    return cast(GroebnerFan, compute(make_job(Task.GROEBNER_FAN, [source]), backend, timeout))


def universal_basis(
    source: Source, *, backend: BackendLike = None, timeout: float | None = None
) -> Polynomials:
    """The union of all reduced bases, which is a Gröbner basis under every order.

    Of the scalar multiples of a polynomial, it holds the one that is monic under degrevlex.
    """
    return cast(Polynomials, compute(make_job(Task.UNIVERSAL_BASIS, [source]), backend, timeout))


def corner_cuts(n_runs: int, n_factors: int, *, timeout: float | None = None) -> Models:
    """The models that a hyperplane separates from all other monomials: the fan of a generic design.

    >>> len(corner_cuts(6, 3))
    27
    """
    members = tuple(_corner_cuts(n_runs, n_factors, timeout))
    return Models(tuple(f"x{i + 1}" for i in range(n_factors)), members)


def is_generic(design: Design, *, timeout: float | None = None) -> bool:
    """Whether the design identifies every corner cut, and so has minimal linear aberration."""
    oracle, count = DesignOracle(require_design(design).points), len(design.points)
    if any(len(levels) < count for levels in design.levels.values()):
        return False
    cuts = _corner_cuts(count, len(design.factors), timeout)
    return all(len(oracle.greedy(cut.terms)) == count for cut in cuts)


def is_echelon(design: Design) -> bool:
    """Whether every term order gives the same model.

    >>> is_echelon(cb.catalog.full_factorial(3)), is_echelon(cb.catalog.plackett_burman(4))
    (True, False)
    """
    points = PointSet(require_design(design).points, design._field)
    model = points.model(order := named_order("degrevlex", len(design.factors)))
    # No order can put a divisor above its multiple, and some order puts any other term there.
    return all(divides(m, p[0][0]) for p in points.basis(model, order) for m, _ in p)


def _corner_cuts(n_runs: int, n_factors: int, timeout: float | None) -> Iterator[Member]:
    check_seconds(timeout, "timeout")
    count = whole_number(n_runs, "the number of runs", 1, limits.MAX_POINTS)
    size = whole_number(n_factors, "the number of factors", 1, limits.MAX_FACTORS)
    powers = tuple(tuple(power * e for e in variable(0, size)) for power in range(count))
    walk = Walk(GenericOracle(count), all_permutations(size), [powers])
    try:
        yield from walk.members(time.time() + (timeout or float("inf")))
    except TimeoutError:
        raise BackendTimeoutError(f"the corner cuts took more than {timeout:g} s") from None


def _members(
    design: Design,
    until: float,
    checkpoint: PathLike | None,
    workers: int,
    executor: Executor | None,
) -> Generator[Member, None, None]:
    workers = whole_number(workers, "the number of workers", 1, 1024)
    walk = Walk.over(design.points) if checkpoint is None else resume_walk(design, checkpoint)
    width = _BATCHES_FOR_AN_EXECUTOR if executor and workers == 1 else 2 * workers
    due = time.monotonic() + _CHECKPOINT_SECONDS
    with ExitStack() as cleanup:
        if checkpoint is not None:
            cleanup.callback(save_walk, walk, design, checkpoint)
        if workers > 1 and not executor:
            executor = cleanup.enter_context(
                ProcessPoolExecutor(workers, initializer=_serve_parent)
            )
        try:
            for member in cleanup.enter_context(closing(walk.members(until, executor, width))):
                yield member
                if checkpoint is not None and (now := time.monotonic()) > due:
                    save_walk(walk, design, checkpoint)
                    # However large the file grows, saving it takes at most a twentieth of the time.
                    due = now + max(_CHECKPOINT_SECONDS, 20 * (time.monotonic() - now))
        except BrokenExecutor as error:
            raise BackendError(f"a worker of the fan walk died: {error}") from None


def _serve_parent() -> None:
    """Leave Ctrl-C to the parent, and end when it does, even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if parent := multiprocessing.parent_process():
        threading.Thread(
            target=lambda: wait([parent.sentinel]) and os._exit(1), daemon=True
        ).start()


@contextmanager
def _counter(progress: bool | Callable[[int], object]) -> Iterator[Callable[[int], object]]:
    if callable(progress) or not progress:
        yield progress or (lambda count: None)
        return
    with Console(stderr=True).status("Walking the fan") as status:
        yield lambda count: None if count % 64 else status.update(f"Found {count:,} models")
