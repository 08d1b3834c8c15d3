"""Breaking constraints for CPMpy's models, and symbreak as its solver "symbreak". This needs the extra `cpmpy`."""

__all__ = ["CPM_symbreak", "breaking_constraints", "describe_symmetries"]

try:
    from cpmpy import SolverLookup
except ImportError as error:
    raise ImportError("this needs CPMpy; install it with: pip install 'symbreak[cpmpy]'") from error

from symbreak.cpmpy.breaking import breaking_constraints, describe_symmetries
from symbreak.cpmpy.solver import CPM_symbreak

# CPMpy finds a solver by its name in this list, and has no call that adds one.
_others = SolverLookup.base_solvers
SolverLookup.base_solvers = staticmethod(lambda: [*_others(), ("symbreak", CPM_symbreak)])
