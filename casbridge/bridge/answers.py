"""From a system's reply to an answer that is canonical and, for a design, certified."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

import sympy

from casbridge.algebra.field import Field, simplified
from casbridge.algebra.hilbert import HilbertSeries
from casbridge.algebra.limits import MAX_TERMS
from casbridge.algebra.model import Model
from casbridge.algebra.monomials import (
    Monomial,
    corners,
    is_hierarchical,
    standard_monomials,
    support,
)
from casbridge.algebra.polynomials import (
    Polynomial,
    by_degree,
    by_order,
    coefficients,
    from_monomial,
    monic,
)
from casbridge.algebra.ring import Ring
from casbridge.bridge.backend import Reply
from casbridge.bridge.jobs import FAN_TASKS, Answer, Job, Task
from casbridge.builtin.certificate import Certifier
from casbridge.builtin.points import PointSet
from casbridge.builtin.walk import Walk
from casbridge.design.design import Design
from casbridge.errors import BackendError, InputError

_BASES = {Task.BASIS, Task.SUM, Task.PRODUCT, Task.INTERSECTION, Task.QUOTIENT, Task.ELIMINATION}


def from_reply(reply: Reply, job: Job) -> Answer:
    """Turn coordinates into numbers, and put everything in its one canonical form."""
    field = job.field
    if any(len(c) > field.degree for block in reply for p in block for _, c in p):
        raise BackendError("its answer has a coefficient outside the field")
    answer = tuple(
        tuple(tuple((m, field.from_coordinates(c)) for m, c in p if any(c)) for p in block)
        for block in reply
    )
    if problem := shape_problem(answer, job):
        raise BackendError(f"its answer {problem}")
    if job.task is Task.ALGEBRAIC_FAN:
        answer = tuple(block for basis in answer for block in model_answer(basis, job))
    return canonical(answer, job)


def shape_problem(answer: Answer, job: Job) -> str | None:
    """What keeps the blocks from being an answer to this job, right or wrong."""
    polynomials = [polynomial for block in answer for polynomial in block]
    sizes = [len(block) for block in answer]
    if any(len(m) != len(job.variables) for p in polynomials for m, _ in p):
        return "has a monomial in the wrong number of variables"
    if any(len(dict(p)) < len(p) for p in polynomials):
        return "repeats a term"
    match job.task:
        case Task.MODEL:
            fits = len(answer) <= 1 and all(len(p) == 1 for p in polynomials)
            monomials = [p[0][0] for p in polynomials if p]
            fits = fits and len(set(monomials)) == len(monomials) and is_hierarchical(monomials)
        case Task.NORMAL_FORMS | Task.MEMBERSHIP:
            fits = sizes == [len(job.polynomials)]
        case Task.DIVISION:
            fits = len(sizes) == 3 and sizes[1:] == [sizes[0], 1] and all(answer[0])
        case Task.EQUALITY:
            fits = sizes == [1]
        case Task.HILBERT_SERIES:
            fits = sizes == [1] and all(c.is_Integer for _, c in polynomials[0])
        case task:
            fits = all(polynomials) and (task is not Task.ALGEBRAIC_FAN or all(sizes))
            fits = fits and (bool(answer) if task in FAN_TASKS else len(answer) == 1)
    return None if fits else f"does not have the shape of a {job.task} answer"


def canonical(answer: Answer, job: Job) -> Answer:
    """Sort terms and elements, and make bases monic."""
    if job.task in FAN_TASKS:  # each basis has its own order, which only its first terms tell
        bases = (
            sorted(
                (monic((p[0], *by_degree(dict(p[1:]))), job.field) for p in block),
                key=lambda p: p[0][0],
            )
            for block in answer
        )
        return tuple(sorted(map(tuple, bases), key=lambda basis: [p[0][0] for p in basis]))
    key = job.order.key
    blocks = [[by_order(polynomial, key) for polynomial in block] for block in answer]
    if job.task is Task.DIVISION:
        pairs = sorted(zip(*blocks[:2], strict=True), key=lambda pair: key(pair[0][0][0]))
        blocks[0] = [monic(divisor, job.field) for divisor, _ in pairs]
        blocks[1] = [tuple((m, simplified(c * g[0][1])) for m, c in q) for g, q in pairs]
    elif blocks and (job.task in _BASES or job.task is Task.MODEL):
        blocks[0] = sorted((monic(p, job.field) for p in blocks[0]), key=lambda p: key(p[0][0]))
    return tuple(map(tuple, blocks))


def model_answer(basis: Sequence[Polynomial], job: Job) -> Answer:
    """The standard monomials of a Gröbner basis, as the answer to a job for the model."""
    leading, size = [polynomial[0][0] for polynomial in basis], len(job.variables)
    bounded = {used[0] for monomial in leading if len(used := support(monomial)) == 1}
    if len(bounded) < size and (0,) * size not in leading:
        return ()
    model = list(islice(standard_monomials(leading, size), MAX_TERMS + 1))
    if len(model) > MAX_TERMS:
        raise InputError(f"the model has more than {MAX_TERMS:,} terms; ask for the Hilbert series")
    return (tuple(map(from_monomial, model)),)


def truths(values: Iterable[bool], job: Job) -> Answer:
    one = from_monomial((0,) * len(job.variables))
    return (tuple(one if value else () for value in values),)


def hilbert_series_of(answer: Answer, job: Job) -> HilbertSeries:
    numerator = {monomial[0]: int(coefficient) for monomial, coefficient in answer[0][0]}
    dense = [numerator.get(power, 0) for power in range(max(numerator, default=0) + 1)]
    return HilbertSeries(tuple(dense), len(job.variables))


def certificate_flaw(answer: Answer, job: Job) -> str | None:
    """What proves the answer wrong, if anything does."""
    return next(filter(None, _checks(answer, job)), None)


def division_adds_up(answer: Answer, job: Job) -> bool:
    divisors, quotients, (remainder,) = answer
    one = from_monomial((0,) * len(job.variables))
    pairs = [*zip(quotients, divisors, strict=True), (one, remainder)]
    numbers = coefficients([*divisors, *quotients, remainder, *job.polynomials])
    ring = Ring(Field.of(numbers), job.order)
    return ring.combination(pairs) == ring.product(one, job.polynomials[0])


def _checks(answer: Answer, job: Job) -> Iterator[str | None]:
    if job.task is Task.DIVISION and not division_adds_up(answer, job):
        yield "its quotients and remainder do not add up to the polynomial"
    if (design := job.design) is None:
        return
    printed = [polynomial for block in answer for polynomial in block]
    certifier = Certifier(design.points, [*printed, *job.polynomials])
    points = PointSet(design.points, job.field)
    if job.task in (Task.GROEBNER_FAN, Task.UNIVERSAL_BASIS):
        yield from map(certifier.basis_flaw, answer)
    if job.task in FAN_TASKS:
        yield _fan_flaw(answer, design, job)
    if job.task in (Task.BASIS, Task.DIVISION):
        yield certifier.basis_flaw(answer[0])
    if job.task in (Task.NORMAL_FORMS, Task.DIVISION):
        model = points.model(job.order)
        for polynomial, remainder in zip(job.polynomials, answer[-1], strict=True):
            yield certifier.normal_form_flaw(polynomial, remainder, model)
    if job.task is Task.MODEL and _monomials(answer) != points.model(job.order):
        yield "these are not the smallest monomials that are independent on the design"
    if job.task is Task.HILBERT_SERIES:
        series = Model(tuple(points.model(job.order)), job.variables).hilbert_series
        if hilbert_series_of(answer, job) != series:
            yield "it does not count the terms of the design's model"
    if job.task is Task.MEMBERSHIP:
        vanishing = (not any(points.evaluate(polynomial)) for polynomial in job.polynomials)
        if answer != truths(vanishing, job):
            yield "it contradicts the polynomial's values on the design"
    if job.task is Task.ELIMINATION:
        yield _projection_flaw(answer[0], design.points, job)


def _fan_flaw(answer: Answer, design: Design, job: Job) -> str | None:
    """Only a walk can show that no model is missing, and ours costs little beside a system's."""
    models = (member.terms for member in Walk.over(design.points).members())
    expected = Counter(
        frozenset(m if job.task is Task.ALGEBRAIC_FAN else corners(m)) for m in models
    )
    if Counter(frozenset(p[0][0] for p in block) for block in answer) != expected:
        return f"its {len(answer):,} models are not the {len(expected):,} of the design's fan"
    return None


def _projection_flaw(
    basis: Sequence[Polynomial], points: Iterable[Sequence[sympy.Expr]], job: Job
) -> str | None:
    """With the eliminated variables put back as generators, it is the basis of the projection."""
    gone = [any(p[0][0][i] for p in job.polynomials) for i in range(len(job.variables))]
    projected = {
        tuple(sympy.S.Zero if g else x for g, x in zip(gone, p, strict=True)) for p in points
    }
    whole = [*basis, *job.polynomials]
    return Certifier(list(projected), whole).basis_flaw(whole)


def _monomials(answer: Answer) -> list[Monomial]:
    return [polynomial[0][0] for block in answer for polynomial in block]
