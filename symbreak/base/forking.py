"""A fork that is safe in a program with other threads.

A child has only the thread that made it. A module that another thread was importing would stay half made there, and
its lock would never be released. So the fork waits until no other thread is in the import of a library.
"""

import _imp
import os
import sys
import time
from _thread import get_ident
from types import FrameType

from symbreak.base.failures import PACKAGES

#: Seconds after which an import is taken to be waiting for this very thread.
_PATIENCE = 20.0
_STANDARD_LIBRARY = os.path.dirname(os.__file__)


def fork() -> int:
    """As `os.fork`."""
    deadline = time.monotonic() + _PATIENCE
    while True:
        _imp.acquire_lock()  # no import starts while this is held
        try:
            others = [frame for thread, frame in sys._current_frames().items() if thread != get_ident()]
            if not any(map(_imports_library, others)) or time.monotonic() > deadline:
                return os.fork()
        finally:
            _imp.release_lock()
        time.sleep(0.005)


def _imports_library(frame: FrameType | None) -> bool:
    """A module of the user's own may run for ever, as a script does, and no child needs it."""
    while frame is not None:
        path = frame.f_code.co_filename
        if "importlib._bootstrap" in path:
            return True
        is_ours = frame.f_globals.get("__name__", "").partition(".")[0] in PACKAGES
        is_library = is_ours or path.startswith((_STANDARD_LIBRARY, "<frozen")) or "-packages" in path
        if frame.f_code.co_name == "<module>" and not is_library:
            return False
        frame = frame.f_back
    return False
