"""Fractions as sets of points."""

import math
from itertools import chain, product

from casbridge.algebra.printing import TEXT, listed
from casbridge.design.design import Design, Point, require_design
from casbridge.design.frames import check_size
from casbridge.errors import InputError


def fraction_union(first: Design, second: Design) -> Design:
    """The points of either. Its indicator function is f + g - f·g."""
    _require_alike(first, second)
    both = first._with_runs([*first.points, *second.points])
    return both._with_runs(both.points)


def fraction_intersection(first: Design, second: Design) -> Design:
    """The points of both. Its indicator function is f·g."""
    _require_alike(first, second)
    shared = set(second._in_field_of(first))
    return _nonempty(first, [point for point in first.points if point in shared], "intersection")


def fraction_complement(fraction: Design, parent: Design | None = None) -> Design:
    """The parent's other points. Its indicator function is 1 - f.

    The parent defaults to the full factorial on the fraction's levels.

    >>> fraction_complement(cb.Design([[0, 0], [1, 1]])).points
    ((0, 1), (1, 0))
    """
    parent = enclosing_factorial(require_design(fraction)) if parent is None else parent
    require_inside(fraction, parent)
    taken = set(fraction._in_field_of(parent))
    return _nonempty(parent, [point for point in parent.points if point not in taken], "complement")


def enclosing_factorial(design: Design) -> Design:
    """Every combination of the design's levels."""
    levels = [source.levels for source in design._sources]
    check_size(math.prod(map(len, levels)), len(design.factors))
    return design._with_runs([tuple(chain(*parts)) for parts in product(*levels)])


def require_inside(fraction: Design, parent: Design) -> None:
    _require_alike(fraction, parent)
    allowed = set(parent._in_field_of(fraction))
    for point in fraction.points:
        if point not in allowed:
            raise InputError(
                f"the run ({listed(list(map(TEXT.number, point)))}) is not in the parent"
            )


def _require_alike(first: Design, second: Design) -> None:
    if require_design(first).factors != require_design(second).factors:
        raise InputError(
            f"the factors differ: {listed(first.factors)} against {listed(second.factors)}"
        )
    meanings = [
        {(c.column, values): label for c in design.codings for label, values in c.levels}
        for design in (first, second)
    ]
    for key in meanings[0].keys() & meanings[1].keys():
        if meanings[0][key] != meanings[1][key]:
            raise InputError(f"{key[0]} is coded differently in the two designs")


def _nonempty(design: Design, points: list[Point], what: str) -> Design:
    if not points:
        raise InputError(f"the {what} is empty, so its indicator function is 0")
    return design._with_runs(points)
