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
from .analysis.equations import design_from_equations
from .analysis.fan import Fan
from .analysis.fans import algebraic_fan, groebner_fan, universal_basis
from .analysis.ideals import (
    divide,
    eliminate,
    ideal_contains,
    ideal_intersection,
    ideal_product,
    ideal_quotient,
    ideal_sum,
    ideals_equal,
)
from .analysis.interpolation import interpolate, separators
from .analysis.models import groebner_basis, hilbert_series, identify_model, normal_form
from .analysis.replay import load_record, replay
from .bridge.containers import in_docker
from .bridge.crosscheck import cross_check
from .bridge.records import recording
from .bridge.registry import available_backends
from .bridge.sessions import session
from .design import catalog
from .design.design import Design
from .design.reading import read_design
from .design.writing import write_design
from .errors import (
    BackendError,
    BackendTimeoutError,
    BackendUnavailableError,
    CasBridgeError,
    CertificateError,
    InputError,
    UnsupportedJobError,
)
from .report.latex import to_latex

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
    "Fan",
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
    "algebraic_fan",
    "available_backends",
    "catalog",
    "compare_monomials",
    "cross_check",
    "design_from_equations",
    "divide",
    "eliminate",
    "groebner_basis",
    "groebner_fan",
    "hilbert_series",
    "ideal_contains",
    "ideal_intersection",
    "ideal_product",
    "ideal_quotient",
    "ideal_sum",
    "ideals_equal",
    "identify_model",
    "in_docker",
    "interpolate",
    "load_record",
    "normal_form",
    "read_design",
    "recording",
    "replay",
    "separators",
    "session",
    "to_latex",
    "universal_basis",
    "write_design",
]
