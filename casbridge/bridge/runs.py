"""Finished jobs: collecting them, and comparing their answers."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from itertools import zip_longest

from casbridge.algebra.polynomials import Polynomial, same_polynomials
from casbridge.algebra.printing import TEXT
from casbridge.algebra.provenance import Provenance
from casbridge.bridge.answers import certificate_flaw, division_adds_up
from casbridge.bridge.jobs import Answer, Job, Task

_ELEMENT_WIDTH = 300


@dataclass(frozen=True)
class Run:
    """One job with its answer. `flaw` is set if the answer failed the certificate."""

    job: Job
    answer: Answer
    provenance: Provenance
    flaw: str | None = None

    @classmethod
    def certified(cls, job: Job, answer: Answer, provenance: Provenance) -> "Run":
        return cls(job, answer, provenance, certificate_flaw(answer, job))


_journals: ContextVar[tuple[list[Run], ...]] = ContextVar("journals", default=())


@contextmanager
def journal() -> Iterator[list[Run]]:
    """Collect every run that finishes inside the block."""
    runs: list[Run] = []
    token = _journals.set((*_journals.get(), runs))
    try:
        yield runs
    finally:
        _journals.reset(token)


def enter_in_journals(make_run: Callable[[], Run]) -> None:
    """Tell the open journals of a run, which is only built if there are any."""
    if journals := _journals.get():
        run = make_run()
        for runs in journals:
            runs.append(run)


def first_difference(
    first: Sequence[Run], first_name: str, second: Sequence[Run], second_name: str
) -> str | None:
    """A sentence on the first element in which two series of answers differ, if they do."""
    for number, (left, right) in enumerate(zip_longest(_elements(first), _elements(second)), 1):
        if left and right and left[0] == right[0] and same_polynomials([left[1]], [right[1]]):
            continue
        names = first[0].job.variables
        texts = [TEXT.polynomial(side[1], names) if side else "missing" for side in (left, right)]
        texts = [text[:_ELEMENT_WIDTH] + "…" * (len(text) > _ELEMENT_WIDTH) for text in texts]
        return f"Element {number} is {texts[0]} for {first_name}, but {texts[1]} for {second_name}."
    return None


def _elements(runs: Sequence[Run]) -> Iterator[tuple[int, Polynomial]]:
    """Each polynomial with the number of its block.

    The quotients of a division are not unique. All that counts is whether they add up.
    """
    for run in runs:
        blocks = run.answer
        if run.job.task is Task.DIVISION and division_adds_up(run.answer, run.job):
            blocks = blocks[::2]
        yield from ((number, p) for number, block in enumerate(blocks) for p in block)
