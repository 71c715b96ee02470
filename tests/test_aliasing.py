"""Aliasing, words and indicator functions."""

import random
from collections import Counter
from itertools import combinations, product

import pytest
import sympy
from sympy import Rational

import casbridge as cb
from casbridge import catalog
from tests.support import DESIGNS, INTERPRETERS, reference

# The chapter's table for ABCD = CDEF = I, with the digits of each term's factors.
CHAPTER_TABLE = """
    0 1234 3456 1256;  1 234 13456 256;  2 134 23456 156;  3 124 456 12356;  4 123 356 12456;
    5 12345 346 126;  6 12346 345 125;  14 23 1356 2456;  16 2346 1345 25;  24 13 2356 1456;
    26 1346 2345 15;  36 1246 45 1235;  46 1236 35 1245;  56 123456 34 12;  146 236 135 245;
    246 136 235 145"""
HALF = catalog.regular_fraction(3, ["-ABC"])


def term(digits):
    return "1" if digits == "0" else "*".join(f"x{digit}" for digit in digits)


@pytest.mark.parametrize("name", ["builtin", *INTERPRETERS])
def test_the_chapters_alias_table(engine, name):
    table = cb.alias_table(reference("fraction_2_6-2"), backend=engine(name))
    rows = [list(map(term, row.split())) for row in CHAPTER_TABLE.split(";")]
    assert {k: set(v) for k, v in table.items()} == {first: set(rest) for first, *rest in rows}
    assert list(table) == [row[0] for row in rows] and not table.normal_forms


def test_statistical_aliasing_on_the_frame():
    frame = reference("frame16")
    assert cb.are_statistically_aliased(["I", "A^2B^2", "A^4B^4"], ["I", "A^6B^6", "A^8B^8"], frame)
    assert cb.are_statistically_aliased(["1", "A^3B^3", "A^5B^5"], ["1", "A^7B^7", "A^9B^9"], frame)
    assert not cb.are_statistically_aliased(["1", "A^2B^2"], ["1", "A^4B^4"], frame)
    assert not cb.are_statistically_aliased(["1"], ["1", "A"], frame)
    assert cb.are_aliased("A^2B^2", "4*A^2 + 4*B^2 - 16*I", frame)


def test_letters_never_shadow_factor_names():
    design = cb.Design([[0, 1, 5], [1, 0, 7]], ["I", "AB", "C"])
    assert cb.are_aliased("I + AB", "1", design) and cb.are_aliased("C", "5 + 2*I", design)


def test_partial_aliasing_in_twelve_runs():
    found = cb.alias_matrix(catalog.plackett_burman(12))
    assert len(found.columns) == 55
    for (j, column), (i, row) in product(enumerate(found.columns), enumerate(found.rows)):
        clear = row == "1" or row in column.split("*")
        assert abs(found.matrix[i, j]) == (0 if clear else Rational(1, 3))
    form = cb.alias_table(catalog.plackett_burman(12)).normal_forms["x1*x2"]
    assert list(map(abs, form.coeffs())) == [Rational(1, 3)] * 9


def test_the_alias_matrix_counts_replicates_and_takes_roots():
    assert cb.alias_matrix(cb.Design([-1, 0, 0, 1])).matrix.tolist() == [[Rational(1, 2)], [0]]
    design = catalog.central_composite(3)
    assert cb.alias_matrix(design).matrix[0, 0] == sympy.expand((8 + 4 * sympy.sqrt(2)) / 15)
    with pytest.raises(cb.InputError, match=r"B\*C = -A"):
        cb.alias_matrix(HALF, "A + BC")


def test_estimability_names_the_dependency():
    assert cb.estimability(HALF, "linear").rank == 4
    mixture = catalog.simplex_lattice(3)
    assert cb.estimability(mixture, "linear").dependencies == ("x3 = 1 - x1 - x2",)
    assert cb.estimability(mixture, "interactions", intercept=False)
    square = catalog.latin_square(3)
    assert cb.estimability(square, "row + column + treatment").rank == 7
    assert not cb.estimability(square, "row + column + treatment + row:column")


@pytest.mark.parametrize(
    ("file", "degrees"),
    [
        (
            "graeco_latin_labels",
            {"row": 3, "column": 3, "latin": 3, "greek": 3, "latin × greek": 3},
        ),
        ("bibd_labels", {"block": 5, "treatment": 5, "block × treatment": 1}),
        ("graeco_latin", {"r": 3, "c": 3, "t": 3, "u": 3, "t × u": 3}),
        ("bibd", {"b": 5, "t": 5, "b × t": 1}),
    ],
)
def test_the_chapters_degrees_of_freedom(file, degrees):
    assert cb.degrees_of_freedom(cb.read_design(DESIGNS / f"{file}.csv")) == {"(mean)": 1} | degrees


def test_words():
    design = reference("fraction_2_6-2")
    assert cb.defining_relation(design).words == tuple(map(term, ["1234", "1256", "3456"]))
    assert cb.word_length_pattern(design) == (1, 0, 0, 0, 3, 0, 0)
    assert (cb.resolution(design), cb.strength(design), cb.is_regular(design)) == (4, 3, True)
    assert (cb.resolution(catalog.full_factorial(3)), cb.strength(catalog.full_factorial(3))) == (
        None,
        3,
    )
    assert not cb.is_regular(catalog.plackett_burman(12))
    assert not cb.is_regular(cb.Design([0, 1, 1]))
    assert cb.is_regular(
        cb.Design([(a, b, (a + 2 * b + 1) % 3) for a in range(3) for b in range(3)])
    )
    with pytest.raises(cb.InputError, match="not a regular fraction"):
        cb.defining_relation(catalog.plackett_burman(12))


def test_forty_factors_in_sixty_four_runs():
    names = [f"x{i}" for i in range(1, 41)]
    products = [c for size in (3, 5, 4) for c in combinations(names[:6], size)]
    words = ["*".join([name, *parts]) for name, parts in zip(names[6:], products, strict=False)]
    design = catalog.regular_fraction(names, words)
    assert sum(cb.word_length_pattern(design)) == 2**34
    assert catalog.regular_fraction(names, cb.defining_relation(design).generators) == design
    table = cb.alias_table(design, backend="builtin")
    assert (table.degree, sum(1 + len(row) for row in table.values())) == (2, 1 + 40 + 780)
    low = cb.indicator_function(design, degree=3)
    assert len(low.terms()) == 1 + cb.word_length_pattern(design)[3]
    with pytest.raises(cb.InputError, match="low degree"):
        cb.indicator_function(design)


def test_the_chapters_indicator():
    indicator = cb.indicator_function(HALF)
    assert indicator.as_expr() == (1 - sympy.prod(sympy.symbols("A B C"))) / 2
    assert cb.fraction_from_indicator(indicator, catalog.full_factorial(list("ABC"))) == HALF


@pytest.mark.parametrize("seed", range(10))
def test_both_routes_to_a_counting_function_agree_and_lead_back(seed):
    generator = random.Random(seed)
    parent = catalog.full_factorial({"A": [0, 1], "B": [-1, "sqrt(2)", 3], "t": ["p", "q", "r"]})
    runs = [run for run in parent.runs for _ in range(generator.choice([0, 1, 1, 2]))]
    fraction = parent._with_runs(runs)
    direct = cb.counting_function(fraction)
    assert (
        sympy.expand(
            direct.as_expr() - cb.counting_function(fraction, parent, backend="builtin").as_expr()
        )
        == 0
    )
    assert Counter(cb.fraction_from_indicator(direct, parent).runs) == Counter(runs)


def test_set_operations_follow_the_boolean_rules():
    parent = catalog.full_factorial(list("ABC"))
    other = catalog.regular_fraction(3, ["AB"])
    f, g = (cb.indicator_function(fraction, parent) for fraction in (HALF, other))
    for fraction, polynomial in (
        (cb.fraction_union(HALF, other), f + g - f * g),
        (cb.fraction_intersection(HALF, other), f * g),
        (cb.fraction_complement(HALF), 1 - f),
    ):
        assert cb.indicator_function(fraction, parent) == cb.normal_form(polynomial, parent)
    with pytest.raises(cb.InputError, match="empty"):
        cb.fraction_intersection(HALF, cb.fraction_complement(HALF))
    with pytest.raises(cb.InputError, match="not in the parent"):
        cb.indicator_function(other, HALF)
    with pytest.raises(cb.InputError, match=r"at \(-1\) it is -1"):
        cb.fraction_from_indicator("A", cb.Design([-1, 1]))


def test_an_indicator_in_a_parent_that_is_no_factorial():
    frame = reference("frame16")
    corners = cb.Design([point for point in frame.points if abs(point[0] * point[1]) == 4])
    assert cb.fraction_from_indicator(cb.indicator_function(corners, frame), frame) == corners


def test_roots_of_unity_give_the_word_length_pattern():
    generator = random.Random(0)
    design = cb.Design([[generator.randrange(size) for size in (2, 3, 4)] for _ in range(15)])
    terms = dict(cb.roots_of_unity_indicator(design).terms())
    pattern = [0] * 4
    for monomial, value in terms.items():
        pattern[3 - monomial.count(0)] += (
            sympy.expand(value * value.conjugate()) / terms[0, 0, 0] ** 2
        )
    assert tuple(pattern) == cb.word_length_pattern(design)
    line = cb.roots_of_unity_indicator(cb.Design([0, 1, 1, 2])).as_expr
    assert sympy.expand(line(Rational(-1, 2) + sympy.sqrt(-3) / 2)) == 2


def test_letters_by_place_are_off_where_they_could_mean_two_things():
    for design in (cb.Design([[0, 1], [1, 0], [5, 7]], ["B", "temp"]), catalog.latin_square(3)):
        with pytest.raises(cb.InputError, match="unknown variable 'A'"):
            cb.estimability(design, "A + B")
    lettered = catalog.full_factorial(["Block", "A:Temp", "B:Time"])
    assert cb.estimability(lettered, "AB").terms == ("1", "`A:Temp`*`B:Time`")


def test_two_levels_cannot_estimate_a_quadratic():
    found = cb.estimability(catalog.full_factorial(["A", "B"]), "quadratic")
    assert found.dependencies == ("A^2 = 1", "B^2 = 1")


def test_a_factor_held_at_one_of_two_levels_is_a_word():
    design = catalog.regular_fraction(3, ["A"])
    assert (cb.resolution(design), cb.defining_relation(design).words) == (1, ("A",))
    assert cb.indicator_function(design).as_expr() == (1 + sympy.Symbol("A")) / 2


def test_terms_that_vanish_are_printed():
    table = cb.alias_table(catalog.simplex_lattice(3, 1), degree=2)
    assert str(table).endswith("0 = x1*x2 = x1*x3 = x2*x3")


def test_numbered_rows_and_columns_get_all_their_degrees_of_freedom():
    square = cb.Design([(i, j, "ABCD"[(i + j) % 4]) for i, j in product(range(4), repeat=2)])
    assert list(cb.degrees_of_freedom(square).values())[:4] == [1, 3, 3, 3]
