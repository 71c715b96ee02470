"""Everything about a design, on one page."""

import io
from collections.abc import Sequence
from dataclasses import dataclass, replace

from casbridge import __version__
from casbridge.algebra.model import Model
from casbridge.algebra.orders import OrderLike, named_order
from casbridge.analysis.alias_tables import AliasMatrix, AliasTable, alias_matrix, alias_table
from casbridge.analysis.aliasing import degrees_of_freedom
from casbridge.analysis.default_model import unambiguous_terms
from casbridge.analysis.fans import algebraic_fan
from casbridge.analysis.fitting import Fit, fit
from casbridge.analysis.kinds import without_centre
from casbridge.analysis.models import identify_model
from casbridge.analysis.rounding import rounding_warnings
from casbridge.analysis.words import is_regular, strength
from casbridge.bridge.crosscheck import cross_check
from casbridge.bridge.dispatch import BackendLike, check_seconds, solve
from casbridge.bridge.jobs import Task
from casbridge.bridge.registry import backend_names
from casbridge.bridge.runs import Run, first_difference, journal
from casbridge.builtin.points import PointSet
from casbridge.design.design import Design, require_design
from casbridge.design.sources import is_categorical
from casbridge.errors import InputError
from casbridge.files import PathLike, as_path, write_atomically
from casbridge.report import statistics as say
from casbridge.report.algebra import columns_section, described, model_section
from casbridge.report.document import Paragraph, Section, Table
from casbridge.report.fans import fan_section, model_picture
from casbridge.report.html import sections_to_html
from casbridge.report.latex import sections_to_latex
from casbridge.report.summary import Summary
from casbridge.report.terminal import print_sections, to_json

# How much is shown, and up to what size each part is attempted without being asked for.
_ROWS, _TERMS = 16, 40
_FAN_BULK, _FAN_FACTORS = 200, 16
_CHECK_BULK, _CHECK_FACTORS, _CHECK_MODELS, _CHECK_SECONDS = 64, 20, 30, 5
_TABLE_ENTRIES, _TABLE_BULK = 400_000, 1000
_PARTS = {Task.MODEL: "model", Task.NORMAL_FORMS: "aliases", Task.ALGEBRAIC_FAN: "fan"}
FORMATS = {".html": "to_html", ".json": "to_json", ".tex": "to_latex", ".txt": "__str__"}


@dataclass(frozen=True, repr=False)
class Report:
    """Print it, or `save` it. `agree` is False if two systems gave different answers."""

    title: str
    agree: bool
    _sections: tuple[Section, ...]

    def to_html(self) -> str:
        """One page with its pictures, which loads nothing from outside."""
        return sections_to_html(self.title, self._sections)

    def to_json(self) -> str:
        return to_json(self._sections)

    def to_latex(self) -> str:
        return sections_to_latex(self._sections)

    def save(self, path: PathLike) -> None:
        """Write the format that the name ends in: .html, .json, .tex or .txt."""
        write_atomically(path, getattr(self, format_of(path))().encode(errors="replace"))

    def _repr_html_(self) -> str:
        return sections_to_html(self.title, self._sections, embedded=True)

    def __repr__(self) -> str:
        print_sections(self._sections, text := io.StringIO())
        return text.getvalue()


def format_of(path: PathLike) -> str:
    if (suffix := as_path(path).suffix.lower()) not in FORMATS:
        raise InputError(f"the name of a report ends in one of {', '.join(FORMATS)}")
    return FORMATS[suffix]


def make_report(
    design: Design,
    order: OrderLike = "degrevlex",
    *,
    title: str = "Design report",
    fan_seconds: float = 2,
    check: bool = True,
    backend: BackendLike = None,
    timeout: float | None = None,
) -> Report:
    """What the design is, what it can estimate, what is aliased, its fits and its fan.

    Natural units are coded to -1..1. The fan gets `fan_seconds`, and 0 leaves it out. With
    `check`, every other installed system repeats the algebra of a small design.
    """
    check_seconds(fan_seconds or None, "time budget")
    rounding = rounding_warnings(require_design(design))
    warnings = [*design.notes, *rounding]
    warnings += ["Until then, the answers above are too hopeful, and nothing is fitted."] * bool(
        rounding
    )
    design = design.coded()
    naming, size = say.Naming.of(design.factors), len(design.factors)
    graded = PointSet(design.points, design._field).model(named_order("degrevlex", size))
    summary = Summary(design, Model(tuple(graded), design.factors))
    with journal() as runs:
        model = identify_model(design, order, backend=backend, timeout=timeout)
        table, matrix = _aliases(summary, order, backend, timeout)
        small = design._bulk <= _FAN_BULK and size <= _FAN_FACTORS
        fan = (
            algebraic_fan(design, max_seconds=fan_seconds, backend="builtin")
            if small and fan_seconds
            else None
        )
    details = []
    cube = without_centre(design)
    if strength(cube) >= (1 if max(map(len, cube.levels.values())) == 2 else 2):
        details.append(say.words_section(design, naming))
    if table is not None and any(len(row) > 1 for row in table._rows):
        details.append(say.alias_section(table, naming, _ROWS))
    if matrix is not None and any(map(any, matrix._entries[1:])) and not is_regular(cube):
        details.append(say.matrix_section(matrix, naming, _ROWS))
    if is_categorical(design):
        details.append(say.freedom_section(degrees_of_freedom(design, backend="builtin"), _ROWS))
    shown = model_section(model, order if isinstance(order, str) else repr(order), _TERMS)
    drawable = 1 < size <= 2 * _FAN_FACTORS and len(model) <= 200
    details.append(replace(shown, blocks=[*shown.blocks, *[model_picture(model)] * drawable]))
    if fits := [] if rounding else _fits(summary, warnings):
        details.append(say.fit_section(fits, _TERMS, table))
    if fan is not None:
        details.append(fan_section(fan, _ROWS))
    elif fan_seconds:
        left_out = Paragraph("The design is too large for a quick walk; `casbridge fan` tries one.")
        details.append(Section("fan", "Algebraic fan", [left_out], {"complete": False, "size": 0}))
    own = ["structure and summary", *["fit"] * bool(fits)]
    own += ["partial fan"] * (fan is not None and not fan.complete)
    systems, agree = _systems(runs, own, check)
    warnings += [] if agree else ["The systems disagree: see the last section."]
    head = [columns_section(design, _ROWS), summary.section(table, matrix, warnings)]
    return Report(title, agree, (*head, *details, systems))


def _aliases(
    summary: Summary, order: OrderLike, backend: BackendLike, timeout: float | None
) -> tuple[AliasTable | None, AliasMatrix | None]:
    design = summary.design
    count, most_levels = len(design.points), max(map(len, design.levels.values()))
    if is_categorical(design):  # products of indicators are single cells, which tell little
        return None, None
    too_large = count * len(summary.second_order) > _TABLE_ENTRIES
    if too_large or design._bulk > _TABLE_BULK or (summary.is_clear and most_levels > 2):
        return None, None
    degree = 3 if most_levels == 2 and len(design.factors) <= 8 else 2
    table = alias_table(design, order, degree=degree, backend=backend, timeout=timeout)
    return table, None if summary.is_clear else alias_matrix(design)


def _fits(summary: Summary, warnings: list[str]) -> list[Fit]:
    design, fits = summary.design, []
    for response in design.responses:
        try:
            terms = unambiguous_terms(design, _TERMS)
            fits.append(fit(design, response, terms, intercept=False))
        except InputError as error:
            warnings.append(f"{response} was not fitted: {error}.")
    if fits and not summary.is_clear:
        warnings.append("A fitted term also carries the effects of the terms aliased with it.")
    return fits


def _systems(runs: Sequence[Run], own: Sequence[str], check: bool) -> tuple[Section, bool]:
    rows, data, agree = [], {}, True
    for run in runs:
        job, by = run.job, run.provenance.backend
        small = (
            require_design(job.design)._bulk <= _CHECK_BULK and len(job.variables) <= _CHECK_FACTORS
        )
        quick = job.task is not Task.ALGEBRAIC_FAN or len(run.answer) <= _CHECK_MODELS
        confirmed = [] if by == "builtin" else ["certificate"]
        trouble: list[str] = []
        if check and small and quick:
            others = [name for name in backend_names() if name != by]
            outcome = cross_check(solve, job, backends=others, timeout=_CHECK_SECONDS)
            for name, other in outcome.results.items():
                wrong = first_difference([run], by, [other], name)
                (trouble if wrong else confirmed).append(
                    wrong or f"{name} {other.provenance.version}"
                )
                agree &= not wrong
            trouble += [message.splitlines()[0] for message in outcome.failed.values()]
            agree &= not outcome.culprits
        data[_PARTS[job.task]] = {
            "computed_by": described(run.provenance),
            "confirmed_by": confirmed,
            "problems": trouble,
        }
        said = "; ".join(filter(None, [", ".join(confirmed), *trouble])) or "-"
        rows.append((_PARTS[job.task], described(run.provenance), said))
    rows += [(part, f"builtin {__version__}", "-") for part in own]
    table = Table(("part", "computed by", "confirmed by"), rows)
    return Section("systems", "Who computed what", [table], {"agree": agree, "parts": data}), agree
