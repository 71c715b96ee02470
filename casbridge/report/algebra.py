"""Sections on a design, its model and basis, and the systems that computed them."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from casbridge.algebra.ideal import GroebnerBasis
from casbridge.algebra.model import Model
from casbridge.algebra.printing import TEXT, counted, listed
from casbridge.algebra.provenance import Provenance
from casbridge.bridge.crosscheck import CrossCheck
from casbridge.bridge.registry import Availability
from casbridge.design.design import Design
from casbridge.report.document import Block, Formula, Lines, Paragraph, Section, Table, first

if TYPE_CHECKING:  # it brings in the Docker SDK, which most commands can do without
    from casbridge.analysis.replay import Replay

_NAMES_SHOWN = 24


def columns_section(design: Design, most: int | None = None) -> Section:
    """Which columns played which role, and how they were coded."""
    roles = {
        "Factors": design._columns,
        "Responses": list(design.responses),
        "Set aside": design.set_aside,
    }
    sentences = [
        f"{role}: {listed(names, _NAMES_SHOWN)}." for role, names in roles.items() if names
    ]
    distinct = f", {len(design.points):,} distinct" if len(design.points) < len(design) else ""
    blocks: list[Block] = [
        Paragraph(f"{' '.join(sentences)} {counted(len(design), 'run')}{distinct}."),
        *map(Paragraph, map(str, first([f"Coded {coding}" for coding in design.codings], most))),
    ]
    data = {
        "factors": design.factors,
        "responses": list(design.responses),
        "set_aside": design.set_aside,
        "runs": len(design),
        "distinct_runs": len(design.points),
        "codings": {
            coding.column: {
                label: dict(zip(coding.factors, map(TEXT.number, values), strict=True))
                for label, values in coding.levels
            }
            for coding in design.codings
        },
        "notes": design.notes,
    }
    return Section("design", "", blocks, data)


def model_data(model: Model) -> dict[str, object]:
    return {
        "terms": model.terms,
        "exponents": model.exponents,
        "total_degree": model.total_degree,
        "state_vector": model.state_vector,
        "hilbert_function": model.hilbert_function,
    }


def model_section(model: Model, order: str, most: int | None = None) -> Section:
    blocks: list[Block] = [
        Paragraph("", first([Formula.monomial(m, model.factors) for m in model.exponents], most)),
        Paragraph(
            f"{counted(len(model), 'term')}, total degree {model.total_degree}, Hilbert series",
            [Formula(model.hilbert_series._format)],
        ),
        *computed_by(None if most else model.provenance),
    ]
    data = model_data(model) | {"order": order} | provenance_data(model.provenance)
    return Section("model", f"Model ({order})", blocks, data)


def basis_section(basis: GroebnerBasis, order: str) -> Section:
    formulas = [Formula.polynomial(p, basis.variables) for p in basis._polynomials]
    data = {"polynomials": list(map(str, formulas)), "order": order}
    blocks: list[Block] = [Lines(formulas), *computed_by(basis.provenance)]
    title = f"Reduced Gröbner basis ({order})"
    return Section("basis", title, blocks, data | provenance_data(basis.provenance))


def described(provenance: Provenance) -> str:
    helper = provenance.generators_from
    return "".join(
        [
            f"{provenance.backend} {provenance.version}",
            " in Docker" if provenance.image else "",
            f", on generators from {helper}" if helper else "",
        ]
    )


def computed_by(provenance: Provenance | None) -> Iterable[Paragraph]:
    return [Paragraph(f"Computed by {described(provenance)}.")] if provenance else []


def provenance_data(provenance: Provenance | None) -> dict[str, object]:
    keys = ("backend", "version", "runner", "seconds", "image", "generators_from")
    return {"provenance": provenance and {key: getattr(provenance, key) for key in keys}}


def check_section(check: CrossCheck) -> Section:
    header = ("system", "version", "time", "verdict")
    data = {
        "agree": check.agree,
        "systems": [dict(zip(header, row, strict=True)) for row in check.rows],
        "difference": check.difference,
        "culprits": check.culprits,
        "skipped": check.skipped,
        "failed": check.failed,
    }
    blocks: list[Block] = [
        Table(header, check.rows),
        Paragraph(check.conclusion, warning=not check.agree),
    ]
    return Section("check", "Cross-check", blocks, data)


def replay_section(outcome: "Replay") -> Section:
    data = {"same": outcome.same, "differences": outcome.differences, "changes": outcome.changes}
    return Section("replay", "", [Lines(str(outcome).splitlines())], data)


def backends_section(found: Mapping[str, Availability]) -> Section:
    rows = [
        (a.name, a.version or "missing", a.problem or a.executable or "") for a in found.values()
    ]
    data = {name: vars(entry) | {"available": bool(entry)} for name, entry in found.items()}
    return Section("backends", "", [Table(("backend", "version", "where"), rows)], data)
