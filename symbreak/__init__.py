"""Find and break the symmetries of clauses, constraints and costs.

>>> import symbreak
>>> symbreak.detect_symmetries([[1, 2], [-1, -2]], order=True).order
4
"""

import sys

__version__ = "0.1.0"
__all__ = [
    "Answer",
    "BreakingClauses",
    "Constraints",
    "Counts",
    "Description",
    "InputError",
    "InputWarning",
    "ModelClass",
    "Solver",
    "Structure",
    "Symmetries",
    "break_symmetries",
    "breaking_clauses",
    "count_models",
    "describe_symmetries",
    "detect_symmetries",
    "enumerate_models",
    "index_symmetries",
    "read_formula",
    "solve",
    "symmetry_graph",
    "write_formula",
]

#: The module of each name that is not in `api.functions`.
_HOMES = dict.fromkeys(["Answer", "BreakingClauses", "Counts", "ModelClass", "Structure", "Symmetries"], "results")
_HOMES |= {"InputError": "errors", "InputWarning": "errors", "Constraints": "problem.constraints"}
_HOMES |= {"read_formula": "api.storage", "write_formula": "api.storage", "Solver": "api.solver"}
_HOMES |= dict.fromkeys(["count_models", "enumerate_models"], "api.counting")
_HOMES |= dict.fromkeys(["Description", "describe_symmetries", "index_symmetries"], "api.descriptions")

# A pickle names a class by its module. These held public classes in a release, and this module now stands in for them.
_FORMER = (
    "constraints",
    "incremental",
    "incremental.solver",
    "naming",
    "naming.description",
    "solving",
    "solving.answer",
)
sys.modules.update({f"{__name__}.{name}": sys.modules[__name__] for name in _FORMER})

# Type checkers take this name as true; importing it from `typing` would cost more than the rest of this file.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from symbreak.api.counting import count_models, enumerate_models
    from symbreak.api.descriptions import describe_symmetries, index_symmetries
    from symbreak.api.functions import break_symmetries, breaking_clauses, detect_symmetries, solve, symmetry_graph
    from symbreak.api.solver import Solver
    from symbreak.api.storage import read_formula, write_formula
    from symbreak.errors import InputError, InputWarning
    from symbreak.names.description import Description
    from symbreak.problem.constraints import Constraints
    from symbreak.results import Answer, BreakingClauses, Counts, ModelClass, Structure, Symmetries
else:

    def __getattr__(name: str) -> object:
        """Load the API on first use, so that the command does not pay for it."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from importlib import import_module

        return getattr(import_module(f"symbreak.{_HOMES.get(name, 'api.functions')}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
