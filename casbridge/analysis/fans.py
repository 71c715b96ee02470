"""Ranging over all term orders."""

from typing import cast

from casbridge.algebra.ideal import GroebnerFan, Polynomials
from casbridge.analysis.fan import Fan
from casbridge.analysis.results import compute, make_job
from casbridge.bridge.dispatch import BackendLike
from casbridge.bridge.jobs import Source, Task
from casbridge.design.design import Design, require_design


def algebraic_fan(
    design: Design, *, backend: BackendLike = None, timeout: float | None = None
) -> Fan:
    """Every model that the design identifies under some term order."""
    job = make_job(Task.ALGEBRAIC_FAN, [require_design(design)])
    return cast(Fan, compute(job, backend, timeout))


def groebner_fan(
    source: Source, *, backend: BackendLike = None, timeout: float | None = None
) -> GroebnerFan:
    """Every reduced Gröbner basis. For an ideal that is not given as a design, this needs gfan."""
    return cast(GroebnerFan, compute(make_job(Task.GROEBNER_FAN, [source]), backend, timeout))


def universal_basis(
    source: Source, *, backend: BackendLike = None, timeout: float | None = None
) -> Polynomials:
    """The union of all reduced bases, which is a Gröbner basis under every order.

    Of the scalar multiples of a polynomial, it holds the one that is monic under degrevlex.
    """
    return cast(Polynomials, compute(make_job(Task.UNIVERSAL_BASIS, [source]), backend, timeout))
