from .algebra.hilbert import HilbertSeries
from .algebra.ideal import GroebnerBasis, Ideal
from .algebra.model import Model
from .algebra.orders import (
    BlockOrder,
    EliminationOrder,
    MatrixOrder,
    RankedOrder,
    WeightOrder,
    compare_monomials,
)
from .algebra.provenance import Provenance
from .analysis.interpolation import interpolate, separators
from .analysis.models import groebner_basis, hilbert_series, identify_model, normal_form
from .bridge.registry import available_backends
from .design.design import Design
from .design.reading import read_design
from .errors import (
    BackendError,
    BackendTimeoutError,
    BackendUnavailableError,
    CasBridgeError,
    CertificateError,
    InputError,
    UnsupportedJobError,
)

__version__: str

__all__ = [
    "BackendError",
    "BackendTimeoutError",
    "BackendUnavailableError",
    "BlockOrder",
    "CasBridgeError",
    "CertificateError",
    "Design",
    "EliminationOrder",
    "GroebnerBasis",
    "HilbertSeries",
    "Ideal",
    "InputError",
    "MatrixOrder",
    "Model",
    "Provenance",
    "RankedOrder",
    "UnsupportedJobError",
    "WeightOrder",
    "available_backends",
    "compare_monomials",
    "groebner_basis",
    "hilbert_series",
    "identify_model",
    "interpolate",
    "normal_form",
    "read_design",
    "separators",
]
