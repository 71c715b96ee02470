"""A design from a file."""

import csv
from collections.abc import Iterable
from os import PathLike

from casbridge.design.design import Design
from casbridge.errors import InputError


def read_design(
    path: str | PathLike[str], factors: Iterable[str] | None = None, *, as_typed: bool = False
) -> Design:
    """Read a CSV file with a header."""
    try:
        with open(path, encoding="utf-8-sig", newline="") as file:
            rows = [row for row in csv.reader(file) if row]
    except (OSError, UnicodeError, csv.Error) as error:
        raise InputError(f"cannot read {path}: {error}") from None
    design = Design(rows[1:], rows[0] if rows else None, as_typed=as_typed)
    if factors is None:
        return design
    return Design(dict(zip(design.factors, zip(*design.runs, strict=True), strict=True)), factors)
