"""symbreak as a solver of CPMpy's, under the name "symbreak". It needs the extra `cpmpy`."""

__all__ = ["CPM_symbreak"]

try:
    from cpmpy import SolverLookup
except ImportError as error:
    raise ImportError("this needs CPMpy; install it with: pip install 'symbreak[cpmpy]'") from error

from symbreak.cpmpy.solver import CPM_symbreak

# CPMpy finds a solver by its name in this list, and has no call that adds one.
_others = SolverLookup.base_solvers
SolverLookup.base_solvers = staticmethod(lambda: [*_others(), ("symbreak", CPM_symbreak)])
