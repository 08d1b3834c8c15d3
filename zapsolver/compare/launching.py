"""Command lines that run a Python file of this project."""

import os
import sys
from importlib.util import find_spec


def python_command(module: str) -> list[str]:
    """The words that run a module as a program, with the imports of this process wherever it is started.

    Unlike `python -m`, this loads none of the packages above the module, which would count in its time and memory.
    """
    spec = find_spec(module)
    assert spec is not None
    path = [os.path.abspath(entry) for entry in sys.path]
    code = f"import sys; sys.path[:] = {path!a}; exec(open({spec.origin!a}, 'rb').read())"
    return [sys.executable, "-c", code]
