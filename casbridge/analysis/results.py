"""From a user's arguments to a job, and from its run to the value that the user gets."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import sympy

from casbridge.algebra.ideal import GroebnerBasis, GroebnerFan, Ideal, Polynomials, union_of_bases
from casbridge.algebra.model import Model
from casbridge.algebra.orders import OrderLike, resolve
from casbridge.algebra.polynomials import (
    PolynomialLike,
    read_polynomials,
    to_sympy,
)
from casbridge.algebra.printing import listed
from casbridge.algebra.provenance import Result
from casbridge.analysis.fan import Fan
from casbridge.bridge.answers import hilbert_series_of
from casbridge.bridge.dispatch import BackendLike, solve
from casbridge.bridge.jobs import Job, Source, Task, variables_of
from casbridge.bridge.runs import Run
from casbridge.builtin.walk import Member
from casbridge.design.design import require_design
from casbridge.errors import InputError


@dataclass(frozen=True)
class Division(Result):
    """The polynomial is Σ quotients[i]·divisors[i] + remainder.

    The quotients are not unique, so they take no part in comparisons.
    """

    divisors: GroebnerBasis
    quotients: Polynomials = field(compare=False)
    _ends: Polynomials = field(repr=False)  # the polynomial, and the remainder

    @property
    def remainder(self) -> sympy.Poly:
        return self._ends[1]


def make_job(
    task: Task,
    sources: Sequence[Source],
    order: OrderLike = "degrevlex",
    polynomials: PolynomialLike | Iterable[PolynomialLike] = (),
) -> Job:
    """A job from arguments that have not been checked yet."""
    checked = tuple(s if isinstance(s, Ideal) else require_design(s) for s in sources)
    names, other = variables_of(checked[0]), variables_of(checked[-1])
    if names != other:
        raise InputError(f"the variables differ: {listed(names)} against {listed(other)}")
    return Job(task, checked, resolve(order, names), read_polynomials(polynomials, names))


def compute(job: Job, backend: BackendLike, timeout: float | None) -> Any:
    return result_of(solve(job, backend, timeout))


def result_of(run: Run) -> Any:
    """The public value for a run's answer."""
    job, answer, provenance = run.job, run.answer, run.provenance
    names = job.variables
    match job.task:
        case Task.BASIS:
            return GroebnerBasis(answer[0], names, job.order, provenance=provenance)
        case Task.MODEL:
            if not answer:
                raise InputError("the ideal has infinitely many zeros, so its model is infinite")
            return Model(tuple(p[0][0] for p in answer[0]), names, provenance=provenance)
        case Task.NORMAL_FORMS:
            return [to_sympy(polynomial, names) for polynomial in answer[0]]
        case Task.DIVISION:
            return Division(
                GroebnerBasis(answer[0], names, job.order, provenance=provenance),
                Polynomials(answer[1], names),
                Polynomials((job.polynomials[0], *answer[2]), names),
                provenance=provenance,
            )
        case Task.MEMBERSHIP:
            return [bool(truth) for truth in answer[0]]
        case Task.EQUALITY:
            return bool(answer[0][0])
        case Task.HILBERT_SERIES:
            return replace(hilbert_series_of(answer, job), provenance=provenance)
        case Task.GROEBNER_FAN:
            return GroebnerFan(answer, names, provenance=provenance)
        case Task.UNIVERSAL_BASIS:
            return Polynomials(union_of_bases(answer, job.field), names, provenance=provenance)
        case Task.ALGEBRAIC_FAN:
            members = tuple(Member.of(tuple(p[0][0] for p in block)) for block in answer)
            return Fan(names, members, require_design(job.design), provenance=provenance)
    kept = [i for i in range(len(names)) if not any(p[0][0][i] for p in job.polynomials)]
    generators = [tuple((tuple(m[i] for i in kept), c) for m, c in p) for p in answer[0]]
    return Ideal._of(generators, tuple(names[i] for i in kept), provenance)
