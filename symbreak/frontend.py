"""All that `zapsolver` may use of symbreak's options, budgets, revealing, detection, breaking and solving.

Only the options load with this module. Any other name loads its home when it is first imported, so that a command
pays for no stage that it does not run.
"""

from typing import TYPE_CHECKING

from symbreak.problem.options import DEFAULT_TIME_LIMIT, Engine, Mode, Options, Permutation

__all__ = [
    "DEFAULT_TIME_LIMIT",
    "KEEPING_MODELS",
    "NAUTY_LIMIT",
    "Assignment",
    "Constraints",
    "Encoder",
    "Engine",
    "Engines",
    "Formula",
    "Mode",
    "Options",
    "Orbitope",
    "Permutation",
    "Reduction",
    "Revealed",
    "Scope",
    "Search",
    "Subgroup",
    "are_local",
    "beside",
    "budgets",
    "check_solver",
    "findings",
    "given",
    "linear",
    "load_graph",
    "read_generators",
    "read_permutations",
    "reveal_models",
    "solve_alone",
    "split_strays",
    "to_cnf",
    "to_problem",
    "with_parities",
]

_HOMES = {
    "Assignment": "symbreak.native.symmetry",
    "KEEPING_MODELS": "symbreak.problem.techniques",
    "Reduction": "symbreak.prepare.simplify",
    "Constraints": "symbreak.problem.constraints",
    "Encoder": "symbreak.sat.encoding",
    "Engines": "symbreak.detect.worker",
    "Formula": "symbreak.native.symmetry",
    "NAUTY_LIMIT": "symbreak.detect.engines",
    "Orbitope": "symbreak.native.symmetry",
    "Revealed": "symbreak.problem.steps",
    "Scope": "symbreak.prepare.reveal.stage",
    "Search": "symbreak.detect.search",
    "Subgroup": "symbreak.groups.subgroup",
    "are_local": "symbreak.prepare.breaking.flips",
    "beside": "symbreak.proofs.instance",
    "budgets": "symbreak.problem",
    "check_solver": "symbreak.sat.solvers",
    "findings": "symbreak.prepare.reveal",
    "given": "symbreak.detect",
    "linear": "symbreak.problem",
    "load_graph": "symbreak.detect.engines",
    "reveal_models": "symbreak.prepare.reveal.stage",
    "read_generators": "symbreak.api.generator_file",
    "read_permutations": "symbreak.api.generator_file",
    "solve_alone": "symbreak.search.coordinator",
    "split_strays": "symbreak.detect.strays",
    "to_cnf": "symbreak.api.conversion",
    "to_problem": "symbreak.api.conversion",
    "with_parities": "symbreak.native.symmetry",
}

if TYPE_CHECKING:
    from symbreak.api.conversion import to_cnf, to_problem
    from symbreak.api.generator_file import read_generators, read_permutations
    from symbreak.detect import given
    from symbreak.detect.engines import NAUTY_LIMIT, load_graph
    from symbreak.detect.search import Search
    from symbreak.detect.strays import split_strays
    from symbreak.detect.worker import Engines
    from symbreak.groups.subgroup import Subgroup
    from symbreak.native.symmetry import Assignment, Formula, Orbitope, with_parities
    from symbreak.prepare.breaking.flips import are_local
    from symbreak.prepare.reveal import findings
    from symbreak.prepare.reveal.stage import Scope, reveal_models
    from symbreak.prepare.simplify import Reduction
    from symbreak.problem import budgets, linear
    from symbreak.problem.constraints import Constraints
    from symbreak.problem.steps import Revealed
    from symbreak.problem.techniques import KEEPING_MODELS
    from symbreak.proofs.instance import beside
    from symbreak.sat.encoding import Encoder
    from symbreak.sat.solvers import check_solver
    from symbreak.search.coordinator import solve_alone
else:

    def __getattr__(name: str) -> object:
        """Do what `from HOME import name` does, since a name may be a module."""
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(__import__(_HOMES[name], fromlist=[name]), name)
