"""Reports, pictures, and the command line as a whole."""

import io
import json
import os
import shutil
import subprocess
import sys

import pytest
from matplotlib.text import Text

import casbridge as cb
from casbridge import catalog
from tests.support import DESIGNS, missing, need, reference

NAMES = ["<b>x</b>", "[red]", "$a_1$"]
REACTOR = DESIGNS / "reactor.csv"


def summary(design):
    report = cb.make_report(design, fan_seconds=0, check=False, backend="builtin")
    return {key: " ".join(said) for key, said in json.loads(report.to_json())["summary"].items()}


@pytest.fixture(scope="module")
def odd():
    runs = reference("latin_hypercube2").runs
    design = cb.Design(runs, NAMES, responses={"50%\x1b[2J": [3, 1, 4, 1, 5, 9]})
    return cb.make_report(design, title="<script>alert(1)</script>", check=False)


@pytest.mark.parametrize(
    ("design", "kind"),
    [
        (reference("fraction_2_6-2"), "regular 2^(6-2) fraction of resolution IV"),
        (reference("screening7"), "definitive screening design in 7 factors"),
        (reference("central_composite"), "central composite"),
        (reference("latin_hypercube1"), "Latin hypercube"),
        (reference("graeco_latin"), "4 × 4 Graeco-Latin square"),
        (reference("bibd"), "incomplete block"),
        (catalog.latin_square(3), "3 × 3 Latin square"),
        (reference("frame16"), "a design in 2 factors at 5 levels"),
        (catalog.plackett_burman(12), "non-regular orthogonal array of strength 2"),
        (catalog.box_behnken(4), "Box-Behnken"),
        (catalog.simplex_centroid(3), "mixture"),
        (
            catalog.full_factorial({"a": [1, 2], "b": [1, 2], "c": list("pqr")}),
            "full 2^2 × 3 factorial",
        ),
        (cb.Design([[1, 2]]), "single point"),
        (cb.Design([1, 2, 4]), "one factor at 3 levels"),
    ],
)
def test_the_kind_of_design(design, kind):
    assert kind in summary(design)["kind"]


@pytest.mark.parametrize(
    ("design", "key", "said"),
    [
        (
            catalog.regular_fraction(3, ["ABC"]),
            "aliased",
            "Main effects with second-order terms, as in A = B*C",
        ),
        (catalog.regular_fraction(5, ["ABCDE"]), "estimable", "all two-factor interactions"),
        (catalog.plackett_burman(12), "aliased", "partly"),
        (catalog.central_composite(3), "estimable", "full quadratic model"),
        (reference("screening7"), "aliased", "Main effects are clear"),
        (reference("latin_hypercube2"), "estimable", "only 2 of the 3 main effects"),
        (reference("latin_hypercube2"), "beware", "cannot all be separated"),
        (cb.Design([[0, 0], [0, 1], [1, 1]]), "beware", "x1 and x2 have |r| = 0.50"),
        (cb.Design([[0, 7], [1, 7]]), "beware", "about x2"),
        (cb.Design([0, 1], responses={"y": [1, None]}), "beware", "y was not fitted: row 2"),
        (cb.Design([[1, 0, 0], [0, 1, 0], [0, 0, 1], [0.333] * 3]), "beware", "rounding"),
    ],
)
def test_plain_answers(design, key, said):
    assert said in summary(design)[key]


def test_a_large_design_gets_a_summary_and_no_wall():
    for design in (catalog.plackett_burman(64, 40), catalog.latin_hypercube(300, 8)):
        assert len(str(cb.make_report(design, fan_seconds=0.1)).splitlines()) < 120


def test_other_systems_confirm_the_report():
    need("singular")
    report = cb.make_report(cb.read_design(REACTOR), backend="builtin", fan_seconds=0)
    parts = json.loads(report.to_json())["systems"]["parts"]
    assert report.agree and all("singular" in part["confirmed_by"][0] for part in parts.values())


def test_names_stay_text_in_the_terminal_and_in_latex(odd):
    assert all(name in str(odd) for name in NAMES) and "\x1b" not in str(odd)
    latex = cb.to_latex(odd)
    assert r"\text{\$a\_1\$}" in latex and r"50\%" in latex and "\x1b" not in latex
    assert r"\textless{}b\textgreater{}" in latex and "[red]" not in latex


def test_latex_spells_greek_letters_and_signs_but_notebooks_keep_them():
    model = cb.identify_model(cb.Design([[0, 0], [1, 0], [0, 1]], ["Δπ", "ω≥2"]))
    latex = cb.to_latex(model)
    assert r"\text{\ensuremath{\Delta}\ensuremath{\pi}}" in latex
    assert r"\text{\ensuremath{\omega}\ensuremath{\geq}2}" in latex
    assert r"\text{Δπ}" in model._repr_latex_()


def test_the_latex_of_a_graeco_latin_square_has_no_raw_greek():
    design = cb.read_design(DESIGNS / "graeco_latin_labels.csv")
    latex = cb.make_report(design, backend="builtin", fan_seconds=0).to_latex()
    assert r"greek\_\ensuremath{\beta}" in latex and not set("αβγδ") & set(latex)


def test_the_page_renders_in_a_browser_with_no_outside_request(odd, tmp_path):
    if not (chromium := shutil.which("chromium") or shutil.which("google-chrome")):
        missing("chromium", "it is not on PATH")
    from playwright.sync_api import sync_playwright  # noqa: PLC0415

    odd.save(path := tmp_path / "report.html")
    requests, complaints = [], []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        page.on("request", lambda request: requests.append(request.url))
        page.on("console", lambda message: complaints.append(message.text))
        page.goto(path.as_uri())
        text = page.inner_text("main")
        widths = page.evaluate("[...document.images].map(image => image.naturalWidth)")
        injected = page.locator("b, script").count()
    assert [url for url in requests if not url.startswith("data:")] == [path.as_uri()]
    assert len(widths) == 4 and all(widths) and not complaints and not injected
    assert all(name in text for name in [*NAMES, "<script>alert(1)</script>"])


def test_names_stay_text_in_pictures():
    names = [r"$\nonsense$", "50%", "$a_1$"]
    fan = cb.algebraic_fan(cb.Design(reference("latin_hypercube2").runs, names))
    plots = cb.plots
    figures = [draw(fan) for draw in (plots.fan_gallery, plots.fan_slice, plots.state_polytope)]
    for figure in [*figures, plots.staircase(fan[0]), plots.simplicial_complex(fan[0])]:
        figure.savefig(io.BytesIO(), dpi=20)  # as mathematics, the first name would not draw
        assert set(names) <= {text.get_text() for text in figure.findobj(Text)}
    assert len(figures[1].axes[0].patches) == len(fan) == 11
    with pytest.raises(cb.InputError, match="2 or 3 factors"):
        plots.staircase(cb.identify_model(reference("screening7")))


def test_the_fan_command_writes_pictures(run, tmp_path):
    said = run("fan", DESIGNS / "latin_hypercube2.csv", "--pictures", tmp_path / "new").stdout
    assert "11 models in 3 classes" in said
    assert sorted(os.listdir(tmp_path / "new")) == [
        "gallery.png",
        "slice.png",
        "state_polytope.png",
    ]


@pytest.mark.parametrize(
    ("arguments", "path", "value"),
    [
        ("report --no-check --fan-seconds 60", "fan size", 28),
        (
            "model --order lex:Stirring,Catalyst,Time,Temperature",
            "model state_vector",
            [6, 4, 4, 0],
        ),
        ("model --order weights:1,1,1,99:lex", "model total_degree", 14),
        ("model --order block:Time;Temperature,Catalyst,Stirring", "model total_degree", 14),
        ("model --order eliminate:Time", "model total_degree", 14),
        (
            "basis --factors Time --order matrix:1",
            "basis polynomials",
            ["Time^3 - 90*Time^2 + 2600*Time - 24000"],
        ),
        ("alias", "structure resolution", 4),
        ("alias --test AB=CD", "tests AB=CD algebraically", True),
        (
            "alias --model AB+CD",
            "estimability dependencies",
            ["Catalyst*Stirring = Temperature*Time"],
        ),
        ("alias --model linear --degree 3", "estimability rank", 5),
        ("indicator --factors Time", "indicator polynomial", "3 + Time^2"),
        ("indicator --orthogonal A,BCD", "orthogonal A,BCD", False),
        (
            "indicator --factors Time,Catalyst --complement",
            "fraction runs",
            [["-1", "0"], ["0", "-1"], ["0", "1"], ["1", "0"]],
        ),
        ("indicator --factors Time --select Time^2", "indicator polynomial", "Time^2"),
        ("fit --coded --model A", "fits Yield coefficients Temperature", "51/10"),
        ("fit --factors Time --predict Time=30", "predictions Time=30 Yield", "1054/15"),
        ("fan", "fan complete", True),
    ],
)
def test_every_command_starts_with_the_roles_and_speaks_json(run, arguments, path, value):
    command, *options = arguments.split()
    options += ["--backend", "builtin"]
    assert run(command, REACTOR, *options).stdout.startswith("Factors: ")
    assert run(command, REACTOR, *options, "--latex").stdout.startswith("Factors: ")
    found = json.loads(run(command, "-", *options, "--json", input=REACTOR.read_bytes()).stdout)
    for key in path.split():
        found = found[key]
    assert found == value


def test_indicators_of_two_files_share_one_coding(run, tmp_path):
    (low := tmp_path / "low.csv").write_text("T\n150\n175\n")
    (high := tmp_path / "high.csv").write_text("T\n175\n200\n")
    assert "\n1 - T^2\n" in run("indicator", low, "--intersect", high).stdout


@pytest.mark.parametrize(
    ("arguments", "exit", "cause"),
    [
        ("model nowhere.csv", 2, "cannot read nowhere.csv: no such file"),
        ("model FILE --factors Colour", 2, "unknown column 'Colour'"),
        ("model FILE --order revlex", 2, "unknown order"),
        ("model FILE --order weights:a,b", 2, "not a number"),
        ("model FILE --timeout 0", 2, "positive number of seconds"),
        ("model FILE --backend builtin --docker", 2, "external system"),
        ("model FILE --exact 1.414", 2, "--exact"),
        ("alias FILE --degree 0", 2, "degree"),
        ("alias FILE --test AB", 2, "--test"),
        ("fit FILE --factors Time --model 9^9^9", 2, "too large"),
        ("fan FILE --workers 0", 2, "workers"),
        ("report FILE -o report.doc", 2, ".html"),
        ("script FILE --backend gfan --job hilbert-series", 3, "only fans"),
        ("design plackett-burman 7", 2, "multiple of 4"),
    ],
)
def test_bad_input_gets_a_message_and_an_exit_code(run, arguments, exit, cause):
    result = run(*(REACTOR if word == "FILE" else word for word in arguments.split()), exit=exit)
    assert cause in result.stderr and not result.stdout


def test_help_does_not_import_the_algebra():
    command = [sys.executable, "-X", "importtime", "-m", "casbridge", "--help"]
    finished = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "report" in finished.stdout and "sympy" not in finished.stderr


def test_a_terminal_without_unicode_gets_no_traceback():
    command = [sys.executable, "-m", "casbridge", "alias", DESIGNS / "graeco_latin_labels.csv"]
    finished = subprocess.run(
        command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"}
    )
    assert (finished.returncode, finished.stderr) == (0, b"")


@pytest.mark.parametrize(
    ("design", "terms"),
    [
        (catalog.plackett_burman(12, ["A", "B", "C", "D", "E"]), "1 A B C D E"),
        (catalog.regular_fraction(4, ["ABCD"]), "1 A B C D A*B A*C A*D"),
        (
            cb.Design([(a, b, (a + b) % 3) for a in range(3) for b in range(3)], list("ABC")),
            "1 A B C A^2 B^2 C^2",
        ),
        (reference("bibd"), "1 b2 b3 b4 b5 b6 t2 t3 t4 t5 t6"),
        (catalog.simplex_centroid(list("ABC")), "A B C A*B A*C B*C"),
    ],
)
def test_the_report_fits_no_arbitrary_choice_of_terms(design, terms):
    measured = cb.Design(design.runs, design.factors, responses={"y": range(len(design))})
    report = cb.make_report(measured, fan_seconds=0, check=False, backend="builtin")
    assert list(json.loads(report.to_json())["fits"]["y"]["coefficients"]) == terms.split()


@pytest.mark.filterwarnings("error")
def test_levels_beyond_the_range_of_floats_give_a_whole_report():
    far = 10**400
    runs = [[-1, -1], [1, -1], [-1, 1], [1, 1], [far, far], [-far, -far], [0, 0], [0, 0]]
    design = cb.Design(runs, responses={"y": [far * y for y in (3, 1, 4, 1, 5, 9, 2, 6)]})
    assert "x1 and x2 have |r| = 1.00" in summary(design)["beware"]
    report = cb.make_report(design, fan_seconds=0, check=False, backend="builtin")
    errors = json.loads(report.to_json())["fits"]["y"]["standard_errors"]
    assert errors["1"].endswith(("e+399", "e+400"))
