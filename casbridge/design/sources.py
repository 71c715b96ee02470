"""A design's columns as the experimenter sees them: a categorical one is a single source."""

from dataclasses import dataclass
from itertools import groupby
from typing import TYPE_CHECKING

import sympy

from casbridge.algebra.field import Number

if TYPE_CHECKING:
    from casbridge.design.design import Design


@dataclass(frozen=True)
class Source:
    """A source of variation: its factors by index, and the values they take at each level."""

    name: str
    indices: tuple[int, ...]
    levels: tuple[tuple[Number, ...], ...]


def find_sources(design: "Design") -> tuple[Source, ...]:
    """Indicators belong together if they were coded so, or are named like t1, t2, t3."""
    coded = design._made_from
    levels = list(design.levels.values())
    if set().union(*levels) == {-1, 1}:  # a factor that is held at one of them still has both
        levels = [(sympy.S.NegativeOne, sympy.S.One)] * len(levels)

    def stem(index: int) -> str:
        name = design.factors[index]
        return coded.get(name) or (
            name.rstrip("0123456789").rstrip("_") if levels[index] == (0, 1) else name
        )

    result = []
    for name, group in groupby(range(len(levels)), stem):
        indices = tuple(group)
        settings = {tuple(point[i] for i in indices) for point in design.points}
        one_hot = len(indices) > 1 and all(sum(setting) == 1 for setting in settings)
        if one_hot and (
            name in coded.values() or (len(indices) < len(levels) and name not in design.factors)
        ):
            result.append(Source(name, indices, tuple(sorted(settings, reverse=True))))
        else:
            result += [Source(design.factors[i], (i,), tuple(zip(levels[i]))) for i in indices]
    return tuple(result)


def level_numbers(design: "Design") -> list[tuple[int, ...]]:
    """For each run, which level of each source it has, counted from 0."""
    sources = design._sources
    places = [{level: number for number, level in enumerate(s.levels)} for s in sources]
    numbered = {
        point: tuple(
            p[tuple(point[i] for i in s.indices)] for s, p in zip(sources, places, strict=True)
        )
        for point in design.points
    }
    return [numbered[run] for run in design.runs]


def is_categorical(design: "Design") -> bool:
    """Whether some source has more than two labels."""
    return len(design._sources) < len(design.factors)


def is_mixture(design: "Design") -> bool:
    """Whether the factors that were not labels are proportions that add up to 1 or 100."""
    parts = [s for s in design._sources if len(s.indices) == 1 and s.name not in design._made_from]
    totals = {sum(point[part.indices[0]] for part in parts) for point in design.points}
    return len(parts) > 1 and totals in ({1}, {100}) and all(p.levels[0][0] >= 0 for p in parts)
