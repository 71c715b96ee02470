"""The statistician's commands: alias, indicator and fit."""

import re
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

import casbridge as cb
from casbridge.cli.app import command, note
from casbridge.cli.options import (
    Computing,
    Input,
    Names,
    Order,
    Output,
    read_order,
    split,
    warn_of_rounding,
)
from casbridge.errors import InputError

if TYPE_CHECKING:
    from casbridge.report.document import Section

Degree = Annotated[int | None, Option(help="The highest degree of the terms to look at.")]
Terms = Annotated[
    str | None,
    Option(metavar="'A + B + AB'", help="A model, or linear, interactions or quadratic."),
]
Intercept = Annotated[bool, Option(help="Whether the --model has a constant term.")]
Second = Annotated[str | None, Option(metavar="FILE", help="Combine with this fraction first.")]


@command
def alias(
    source: Input,
    computing: Computing,
    output: Output,
    order: Order = "degrevlex",
    degree: Degree = None,
    model: Terms = None,
    intercept: Intercept = True,
    test: Annotated[
        Names,
        Option(metavar="'AB = CD'", help="Are these aliased? Commas make collections. Repeatable."),
    ] = None,
    letters: Annotated[bool, Option("--letters", help="Write the factors as A, B, C.")] = False,
) -> None:
    """What is aliased with what, with natural units coded to -1..1."""
    from casbridge.design.sources import is_categorical
    from casbridge.report import statistics as say
    from casbridge.report.algebra import columns_section

    natural = source.design()
    _warn(natural, model, intercept)
    design = natural.coded()
    naming, sections = say.Naming.of(design.factors, letters), [columns_section(design)]
    with computing.recording(source):
        on = computing.keywords()
        if test:
            sections.append(_tests(test, design, on))
        if model:
            found = cb.estimability(design, model, intercept=intercept, **on)
            sections.append(say.estimability_section(found))
        if not (test or model):
            table = cb.alias_table(design, read_order(order), degree=degree, **on)
            sections += [say.words_section(design, naming), say.alias_section(table, naming)]
            if is_categorical(design):
                degrees = cb.degrees_of_freedom(design, read_order(order), **on)
                sections.append(say.freedom_section(degrees))
    if found if model else not (test or is_categorical(design) or cb.is_regular(design)):
        matrix = cb.alias_matrix(design, model, degree=degree or 2, intercept=intercept)
        sections.append(say.matrix_section(matrix, naming))
    output.show(sections)


def _warn(design: "cb.Design", model: str | None, intercept: bool) -> None:
    from casbridge.algebra.monomials import is_hierarchical
    from casbridge.analysis.terms import read_model

    warn_of_rounding(design, model, intercept)
    if model and not is_hierarchical(read_model(model, design)):
        note(
            "Note: the model has a term without its parts. Unlike in R, A*B is just that one term."
        )


def _tests(questions: list[str], design: "cb.Design", on: dict[str, Any]) -> "Section":
    from casbridge.report.document import Section, Table

    answers = {}
    for question in questions:
        if len(sides := re.split(r"=(?=[^`]*(?:`[^`]*`[^`]*)*$)", question)) != 2:
            raise InputError("write --test as in 'AB = CD'")
        left, right = (split([side]) or [] for side in sides)
        single = len(left) == len(right) == 1
        answers[question] = {
            "algebraically": cb.are_aliased(left[0], right[0], design, **on) if single else None,
            "statistically": cb.are_statistically_aliased(left, right, design, **on),
        }
    words = {True: "yes", False: "no", None: ""}
    rows = [(question, *(words[a] for a in found.values())) for question, found in answers.items()]
    return Section(
        "tests", "Aliased?", [Table(("", "algebraically", "statistically"), rows)], answers
    )


@command
def indicator(
    source: Input,
    computing: Computing,
    output: Output,
    order: Order = "degrevlex",
    degree: Degree = None,
    parent: Annotated[
        str | None, Option(metavar="FILE", help="The larger design. The full factorial by default.")
    ] = None,
    union: Second = None,
    intersect: Second = None,
    complement: Annotated[
        bool, Option("--complement", help="Take the parent's other runs.")
    ] = False,
    select: Annotated[
        str | None, Option(metavar="POLYNOMIAL", help="List the runs of FILE that this indicates.")
    ] = None,
    roots_of_unity: Annotated[
        bool, Option("--roots-of-unity", help="Code the levels as complex roots of unity.")
    ] = False,
    orthogonal: Annotated[
        Names, Option(metavar="A,BC", help="Are these two terms orthogonal? Repeatable.")
    ] = None,
) -> None:
    """The indicator function. With replicates, it counts them."""
    from casbridge.analysis.fractions import enclosing_factorial
    from casbridge.report import statistics as say
    from casbridge.report.algebra import columns_section

    given = fraction = source.design()
    larger = source.design(parent) if parent else None
    others = {path: source.design(path) for path in (union, intersect) if path}
    # Every file is coded by the same range: the parent's, or that of all the fractions.
    whole = larger or given
    for other in others.values():
        whole = cb.fraction_union(whole, other)
    units = [coding for coding in whole.coded().codings if not coding.categorical]
    fraction = cb.fraction_union(fraction, others[union]) if union else fraction
    fraction = cb.fraction_intersection(fraction, others[intersect]) if intersect else fraction
    if not larger and (others or complement):  # the result may not reach every level
        larger = enclosing_factorial(whole)
    fraction = cb.fraction_complement(fraction, larger) if complement else fraction
    fraction, larger = fraction._recoded(units), larger and larger._recoded(units)
    sections = [columns_section(given._recoded(units))]
    if select:
        fraction, larger = cb.fraction_from_indicator(select, fraction), fraction
    if select or others or complement:
        sections.append(say.runs_section(fraction))
    replicated = len(fraction.points) < len(fraction)
    function = cb.counting_function if replicated else cb.indicator_function
    with computing.recording(source):
        if roots_of_unity:
            found = cb.roots_of_unity_indicator(fraction, degree=degree)
        else:
            found = function(
                fraction, larger, read_order(order), degree=degree, **computing.keywords()
            )
    title = "Counting function" if replicated else "Indicator function"
    title += ", with level j of s coded as exp(2πij/s)" * roots_of_unity
    title += f", up to degree {degree}" * (degree is not None)
    sections.append(say.polynomial_section("indicator", title, found))
    sections.append(say.words_section(fraction, say.Naming.of(fraction.factors)))
    output.show([*sections, *([_orthogonality(orthogonal, fraction)] if orthogonal else [])])


def _orthogonality(questions: list[str], design: "cb.Design") -> "Section":
    from casbridge.report.document import Section, Table

    answers = {}
    for question in questions:
        if len(pair := split([question]) or []) != 2:
            raise InputError("write --orthogonal as two terms, as in A,BC")
        answers[question] = cb.are_orthogonal(pair[0], pair[1], design)
    rows = [(question, "yes" if answer else "no") for question, answer in answers.items()]
    return Section("orthogonal", "Orthogonality", [Table(("terms", "orthogonal"), rows)], answers)


@command
def fit(
    source: Input,
    computing: Computing,
    output: Output,
    order: Order = "degrevlex",
    model: Terms = None,
    intercept: Intercept = True,
    coded: Annotated[bool, Option("--coded", help="Fit in units coded to -1..1.")] = False,
    predict: Annotated[
        Names, Option(metavar="A=1,B=low", help="A point, in the fit's units. Repeatable.")
    ] = None,
) -> None:
    """Fit each response exactly. Without --model, it uses the identified one."""
    from casbridge.algebra.printing import TEXT
    from casbridge.report.algebra import columns_section
    from casbridge.report.document import Section, Table
    from casbridge.report.statistics import approximately, fit_section

    design = source.design()
    _warn(design, model, intercept)
    design = design.coded() if coded else design
    with computing.recording(source):
        fits = [
            cb.fit(
                design, name, model, read_order(order), intercept=intercept, **computing.keywords()
            )
            for name in list(design.responses) or [""]
        ]
    sections = [columns_section(design), fit_section(fits)]
    if predict:
        values = {point: [each.predict(_point(point)) for each in fits] for point in predict}
        rows = [(point, *map(approximately, found)) for point, found in values.items()]
        data = {
            p: dict(zip(design.responses, map(TEXT.number, v), strict=True))
            for p, v in values.items()
        }
        table = Table(("at", *design.responses), rows)
        sections.append(Section("predictions", "Predictions", [table], data))
    output.show(sections)


def _point(text: str) -> dict[str, object] | list[str]:
    items = split([text]) or []
    if "=" not in text:
        return items
    return {name.strip(): value.strip() for name, _, value in (i.rpartition("=") for i in items)}
