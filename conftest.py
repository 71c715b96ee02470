"""Settings shared by the tests and by the examples in docstrings and docs."""

import os

import pytest
from hypothesis import HealthCheck, settings

import casbridge

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
os.environ.pop("CASBRIDGE_BACKEND", None)


@pytest.fixture(autouse=True)
def _casbridge_in_doctests(doctest_namespace):
    doctest_namespace["cb"] = casbridge
