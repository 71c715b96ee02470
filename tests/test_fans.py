import json
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, islice, permutations
from operator import mul

import networkx as nx
import psutil
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial import ConvexHull

import casbridge as cb
from casbridge.builtin.symmetry import orbit, symmetries
from tests import strategies
from tests.corpus import PARABOLA, ROOTS
from tests.support import DATA, DESIGNS, EXPECTED, eventually, is_running, need, reference


def having(key):
    return [name for name, values in EXPECTED.items() if key in values]


@pytest.mark.parametrize("name", having("fan"))
def test_reference_fans_and_their_classes(name):
    fan, known = cb.algebraic_fan(reference(name)), EXPECTED[name]["fan"]
    assert (len(fan), fan.complete, fan.backend) == (known["size"], True, "builtin")
    found = [
        (c.total_degree, c.size, c.closed, list(c.hilbert_series.numerator)) for c in fan.classes()
    ]
    if "classes" in known:
        assert sorted(found) == sorted(tuple(each.values()) for each in known["classes"])
    if "class_sizes" in known:
        assert sorted(size for _, size, _, _ in found) == sorted(known["class_sizes"])


@pytest.mark.parametrize("name", having("statistical_fan_size"))
def test_reference_statistical_fans(name):
    models = cb.statistical_fan(reference(name))
    assert len(set(models)) == len(models) == EXPECTED[name]["statistical_fan_size"]
    assert all(model in models for model in cb.algebraic_fan(reference(name)))


def test_the_first_latin_hypercube_is_generic():
    design = reference("latin_hypercube1")
    chapter = [(15, 0, 0), (10, 1, 0), (7, 2, 0), (4, 2, 1), (4, 4, 0), (6, 1, 1)]
    fan = cb.algebraic_fan(design)
    assert set(fan.state_vectors) == {p for vector in chapter for p in permutations(vector)}
    assert cb.is_generic(design) and fan == cb.corner_cuts(6, 3)
    assert not cb.is_generic(reference("latin_hypercube2"))


def test_corner_cuts_in_the_plane_are_counted_by_a_known_series():
    assert [len(cb.corner_cuts(n, 2)) for n in range(1, 9)] == [1, 2, 3, 4, 6, 7, 8, 10]
    assert len(cb.corner_cuts(5, 1)) == 1


@settings(max_examples=40)
@given(st.data(), st.integers(1, 4))
def test_the_walk_finds_what_gfan_finds(data, size):
    design = data.draw(strategies.designs(size, strategies.RATIONAL, runs=7))
    assert cb.algebraic_fan(design) == cb.algebraic_fan(design, backend=need("gfan"))


@settings(max_examples=40)
@given(st.data(), st.integers(1, 3))
def test_ordering_vectors_give_their_models_and_every_order_gives_one(data, size):
    design = data.draw(strategies.designs(size, runs=7))
    fan = cb.algebraic_fan(design)
    for model in fan:
        order = cb.WeightOrder(fan.ordering_vector(model), "lex")
        assert cb.identify_model(design, order, backend="builtin") == model
    assert cb.identify_model(design, data.draw(strategies.orders(size)), backend="builtin") in fan
    assert cb.is_echelon(design) == (len(fan) == 1)
    assert nx.is_connected(fan.flip_graph())


def test_symmetries_include_reflections_and_changes_of_unit():
    def order(design):
        return len(list(orbit(tuple(range(len(design.factors))), symmetries(design.points))))

    assert order(reference("screening7")) == 7
    assert order(cb.catalog.plackett_burman(12)) == 7920
    assert order(cb.Design([[0, 30], [1, 10], [4, 50]])) == 1
    assert order(cb.Design([[0, 50], [1, 40], [4, 10]])) == 2


@pytest.mark.parametrize("backend", ["builtin", "gfan"])
def test_what_a_fan_tells_does_not_depend_on_the_backend(backend):
    fan = cb.algebraic_fan(PARABOLA, backend=need(backend))
    middle = cb.Model(["1", "x", "y"], ["x", "y"])
    assert fan.cone(middle).rays == ((1, 2), (2, 1)) and fan.ordering_vector(middle) == (1, 1)
    assert fan.basis(middle) == cb.groebner_basis(PARABOLA, backend="builtin")
    assert fan.universal_basis() == cb.universal_basis(PARABOLA, backend=backend)
    assert dict(fan.flip_graph().degree)[middle] == 2
    assert fan.minimize(lambda model: model.total_degree) == [middle]
    assert fan.state_polytope().lower_facets == (((0, 1), 0), ((1, 0), 0), ((1, 2), 3), ((2, 1), 3))
    with pytest.raises(cb.InputError, match="not a model of this fan"):
        fan.cone(cb.Model(["1"], ["x", "y"]))


@pytest.mark.parametrize("name", ["latin_hypercube1", "latin_hypercube2", "latin_hypercube_12x4"])
def test_state_polytopes_match_qhull(name):
    polytope = cb.algebraic_fan(reference(name)).state_polytope()
    hull = ConvexHull(polytope.vertices)
    assert len(hull.vertices) == len(polytope.vertices) and not polytope.equations
    assert len(polytope.facets) == len({tuple(row.round(7)) for row in hull.equations})
    for normal, bound in polytope.facets:
        assert min(sum(map(mul, normal, vertex)) for vertex in polytope.vertices) == bound


def test_a_flat_state_polytope():
    polytope = cb.algebraic_fan(cb.Design([[0, 0, 0], [1, 1, 1]])).state_polytope()
    assert polytope.equations == (((1, 1, 1), 1),) and len(polytope.facets) == 3


def test_aberration_is_the_minimum_over_every_estimable_model():
    design, weights = reference("latin_hypercube2"), [5, 1, 2]
    found = cb.linear_aberration(design, dict(zip(design.factors, weights, strict=True)))
    least = min(sum(map(mul, weights, v)) for v in cb.statistical_fan(design).state_vectors)
    assert found.value == sympy.Rational(least, 8 * 6)
    ranked = cb.compare_designs({"second": design, "first": reference("latin_hypercube1")})
    assert list(ranked) == ["first", "second"]


@pytest.mark.parametrize(
    "design", [cb.catalog.plackett_burman(12, 5), cb.catalog.regular_fraction(5, ["ABD", "ACE"])]
)
def test_estimation_capacity_matches_trying_every_model(design):
    pairs = ["*".join(pair) for pair in combinations(design.factors, 2)]
    tried = [
        sum(
            cb.estimability(design, [*design.factors, *c], backend="builtin").estimable
            for c in combinations(pairs, j)
        )
        for j in range(1, 5)
    ]
    assert cb.estimation_capacity(design, 4) == tuple(tried)


def test_a_budget_gives_a_fan_that_says_it_is_partial(run):
    design, counts = reference("screening7"), []
    fan = cb.algebraic_fan(design, max_models=50, progress=counts.append)
    assert (len(fan), fan.complete, counts[-1]) == (50, False, 50) and "Partial" in repr(fan)
    assert not cb.algebraic_fan(design, max_seconds=0.2).complete
    assert cb.algebraic_fan(PARABOLA, max_models=3).complete
    with pytest.raises(cb.InputError, match="partial"):
        fan.state_polytope()
    with pytest.raises(cb.BackendTimeoutError):
        cb.algebraic_fan(design, timeout=0.2)
    assert "The fan is partial" in run("fan", DESIGNS / "screening7.csv", "--max-models", 9).stdout
    assert len(set(islice(cb.stream_fan(design), 20))) == 20


def test_workers_and_executors_find_the_same_fan():
    design = reference("latin_hypercube_12x4")
    alone = cb.algebraic_fan(design)
    assert cb.algebraic_fan(design, workers=2) == alone
    with ThreadPoolExecutor(2) as pool:
        assert cb.algebraic_fan(ROOTS, executor=pool) == cb.algebraic_fan(ROOTS)


def test_a_dask_cluster_finds_the_same_fan():
    distributed = pytest.importorskip("distributed")
    design = reference("latin_hypercube1")
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
        assert cb.algebraic_fan(design, executor=client.get_executor()) == cb.algebraic_fan(design)
        assert sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values()) > 5


@pytest.mark.parametrize("workers", [1, 2])
def test_a_walk_resumes_from_wherever_it_stopped(tmp_path, workers):
    design, path = reference("pb8_chapter"), tmp_path / "walk.json"
    sizes = [
        len(cb.algebraic_fan(design, max_models=n, checkpoint=path, workers=workers))
        for n in (1, 100, 333)
    ]
    assert sizes == [1, 100, 333]
    assert cb.algebraic_fan(design, checkpoint=path) == cb.algebraic_fan(design)


def test_a_killed_walk_resumes_and_leaves_no_worker(tmp_path, run):
    path, file = tmp_path / "walk.json", DESIGNS / "screening7.csv"
    # Past halfway the walk crawls, so that the kill finds it unfinished on any machine.
    code = (
        "import sys, time, casbridge as cb; cb.algebraic_fan(cb.read_design(sys.argv[1]),"
        "checkpoint=sys.argv[2], workers=2, progress=lambda n: n > 9000 and time.sleep(0.02))"
    )

    def saved(part):
        return path.exists() and json.loads(path.read_text())["walk"][part]

    with subprocess.Popen([sys.executable, "-c", code, file, path]) as walker:
        eventually(lambda: saved("finished"), 150)
        workers = [child.pid for child in psutil.Process(walker.pid).children(recursive=True)]
        walker.kill()
    assert workers and eventually(lambda: not any(map(is_running, workers)))
    assert saved("finished") and saved("unfinished")
    assert "18,368 models" in run("fan", file, "--checkpoint", path, "--workers", 2).stdout
    assert not saved("unfinished")
    fan = cb.algebraic_fan(reference("screening7"), checkpoint=path)
    assert Counter(Counter(fan.state_vectors).values()) == {1: 18368}


def test_checkpoints_of_format_1_open_for_good_and_others_are_left_alone(tmp_path):
    """The file was written by the first release. Never regenerate it."""
    text, path = (DATA / "checkpoint_format_1.json").read_text(), tmp_path / "walk.json"
    path.write_text(text)
    assert len(cb.algebraic_fan(reference("pb8_chapter"), checkpoint=path)) == 610
    for content, design, cause in (
        (text, PARABOLA, "another design"),
        (text.replace("0,0,1", "0,1,1", 1), reference("pb8_chapter"), "checksum"),
        ("my notes", PARABOLA, "not a casbridge checkpoint"),
    ):
        path.write_text(content)
        with pytest.raises(cb.InputError, match=cause):
            cb.algebraic_fan(design, checkpoint=path)
        assert path.read_text() == content


def test_a_fan_with_a_model_missing_fails_the_certificate(tmp_path, monkeypatch):
    (program := tmp_path / "gfan").write_text("#!/bin/sh\necho 'Q[x1,x2] {{x2^2-x2,x1-x2}}'\n")
    program.chmod(0o755)
    monkeypatch.setenv("CASBRIDGE_GFAN", str(program))
    with pytest.raises(cb.CertificateError, match="not the 2"):
        cb.algebraic_fan(cb.Design([[0, 0], [1, 1]]), backend="gfan")


def test_timeouts_stop_large_walks():
    with pytest.raises(cb.BackendTimeoutError):
        cb.algebraic_fan(cb.catalog.latin_hypercube(400, 6), timeout=0.2)
    with pytest.raises(cb.BackendTimeoutError):
        cb.corner_cuts(100, 8, timeout=0.2)
