"""Find and break the symmetries of clauses, constraints and costs.

>>> import symbreak
>>> symbreak.detect_symmetries([[1, 2], [-1, -2]], order=True).order
4
"""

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

_HOMES = {"Counts": "results", "ModelClass": "results", "Structure": "results", "InputWarning": "errors"}
_HOMES |= {"count_models": "counting", "enumerate_models": "counting"}
_HOMES |= {"read_formula": "storage", "write_formula": "storage", "Solver": "incremental.solver"}
_HOMES |= {"Description": "named", "describe_symmetries": "named", "index_symmetries": "named"}

# Type checkers take this name as true; importing it from `typing` would cost more than the rest of this file.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from symbreak.api import break_symmetries, breaking_clauses, detect_symmetries, solve, symmetry_graph
    from symbreak.constraints import Constraints
    from symbreak.counting import count_models, enumerate_models
    from symbreak.errors import InputError, InputWarning
    from symbreak.incremental.solver import Solver
    from symbreak.named import describe_symmetries, index_symmetries
    from symbreak.naming.description import Description
    from symbreak.results import BreakingClauses, Counts, ModelClass, Structure, Symmetries
    from symbreak.solving.answer import Answer
    from symbreak.storage import read_formula, write_formula
else:

    def __getattr__(name: str) -> object:
        """Load the API on first use, so that the command does not pay for it."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from importlib import import_module

        return getattr(import_module(f"symbreak.{_HOMES.get(name, 'api')}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
