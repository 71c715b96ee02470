"""Operations on ideals. Wherever an ideal is expected, a design stands for its own."""

from collections.abc import Iterable
from typing import cast

from casbridge.algebra.ideal import Ideal
from casbridge.algebra.orders import OrderLike
from casbridge.algebra.polynomials import (
    PolynomialLike,
    checked_names,
    is_single,
)
from casbridge.algebra.printing import TEXT
from casbridge.analysis.results import Division, compute, make_job
from casbridge.bridge.dispatch import BackendLike
from casbridge.bridge.jobs import Source, Task


def divide(
    polynomial: PolynomialLike,
    source: Source,
    order: OrderLike = "degrevlex",
    *,
    backend: BackendLike = None,
    timeout: float | None = None,
) -> Division:
    """Divide by the reduced basis: a quotient for each of its elements, and the normal form.

    >>> division = divide("x^3", cb.Ideal(["x^2 - 1"]))
    >>> division.quotients[0].as_expr(), division.remainder.as_expr()
    (x, x)
    """
    job = make_job(Task.DIVISION, [source], order, polynomial)
    return cast(Division, compute(job, backend, timeout))


def ideal_contains(
    source: Source,
    polynomial: PolynomialLike | Iterable[PolynomialLike],
    *,
    backend: BackendLike = None,
    timeout: float | None = None,
) -> bool | list[bool]:
    """Whether the polynomial lies in the ideal. A list gives a list.

    >>> ideal_contains(cb.Ideal(["x^2 - 1"]), ["x^4 - 1", "x - 1"])
    [True, False]
    """
    job = make_job(Task.MEMBERSHIP, [source], polynomials=polynomial)
    truths: list[bool] = compute(job, backend, timeout)
    return truths[0] if is_single(polynomial) else truths


def ideals_equal(
    first: Source, second: Source, *, backend: BackendLike = None, timeout: float | None = None
) -> bool:
    """Whether two ideals hold the same polynomials.

    >>> ideals_equal(cb.Ideal(["x1^2 - 1"]), cb.Design([-1, 1]))
    True
    """
    return bool(compute(make_job(Task.EQUALITY, [first, second]), backend, timeout))


def ideal_sum(
    first: Source, second: Source, *, backend: BackendLike = None, timeout: float | None = None
) -> Ideal:
    """The sum. For two designs it is the ideal of their common points."""
    return cast(Ideal, compute(make_job(Task.SUM, [first, second]), backend, timeout))


def ideal_product(
    first: Source, second: Source, *, backend: BackendLike = None, timeout: float | None = None
) -> Ideal:
    """The ideal that all products of a member of each generate."""
    return cast(Ideal, compute(make_job(Task.PRODUCT, [first, second]), backend, timeout))


def ideal_intersection(
    first: Source, second: Source, *, backend: BackendLike = None, timeout: float | None = None
) -> Ideal:
    """The intersection. For two designs it is the ideal of their union."""
    return cast(Ideal, compute(make_job(Task.INTERSECTION, [first, second]), backend, timeout))


def ideal_quotient(
    first: Source, second: Source, *, backend: BackendLike = None, timeout: float | None = None
) -> Ideal:
    """first : second. For two designs it is the ideal of the points in the first alone.

    >>> ideal_quotient(cb.Design([0, 1, 2]), cb.Design([1]))
    Ideal(['x1^2 - 2*x1'], variables=['x1'])
    """
    return cast(Ideal, compute(make_job(Task.QUOTIENT, [first, second]), backend, timeout))


def eliminate(
    source: Source,
    variables: Iterable[str],
    *,
    backend: BackendLike = None,
    timeout: float | None = None,
) -> Ideal:
    """The members that are free of these variables, as an ideal in the other ones.

    >>> eliminate(cb.Ideal(["x - t^2", "y - t^3"]), ["t"])
    Ideal(['x^3 - y^2'], variables=['x', 'y'])
    """
    quoted = map(TEXT.name, checked_names(variables))
    job = make_job(Task.ELIMINATION, [source], polynomials=quoted)
    return cast(Ideal, compute(job, backend, timeout))
