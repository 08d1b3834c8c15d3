"""Importing libraries that load matplotlib, whatever backend the environment names."""

import os
import sys
from contextlib import suppress


def load(module: str) -> None:
    """Import a module. An MPLBACKEND that matplotlib refuses, as a notebook's may be, is passed over."""
    backend = None if sys.modules.keys() & {module, "matplotlib"} else os.environ.pop("MPLBACKEND", None)
    try:
        __import__(module)
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend
    if backend and (matplotlib := sys.modules.get("matplotlib")):
        with suppress(ValueError):
            matplotlib.rcParams["backend"] = backend
