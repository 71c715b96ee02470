"""Terms as statisticians write them: A*B, A:B or AB, categorical columns, and named models."""

from collections.abc import Iterable, Sequence
from itertools import islice, product
from typing import TypeAlias

from casbridge.algebra.limits import MAX_DEGREE, MAX_TERMS
from casbridge.algebra.model import Model
from casbridge.algebra.monomials import Monomial, reading_order, support, up_to_degree
from casbridge.algebra.polynomials import (
    Polynomial,
    PolynomialLike,
    as_list,
    read_monomial,
    read_polynomial,
)
from casbridge.algebra.reader import read_terms
from casbridge.design.design import Design
from casbridge.design.regular import spell_out
from casbridge.design.sources import sources_of
from casbridge.errors import InputError, excerpt, whole_number

TermsLike: TypeAlias = str | Model | Iterable[PolynomialLike]


def read_effects(
    values: PolynomialLike | Iterable[PolynomialLike], design: Design
) -> tuple[Polynomial, ...]:
    """Polynomials in the design's factors, with letter notation allowed."""
    names = design.factors
    return tuple(read_polynomial(_plain(value, names), names) for value in as_list(values))


def read_model(terms: TermsLike, design: Design, intercept: bool = True) -> list[Monomial]:
    """The monomials of a proposed model. A categorical column stands for its contrasts."""
    if terms in ("linear", "interactions", "quadratic") and terms not in design.factors:
        found = candidate_terms(design, 1 if terms == "linear" else 2, contrasts=True)[1:]
        found = [m for m in found if terms == "quadratic" or max(m) == 1]
    else:
        groups = [v for v in sources_of(design) if len(v.indices) > 1]
        names = [*design.factors, *(v.name for v in groups if v.name not in design.factors)]
        if isinstance(terms, str):
            read = read_terms(str(_plain(terms, names)), names)
            if any(coefficient < 0 for coefficient in read.values()):
                raise InputError(f"join the terms of {excerpt(terms)} with + only")
            given = list(read)
        elif isinstance(terms, Model) and terms.factors == design.factors:
            given = list(terms.exponents)
        else:
            given = [read_monomial(_plain(term, names), names) for term in terms]
        found, size = [], len(design.factors)
        for monomial in given:
            used = [v.indices[1:] for v, e in zip(groups, monomial[size:], strict=False) if e]
            found += [
                tuple(e + (i in chosen) for i, e in enumerate(monomial[:size]))
                for chosen in product(*used)
            ]
    result = list(dict.fromkeys([(0,) * len(design.factors)] * intercept + found))
    if not result:
        raise InputError("the model has no terms")
    return result


def candidate_terms(design: Design, degree: int, contrasts: bool = False) -> list[Monomial]:
    """The terms up to a degree that a full factorial on the same levels could tell apart.

    With `contrasts`, each categorical column's first label is left out as the baseline.
    """
    whole_number(degree, "the degree", 1, MAX_DEGREE)
    highest = [max(len(levels) - 1, 1) for levels in design.levels.values()]
    owner = {index: v.name for v in sources_of(design) for index in v.indices}
    for variable in sources_of(design):
        if contrasts and len(variable.indices) > 1:
            highest[variable.indices[0]] = 0
    found = list(islice(up_to_degree(degree, highest), MAX_TERMS + 1))
    if len(found) > MAX_TERMS:
        raise InputError(f"there are over {MAX_TERMS:,} terms up to degree {degree}; choose less")
    apart = (m for m in found if len({owner[i] for i in support(m)}) == len(m) - m.count(0))
    return sorted(apart, key=reading_order)


def _plain(value: PolynomialLike, names: Sequence[str]) -> PolynomialLike:
    if not isinstance(value, str):
        return value
    return spell_out(value if ":" in "".join(names) else value.replace(":", "*"), names)
