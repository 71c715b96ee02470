"""Fits and rounding, with statsmodels, OApackage and pyDOE as peers."""

import random

import numpy as np
import oapackage
import pydoe
import pytest
import statsmodels.formula.api as smf
from sympy import Rational

import casbridge as cb
from casbridge import catalog
from tests.support import DESIGNS, EXPECTED, reference


def measured(design, names=None):
    generator = random.Random(0)
    values = [round(generator.gauss(10, 3), 2) for _ in design.runs]
    return cb.Design(design.runs, names or design.factors, responses={"the yield": values})


@pytest.mark.parametrize(
    ("design", "names", "terms"),
    [
        (catalog.central_composite(3, centre_runs=4), None, "quadratic"),
        (catalog.central_composite(3, centre_runs=4), ["I", "H2/WF6", "class"], "quadratic"),
        (catalog.box_behnken(3, centre_runs=3), ["C", "température", 'a"b'], None),
        (catalog.plackett_burman(12, 4), None, "x1 + x2 + x1:x4"),
        (catalog.latin_square(4), None, "linear"),
    ],
)
def test_fits_match_statsmodels(design, names, terms):
    design = measured(design, names)
    ours = cb.fit(design, terms=terms)
    theirs = smf.ols(ours.formula, design.to_pandas()).fit()
    assert sorted(map(float, ours.coefficients.values())) == pytest.approx(sorted(theirs.params))
    assert sorted(map(float, ours.standard_errors.values())) == pytest.approx(sorted(theirs.bse))
    assert list(map(float, ours.fitted)) == pytest.approx(list(theirs.fittedvalues))
    assert float(ours.residual.sum_of_squares) == pytest.approx(theirs.ssr)
    assert ours.residual.degrees_of_freedom == theirs.df_resid


def test_the_identified_model_interpolates():
    design = measured(reference("screening7"))
    fit = cb.fit(design)
    assert fit.fitted == design.responses["the yield"] and fit.standard_errors is None
    assert fit.polynomial == cb.interpolate(design, design.responses["the yield"])


def test_pure_error_is_kept_apart():
    fit = cb.fit(cb.Design([0, 0, 1, 2, 2], responses={"y": [0, 2, 6, 0, 2]}), terms="x1")
    assert vars(fit.pure_error) == {"sum_of_squares": 4, "degrees_of_freedom": 2}
    assert vars(fit.lack_of_fit) == {"sum_of_squares": 20, "degrees_of_freedom": 1}


@pytest.mark.parametrize("unit", [0, Rational(1, 10**400), 1, 10**400], ids=range(4))
def test_standard_errors_keep_their_scale_beyond_the_range_of_floats(unit):
    design = cb.Design([-1, -1, 1, 1], responses={"y": [0, 2 * unit, 0, 2 * unit]})
    for error in cb.fit(design).standard_errors.values():
        assert abs(2 * error**2 - unit**2) <= Rational(unit**2, 10**12)


def test_prediction_takes_the_designs_units_and_labels():
    design = cb.Design(
        {"T": [150, 200, 150, 200], "mix": ["low", "low", "high", "high"]},
        responses={"y": [1, 2, 3, 5]},
    )
    fit = cb.fit(design)
    assert (
        fit.predict({"mix": "high", "T": 175}) == cb.fit(design.coded()).predict([0, "high"]) == 4
    )
    with pytest.raises(cb.InputError, match="no label 'medium'"):
        fit.predict([175, "medium"])
    with pytest.raises(cb.InputError, match="each of T, mix"):
        fit.predict([175])


def test_a_model_that_cannot_be_fitted_says_why():
    with pytest.raises(cb.InputError, match=r"C\*D = A\*B"):
        cb.fit(measured(catalog.regular_fraction(4, ["ABCD"])), terms="AB + CD")
    with pytest.raises(cb.InputError, match="no response"):
        cb.fit(catalog.full_factorial(2))


@pytest.mark.parametrize("seed", range(12))
def test_word_length_patterns_match_oapackage(seed):
    generator = random.Random(seed)
    sizes = sorted((generator.choice([2, 2, 3, 4]) for _ in range(5)), reverse=True)
    runs = np.array([generator.sample(list(range(s)) * (12 // s), 12) for s in sizes]).T
    theirs = oapackage.GWLPmixed(oapackage.array_link(runs))
    assert list(map(float, cb.word_length_pattern(cb.Design(runs)))) == pytest.approx(
        theirs, abs=1e-9
    )


def test_pydoe_arrays_go_in_as_they_are():
    assert cb.Design(pydoe.bbdesign(3, center=1)) == catalog.box_behnken(3)
    assert cb.resolution(cb.Design(pydoe.fracfact("a b c abc"))) == 4
    assert cb.strength(cb.Design(pydoe.pbdesign(11))) == 2
    assert len(cb.identify_model(cb.Design(pydoe.lhs(3, samples=8, seed=0)))) == 8
    for size in (2, 3, 4, 5):
        rotatable = pydoe.ccdesign(size, center=(0, 1), alpha="rotatable")
        assert cb.Design(rotatable) == catalog.central_composite(size)


def rounded(design, places):
    return [[round(float(level), places) for level in run] for run in design.runs]


def test_rounding_that_changes_the_model_is_reported():
    runs = rounded(catalog.simplex_centroid(3), 3)
    assert "0.333=1/3" in cb.rounding_warnings(cb.Design(runs))[0]
    assert cb.rounding_warnings(cb.Design(runs), "x1 + x2") == []
    stated = cb.Design(runs, exact={0.333: "1/3"})
    assert stated.runs[-1][0] == Rational(1, 3) and cb.rounding_warnings(stated) == []
    circle = cb.Design(rounded(catalog.central_composite(2, centre_runs=0), 3))
    assert "1.414=sqrt(2)" in cb.rounding_warnings(circle, "quadratic")[0]


def test_rounding_of_levels_that_cannot_be_guessed_is_reported():
    proportions = np.random.default_rng(1).dirichlet([2, 2, 2], 20).round(3)
    assert (
        "x1 can be estimated only through rounding"
        in cb.rounding_warnings(cb.Design(proportions))[0]
    )


def test_honest_designs_get_no_warning():
    designs = [reference(name) for name in EXPECTED] + [cb.read_design(DESIGNS / "reactor.csv")]
    designs += [
        cb.Design(np.random.default_rng(seed).random((20, 3)).round(3)) for seed in range(20)
    ]
    designs.append(catalog.full_factorial({"a": [0.01, 0.02, 0.03], "b": [0.25, 0.75]}))
    assert [warning for design in designs for warning in cb.rounding_warnings(design)] == []


def test_rounding_in_natural_units_is_reported():
    percent = [[round(100 * float(x), 1) for x in run] for run in catalog.simplex_centroid(3).runs]
    assert "33.3=100/3" in cb.rounding_warnings(cb.Design(percent))[0]
    circle = rounded(catalog.central_composite(2, centre_runs=0), 9)
    natural = cb.Design([[round(85 + 5 * a, 2), round(175 + 10 * b, 2)] for a, b in circle])
    assert "only through rounding" in cb.rounding_warnings(natural)[0]
    assert natural.coded().levels["x1"][1:4] == (-1, 0, 1)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("far", [10**200, 10**400], ids=["square overflows", "level overflows"])
def test_the_search_for_rounding_passes_over_huge_levels_in_silence(far):
    design = cb.Design([[0, 0], [1, 1.27], [2, far], [3, 7], [5, 2], [far, 4]])
    assert cb.rounding_warnings(design) == []
