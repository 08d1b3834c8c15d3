"""Importing libraries that load matplotlib, whatever backend the environment names."""

import os
import sys
from _thread import RLock  # `threading` would add to every start-up
from contextlib import suppress

# A child that was forked during another thread's import would wait for ever for that module.
_importing = RLock()
os.register_at_fork(before=_importing.acquire, after_in_parent=_importing.release, after_in_child=_importing.release)


def load(module: str) -> None:
    """Import a module. An MPLBACKEND that matplotlib refuses, as a notebook's may be, is passed over."""
    with _importing:
        backend = None if sys.modules.keys() & {module, "matplotlib"} else os.environ.pop("MPLBACKEND", None)
        try:
            __import__(module)
        finally:
            if backend is not None:
                os.environ["MPLBACKEND"] = backend
        if backend and (matplotlib := sys.modules.get("matplotlib")):
            with suppress(ValueError):
                matplotlib.rcParams["backend"] = backend
