"""The command line against a bare `import sympy`."""

import subprocess
import sys
from functools import partial

from harness import DESIGNS, show_machine, show_ratio, side_by_side


def python(*arguments):
    return partial(subprocess.run, [sys.executable, *arguments], capture_output=True, check=True)


if __name__ == "__main__":
    show_machine()
    sympy, casbridge = python("-c", "import sympy"), partial(python, "-m", "casbridge")
    show_ratio("--help / import", *side_by_side(casbridge("--help"), sympy, repeats=9), at_most=1)
    for path in sorted(DESIGNS.glob("*.csv")):
        times = side_by_side(casbridge("report", path), sympy)
        show_ratio(f"report {path.name} / import", *times, at_most=30)
