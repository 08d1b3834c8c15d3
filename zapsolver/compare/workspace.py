"""A scratch folder in which commands run within limits: the caller's side of `supervisor`."""

import json
import selectors
import shutil
import subprocess
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from zapsolver.compare.launching import python_command

#: Seconds between two questions whether a run is still wanted.
_POLL = 0.1


class InterruptedRunError(ChildProcessError):
    """A run was cut off from outside, which says nothing about its method."""


class Ending(NamedTuple):
    """How a command ended."""

    #: The exit status, or minus the number of a signal.
    code: int
    seconds: float
    #: Resident memory in MiB, summed over the command's processes.
    peak: float
    #: Why it could not start, if so.
    failure: str = ""


class Workspace:
    """Runs one command at a time. `open_workspace` makes one."""

    def __init__(self, supervisor: "subprocess.Popen[bytes]", unwanted: Callable[[], bool]) -> None:
        self._supervisor = supervisor
        self._unwanted = unwanted
        self.folder = Path(self._reply())

    def execute(self, words: Sequence[str], stdout: Path, stderr: Path, seconds: float, memory: float) -> Ending:
        """Run a command until it ends, or is past `seconds` or `memory` MiB. None of its processes outlives this."""
        assert self._supervisor.stdin
        request = {"words": words, "stdout": str(stdout), "stderr": str(stderr), "seconds": seconds, "memory": memory}
        with suppress(BrokenPipeError):  # the missing reply tells
            self._supervisor.stdin.write(f"{json.dumps(request)}\n".encode())
            self._supervisor.stdin.flush()
        return Ending(**self._reply())

    def _reply(self) -> Any:
        assert self._supervisor.stdout
        with selectors.DefaultSelector() as selector:
            selector.register(self._supervisor.stdout, selectors.EVENT_READ)
            while not selector.select(_POLL):
                if self._unwanted():
                    raise InterruptedRunError("the run was cancelled")
        if line := self._supervisor.stdout.readline():
            return json.loads(line)
        assert self._supervisor.stderr
        cause = self._supervisor.stderr.read().decode(errors="replace").splitlines()[-1:] or ["it was killed"]
        raise InterruptedRunError(f"the process that watches a run has ended: {cause[0]}")


@contextmanager
def open_workspace(unwanted: Callable[[], bool]) -> Iterator[Workspace]:
    """A workspace that is gone after the block. Once `unwanted` is true, a command ends in InterruptedRunError."""
    # In a session of its own, so that it outlives a signal to the whole group of this process.
    pipe, command = subprocess.PIPE, python_command("zapsolver.compare.supervisor")
    supervisor = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True)
    workspace = None
    try:
        workspace = Workspace(supervisor, unwanted)
        yield workspace
    finally:
        supervisor.communicate()
        if workspace and supervisor.returncode:
            shutil.rmtree(workspace.folder, ignore_errors=True)
