"""The command line. Its modules import the library late, so that --help does not wait for sympy."""

from casbridge.cli import algebra, systems
from casbridge.cli.app import app

__all__ = ["algebra", "main", "systems"]


def main() -> None:
    app(prog_name="casbridge")
