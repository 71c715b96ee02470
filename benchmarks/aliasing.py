"""Aliasing in 40 factors, whose full factorial has 2^40 runs, against the design's own basis."""

from functools import partial
from itertools import combinations

from harness import peak_megabytes, show, show_machine, show_ratio, side_by_side

import casbridge as cb

NAMES = [f"x{i}" for i in range(1, 41)]
PRODUCTS = [parts for size in (3, 5, 4) for parts in combinations(NAMES[:6], size)]
WORDS = ["*".join([name, *parts]) for name, parts in zip(NAMES[6:], PRODUCTS, strict=False)]
DESIGN = cb.catalog.regular_fraction(NAMES, WORDS)


def questions():
    cb.word_length_pattern(DESIGN)
    cb.defining_relation(DESIGN)
    cb.alias_table(DESIGN, degree=2, backend="builtin")
    cb.alias_matrix(DESIGN, degree=2)


if __name__ == "__main__":
    show_machine()
    times = side_by_side(
        questions, partial(cb.groebner_basis, DESIGN, backend="builtin"), repeats=5
    )
    show_ratio("64 runs, 40 factors: pattern and aliases / basis", *times, at_most=10)
    show("64 runs, 40 factors: memory", peak_megabytes(questions), "MB", at_most=500)
