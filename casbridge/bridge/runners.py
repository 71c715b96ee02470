"""Where a system's program comes from. A runner knows processes and nothing of algebra."""

import os
import re
import shutil
import sys
from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from casbridge.bridge.backend import Backend
from casbridge.bridge.process import Deadline, Finished, LocalProcess, Process
from casbridge.errors import BackendError, BackendUnavailableError

_VERSION_SECONDS = 20


class Runner(ABC):
    """Starts one system's program. Equal runners start the same program."""

    kind: str
    image: str | None = None

    @abstractmethod
    def start(self, arguments: Sequence[str], input_size: int | None = None) -> Process:
        """Start the program. `input_size` is given when all its input is known beforehand."""

    def run(self, arguments: Sequence[str], text: str, deadline: Deadline) -> Finished:
        data = text.encode()
        with closing(self.start(arguments, len(data))) as process:
            return process.communicate(data, deadline)


@dataclass(frozen=True)
class LocalRunner(Runner):
    """An executable on this machine. `modified` tells an upgraded one from its predecessor."""

    executable: str
    modified: float
    kind = "subprocess"

    @classmethod
    def find(cls, backend: Backend) -> "LocalRunner":
        """Look in the backend's environment variable, then on PATH, then in passagemath wheels."""
        variable = f"CASBRIDGE_{backend.name.upper()}"
        if named := os.environ.get(variable):
            if not (found := shutil.which(os.path.expanduser(named))):
                raise BackendUnavailableError(f"{variable} is {named}, which is not an executable")
        else:
            wheels = os.pathsep.join(
                str(Path(entry, "sage_wheels", "bin")) for entry in sys.path if entry
            )
            places = (shutil.which(n, path=p) for p in (None, wheels) for n in backend.executables)
            if not (found := next(filter(None, places), None)):
                raise BackendUnavailableError(
                    f"{backend.name} was not found. To install it, {backend.installation}. "
                    f"If it is installed, set {variable} to its executable."
                )
        return cls(os.path.abspath(found), os.path.getmtime(found))

    def start(self, arguments: Sequence[str], input_size: int | None = None) -> Process:
        return LocalProcess([self.executable, *arguments])


@lru_cache(maxsize=64)
def reported_version(runner: Runner, arguments: tuple[str, ...]) -> str:
    """The first thing like a version number that the program prints when asked."""
    try:
        finished = runner.run(arguments, "", Deadline(_VERSION_SECONDS))
    except TimeoutError:
        raise BackendError("it hangs when asked for its version") from None
    if finished.failure:
        raise BackendError(f"it does not start: {finished.failure}")
    found = re.search(rb"[0-9]+(\.[0-9]+)+[a-z]?", finished.stdout + finished.stderr)
    return found[0].decode() if found else "unknown"
