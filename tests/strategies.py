"""Random designs, ideals and orders."""

from fractions import Fraction

from hypothesis import strategies as st

import casbridge as cb

SMALL = st.integers(-2, 2)
RATIONAL = SMALL | st.builds(Fraction, st.integers(-9, 9), st.integers(1, 5))
ALGEBRAIC = SMALL | st.sampled_from(["sqrt(2)", "-sqrt(2)", "1 + sqrt(2)"])


def names(size):
    return [f"x{i + 1}" for i in range(size)]


def designs(size, levels=None, runs=9):
    kinds = st.sampled_from([SMALL, RATIONAL, ALGEBRAIC]) if levels is None else st.just(levels)
    rows = kinds.flatmap(lambda x: st.lists(st.tuples(*[x] * size), min_size=1, max_size=runs))
    return rows.map(cb.Design)


def polynomials(size):
    powers = st.lists(st.sampled_from(names(size)), max_size=2)
    terms = st.builds(lambda c, factors: "*".join([f"({c})", *factors]), SMALL, powers)
    return st.lists(terms, min_size=1, max_size=3).map(" + ".join)


def ideals(size):
    generators = st.lists(polynomials(size), min_size=1, max_size=3)
    return generators.map(lambda texts: cb.Ideal(texts, names(size)))


@st.composite
def orders(draw, size):
    named = st.sampled_from(["degrevlex", "deglex", "lex"])
    ranking = draw(st.permutations(names(size)))
    weights = st.lists(st.integers(0, 7), min_size=size, max_size=size)
    cut = draw(st.integers(1, size))
    blocks = [(block, draw(named)) for block in (ranking[:cut], ranking[cut:]) if block]
    signed = draw(st.lists(st.integers(-3, 3), min_size=size, max_size=size))
    rows = [[w + 1 for w in draw(weights)], signed, *cb.WeightOrder([1] * size).rows]
    choices = [
        draw(named),
        cb.WeightOrder(draw(weights), draw(named)),
        cb.MatrixOrder(rows),
        cb.BlockOrder(blocks),
        cb.RankedOrder(ranking, draw(named)),
        cb.EliminationOrder(ranking[:cut]),
    ]
    return draw(st.sampled_from(choices))
