"""The command line. Its modules import the library late, so that --help does not wait for sympy."""

from casbridge.cli import overview  # isort: skip  (--help lists the commands in this order)
from casbridge.cli import algebra, catalog, statistics, systems
from casbridge.cli.app import app

__all__ = ["algebra", "catalog", "main", "overview", "statistics", "systems"]


def main() -> None:
    app(prog_name="casbridge")
