from contextlib import ExitStack

import pytest

import casbridge as cb

pytest.register_assert_rewrite("tests.corpus")

from tests.recorded import RecordedCoCoA  # noqa: E402
from tests.support import need  # noqa: E402


@pytest.fixture(scope="session")
def engine():
    """Turns "singular", "singular session" and the like into a value for `backend=`."""
    made = {}

    def make(description):
        name, *how = description.split()
        if how == ["recorded"]:
            return RecordedCoCoA()
        backend = need(name)
        return cleanup.enter_context(cb.session(backend)) if "session" in how else backend

    def get(description):
        if description not in made:
            made[description] = make(description)
        return made[description]

    with ExitStack() as cleanup:
        yield get
