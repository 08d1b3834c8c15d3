"""ZAP: a SAT solver whose clauses carry permutation groups.

>>> from zapsolver import Group, Solver
>>> with Solver() as solver:
...     solver.add_clause([1, 2], Group.symmetric([1, 2, 3]))
...     solver.solve(assumptions=[-1, -3])
False
"""

from symbreak.errors import InputError
from zapsolver.groups.group import Group
from zapsolver.language.theory import Theory, parse_zap
from zapsolver.solver.api import Solver
from zapsolver.solver.clause import AugmentedClause
from zapsolver.solver.settings import Settings

__all__ = ["AugmentedClause", "Group", "InputError", "Settings", "Solver", "Theory", "parse_zap"]
