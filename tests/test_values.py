"""Designs, numbers, orders, polynomials and models."""

import math
import pickle
import random
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational, sqrt

import casbridge as cb
from casbridge.algebra.polynomials import read_polynomial
from casbridge.algebra.printing import TEXT
from tests import strategies
from tests.corpus import PARABOLA, ROOTS
from tests.support import expected, expressions, reference

COLUMNS = {"I": [0.1, 0.1, 2.0], "H2/WF6": [1, 1, 3], "température": [-1, -1, 0]}
MEASURED = cb.Design(PARABOLA.runs, responses={"y": [1, 2, 3]})


def level(value, **options):
    return cb.Design([value], **options).runs[0][0]


@pytest.mark.parametrize(
    "make",
    [
        lambda: cb.Design(list(zip(*COLUMNS.values(), strict=True)), COLUMNS),
        lambda: cb.Design(np.array(list(COLUMNS.values())).T, COLUMNS),
        lambda: cb.Design(np.array(list(COLUMNS.values()), dtype=np.float32).T, COLUMNS),
        lambda: cb.Design(pd.DataFrame(COLUMNS)),
        lambda: cb.Design(pd.DataFrame(COLUMNS, dtype="float32")),
        lambda: cb.Design(pl.DataFrame(COLUMNS)),
        lambda: cb.Design(COLUMNS),
    ],
)
def test_every_container_gives_the_same_design(make):
    design, tenth = make(), Rational(1, 10)
    assert design.factors == tuple(COLUMNS)
    assert design.runs == ((tenth, 1, -1), (tenth, 1, -1), (2, 3, 0))
    assert design.points == ((tenth, 1, -1), (2, 3, 0))


@pytest.mark.parametrize(
    ("given_as", "exact"),
    [
        ("0.1", Rational(1, 10)),
        (Fraction(2, 7), Rational(2, 7)),
        (1 / 3, Rational(1, 3)),
        ("0.333333333333", Rational(1, 3)),
        ("0.33333333333", Rational(33333333333, 10**11)),
        (0.1 + 0.2, Rational(3, 10)),
        (-math.sqrt(2), -sqrt(2)),
        (1.68179283050743, 2 ** Rational(3, 4)),
        ("2^(3/4)", 2 ** Rational(3, 4)),
        ("1/(1 + sqrt(2))", sqrt(2) - 1),
        ("1e-3", Rational(1, 1000)),
        (10**200, 10**200),
    ],
)
def test_levels_are_exact(given_as, exact):
    assert level(given_as) == exact


def test_recognition_leaves_a_note_and_can_be_switched_off():
    assert cb.Design([1 / 3]).notes == ("In x1, read 0.3333333333333333 as 1/3.",)
    assert level(1 / 3, as_typed=True) == Rational(3333333333333333, 10**16)


def test_random_floats_stay_as_they_are():
    generator = random.Random(0)
    values = [generator.uniform(-3, 3) for _ in range(3000)]
    assert [run[0] for run in cb.Design(values).runs] == [Rational(repr(v)) for v in values]


def test_equal_numbers_written_differently_are_replicates():
    assert len(cb.Design(["sqrt(3 + 2*sqrt(2))", "1 + sqrt(2)", "0.5", "1/2"]).points) == 2


@pytest.mark.parametrize(
    ("points", "cause"),
    [
        ([], "empty"),
        ([[]], "1 to 256 factors"),
        ([[1, 2], [3]], "row 2 has 1 value"),
        ([[1], [math.nan]], "row 2, column 'x1'.*missing"),
        ([[math.inf]], "not a finite number"),
        ([[None]], "missing"),
        ([[1j]], "not a real number"),
        (["sqrt(-1)"], "not real"),
        (["1/0"], "division by zero"),
        (["9^9^9"], "too large"),
        (["1e999999999"], "too large"),
        (["2^(1/16)", "3^(1/16)"], "degree above 16"),
        ([1, 2, "oops"], "row 3, column 'x1': 'oops' is not a number"),
        ("design.csv", "read_design"),
        ([[0] * 257], "1 to 256 factors"),
        ({"a": [1, 2], "b": [1]}, "'b' has 1 values for 2 runs"),
    ],
)
def test_bad_designs_are_refused(points, cause):
    with pytest.raises(cb.InputError, match=cause):
        cb.Design(points)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("z", "unknown variable 'z'; known are x, y"),
        ("9^9^9", "too large"),
        ("x^(9^9)", "degree is above"),
        ("(x + y + 1)^5000", "products"),
        ("x/y", "must be a number"),
        ("x^-1", "must be a number"),
        ("2x", "expected an operator"),
        ("(x", r"expected '\)'"),
        ("", "expected a number or a name"),
        ("(" * 999, "nested"),
        ("__import__('os')", "unknown variable"),
    ],
)
def test_bad_polynomials_are_refused(text, cause):
    with pytest.raises(cb.InputError, match=cause):
        cb.normal_form(text, PARABOLA, backend="builtin")


def test_the_reader_follows_the_usual_precedence():
    ideal = cb.Ideal(["-x**2 + 2^-1*y/3 - (x - 1)^2", "2^3^2*x"], ["x", "y"])
    assert expressions(ideal.generators) == expected("-2*x^2 + 2*x + y/6 - 1", "512*x")


@given(
    st.lists(
        st.text("aI1 `*-/(é", min_size=1, max_size=3).filter(str.strip),
        min_size=2,
        max_size=4,
        unique=True,
    )
)
def test_printed_polynomials_read_back_whatever_the_names(names):
    zeros = (0,) * (len(names) - 2)
    terms = (
        ((1, 1, *zeros), Rational(-2, 3)),
        ((1, 0, *zeros), sqrt(2)),
        ((0, 0, *zeros), sympy.S.One),
    )
    assert read_polynomial(TEXT.polynomial(terms, names), names) == terms


def test_a_name_that_looks_like_a_product_needs_backticks():
    names = ["A", "B", "A*B"]
    assert [read_polynomial(t, names)[0][0] for t in ("A*B", "`A*B`")] == [(1, 1, 0), (0, 0, 1)]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: cb.MatrixOrder([[1, 1], [2, 2]]), "rank 1"),
        (lambda: cb.MatrixOrder([[1, -1], [0, 1]]), "column 2 is negative"),
        (lambda: cb.WeightOrder([1, -1]), "negative"),
        (lambda: cb.WeightOrder([1, 2, 3]), "for 3 variables"),
        (lambda: cb.RankedOrder(["x"]), "leaves out y"),
        (lambda: cb.EliminationOrder(["t"]), "unknown variable 't'"),
        (lambda: "revlex", "unknown order"),
    ],
)
def test_what_is_no_term_order_is_refused(make, cause):
    with pytest.raises(cb.InputError, match=cause):
        cb.identify_model(PARABOLA, make(), backend="builtin")


@given(
    st.sampled_from([("lex", "lex"), ("deglex", "grlex"), ("degrevlex", "grevlex")]),
    *[st.tuples(*[st.integers(0, 3)] * 3)] * 2,
)
def test_named_orders_are_the_standard_ones(names, first, second):
    left, right = map(sympy.polys.orderings.monomial_key(names[1]), (first, second))
    found = cb.compare_monomials(first, second, names[0], variables=["x", "y", "z"])
    assert found == (left > right) - (left < right)


def test_a_model_describes_itself():
    model = cb.identify_model(PARABOLA, "lex", backend="builtin")
    assert model.exponents == ((0, 0), (0, 1), (0, 2))
    assert (model.total_degree, model.state_vector) == (3, (0, 3))
    assert (model.hilbert_function, model.corners) == ((1, 1, 1), ((1, 0), (0, 3)))
    assert model.matrix(PARABOLA).tolist() == [[1, 0, 0], [1, 1, 1], [1, 2, 4]]
    assert model.to_numpy(PARABOLA).dtype == np.float64
    assert model._repr_latex_() == r"$\{1,\ y,\ y^{2}\}$"
    with pytest.raises(cb.InputError, match="divisors"):
        cb.Model(["1", "x*y"], ["x", "y"])


def test_values_survive_pickling_and_compare_by_content():
    basis = cb.groebner_basis(ROOTS, backend="builtin")
    values = [ROOTS, basis, cb.Ideal(basis), cb.WeightOrder([2, 1]), cb.identify_model(ROOTS)]
    values += [cb.divide("x^3", ROOTS), cb.algebraic_fan(ROOTS), cb.fit(MEASURED)]
    for value in values:
        copy = pickle.loads(pickle.dumps(value))
        assert copy == value and hash(copy) == hash(value)
    assert cb.Design(ROOTS.runs[::-1], ROOTS.factors) == ROOTS
    assert cb.Design([*ROOTS.runs, ROOTS.runs[0]], ROOTS.factors) != ROOTS
    with pytest.raises(AttributeError):
        ROOTS.factors = ()


@given(st.data(), st.integers(1, 3))
def test_separators_are_one_at_their_point_and_zero_at_the_others(data, size):
    design = data.draw(strategies.designs(size, runs=5))
    found = cb.separators(design, data.draw(strategies.orders(size)), backend="builtin")
    values = [[sympy.expand(s.as_expr(*point)) for point in design.points] for s in found]
    assert values == sympy.eye(len(design.points)).tolist()


def test_a_prime_that_merges_or_aligns_points_does_not_change_the_model():
    prime = 33554393  # the first that the built-in tries
    for points in ([[0, 0], [1, prime]], [[0, 0], [1, 1], [2, 2 + prime]], [[0, 0], [0, prime]]):
        expect = ["1", "x2", "x1"][: len(points)]
        assert list(cb.identify_model(cb.Design(points), backend="builtin").terms) == expect


def test_notebooks_get_escaped_tables():
    assert "&lt;b&gt;" in cb.Design([1], ["<b>"])._repr_html_()
    assert str(reference("frame16")).splitlines()[:2] == ["x1  x2", "-2  -2"]


@pytest.mark.parametrize(
    ("equations", "cause"),
    [
        (["x*y = 1"], "infinitely many"),
        (["x = 1", "x = 2"], "no solution"),
        (["x^3 = 1"], r"not real: x\^2 \+ x \+ 1"),
        (["x^2 = 2", "y^2 = x"], "not real"),
        (["x = y = 1"], "one = each"),
    ],
)
def test_equations_that_are_no_design(equations, cause):
    with pytest.raises(cb.InputError, match=cause):
        cb.design_from_equations(equations, backend="builtin")


def test_equations_with_irrational_and_repeated_solutions():
    design = cb.design_from_equations(["x^2 + y^2 = 4", "(x - y)^2"], backend="builtin")
    assert design.points == ((-sqrt(2), -sqrt(2)), (sqrt(2), sqrt(2)))
    cubic = cb.design_from_equations(["x^3 - 3*x + 1"], backend="builtin")
    assert cb.Ideal(cb.groebner_basis(cubic, backend="builtin")) == cb.Ideal("x^3 - 3*x + 1")


@pytest.mark.parametrize("equation", ["x^3 - 3*x + 1", "x^3 - 12*x + 8"])
def test_roots_without_radicals_stay_numbers(equation, tmp_path):
    design = cb.design_from_equations([equation], backend="builtin")
    assert cb.Design(design.runs, ["x"]) == design and design.factors == ("x",)
    cb.write_design(design, tmp_path / "d.csv")
    assert cb.read_design(tmp_path / "d.csv") == design
    with cb.recording(tmp_path / "run.json"):
        basis = cb.groebner_basis(design, backend="builtin")
    assert cb.load_record(tmp_path / "run.json").result == basis
    assert cb.Ideal(basis) == cb.Ideal(equation)


def test_levels_that_agree_to_hundreds_of_digits_are_ordered():
    below = Rational(math.isqrt(2 * 10**600), 10**300)
    assert cb.Design(["sqrt(2)", below], as_typed=True).levels["x1"] == (below, sqrt(2))


@pytest.mark.parametrize(
    "call",
    [
        lambda: cb.interpolate(PARABOLA, "123"),
        lambda: cb.interpolate(PARABOLA, {0: 5, 1: 6, 2: 7}),
        lambda: cb.linear_aberration(PARABOLA, "31"),
        lambda: cb.fit(MEASURED).predict("12"),
        lambda: cb.fit(MEASURED, intercept=False),
        lambda: cb.estimability(PARABOLA, None),
        lambda: cb.estimability(cb.catalog.latin_square(3), "row^2"),
        lambda: cb.alias_matrix(PARABOLA, iter(["x", "y", "x*y"])),
        lambda: cb.indicator_function(PARABOLA, PARABOLA, degree=-1),
        lambda: cb.cross_check(cb.statistical_fan, PARABOLA),
        lambda: cb.identify_model(PARABOLA).matrix([[1, 2]]),
        lambda: cb.algebraic_fan(PARABOLA, executor=3),
        lambda: cb.algebraic_fan(PARABOLA, max_models=1).minimize(len),
        lambda: cb.Design([1, 2], exact=3),
        lambda: cb.Design([1, 2], responses={"y": 3}),
        lambda: cb.BlockOrder(3),
        lambda: cb.catalog.full_factorial({"a": 3}),
        lambda: cb.read_design(None),
        lambda: cb.replay(3),
    ],
)
def test_an_argument_of_the_wrong_kind_is_neither_misread_nor_a_crash(call):
    with pytest.raises(cb.InputError):
        call()
