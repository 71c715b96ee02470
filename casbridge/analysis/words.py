"""Words, resolution and strength. These look at which levels occur, not at their values."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from math import prod

import numpy as np
import sympy
from flint import fmpz_poly

from casbridge.algebra.limits import MAX_TERMS
from casbridge.algebra.monomials import reading_order
from casbridge.algebra.polynomials import Polynomial
from casbridge.algebra.printing import LATEX, TEXT, Notation
from casbridge.design.design import Design, require_design
from casbridge.design.regular import reduce_bits
from casbridge.design.sources import is_categorical, level_numbers
from casbridge.errors import InputError

_GENERATORS_EXPANDED = 6


@dataclass(frozen=True, repr=False)
class DefiningRelation:
    """The signed products of factors, coded as ∓1, that are 1 on every run."""

    factors: tuple[str, ...]
    _generators: tuple[int, ...]  # bit 0 for a minus sign, and bit i for the i-th factor

    @property
    def generators(self) -> tuple[str, ...]:
        """Independent words, whose products are all the others."""
        return tuple(TEXT.polynomial([t], self.factors) for t in self._terms(expanded=False))

    @property
    def words(self) -> tuple[str, ...]:
        """Every word but the identity, shortest first."""
        if 2 ** len(self._generators) > MAX_TERMS:
            raise InputError(f"there are 2^{len(self._generators)} words; use the generators")
        return tuple(TEXT.polynomial([t], self.factors) for t in self._terms(expanded=True))

    def _terms(self, expanded: bool) -> Polynomial:
        words = [] if expanded else list(self._generators)
        for generator in self._generators * expanded:
            words += [generator, *(word ^ generator for word in words)]
        places = range(1, len(self.factors) + 1)
        terms = [(tuple(w >> i & 1 for i in places), sympy.Integer(1 - 2 * (w & 1))) for w in words]
        return tuple(sorted(terms, key=lambda term: reading_order(term[0])))

    def _format(self, notation: Notation) -> str:
        whole = len(self._generators) <= _GENERATORS_EXPANDED
        words = [notation.polynomial([term], self.factors) for term in self._terms(whole)]
        return " = ".join([notation.one, *words, *["..."] * (not whole)])

    def __repr__(self) -> str:
        return self._format(TEXT)

    def _repr_latex_(self) -> str:
        return f"${self._format(LATEX)}$"


def defining_relation(design: Design) -> DefiningRelation:
    """The defining relation of a regular two-level fraction.

    >>> defining_relation(cb.catalog.regular_fraction(6, ["ABCD", "-CDEF"]))
    1 = A*B*C*D = -A*B*E*F = -C*D*E*F
    """
    if is_categorical(require_design(design)):
        raise InputError("a defining relation is for two-level factors, not for categories")
    levels = {source.name: [level for (level,) in source.levels] for source in design._sources}
    if other := [name for name, values in levels.items() if len(values) != 2]:
        raise InputError(f"a defining relation needs two levels, and {other[0]} has not")
    # A factor's column, with its own bit below it: what cancels above leaves a word.
    size, columns = len(levels) + 1, zip(*design.points, strict=True)
    vectors = [((1 << len(design.points)) - 1) << size | 1]
    for bit, (column, (low, _)) in enumerate(zip(columns, levels.values(), strict=True), 1):
        vectors.append(sum(1 << i for i, x in enumerate(column) if x == low) << size | 1 << bit)
    words = [word for pivot, word in sorted(reduce_bits(vectors).items()) if pivot < size]
    if 2 ** (len(levels) - len(words)) != len(design.points):
        raise InputError("the design is not a regular fraction; alias_matrix shows its aliasing")
    return DefiningRelation(design.factors, tuple(words))


def word_length_pattern(design: Design) -> tuple[sympy.Rational, ...]:
    """The generalized word-length pattern (A0, ..., Ak), for any numbers of levels.

    It comes from the distances between runs, so its cost does not grow with the full factorial.

    >>> word_length_pattern(cb.catalog.plackett_burman(12, 4))
    (1, 0, 0, 4/9, 1/9)
    """
    sources = require_design(design)._sources
    sizes = [len(source.levels) for source in sources]
    groups = Counter(sizes)
    total = fmpz_poly([])
    for matches, pairs in _coincidences(level_numbers(design), sizes, list(groups)):
        parts = (
            fmpz_poly([1, size - 1]) ** same * fmpz_poly([1, -1]) ** (count - same)
            for (size, count), same in zip(groups.items(), matches, strict=True)
        )
        total += prod(parts, start=fmpz_poly([pairs]))
    return tuple(sympy.Rational(int(total[j]), len(design) ** 2) for j in range(len(sizes) + 1))


def resolution(design: Design) -> int | None:
    """The length of the shortest word, in the generalized sense. None for a full factorial.

    >>> resolution(cb.catalog.regular_fraction(6, ["ABCD", "CDEF"]))
    4
    """
    return next((j for j, count in enumerate(word_length_pattern(design)) if j and count), None)


def strength(design: Design) -> int:
    """The largest t for which any t factors show all their combinations equally often."""
    shortest = resolution(design)
    return len(design._sources) if shortest is None else shortest - 1


def is_regular(design: Design) -> bool:
    """Whether the runs repeat, equally often, a coset of a subgroup of the full factorial.

    Each factor's levels count as 0, 1, 2, ... in increasing order, modulo their number.
    """
    sources = require_design(design)._sources
    counts = Counter(level_numbers(design))
    sizes, points = np.array([len(source.levels) for source in sources]), np.array(list(counts))
    members = list(map(tuple, ((points - points[0]) % sizes).tolist()))
    group, allowed = {members[0]}, set(members)
    for member in members:
        coset = np.array(list(group)) if member not in group else None
        while coset is not None and tuple((coset := (coset + member) % sizes)[0]) not in group:
            group.update(map(tuple, coset.tolist()))
            if not group <= allowed:
                return False
    return len(set(counts.values())) == 1


def _coincidences(
    runs: list[tuple[int, ...]], sizes: list[int], kinds: list[int]
) -> Iterator[tuple[tuple[int, ...], int]]:
    """How many ordered pairs of runs agree in so many factors of each number of levels."""
    counts = Counter(runs)
    points, weights = np.array(list(counts), dtype=np.int16), np.array(list(counts.values()))
    parts = [points[:, np.equal(sizes, kind)] for kind in kinds]
    pairs: Counter[tuple[int, ...]] = Counter()
    for index, weight in enumerate(counts.values()):
        matches = np.column_stack([(part == part[index]).sum(axis=1) for part in parts])
        if len(kinds) == 1:  # the usual case, which needs no sorting
            totals = np.bincount(matches[:, 0], weights)
            profiles = np.arange(len(totals))[:, None]
        else:
            profiles, places = np.unique(matches, axis=0, return_inverse=True)
            totals = np.bincount(places.ravel(), weights)
        for profile, total in zip(profiles.tolist(), totals.tolist(), strict=True):
            pairs[tuple(profile)] += weight * int(total)
    return iter(pairs.items())
