"""ZAP: a SAT solver whose clauses carry permutation groups.

>>> from zapsolver import Group, Solver
>>> with Solver() as solver:
...     solver.add_clause([1, 2], Group.symmetric([1, 2, 3]))
...     solver.solve(assumptions=[-1, -3])
False
"""

from typing import TYPE_CHECKING

from symbreak.errors import InputError
from zapsolver.groups.group import Group
from zapsolver.language.theory import Theory, parse_zap
from zapsolver.solver.api import Solver
from zapsolver.solver.clause import AugmentedClause
from zapsolver.solver.settings import Settings

__all__ = ["AugmentedClause", "Group", "InputError", "Settings", "Solver", "Theory", "parse_zap"]
__all__ += ["CertificateError", "CubeSettings", "StableResult", "check_certificate", "find_stable_set"]

if TYPE_CHECKING:
    from zapsolver.stable.api import CertificateError, CubeSettings, StableResult, check_certificate, find_stable_set
else:

    def __getattr__(name: str) -> object:
        """Load the stable sets on first use, so that the other commands do not pay for them."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from zapsolver.stable import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return list(__all__)
