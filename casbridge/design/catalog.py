"""Standard designs, with exact levels.

Where a function takes `factors`, give their number, for the names x1..xk, or their names.
"""

import math
import random
import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, count, product

import sympy

from casbridge.algebra import limits
from casbridge.algebra.numbers import exact_number
from casbridge.algebra.polynomials import checked_names, positions
from casbridge.design.design import Design, require_design
from casbridge.design.frames import check_size
from casbridge.design.orthogonal import conference_matrix, hadamard_matrix, orthogonal_squares
from casbridge.design.regular import letters, solve_words
from casbridge.errors import InputError, as_items, whole_number

__all__ = [
    "block_design",
    "box_behnken",
    "central_composite",
    "definitive_screening",
    "fold_over",
    "full_factorial",
    "graeco_latin_square",
    "latin_hypercube",
    "latin_square",
    "plackett_burman",
    "regular_fraction",
    "simplex_centroid",
    "simplex_lattice",
]

_Factors = int | Iterable[str]
# Box and Behnken vary three factors at a time for these sizes, and two for smaller ones.
_TRIPLES = {6: "013 124 235 034 145 025", 7: "345 056 146 013 236 024 125"}


def full_factorial(factors: _Factors | Mapping[str, Iterable[object]], levels: int = 2) -> Design:
    """Every combination of evenly spaced levels from -1 to 1, or of the levels in a dict.

    >>> full_factorial({"dose": [1, 2, 4], "drug": ["old", "new"]})
    <Design: 6 runs in dose, drug>
    """
    names = _names(factors)
    if isinstance(factors, Mapping):
        columns = [as_items(values, "the levels") for values in factors.values()]
    else:
        steps = whole_number(levels, "the number of levels", 2, limits.MAX_RUNS) - 1
        columns = [[Fraction(2 * i - steps, steps) for i in range(levels)]] * len(names)
    check_size(math.prod(map(len, columns)), len(names))
    return Design([run[::-1] for run in product(*columns[::-1])], names)


def regular_fraction(factors: _Factors, words: Iterable[str]) -> Design:
    """The two-level fraction with these defining words or generators.

    A number of factors gives the names A, B, C, ..., without I.

    >>> regular_fraction(5, ["D = AB", "E = -AC"]) == regular_fraction(5, ["ABD", "-ACE"])
    True
    """
    names = _names(factors)
    names = names if isinstance(factors, Iterable) else letters(len(names)) or names
    texts = re.split("[,;]", words) if isinstance(words, str) else as_items(words, "the words")
    return Design(solve_words(names, texts), names)


def plackett_burman(n_runs: int, factors: _Factors | None = None) -> Design:
    """The orthogonal two-level design for up to n_runs - 1 factors.

    >>> plackett_burman(12).runs[0]
    (1, 1, -1, 1, 1, 1, -1, -1, -1, 1, -1)
    """
    if whole_number(n_runs, "the number of runs", 4, limits.MAX_FACTORS) % 4:
        raise InputError("a Plackett-Burman design has a multiple of 4 runs")
    if (matrix := hadamard_matrix(n_runs)) is None:
        raise InputError(f"no construction for {n_runs} runs is built in; try {n_runs + 4}")
    names = _names(n_runs - 1 if factors is None else factors, most=n_runs - 1)
    return Design(matrix[:, 1 : len(names) + 1], names)


def fold_over(design: Design, factors: Iterable[str] | None = None) -> Design:
    """The runs, followed by their mirror images in these factors: all by default."""
    names = require_design(design).factors
    mirrored = positions(names if factors is None else factors, names, "factor")
    if any(
        len(c.factors) > 1 and set(c.factors) & {names[i] for i in mirrored} for c in design.codings
    ):
        raise InputError("a factor with more than two labels has no mirror image")
    ends = [levels[0] + levels[-1] for levels in design.levels.values()]
    folded = [[ends[i] - x if i in mirrored else x for i, x in enumerate(r)] for r in design.runs]
    return Design([*design.runs, *folded], names)._with(codings=design.codings)


def definitive_screening(factors: _Factors) -> Design:
    """A conference matrix, its negative and the centre: 2k + 1 runs for most even k.

    Otherwise it takes the columns of the next larger design, which keeps them orthogonal.
    """
    names = _names(factors, least=2)
    matrix = next(m for size in count(len(names)) if (m := conference_matrix(size)) is not None)
    runs = [sign * row[: len(names)] for row in matrix for sign in (1, -1)]
    return Design([*runs, [0] * len(names)], names)


def central_composite(
    factors: _Factors, alpha: object = "rotatable", centre_runs: int = 1
) -> Design:
    """A full factorial, axial runs and centre runs.

    `alpha` is the axial distance, or "rotatable", "spherical" or "face".

    >>> central_composite(3).levels["x1"]
    (-2**(3/4), -1, 0, 1, 2**(3/4))
    """
    names = _names(factors)
    size = len(names)
    named = {"rotatable": sympy.root(2**size, 4), "spherical": sympy.sqrt(size), "face": 1}
    distance = exact_number(named.get(str(alpha), alpha))
    if distance <= 0:
        raise InputError("the axial distance must be positive")
    axial = [
        [s * distance * int(i == j) for j in range(size)] for i in range(size) for s in (-1, 1)
    ]
    return Design([*full_factorial(size).runs, *axial, *_centre(size, centre_runs)], names)


def box_behnken(factors: _Factors, centre_runs: int = 1) -> Design:
    """The published design for 3 to 7 factors. For more, a 2² factorial in each pair."""
    names = _names(factors, least=3)
    size = len(names)
    check_size(2 * size * (size - 1), size)
    triples = [tuple(map(int, triple)) for triple in _TRIPLES.get(size, "").split()]
    settings = [
        dict(zip(block, signs, strict=True))
        for block in triples or combinations(range(size), 2)
        for signs in product((-1, 1), repeat=len(block))
    ]
    runs = [[setting.get(index, 0) for index in range(size)] for setting in settings]
    return Design([*runs, *_centre(size, centre_runs)], names)


def latin_hypercube(n_runs: int, factors: _Factors, seed: int = 0) -> Design:
    """Each factor takes the levels 0, 1, ..., n_runs - 1 once, in an order that the seed fixes."""
    names, generator = _names(factors), random.Random(whole_number(seed, "the seed", 0, 2**64))
    check_size(whole_number(n_runs, "the number of runs", 1, limits.MAX_RUNS), len(names))
    # Only random() is promised to give the same numbers in every version of Python.
    return Design({n: sorted(range(n_runs), key=lambda _: generator.random()) for n in names})


def latin_square(size: int) -> Design:
    """The cyclic square, with the categorical columns row, column and treatment."""
    cells = product(range(whole_number(size, "the size", 2, 64)), repeat=2)
    return _labelled([(i, j, (i + j) % size) for i, j in cells], ["row", "column", "treatment"])


def graeco_latin_square(size: int) -> Design:
    """Two orthogonal squares, with the categorical columns row, column, latin and greek."""
    if (squares := orthogonal_squares(whole_number(size, "the size", 2, 64))) is None:
        raise InputError(
            "no Graeco-Latin square of size 2 or 6 exists, "
            "and none is built in for 10, 14, 18, ... either"
        )
    cells = [(i, j, *(s[i, j] for s in squares)) for i, j in product(range(size), repeat=2)]
    return _labelled(cells, ["row", "column", "latin", "greek"])


def block_design(blocks: Iterable[Iterable[object]]) -> Design:
    """A run for each treatment of each block, with the categorical columns block and treatment.

    >>> block_design(["AB", "BC", "AC"]).factors
    ('block_b1', 'block_b2', 'block_b3', 'treatment_A', 'treatment_B', 'treatment_C')
    """
    listed = as_items(blocks, "the blocks")
    if not all(isinstance(block, Iterable) for block in listed):
        raise InputError("give each block as a list of treatments")
    runs = [(f"b{i}", str(t)) for i, block in enumerate(listed, 1) for t in block]
    return Design(runs, ["block", "treatment"], categorical=["block", "treatment"])


def simplex_lattice(factors: _Factors, degree: int = 2) -> Design:
    """All mixtures whose proportions are multiples of 1/degree."""
    names = _names(factors, least=2)
    size = len(names)
    check_size(math.comb(size + whole_number(degree, "the degree", 1, 1000) - 1, degree), size)
    choices = combinations_with_replacement(range(size), degree)
    return Design([[Fraction(c.count(i), degree) for i in range(size)] for c in choices], names)


def simplex_centroid(factors: _Factors) -> Design:
    """The equal mixture of each subset of the components."""
    names = _names(factors, least=2)
    size = len(names)
    check_size(2**size - 1, size)
    subsets = (s for length in range(1, size + 1) for s in combinations(range(size), length))
    return Design([[Fraction(i in s, len(s)) for i in range(size)] for s in subsets], names)


def _names(factors: _Factors, least: int = 1, most: int = limits.MAX_FACTORS) -> tuple[str, ...]:
    if not isinstance(factors, Iterable):
        factors = [
            f"x{i + 1}" for i in range(whole_number(factors, "the number of factors", least, most))
        ]
    names = checked_names(factors, "factor")
    whole_number(len(names), "the number of factors", least, most)
    return names


def _centre(size: int, runs: int) -> list[list[int]]:
    return [[0] * size] * whole_number(runs, "the number of centre runs", 0, limits.MAX_RUNS)


def _labelled(cells: Iterable[Sequence[int]], names: Sequence[str]) -> Design:
    rows = [[f"{name[0]}{i + 1}" for name, i in zip(names, c, strict=True)] for c in cells]
    return Design(rows, names)
