"""symbreak as a solver of CPMpy's. It needs the extra `cpmpy`."""

__all__ = ["CPM_symbreak"]

try:
    import cpmpy  # noqa: F401
except ImportError as error:
    raise ImportError("this needs CPMpy; install it with: pip install 'symbreak[cpmpy]'") from error

from symbreak.cpmpy.solver import CPM_symbreak
