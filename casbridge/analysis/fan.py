"""The algebraic fan of a design, and what it tells."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from casbridge.algebra.model import Model
from casbridge.algebra.monomials import Monomial
from casbridge.algebra.provenance import Result
from casbridge.design.design import Design


@dataclass(frozen=True)
class Fan(Result, Sequence[Model]):
    """The models that a design identifies under some term order."""

    design: Design
    _models: tuple[tuple[Monomial, ...], ...]

    def __getitem__(self, index: Any) -> Any:
        return Model(self._models[index], self.design.factors)

    def __len__(self) -> int:
        return len(self._models)
