"""The commands that look at a design as a whole: report and fan."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer
from typer import Option

import casbridge as cb
from casbridge.cli.app import Exit, command, note
from casbridge.cli.options import Computing, Input, Order, Output, read_order, warn_of_rounding
from casbridge.errors import InputError


@command
def report(
    source: Input,
    computing: Computing,
    output: Output,
    order: Order = "degrevlex",
    target: Annotated[
        str | None,
        Option("--output", "-o", metavar="FILE", help="Write .html, .json, .tex or .txt."),
    ] = None,
    fan_seconds: Annotated[float, Option(help="The time for the fan; 0 leaves it out.")] = 2,
    check: Annotated[bool, Option(help="Have the other installed systems confirm it.")] = True,
) -> None:
    """Start here: what it can estimate, and what is aliased."""
    from casbridge.report.report import format_of, make_report

    if target:
        format_of(target)
        source.protect(target)
    design, title = source.design(quiet=True), "Design report"
    title += f": {Path(source.file).name}" * (source.file != "-")
    with computing.recording(source):
        found = make_report(
            design,
            read_order(order),
            title=title,
            fan_seconds=fan_seconds,
            check=check,
            **computing.keywords(),
        )
    if target:
        found.save(target)
        note(f"Wrote {target}.")
    else:
        output.show(found._sections)
    if not found.agree:
        raise typer.Exit(Exit.DISAGREEMENT)


@command
def fan(
    source: Input,
    computing: Computing,
    output: Output,
    max_seconds: Annotated[float | None, Option(help="Stop then, with a partial fan.")] = None,
    max_models: Annotated[int | None, Option(help="Stop there, with a partial fan.")] = None,
    checkpoint: Annotated[
        str | None, Option(metavar="FILE", help="Save the walk here, and resume from it.")
    ] = None,
    workers: Annotated[int, Option(help="The number of processes.")] = 1,
    pictures: Annotated[
        str | None, Option(metavar="FOLDER", help="Write the pictures here, as PNG.")
    ] = None,
    models: Annotated[bool, Option("--models", help="List every model.")] = False,
) -> None:
    """Every model that the design identifies, by class."""
    from casbridge.report.algebra import columns_section
    from casbridge.report.fans import fan_section, save_pictures

    source.protect(checkpoint)
    design = source.design()
    warn_of_rounding(design)
    if pictures:
        try:
            os.makedirs(pictures, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make the folder {pictures}: {error.strerror}") from None
    with computing.recording(source):
        found = cb.algebraic_fan(
            design,
            max_seconds=max_seconds,
            max_models=max_models,
            checkpoint=checkpoint,
            workers=workers,
            progress=sys.stderr.isatty(),
            **computing.keywords(in_docker="gfan"),
        )
    output.show([columns_section(design), fan_section(found, with_models=models)])
    for path in save_pictures(found, Path(pictures)) if pictures else ():
        note(f"Wrote {path}.")
