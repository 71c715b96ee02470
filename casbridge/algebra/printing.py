"""Numbers and polynomials as text that the reader takes back, and as LaTeX."""

import re
from collections.abc import Callable, Iterable, Sequence

import sympy
from flint import fmpq
from sympy.printing.latex import LatexPrinter
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from casbridge.algebra.field import Number
from casbridge.algebra.monomials import Monomial

_LATEX_ESCAPES = str.maketrans(
    {character: "\\" + character for character in "#$%&_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
    | {"[": "{[}", "]": "{]}"}
    | dict.fromkeys(map(chr, [*range(32), 127]), " ")
)


class _TextPrinter(StrPrinter):  # type: ignore[misc]
    """Prints integers through flint, because Python refuses those above 4300 digits."""

    def _print_Rational(self, number: Number) -> str:
        return str(fmpq(number.p, number.q))

    _print_Integer = _print_Rational

    def _print_Symbol(self, symbol: sympy.Symbol) -> str:
        return TEXT.name(symbol.name)

    def _print_Pow(self, power: Number, rational: bool = False) -> str:
        if power.exp in (sympy.S.Half, -sympy.S.Half, -1):
            return str(super()._print_Pow(power, rational))
        return "^".join(self.parenthesize(part, PRECEDENCE["Pow"]) for part in power.args)

    def _print_ImaginaryUnit(self, _: Number) -> str:
        return "sqrt(-1)"  # not "I", which may name a factor

    def _print_Exp1(self, _: Number) -> str:
        return "exp(1)"

    def _print_ComplexRootOf(self, root: Number) -> str:
        return f"rootof({TEXT.polynomial(root.poly.terms(), ['x'])}, {root.index})"


class _LatexPrinter(LatexPrinter):  # type: ignore[misc]
    def _print_Rational(self, number: Number) -> str:
        top, _, bottom = str(fmpq(abs(number.p), number.q)).partition("/")
        return ("-" if number.p < 0 else "") + (rf"\frac{{{top}}}{{{bottom}}}" if bottom else top)


class Notation:
    """Plain text. A name that is not a single word stands in backticks, as in R.

    >>> TEXT.polynomial([((2, 1), sympy.Rational(-1, 2)), ((0, 0), sympy.sqrt(2))], ["x", "H2/WF6"])
    '-1/2*x^2*`H2/WF6` + sqrt(2)'
    """

    times = "*"
    power = "{}^{}"
    one = "1"

    def name(self, name: str) -> str:
        return name if name.isidentifier() else "`" + name.replace("`", "``") + "`"

    def number(self, number: Number) -> str:
        return str(
            fmpq(number.p, number.q) if number.is_Rational else _TextPrinter().doprint(number)
        )

    def monomial(self, monomial: Monomial, names: Sequence[str]) -> str:
        parts = [
            self.name(name) if exponent == 1 else self.power.format(self.name(name), exponent)
            for name, exponent in zip(names, monomial, strict=True)
            if exponent
        ]
        return self.times.join(parts) or self.one

    def polynomial(self, terms: Iterable[tuple[Monomial, Number]], names: Sequence[str]) -> str:
        text = ""
        for monomial, coefficient in terms:
            negative = _has_minus_sign(coefficient)
            size = -coefficient if negative else coefficient
            number = f"({self.number(size)})" if size.is_Add else self.number(size)
            term = self.monomial(monomial, names)
            if size != 1:
                term = number + (self.times or " ") + term if any(monomial) else number
            text += (" - " if negative else " + ") + term if text else "-" * negative + term
        return text or "0"


class _Latex(Notation):
    times = r"\,"
    power = "{}^{{{}}}"

    def name(self, name: str) -> str:
        if match := re.fullmatch("([A-Za-z])([0-9]*)", name):
            return f"{match[1]}_{{{match[2]}}}" if match[2] else name
        return rf"\text{{{escape_latex(name)}}}"

    def number(self, number: Number) -> str:
        return str(_LatexPrinter().doprint(number))


class _Letters(Notation):
    """The classical notation of factorial designs: I, AB, A^2B."""

    times = ""
    one = "I"


TEXT = Notation()
LATEX = _Latex()
LETTERS = _Letters()


def _has_minus_sign(number: Number) -> bool:
    if number.is_Rational:  # sympy would ask its slow system of assumptions
        return bool(number.p < 0)
    return not number.is_Add and bool(number.could_extract_minus_sign())


def escape_latex(text: str) -> str:
    """Text that LaTeX sets as it stands."""
    return text.translate(_LATEX_ESCAPES)


def as_decimal(number: Number) -> str:
    """A decimal where a short one is exact, and otherwise the usual text.

    >>> as_decimal(sympy.Rational(-3, 8)), as_decimal(sympy.Rational(1, 3))
    ('-0.375', '1/3')
    """
    if not number.is_Rational or number.is_Integer or 10**20 % number.q:
        return TEXT.number(number)
    digits = TEXT.number(abs(number) * 10**20).zfill(21)
    return f"{'-' if number < 0 else ''}{digits[:-20]}.{digits[-20:].rstrip('0')}"


def latex_array(rows: Sequence[Sequence[str]]) -> str:
    """Rows of LaTeX formulas as an array, with a rule after the first column."""
    body = " \\\\\n".join(map(" & ".join, rows))
    columns = "l|" + "l" * max(max(map(len, rows)) - 1, 1)
    return f"$\\begin{{array}}{{{columns}}}\n{body}\n\\end{{array}}$"


def aligned(rows: Sequence[Sequence[str]], justify: Callable[[str, int], str] = str.rjust) -> str:
    """The rows as lines, in columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(justify, row, widths)).rstrip() for row in rows)


def roman(number: int) -> str:
    """A resolution as it is written, up to X."""
    numerals = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X")
    return numerals[number - 1] if number <= len(numerals) else str(number)


def counted(count: int, noun: str) -> str:
    """A count with its noun.

    >>> counted(1, "run"), counted(18368, "model"), counted(2, "class")
    ('1 run', '18,368 models', '2 classes')
    """
    return f"{count:,} {noun}" + ("" if count == 1 else "es" if noun.endswith("s") else "s")


def listed(items: Sequence[str], most: int = 12, separator: str = ", ") -> str:
    """The items joined, with a count in place of those past `most`."""
    rest = [f"… ({len(items) - most:,} more)"] if len(items) > most else []
    return separator.join([*items[:most], *rest])
