"""Between the tests' plain values and those of the native kernels."""

from symbreak.native.problems import Cnf
from symbreak.native.symmetry import Budget, Permutation
from symbreak.problem.graph import build_graph
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem


def native_formula(clauses):
    return build_graph(Problem(Cnf(clauses)), Options())


def free_formula(count):
    """A formula that only serves to number the variables 1 to `count`."""
    return native_formula([range(1, count + 1)])


def to_native(permutation, formula):
    return Permutation([(formula.literal(v), formula.literal(image)) for v, image in sorted(permutation.items())])


def ample_budget():
    return Budget(10**12, 1e6)
