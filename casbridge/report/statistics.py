"""Sections on aliasing, indicator functions and fits."""

from collections.abc import Sequence
from dataclasses import dataclass

import sympy

from casbridge.algebra.field import Number
from casbridge.algebra.monomials import Monomial, reading_order
from casbridge.algebra.polynomials import Polynomial
from casbridge.algebra.printing import LETTERS, TEXT, Notation, as_decimal, counted, listed, roman
from casbridge.analysis.alias_tables import AliasMatrix, AliasTable
from casbridge.analysis.aliasing import Estimability
from casbridge.analysis.fitting import Fit
from casbridge.analysis.kinds import without_centre
from casbridge.analysis.words import defining_relation, is_regular, word_length_pattern
from casbridge.design.design import Design
from casbridge.design.regular import letters
from casbridge.design.sources import is_categorical
from casbridge.errors import InputError
from casbridge.report.document import Block, Cell, Formula, Lines, Paragraph, Section, Table, first

_EXACT_WIDTH = 28


@dataclass(frozen=True)
class Naming:
    """How terms are shown: in the factors' own names, or in letters as in AB = CD."""

    names: tuple[str, ...]
    plain: Notation
    legend: tuple[Paragraph, ...] = ()

    @classmethod
    def of(cls, factors: tuple[str, ...], in_letters: bool = False) -> "Naming":
        if all(len(name) == 1 and name.isupper() and name != "I" for name in factors):
            return cls(factors, LETTERS)
        if not in_letters:
            return cls(factors, TEXT)
        if not (short := letters(len(factors))):
            raise InputError("there are too many factors for letter notation")
        pairs = (f"{letter} is {name}" for letter, name in zip(short, factors, strict=True))
        return cls(short, LETTERS, (Paragraph(f"{', '.join(pairs)}."),))

    def term(self, monomial: Monomial) -> Formula:
        return Formula.monomial(monomial, self.names, self.plain)

    def equation(self, *sides: Polynomial, most: int | None = None) -> Formula:
        """The sides with = between them, each cut to `most` terms."""

        def write(notation: Notation) -> str:
            texts = [
                notation.polynomial(side[:most], self.names)
                + " + ..." * (len(side[:most]) < len(side))
                for side in sides
            ]
            return " = ".join([*texts[:most], *["..."] * (len(texts[:most]) < len(texts))])

        return Formula(write, self.plain)


def words_section(design: Design, naming: Naming) -> Section:
    """Regularity, strength, resolution, the word-length pattern and the defining relation."""
    cube = without_centre(design)
    pattern, regular = word_length_pattern(cube), is_regular(cube)
    shortest = next((length for length, count in enumerate(pattern) if length and count), None)
    strength = len(pattern) - 1 if shortest is None else shortest - 1
    # Labels have no order, so for categories a failed test of regularity says little.
    kind = (
        "Regular, strength"
        if regular
        else "Strength"
        if is_categorical(cube)
        else "Not regular, strength"
    )
    kind += f" {strength}, " + (
        f"resolution {roman(shortest)}." if shortest else "a full factorial."
    )
    blocks: list[Block] = [
        *naming.legend,
        Paragraph(
            kind if cube is design else f"Without its centre runs: {kind[0].lower()}{kind[1:]}"
        ),
        Paragraph("Word-length pattern A0, A1, ...:", first(list(map(Formula.number, pattern)), 9)),
    ]
    data: dict[str, object] = {
        "centre_runs_left_out": len(design) - len(cube),
        "regular": regular,
        "strength": strength,
        "resolution": shortest,
        "word_length_pattern": list(map(TEXT.number, pattern)),
        "generators": None,
    }
    two_level = all(len(s.levels) == 2 and len(s.indices) == 1 for s in cube._sources)
    if regular and shortest and two_level:
        relation = defining_relation(cube)
        shown = type(relation)(naming.names, relation._generators)
        blocks.append(Paragraph("Defining relation:", [Formula(shown._format, naming.plain)]))
        data["generators"] = relation.generators
    return Section("structure", "Structure", blocks, data)


def alias_section(table: AliasTable, naming: Naming, most: int | None = None) -> Section:
    rows = [row for row in table._rows if len(row) > 1]
    equations = [naming.equation(*((term,) for term in row), most=most and 8) for row in rows]
    zero = [naming.term(monomial) for monomial, form in table._others if not form]
    blocks: list[Block] = [Lines(first(equations, most))] if rows else [Paragraph("None.")]
    if zero:
        blocks.append(Paragraph("Zero in every run:", first(zero, most)))
    data: dict[str, object] = {"degree": table.degree, "table": dict(table)}
    if not most:
        names = table.factors
        data["normal_forms"] = {
            TEXT.monomial(m, names): TEXT.polynomial(f, names) for m, f in table._others
        }
    return Section("aliases", f"Full aliases, up to degree {table.degree}", blocks, data)


def matrix_section(matrix: AliasMatrix, naming: Naming, most: int | None = None) -> Section:
    rows: list[list[Cell]] = []
    unwieldy = any(len(TEXT.number(entry)) > 7 for row in matrix._entries for entry in row)
    for term, exact in zip(matrix._rows, matrix._entries, strict=True):
        entries = [
            sympy.Float(entry.evalf(), 3) if unwieldy and entry else entry for entry in exact
        ]
        if bias := tuple((m, c) for m, c in zip(matrix._columns, entries, strict=True) if c != 0):
            rows.append([naming.term(term), naming.equation(bias, most=most and 6)])
    blocks: list[Block] = [
        Table(("estimate of", "also picks up" + ", to 3 digits" * unwieldy), rows[:most])
    ]
    blocks += [Paragraph(f"And {len(rows) - most:,} more.")] if most and len(rows) > most else []
    data = {
        "rows": matrix.rows,
        "columns": matrix.columns,
        "matrix": [list(map(TEXT.number, row)) for row in matrix._entries],
    }
    title = "Alias matrix: the bias from terms left out"
    return Section("alias_matrix", title, blocks if rows else [Paragraph("None.")], data)


def freedom_section(degrees: dict[str, int], most: int | None = None) -> Section:
    rows = [(source, str(count)) for source, count in degrees.items()]
    if most and len(rows) > most:
        rows[most:] = [("(other sources)", str(sum(list(degrees.values())[most:])))]
    table = Table(
        ("source", "degrees of freedom"), [*rows, ("(total)", str(sum(degrees.values())))]
    )
    return Section("degrees_of_freedom", "Degrees of freedom", [table], degrees)


def estimability_section(found: Estimability) -> Section:
    size = counted(len(found.terms), "term")
    blocks: list[Block] = [Paragraph(f"All {size} can be estimated together.")]
    if not found:
        said = f"It cannot be estimated: its {size} have rank {found.rank}. On this design,"
        blocks = [Paragraph(said, warning=True), Lines(found.dependencies)]
    data = {"estimable": found.estimable, "rank": found.rank} | vars(found)
    return Section("estimability", "The proposed model", blocks, data)


def polynomial_section(key: str, title: str, polynomial: sympy.Poly) -> Section:
    terms = sorted(polynomial.terms(), key=lambda term: reading_order(term[0]))
    formula = Formula.polynomial([t for t in terms if t[1] != 0], [g.name for g in polynomial.gens])
    return Section(key, title, [Lines([formula])], {"polynomial": str(formula)})


def runs_section(design: Design) -> Section:
    rows = [list(map(TEXT.number, run)) for run in design.runs]
    title = f"The fraction: {counted(len(design), 'run')}"
    return Section("fraction", title, [Table(design.factors, rows)], {"runs": rows})


def fit_section(
    fits: Sequence[Fit], most: int | None = None, aliases: AliasTable | None = None
) -> Section:
    """With `aliases`, each estimate names the terms that it cannot be told from."""
    blocks: list[Block] = []
    data = {}
    for fit in fits:
        errors, names, terms = fit.standard_errors, fit.design.factors, fit._terms[:most]
        columns: dict[str, Sequence[Cell]] = {
            "term": [Formula.monomial(monomial, names) for monomial, _ in terms],
            f"estimate for {fit.response}": [approximately(value) for _, value in terms],
            "exactly": [] if most else [_exactly(value) for _, value in terms],
            "standard error": [str(error.evalf(4)) for error in (errors or {}).values()][:most],
            "aliased with": [_aliases_of(m, aliases) for m, _ in terms] if aliases else [],
        }
        columns = {name: cells for name, cells in columns.items() if any(cells)}
        blocks.append(Table(list(columns), list(zip(*columns.values(), strict=True))))
        if len(terms) < len(fit._terms):
            blocks.append(Paragraph(f"And {len(fit._terms) - len(terms):,} more terms."))
        parts = {"lack of fit": fit.lack_of_fit, "pure error": fit.pure_error}
        left = [
            f"{name} {approximately(part.sum_of_squares)} on {part.degrees_of_freedom} d.f."
            for name, part in parts.items()
            if part.degrees_of_freedom
        ]
        exact = "The fit passes through every run, so nothing is left to estimate error."
        blocks.append(Paragraph(f"Sums of squares: {', '.join(left)}" if left else exact))
        blocks += [] if most else [Lines([f"Formula: {fit.formula}"])]
        data[fit.response] = {
            "coefficients": {term: TEXT.number(c) for term, c in fit.coefficients.items()},
            "standard_errors": errors and {term: str(error) for term, error in errors.items()},
            "formula": fit.formula,
        } | {
            name.replace(" ", "_"): vars(part)
            | {"sum_of_squares": TEXT.number(part.sum_of_squares)}
            for name, part in parts.items()
        }
    return Section("fits", f"Fit of {listed([fit.response for fit in fits])}", blocks, data)


def approximately(number: Number) -> str:
    short = as_decimal(number)
    return (
        short
        if len(short) <= 8 and short.lstrip("-").replace(".", "").isdigit()
        else str(number.evalf(6))
    )


def _aliases_of(term: Monomial, table: AliasTable) -> Cell:
    row = next((dict(row) for row in table._rows if term in dict(row)), {})
    others = [(m, scale / row[term]) for m, scale in row.items() if m != term and sum(m) <= 2]

    def write(notation: Notation) -> str:
        texts = [notation.polynomial([other], table.factors) for other in others]
        return ", ".join(texts[:3] + ["..."] * (len(texts) > 3))

    return Formula(write) if others else ""


def _exactly(number: Number) -> Cell:
    return Formula.number(number) if len(TEXT.number(number)) <= _EXACT_WIDTH else "(see JSON)"
