"""A group of symmetries, with its generators sorted by what can be done with them."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from symbreak.native.symmetry import Factor, Formula, Permutation, Stabiliser, assemble_factors


class Subgroup(NamedTuple):
    """Generators that have all passed the check against the clauses, or are products of such."""

    #: Symmetric groups of rows, columns or vertices. Any other involution is a factor of degree two.
    factors: Sequence[Factor] = ()
    #: Generators that only negate variables.
    flips: Sequence[Permutation] = ()
    others: Sequence[Permutation] = ()

    def extended(self, generators: Sequence[Permutation]) -> "Subgroup":
        """The group with more generators, among which factors are recognised."""
        factors, others = assemble_factors([g for g in generators if not g.is_flip()])
        flips = [g for g in generators if g and g.is_flip()]
        return Subgroup([*self.factors, *factors], [*self.flips, *flips], [*self.others, *others])

    def large_factors(self) -> list[Factor]:
        """The factors of three or more indices."""
        return [factor for factor in self.factors if factor.degree > 2]

    def generators(self) -> list[Permutation]:
        """All the generators."""
        return [*(swap for factor in self.factors for swap in factor.swaps), *self.flips, *self.others]

    def generator_count(self) -> int:
        """The length of `generators`, without building the list."""
        return sum(factor.degree - 1 for factor in self.factors) + len(self.flips) + len(self.others)

    def stabiliser(self, formula: Formula) -> Stabiliser:
        """The whole group, ready to have literals fixed."""
        return Stabiliser(formula.variables, self.factors, [*self.flips, *self.others])


class Detection(Protocol):
    """The symmetries of one formula, in stages from cheap to dear."""

    formula: Formula
    flips: Sequence[Permutation]
    work: int

    def is_marginal(self) -> bool:
        """Whether the symmetries are sure not to be worth breaking."""

    def may_be_matrices(self) -> bool:
        """Whether factors of three or more indices may move most variables."""

    def structures(self) -> Subgroup:
        """The flips and the factors."""

    def group(self) -> Subgroup:
        """All that can be had for a bounded effort."""

    def found(self) -> Subgroup:
        """What the stages that have run have found."""
