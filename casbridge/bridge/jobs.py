"""What a backend is asked, and the one shape in which every answer comes back."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import TypeAlias

from casbridge.algebra.field import Field
from casbridge.algebra.ideal import Ideal
from casbridge.algebra.monomials import variable
from casbridge.algebra.orders import MatrixOrder
from casbridge.algebra.polynomials import Polynomial, coefficients, from_monomial
from casbridge.design.design import Design
from casbridge.errors import InputError

Source: TypeAlias = Design | Ideal
#: Blocks of polynomials. `Task` says what they hold.
Answer: TypeAlias = tuple[tuple[Polynomial, ...], ...]


class Task(StrEnum):
    """The kinds of job. A truth value comes back as the polynomial 1 or 0."""

    #: One block: the reduced basis.
    BASIS = "basis"
    #: One block: the standard monomials. No block if there are infinitely many.
    MODEL = "model"
    #: One block: the normal form of each polynomial.
    NORMAL_FORMS = "normal_forms"
    #: Three blocks: the reduced basis, a quotient for each of its elements, and the remainder.
    DIVISION = "division"
    #: One block: whether each polynomial lies in the ideal.
    MEMBERSHIP = "membership"
    #: One block: whether the two ideals are equal.
    EQUALITY = "equality"
    #: One block: the numerator over (1 - s)^k, with the first variable standing for s.
    HILBERT_SERIES = "hilbert_series"
    #: These five give one block: the reduced basis of the resulting ideal.
    SUM = "sum"
    PRODUCT = "product"
    INTERSECTION = "intersection"
    QUOTIENT = "quotient"
    ELIMINATION = "elimination"
    #: These three give a block for each reduced basis, each polynomial with its leading term first.
    #: For an algebraic fan, casbridge keeps only each basis's standard monomials.
    GROEBNER_FAN = "groebner_fan"
    UNIVERSAL_BASIS = "universal_basis"
    ALGEBRAIC_FAN = "algebraic_fan"


FAN_TASKS = frozenset({Task.GROEBNER_FAN, Task.UNIVERSAL_BASIS, Task.ALGEBRAIC_FAN})

_ON_TWO = frozenset({Task.EQUALITY, Task.SUM, Task.PRODUCT, Task.INTERSECTION, Task.QUOTIENT})


@dataclass(frozen=True)
class Job:
    """A task on one or two designs or ideals in the same variables.

    `polynomials` are those to reduce or test. For an elimination they are the variables to remove.
    """

    task: Task
    sources: tuple[Source, ...]
    order: MatrixOrder
    polynomials: tuple[Polynomial, ...] = ()

    def __post_init__(self) -> None:
        if len(self.sources) != 1 + (self.task in _ON_TWO):
            wanted = "two designs or ideals" if self.task in _ON_TWO else "one design or ideal"
            raise InputError(f"the job {self.task} takes {wanted}")
        if self.task is Task.DIVISION and len(self.polynomials) != 1:
            raise InputError("a division takes one polynomial")
        if self.task is Task.ELIMINATION:
            size = len(self.variables)
            variables = {from_monomial(variable(index, size)) for index in range(size)}
            if not 0 < len(self.polynomials) == len(variables & set(self.polynomials)) < size:
                raise InputError("name the variables to eliminate: once each, and not all of them")

    @property
    def variables(self) -> tuple[str, ...]:
        """The user's names. They never go into a script."""
        return variables_of(self.sources[0])

    @property
    def design(self) -> Design | None:
        """The design, if the job is about exactly one."""
        source, *others = self.sources
        return source if isinstance(source, Design) and not others else None

    @cached_property
    def field(self) -> Field:
        """A field that holds every number in the job."""
        numbers = coefficients(self.polynomials)
        for source in self.sources:
            if isinstance(source, Design):
                numbers += [level for point in source.points for level in point]
            else:
                numbers += coefficients(source._polynomials)
        return Field.of(numbers)

    def __reduce__(self) -> tuple[object, ...]:
        return Job, (self.task, self.sources, self.order, self.polynomials)


def variables_of(source: Source) -> tuple[str, ...]:
    return source.factors if isinstance(source, Design) else source.variables
