"""Tables and polynomials as LaTeX. It needs the packages amsmath and booktabs."""

from collections.abc import Iterable

import sympy

from casbridge.algebra.polynomials import read_polynomial, variables_in
from casbridge.algebra.printing import LATEX, escape_latex
from casbridge.design.design import Design
from casbridge.errors import InputError
from casbridge.report.document import (
    Answers,
    Block,
    Cell,
    Formula,
    Lines,
    Paragraph,
    Section,
    Table,
)

# pdfLaTeX stops at these characters. Notebooks show them as they are, so only exports spell them.
_SYMBOLS = {
    "αβγδεζηθικλμνξοπρςστυφχψω": r"""
        \alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi
        o \pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega""",
    "ΓΔΘΛΞΠΣΥΦΨΩ": r"\Gamma \Delta \Theta \Lambda \Xi \Pi \Sigma \Upsilon \Phi \Psi \Omega",
    "→−∓√∞≤≥": r"\to - \mp \surd \infty \leq \geq",
}
_SPELLED = {
    ord(symbol): rf"\ensuremath{{{command}}}"
    for symbols, commands in _SYMBOLS.items()
    for symbol, command in zip(symbols, commands.split(), strict=True)
}


def to_latex(value: object) -> str:
    r"""LaTeX for a polynomial, model, basis, design, result table or report.

    >>> to_latex(cb.normal_form("`50%`^3", cb.Design([-1, 1], ["50%"])))
    '$\\text{50\\%}$'
    """
    if hasattr(value, "_sections"):
        return sections_to_latex(value._sections)
    return _latex(value).translate(_SPELLED)


def _latex(value: object) -> str:
    if isinstance(value, sympy.Poly | sympy.Expr):
        names = [g.name for g in value.gens] if value.is_Poly else variables_in([value])
        return f"${LATEX.polynomial(read_polynomial(value, names), names)}$"
    if hasattr(value, "_repr_latex_"):
        return str(value._repr_latex_())
    if isinstance(value, Design):
        rows = [[Formula.number(entry) for entry in row] for row in value._rows(value.responses)]
        return _block(Table([*value.factors, *value.responses], rows))
    raise InputError(f"cannot write a {type(value).__name__} as LaTeX")


def sections_to_latex(sections: Iterable[Section]) -> str:
    parts = []
    for section in filter(lambda section: section.blocks, sections):
        parts += [rf"\subsection*{{{escape_latex(section.title)}}}"] * bool(section.title)
        parts += filter(None, map(_block, section.blocks))
    return "\n\n".join(parts).translate(_SPELLED)


def _block(block: Block) -> str:
    match block:
        case Paragraph(text, terms, _):
            return f"{escape_latex(text)} {', '.join(map(_cell, terms))}".strip()
        case Lines(items):
            return "\n\n".join(rf"\noindent {_cell(item)}" for item in items)
        case Answers(answers):
            entries = (rf"\item[{q}] {escape_latex(' '.join(said))}" for q, said in answers.items())
            return "\n".join([r"\begin{description}", *entries, r"\end{description}"])
        case Table(header, rows):
            head, *body = ("{}" + " & ".join(map(_cell, row)) + r" \\" for row in [header, *rows])
            lines = [rf"\begin{{tabular}}{{{'l' * len(header)}}}", r"\toprule", head, r"\midrule"]
            return "\n".join([*lines, *body, r"\bottomrule", r"\end{tabular}"])
    return ""


def _cell(cell: Cell) -> str:
    return f"${cell.latex}$" if isinstance(cell, Formula) else escape_latex(cell)
