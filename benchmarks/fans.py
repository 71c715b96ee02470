"""The built-in fan walk against gfan on one core, and two workers against one."""

import argparse
from functools import partial

from harness import DESIGNS, one_core, peak_megabytes, show, show_machine, show_ratio, side_by_side

import casbridge as cb


def walk(name, **options):
    return cb.algebraic_fan(cb.read_design(DESIGNS / f"{name}.csv"), **options)


def against_gfan(name, at_least):
    theirs = walk(name, backend="gfan")
    assert theirs == walk(name, backend="builtin")
    (ours,) = side_by_side(partial(walk, name, backend="builtin"))
    seconds = theirs.provenance.seconds  # gfan's process alone
    show_ratio(f"{name}, {len(theirs):,} models: gfan / built-in", seconds, ours, at_least=at_least)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--long", action="store_true", help="also give gfan screening7")
    long = parser.parse_args().long
    show_machine()
    screening = partial(walk, "screening7", backend="builtin")
    times = side_by_side(screening, partial(screening, workers=2))
    show_ratio("screening7: one worker / two", *times, at_least=1.6)
    show("screening7: memory", peak_megabytes(screening), "MB", at_most=500)
    twelve = cb.algebraic_fan(cb.catalog.plackett_burman(12))
    show(f"12-run Plackett-Burman, {len(twelve):,} models", twelve.provenance.seconds, "s")
    with one_core():
        against_gfan("pb8_chapter", 20)
        against_gfan("latin_hypercube_12x4", 20)
        if long:
            against_gfan("screening7", 40)
