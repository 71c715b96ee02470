"""Timing, peak memory and verdicts. The benchmarks need Linux, and an otherwise idle machine."""

import multiprocessing
import os
import re
import statistics
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import casbridge as cb

DESIGNS = Path(__file__).parent.parent / "examples" / "data"


def side_by_side(*calls, repeats=3):
    """The median seconds of each call. They take turns, so that drift affects all alike."""

    def seconds(call):
        started = time.perf_counter()
        call()
        return time.perf_counter() - started

    rounds = [[seconds(call) for call in calls] for _ in range(repeats)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def peak_megabytes(function):
    """The peak resident memory of a new process that calls the function."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_peak_after, function).result()


def _peak_after(function):
    function()
    return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


@contextmanager
def one_core():
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def show_ratio(what, top, bottom, **target):
    show(f"{what}: {top:.3g} s / {bottom:.3g} s", top / bottom, "×", **target)


def show(what, value, unit, at_least=None, at_most=None):
    verdict = ""
    if at_least or at_most:
        met = value >= at_least if at_least else value <= at_most
        target = f"≥ {at_least}" if at_least else f"≤ {at_most}"
        verdict = f" (target {target}: {'met' if met else 'MISSED'})"
    print(f"{what} = {value:,.2f} {unit}{verdict}", flush=True)


def show_machine():
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    systems = ", ".join(f"{a.name} {a.version}" for a in cb.available_backends().values() if a)
    print(f"{processor[1] if processor else 'unknown'}, {os.cpu_count()} cores; {systems}")
