"""The groups that a text defines by their generators."""

from collections.abc import Collection, Sequence
from itertools import product

from lark import Token

from symbreak.frontend import Permutation
from zapsolver.groups.group import Group
from zapsolver.language.signature import Signature
from zapsolver.language.syntax import GroupStatement, Literal, error_at

#: With more groups than this, each clause would tend to get a large group of its own, so none is widened.
MOST_TO_WIDEN = 16


class NamedGroups:
    """Makes one `Group` for each set of names, since clauses that share the object resolve fastest."""

    def __init__(self) -> None:
        self._generators: dict[str, list[Permutation]] = {}
        self._groups: dict[frozenset[str], Group] = {}
        self._commuting: dict[frozenset[str], bool] = {}

    def define(self, statement: GroupStatement, signature: Signature) -> None:
        """Check and keep the generators."""
        if statement.name in self._generators:
            raise error_at(statement.name, f"the group {statement.name} is defined twice")
        self._generators[str(statement.name)] = [_permutation(cycles, signature) for cycles in statement.generators]

    def generators(self, names: Sequence[Token]) -> list[list[Permutation]]:
        """The generators of each of the groups with these names."""
        for name in names:
            if name not in self._generators:
                raise error_at(name, f"unknown group {name}")
        return [self._generators[name] for name in names]

    def group_for(self, clause: Collection[int], names: Sequence[str]) -> Group:
        """A group under which the clause has the same instances as under the named ones.

        It takes in each other group H that fixes the clause and commutes with the group G so far: all of <G, H> is
        then some h followed by some g, and h does nothing to the clause. One pass is enough, as G only grows.
        """
        chosen, literals = set(map(str, names)), set(clause)
        if len(self._generators) <= MOST_TO_WIDEN:
            for other, generators in self._generators.items():
                keeps = (image(g, literal) in literals for g in generators for literal in literals)
                if other not in chosen and all(keeps) and all(self._commute(other, name) for name in chosen):
                    chosen.add(other)
        key = frozenset(chosen)
        if key not in self._groups:
            self._groups[key] = Group(g for name in sorted(key) for g in self._generators[name])
        return self._groups[key]

    def _commute(self, one: str, other: str) -> bool:
        key = frozenset((one, other))
        if key not in self._commuting:
            pairs = product(self._generators[one], self._generators[other])
            self._commuting[key] = all(
                image(g, image(h, v)) == image(h, image(g, v)) for g, h in pairs for v in min(g, h, key=len)
            )
        return self._commuting[key]


def image(permutation: Permutation, literal: int) -> int:
    """Where the permutation takes a literal."""
    return permutation.get(literal, literal) if literal > 0 else -permutation.get(-literal, -literal)


def _permutation(cycles: list[list[Literal]], signature: Signature) -> Permutation:
    """What disjoint cycles and their mirror images, written or not, describe."""
    written: set[int] = set()
    images: Permutation = {}
    for cycle in cycles:
        numbers = [signature.ground(literal) for literal in cycle]
        for literal, number in zip(cycle, numbers, strict=True):
            if number in written:
                raise error_at(literal.name, f"this generator is no permutation: {literal} appears twice in it")
            written.add(number)
        for i, (literal, number) in enumerate(zip(cycle, numbers, strict=True)):
            after = (i + 1) % len(cycle)
            target = numbers[after] if number > 0 else -numbers[after]
            if images.setdefault(abs(number), target) != target:
                source, goal = (each._replace(sign=-each.sign) for each in (literal, cycle[after]))
                cause = f"{literal} goes to {cycle[after]}, but {source} does not go to {goal}"
                raise error_at(literal.name, f"this generator does not respect negation: {cause}")
    return {variable: target for variable, target in images.items() if target != variable}
