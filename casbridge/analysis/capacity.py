"""Counting estimable models, whether or not a term order gives them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import TypeAlias

from flint import fmpz_poly

from casbridge.algebra.field import Element
from casbridge.algebra.monomials import Monomial, shifted, support
from casbridge.analysis.fan import Models
from casbridge.analysis.terms import read_model
from casbridge.bridge.dispatch import check_seconds
from casbridge.bridge.process import Deadline
from casbridge.builtin.points import PointSet
from casbridge.builtin.walk import Member, Terms
from casbridge.design.design import Design, require_design
from casbridge.design.sources import is_categorical
from casbridge.errors import BackendTimeoutError, InputError, whole_number

_Vector: TypeAlias = tuple[Element, ...]
_MOST_MODELS = 1_000_000


def statistical_fan(design: Design, *, timeout: float | None = None) -> Models:
    """Every saturated hierarchical model that the design can estimate. It holds the algebraic fan.

    >>> len(statistical_fan(cb.catalog.plackett_burman(8)))
    218
    """
    check_seconds(timeout, "timeout")
    search = _estimable_models(require_design(design), Deadline(timeout))
    try:
        members = tuple(map(Member.of, islice(search, _MOST_MODELS + 1)))
    except TimeoutError:
        raise BackendTimeoutError(f"the statistical fan took more than {timeout:g} s") from None
    if len(members) > _MOST_MODELS:
        raise InputError(f"the statistical fan has more than {_MOST_MODELS:,} models")
    return Models(design.factors, members)


def estimation_capacity(
    design: Design, up_to: int | None = None, *, timeout: float | None = None
) -> tuple[int, ...]:
    """(E1, E2, ...): how many models of the main effects and j interactions are estimable.

    The interactions are those of two factors. It ends at j = `up_to`, by default the most
    that the runs allow.

    >>> estimation_capacity(cb.catalog.regular_fraction(4, ["ABCD"]))
    (6, 12, 8)
    """
    check_seconds(timeout, "timeout")
    if is_categorical(require_design(design)):
        raise InputError("estimation capacity is for factors with one column each, not categories")
    points, terms = PointSet(design.points, design._field), read_model("interactions", design)
    main = [monomial for monomial in terms if sum(monomial) < 2]
    most = max(min(len(design.points), len(terms)) - len(main), 0)
    most = most if up_to is None else whole_number(up_to, "up_to", 1, 10**6)
    basis: list[_Vector] = []
    for monomial in main:
        basis += filter(None, [_reduced(points.values[monomial], basis)])
    if len(basis) < len(main):
        return (0,) * most
    classes = Counter(filter(None, (_reduced(points.values[m], basis) for m in terms[len(main) :])))
    try:
        counts = _independent_sets(classes, most, Deadline(timeout))
    except TimeoutError:
        raise BackendTimeoutError(f"counting took more than {timeout:g} s; lower up_to") from None
    return tuple(int(counts[size]) for size in range(1, most + 1))


def _estimable_models(design: Design, deadline: Deadline) -> Iterator[Terms]:
    """Take the first open candidate or leave it out for good, so that each model comes once."""
    values, count = PointSet(design.points, design._field).values, len(design.points)
    heights, one = [len(levels) for levels in design.levels.values()], (0,) * len(design.factors)

    def opened(model: set[Monomial], last: Monomial) -> list[Monomial]:
        multiples = (shifted(last, i) for i, height in enumerate(heights) if last[i] + 1 < height)
        return [m for m in multiples if all(shifted(m, i, -1) in model for i in support(m))]

    def can_fill(model: Terms, candidates: list[Monomial]) -> bool:
        reached = set(model)
        for candidate in candidates:
            reached.add(candidate)
            if len(reached) == count:
                return True
            candidates += opened(reached, candidate)
        return False

    stack: list[tuple[Terms, list[_Vector], list[tuple[Monomial, _Vector]]]]
    stack = [((), [], [(one, tuple(values[one]))])]
    while stack:
        deadline.slice()
        model, basis, ((term, vector), *rest) = stack.pop()
        if can_fill(model, [monomial for monomial, _ in rest]):
            stack.append((model, basis, rest))
        model, basis = (*model, term), [*basis, vector]
        if len(model) == count:
            yield model
            continue
        candidates = [(m, _reduced(v, [vector])) for m, v in rest]
        candidates += [(m, _reduced(values[m], basis)) for m in opened(set(model), term)]
        if candidates := [(m, v) for m, v in candidates if v]:
            stack.append((model, basis, candidates))


def _independent_sets(classes: Counter[_Vector], most: int, deadline: Deadline) -> fmpz_poly:
    """The independent sets, counted by size. Parallel vectors, as aliases are, go as one class."""
    deadline.slice()
    if most <= 1:
        return fmpz_poly([1, classes.total()][: most + 1])
    total = fmpz_poly([1])
    basis: list[_Vector] = []
    for vector, size in classes.items():
        if not (rest := _reduced(vector, basis)):
            break
        basis.append(rest)
        total *= fmpz_poly([1, size])
    else:
        return total
    total, ranked = fmpz_poly([1]), list(classes.items())
    for index, (vector, size) in enumerate(ranked):
        later: Counter[_Vector] = Counter()
        for other, count in ranked[index + 1 :]:
            later[_reduced(other, [vector])] += count
        total += fmpz_poly([0, size]) * _independent_sets(later, most - 1, deadline)
    return total


def _reduced(vector: Sequence[Element], basis: Sequence[_Vector]) -> _Vector:
    """The vector modulo the basis, and like it scaled to start with 1. () if nothing is left."""
    for row in basis:
        pivot = next(index for index, entry in enumerate(row) if entry)
        if scale := vector[pivot]:
            vector = [a - scale * b for a, b in zip(vector, row, strict=True)]
    lead = next(filter(None, vector), None)
    return () if lead is None else tuple(entry / lead for entry in vector)
