"""Aliasing at a glance: the table of full aliases, and the matrix of partial ones."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

import sympy

from casbridge.algebra.field import Number, simplified
from casbridge.algebra.monomials import Monomial, reading_order, up_to_degree
from casbridge.algebra.orders import OrderLike, resolve
from casbridge.algebra.polynomials import Polynomial, from_monomial, monic, to_sympy
from casbridge.algebra.printing import LATEX, TEXT, Notation, aligned, latex_array
from casbridge.analysis.aliasing import estimability, normal_forms
from casbridge.analysis.terms import TermsLike, candidate_terms, highest_powers, read_model
from casbridge.bridge.dispatch import BackendLike
from casbridge.builtin.linear import least_squares
from casbridge.builtin.points import PointSet
from casbridge.design.design import Design, require_design
from casbridge.design.sources import is_mixture
from casbridge.errors import InputError, as_items

_TERMS_BY_DEFAULT = 256


@dataclass(frozen=True, repr=False)
class AliasTable(Mapping[str, tuple[str, ...]]):
    """Maps a term to the others that, with the sign or multiple shown, equal it on the design.

    A term that is aliased with no other has an empty row. `degree` is the highest one examined.
    """

    factors: tuple[str, ...]
    degree: int
    _rows: tuple[Polynomial, ...]  # the terms of each are equal on the design
    _others: tuple[tuple[Monomial, Polynomial], ...]

    @property
    def normal_forms(self) -> dict[str, sympy.Poly]:
        """The terms that are not a multiple of one model term, each as a combination of them."""
        names = self.factors
        return {TEXT.monomial(m, names): to_sympy(form, names) for m, form in self._others}

    def _cells(self, notation: Notation) -> list[list[str]]:
        return [[notation.polynomial([term], self.factors) for term in row] for row in self._rows]

    @cached_property
    def _texts(self) -> dict[str, tuple[str, ...]]:
        return {first: tuple(rest) for first, *rest in self._cells(TEXT)}

    def __getitem__(self, term: str) -> tuple[str, ...]:
        return self._texts[term]

    def __iter__(self) -> Iterator[str]:
        return iter(self._texts)

    def __len__(self) -> int:
        return len(self._rows)

    def __repr__(self) -> str:
        zero = [
            TEXT.monomial(monomial, self.factors) for monomial, form in self._others if not form
        ]
        return "\n".join(map(" = ".join, [*self._cells(TEXT), *[["0", *zero]] * bool(zero)]))

    def _repr_latex_(self) -> str:
        return latex_array(self._cells(LATEX))


@dataclass(frozen=True, repr=False)
class AliasMatrix:
    """The estimate of each row's term is biased by these multiples of the columns' effects."""

    factors: tuple[str, ...]
    _rows: tuple[Monomial, ...]
    _columns: tuple[Monomial, ...]
    _entries: tuple[tuple[Number, ...], ...]

    @property
    def rows(self) -> tuple[str, ...]:
        return tuple(TEXT.monomial(monomial, self.factors) for monomial in self._rows)

    @property
    def columns(self) -> tuple[str, ...]:
        return tuple(TEXT.monomial(monomial, self.factors) for monomial in self._columns)

    @property
    def matrix(self) -> sympy.ImmutableMatrix:
        return sympy.ImmutableMatrix(self._entries)

    def _cells(self, notation: Notation) -> list[list[str]]:
        header = ["", *(notation.monomial(m, self.factors) for m in self._columns)]
        rows = zip(self._rows, self._entries, strict=True)
        return [
            header,
            *([notation.monomial(m, self.factors), *map(notation.number, r)] for m, r in rows),
        ]

    def __repr__(self) -> str:
        return aligned(self._cells(TEXT))

    def _repr_latex_(self) -> str:
        return latex_array(self._cells(LATEX))


def alias_table(
    design: Design,
    order: OrderLike = "degrevlex",
    *,
    degree: int | None = None,
    backend: BackendLike = None,
    timeout: float | None = None,
) -> AliasTable:
    """Which terms are fully aliased. A row starts with its term in the model, if it has one.

    The degree defaults to the highest that gives at most 256 terms. It is at least 2, and at most 3
    if a factor has more than two levels.

    >>> alias_table(cb.catalog.regular_fraction(3, ["-ABC"]))
    1 = -A*B*C
    A = -B*C
    B = -A*C
    C = -A*B
    """
    ranking = resolve(order, require_design(design).factors)
    terms = candidate_terms(design, _default_degree(design) if degree is None else degree)
    forms = normal_forms(list(map(from_monomial, terms)), design, backend, timeout, ranking)
    classes: dict[Polynomial, list[tuple[Monomial, Number]]] = {}
    for term, form in zip(terms, forms, strict=True):
        if form:
            classes.setdefault(monic(form, design._field), []).append((term, form[0][1]))
    rows = []
    for shape, members in classes.items():
        lead = shape[0] if len(shape) == 1 else members[0]
        others = [(m, simplified(lead[1] / scale)) for m, scale in members if m != lead[0]]
        rows.append(((lead[0], sympy.S.One), *others))
    rows.sort(key=lambda row: reading_order(row[0][0]))
    rest = tuple((term, form) for term, form in zip(terms, forms, strict=True) if len(form) != 1)
    return AliasTable(design.factors, max(map(sum, terms)), tuple(rows), rest)


def alias_matrix(
    design: Design, terms: TermsLike | None = None, *, degree: int = 2, intercept: bool = True
) -> AliasMatrix:
    """How the terms up to `degree` that a fitted model leaves out bias its estimates.

    The model defaults to the main effects that can be estimated. The matrix is (X'X)⁻¹X'Z.

    >>> alias_matrix(cb.catalog.plackett_burman(12, 3))
        x1*x2  x1*x3  x2*x3
     1      0      0      0
    x1      0      0   -1/3
    x2      0   -1/3      0
    x3   -1/3      0      0
    """
    runs = PointSet(require_design(design).runs, design._field)
    terms = terms if isinstance(terms, str | None) else as_items(terms, "the terms")
    fitted = read_model("linear" if terms is None else terms, design, intercept)
    independent = [fitted[pivot] for pivot in runs.echelon(fitted).pivots]
    if terms is not None and independent != fitted:
        raise not_estimable(terms, design, intercept)
    omitted = [m for m in candidate_terms(design, degree, contrasts=True) if m not in independent]
    columns, targets = ([runs.values[m] for m in part] for part in (independent, omitted))
    biases = least_squares(columns, targets, runs.field)
    entries = tuple(tuple(bias[row] for bias in biases) for row in range(len(independent)))
    return AliasMatrix(design.factors, tuple(independent), tuple(omitted), entries)


def not_estimable(terms: TermsLike, design: Design, intercept: bool) -> InputError:
    cause = estimability(design, terms, intercept=intercept, backend="builtin").dependencies[0]
    hint = ". For a mixture, fit 'interactions' with --no-intercept" * is_mixture(design)
    return InputError(f"the model cannot be estimated: on this design, {cause}{hint}")


def _default_degree(design: Design) -> int:
    highest = highest_powers(design)
    most = len(highest) if max(highest) == 1 else 3
    first = list(islice(up_to_degree(most, highest), _TERMS_BY_DEFAULT + 1))
    return max(2, sum(first[-1]) - (len(first) > _TERMS_BY_DEFAULT))
