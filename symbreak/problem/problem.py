"""The one value that readers make and every later stage takes."""

from collections.abc import Sequence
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

    def first_fault(self, model: Sequence[int]) -> str | None:
        """The first clause or constraint that a whole model falsifies, in words."""
        for kind, index in (
            ("clause", self.cnf.first_falsified(model)),
            ("linear constraint", self.sums.first_falsified(model)),
            ("parity constraint", self.parities.first_even(model)),
        ):
            if index is not None:
                return f"{kind} {index + 1}"
        return None
