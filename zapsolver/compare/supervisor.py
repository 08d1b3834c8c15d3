"""A program that runs commands within limits, and leaves neither a process nor a file behind.

It prints the path of a scratch folder, then answers each line of JSON on standard input with one on standard output.
When its input ends, as it does even if its parent is killed outright, it cleans up and exits. It is a process of its
own for that reason, and a small one because the system counts a child's peak memory from its parent's.
"""

import ctypes
import json
import os
import select
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from typing import Any

import psutil

#: Seconds between two looks at the memory, and between two searches for new processes, which cost more.
_LOOK = 0.02
_SEARCH = 0.2
_MIB = 2**20
_MAXRSS_UNIT = 1 if sys.platform == "darwin" else 1024
_PR_SET_PDEATHSIG = 1
_PR_SET_CHILD_SUBREAPER = 36
_PARENT = os.getppid()
_signalled = threading.Event()


def _prctl(option: int, value: int) -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(option, value, 0, 0, 0)


def _input_is_ready(seconds: float) -> bool:
    return bool(select.select([sys.stdin], [], [], seconds)[0])


def _is_abandoned() -> bool:
    return _signalled.is_set() or os.getppid() != _PARENT


class _Child:
    """A command in a process group of its own, with all that it starts."""

    def __init__(self, words: list[str], stdout: str, stderr: str) -> None:
        with open(stdout, "wb") as out, open(stderr, "wb") as errors:
            self._start = time.perf_counter()
            self._process = subprocess.Popen(
                words,
                stdin=subprocess.DEVNULL,
                stdout=out,
                stderr=errors,
                start_new_session=True,
                preexec_fn=lambda: _prctl(_PR_SET_PDEATHSIG, signal.SIGKILL),
            )
        self._family = [psutil.Process(self._process.pid)]
        self._ending: dict[str, Any] = {}
        self._waiter = threading.Thread(target=self._wait)
        self._waiter.start()

    def _wait(self) -> None:
        _, status, usage = os.wait4(self._process.pid, 0)
        seconds = time.perf_counter() - self._start
        code = self._process.returncode = os.waitstatus_to_exitcode(status)
        self._ending = {"code": code, "seconds": seconds, "peak": usage.ru_maxrss * _MAXRSS_UNIT / _MIB}

    def watch(self, seconds: float, memory: float) -> dict[str, Any] | None:
        """How the command ended, by itself or at a limit. None if nobody wants to know any more."""
        peak, searched = 0.0, self._start
        try:
            while self._waiter.is_alive() and peak <= memory and (now := time.perf_counter()) < self._start + seconds:
                if _is_abandoned() or _input_is_ready(0):
                    return None
                if now - searched > _SEARCH:
                    self._family, searched = psutil.Process().children(recursive=True), now
                peak = max(peak, self._resident())
                self._waiter.join(min(_LOOK, self._start + seconds - now))
        finally:
            self._kill()
        return None if _is_abandoned() else self._ending | {"peak": max(peak, self._ending["peak"])}

    def _resident(self) -> float:
        total = 0
        for process in self._family:
            with suppress(psutil.Error):
                total += process.memory_info().rss
        return total / _MIB

    def _kill(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._waiter.join()
        # On Linux, processes that left the group become children of this one as their parents end.
        while True:
            for process in [*self._family, *psutil.Process().children(recursive=True)]:
                with suppress(psutil.Error):
                    process.kill()
            try:
                os.wait()
            except ChildProcessError:
                return


def _execute(words: list[str], stdout: str, stderr: str, seconds: float, memory: float) -> dict[str, Any] | None:
    try:
        child = _Child(words, stdout, stderr)
    except OSError as error:
        return {"code": 127, "seconds": 0.0, "peak": 0.0, "failure": f"cannot start: {error.strerror}"}
    return child.watch(seconds, memory)


def _serve(scratch: str) -> None:
    reply: object = scratch
    while reply is not None:
        os.write(1, f"{json.dumps(reply)}\n".encode())
        while not _input_is_ready(_SEARCH):
            if _is_abandoned():
                return
        line = sys.stdin.readline()
        reply = _execute(**json.loads(line)) if line else None


def _main() -> None:
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # if it is ignored, the system discards how a command ended
    if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
        # The commands inherit this, which holds even if one sets a handler, as PySAT does.
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: _signalled.set())
    _prctl(_PR_SET_CHILD_SUBREAPER, 1)
    scratch = tempfile.mkdtemp(prefix="zap-compare-")
    try:
        with suppress(BrokenPipeError):
            _serve(scratch)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


if __name__ == "__main__":
    _main()
