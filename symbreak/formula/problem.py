"""The one value that readers make and every later stage takes."""

from typing import NamedTuple

from symbreak.native.problems import Cnf, Costs, Sums


class Problem(NamedTuple):
    """Clauses, linear constraints, parity constraints and an objective, over DIMACS literals."""

    #: Its `variables` is the count for the whole problem.
    cnf: Cnf
    sums: Sums = Sums()
    #: Each row has an odd number of true literals.
    parities: Cnf = Cnf()
    #: None for a decision problem.
    costs: Costs | None = None

    @property
    def variables(self) -> int:
        """The count of variables, which is at least the highest in use."""
        return self.cnf.variables

    def is_cnf(self) -> bool:
        """Whether it has nothing but clauses."""
        return not self.sums and not self.parities and self.costs is None
