"""Finding and choosing backends, scripts, sessions and cross-checks, on the real systems."""

import os
import signal
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import psutil
import pytest

import casbridge as cb
from tests.corpus import PARABOLA, ROOTS
from tests.support import DESIGNS, INTERPRETERS, need, reference

ENDLESS = cb.catalog.latin_hypercube(400, 4)
RAW = {
    "singular": ("int n = 41;", "n + 1;", "nonsense();", "kill cbAnswer;"),
    "macaulay2": ("n = 41;", "print(n + 1)", "1/0", "cbAnswer = 0;"),
    "cocoa": ("n := 41;", "println n + 1;", "nonsense();", "CbAnswer := 0;"),
}


@pytest.fixture
def no_systems(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    # Only the search for wheels is narrowed, since imports need the folder that holds them.
    monkeypatch.setattr("casbridge.bridge.runners.sys", SimpleNamespace(path=[str(tmp_path)]))
    for name in (*INTERPRETERS, "gfan"):
        monkeypatch.delenv(f"CASBRIDGE_{name.upper()}", raising=False)


def test_auto_falls_back_but_a_named_backend_is_never_replaced(no_systems, monkeypatch):
    assert cb.identify_model(PARABOLA).backend == "builtin"
    assert [name for name, found in cb.available_backends().items() if found] == ["builtin"]
    monkeypatch.setenv("CASBRIDGE_BACKEND", "singular")
    with pytest.raises(cb.BackendUnavailableError, match=r"pip install 'casbridge\[singular\]'"):
        cb.identify_model(PARABOLA)
    with pytest.raises(cb.InputError, match="unknown backend 'maple'"):
        cb.identify_model(PARABOLA, backend="maple")


def test_an_executable_is_found_in_a_wheel_unless_one_is_named(no_systems, monkeypatch, tmp_path):
    (program := tmp_path / "sage_wheels" / "bin" / "gfan").parent.mkdir(parents=True)
    program.write_text("#!/bin/sh\necho gfan0.9\n")
    program.chmod(0o755)
    found = cb.available_backends()["gfan"]
    assert (found.executable, found.version) == (str(program), "0.9")
    monkeypatch.setenv("CASBRIDGE_GFAN", "nowhere")
    assert "CASBRIDGE_GFAN is nowhere" in cb.available_backends()["gfan"].problem


def test_auto_delegates_small_jobs_and_keeps_large_ones():
    need("singular")
    small = cb.identify_model(PARABOLA).provenance
    assert (small.backend, small.runner) == ("singular", "subprocess")
    assert small.version[0].isdigit() and small.seconds > 0
    assert cb.identify_model(ENDLESS).backend == "builtin"
    assert cb.identify_model(PARABOLA, cb.WeightOrder([2**40, 1])).backend == "builtin"


@pytest.mark.parametrize("name", [*INTERPRETERS, "gfan"])
def test_an_exported_script_holds_no_user_text_and_runs_by_hand(run, tmp_path, name):
    (file := tmp_path / "d.csv").write_text("Zebra,Okapi\n0,0\n1,1\n4,2\n")
    exported = run("script", file, "--factors", "Zebra,Okapi", "--backend", name)
    assert "Zebra" not in exported.stdout and "x1 is Zebra" in exported.stderr
    (tmp_path / "FILE").write_text(exported.stdout)
    arguments = exported.stderr.split("Run it with: ")[1].split(" ", 1)[1]
    command = f"'{cb.available_backends()[need(name)].executable}' {arguments}"
    by_hand = subprocess.run(command, shell=True, cwd=tmp_path, capture_output=True, text=True)
    assert ("x2^2-x1" if name == "gfan" else "term 0,2 1") in by_hand.stdout


@pytest.mark.parametrize("name", [*INTERPRETERS, "gfan"])
def test_large_weights_on_large_exponents_never_give_a_wrong_answer(name):
    ideal, order = cb.Ideal(["x^5000 - y^9999"]), cb.WeightOrder([2**20, 2**18 + 1], "lex")
    try:
        found = cb.groebner_basis(ideal, order, backend=need(name))
    except cb.BackendError as error:
        assert "overflow" in str(error).lower()  # noqa: PT017
    else:
        assert found.leading_exponents == ((5000, 0),)


def test_a_cross_check_runs_everything_that_is_installed():
    need("singular")
    check = cb.cross_check(cb.normal_form, ["x1^2*x2^2", "x1^9"], reference("frame16"), order="lex")
    assert check.agree and {"builtin", "singular"} <= set(check.results) and "gfan" in check.skipped
    assert f"{len(check.results)} backends agree." in str(check)


def test_a_cross_check_passes_bad_input_on():
    with pytest.raises(cb.InputError, match="unknown variable"):
        cb.cross_check(cb.normal_form, "z", PARABOLA)


def test_check_takes_ideals_and_every_job(run, tmp_path):
    need("singular")
    (first := tmp_path / "i.txt").write_text("x^2\ny\n")
    (second := tmp_path / "j.txt").write_text("x*y\n")
    both = ("--ideal", "--backend", "builtin,singular")
    assert (
        "2 backends agree"
        in run("check", first, "--job", "quotient", "--with", second, *both).stdout
    )
    assert "two designs or ideals" in run("check", first, "--job", "sum", *both, exit=2).stderr
    run("check", DESIGNS / "frame16.csv", "--backend", "builtin", exit=3)


def test_gfan_has_no_sessions():
    with pytest.raises(cb.UnsupportedJobError, match="no interpreter"):
        cb.session(need("gfan"))


@pytest.mark.parametrize("name", INTERPRETERS)
class TestSessions:
    @pytest.fixture
    def session(self, name):
        before = set(psutil.Process().children())
        with cb.session(need(name)) as opened:
            self.processes = lambda: set(psutil.Process().children()) - before
            yield opened
        assert not self.processes()
        with pytest.raises(cb.InputError, match="closed"):
            cb.identify_model(PARABOLA, backend=opened)

    def assert_works(self, session):
        for design in (ROOTS, PARABOLA):
            found = cb.groebner_basis(design, backend=session)
            assert found == cb.groebner_basis(design, backend="builtin")
            assert found.provenance.runner == "session"

    def test_one_process_serves_many_jobs_and_threads(self, session):
        self.assert_works(session)
        first = self.processes()
        designs = [cb.Design(range(size)) for size in range(1, 13)]
        with ThreadPoolExecutor(4) as pool:
            models = pool.map(lambda design: cb.identify_model(design, backend=session), designs)
        assert list(map(len, models)) == list(range(1, 13))
        assert self.processes() == first

    def test_it_recovers_from_a_timeout_ctrl_c_and_a_crash(self, session):
        with pytest.raises(cb.BackendTimeoutError):
            cb.groebner_basis(ENDLESS, backend=session, timeout=0.5)
        self.assert_works(session)
        threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
        with pytest.raises(KeyboardInterrupt):
            cb.groebner_basis(ENDLESS, backend=session)
        self.assert_works(session)
        system = next(p for p in self.processes() if "casbridge" not in p.cmdline())
        threading.Timer(0.5, system.kill).start()
        with pytest.raises(cb.BackendError, match="signal 9"):
            cb.groebner_basis(ENDLESS, backend=session)
        self.assert_works(session)

    def test_raw_code_keeps_its_state_and_cannot_disturb_jobs(self, session, name):
        define, show, mistake, sabotage = RAW[name]
        session.execute(define)
        assert session.execute(show).split() == ["42"]
        with pytest.raises(cb.BackendError):
            session.execute(f"{sabotage}\n{mistake}")
        self.assert_works(session)
