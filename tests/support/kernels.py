"""Between the tests' plain values and those of the native kernels."""

from symbreak.native.problems import Cnf
from symbreak.native.symmetry import Budget, Formula, Kind, Permutation


def native_formula(clauses):
    return Formula(Cnf(clauses), Kind.MIXED, [])


def free_formula(count):
    """A formula that only serves to number the variables 1 to `count`."""
    return native_formula([range(1, count + 1)])


def to_native(permutation, formula):
    return Permutation([(formula.literal(v), formula.literal(image)) for v, image in sorted(permutation.items())])


def ample_budget():
    return Budget(10**12, 1e6)
