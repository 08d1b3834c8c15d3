"""ZAP: a SAT solver whose clauses carry permutation groups.

>>> from zapsolver import Group, Solver
>>> with Solver() as solver:
...     solver.add_clause([1, 2], Group.symmetric([1, 2, 3]))
...     solver.solve(assumptions=[-1, -3])
False
"""

__all__ = ["AugmentedClause", "Group", "InputError", "Settings", "Solver", "Theory", "parse_zap"]
__all__ += ["CertificateError", "CubeSettings", "StableResult", "check_certificate", "find_stable_set"]

_HOMES = {
    "AugmentedClause": "zapsolver.solver.clause",
    "Group": "zapsolver.groups.group",
    "InputError": "symbreak.errors",
    "Settings": "zapsolver.solver.settings",
    "Solver": "zapsolver.solver.api",
    "Theory": "zapsolver.language.theory",
    "parse_zap": "zapsolver.language.theory",
}

TYPE_CHECKING = False
if TYPE_CHECKING:
    from symbreak.errors import InputError
    from zapsolver.groups.group import Group
    from zapsolver.language.theory import Theory, parse_zap
    from zapsolver.solver.api import Solver
    from zapsolver.solver.clause import AugmentedClause
    from zapsolver.solver.settings import Settings
    from zapsolver.stable.api import CertificateError, CubeSettings, StableResult, check_certificate, find_stable_set
else:

    def __getattr__(name: str) -> object:
        """Load the API on first use, so that a command pays only for its own part, and handles signals before that."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from importlib import import_module

        return getattr(import_module(_HOMES.get(name, "zapsolver.stable.api")), name)

    def __dir__() -> list[str]:
        return list(__all__)
