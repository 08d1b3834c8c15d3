"""Axioms as they were written, and the check of a model against them."""

import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from symbreak.frontend import Permutation
from symbreak.native.problems import Cnf, Sums
from symbreak.problem.problem import Problem
from zapsolver.language.named_groups import image
from zapsolver.language.schema import Schema
from zapsolver.language.syntax import Count
from zapsolver.solver.clause import AugmentedClause

#: How many literals a check lists before it leaves the remaining instances of clauses to the transporter.
EFFORT = 500_000

_RELATIONS: dict[str, Callable[[int, int], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
    "%2=": lambda true, bound: (true - bound) % 2 == 0,
}


class Axiom(NamedTuple):
    """One axiom, and the augmented clauses that it became."""

    line: int
    left_side: Schema | list[int]
    right_side: Count | None
    #: The generators of each group that it names.
    groups: list[list[Permutation]]
    clauses: list[AugmentedClause]


def as_problem(axioms: Iterable[Axiom], variables: int) -> Problem | None:
    """The axioms as clauses and constraints, or None if one has a quantifier, a GROUP or `!=`."""
    clauses, sums, parities = [], [], []
    for _, left, count, groups, _ in axioms:
        if isinstance(left, Schema) or groups or (count and count.operator == "!="):
            return None
        if count is None:
            clauses.append(left)
        elif count.operator == "%2=":
            parities.append(left if count.bound % 2 else [-left[0], *left[1:]])
        else:
            relation, shift = {"<": ("<=", -1), ">": (">=", 1)}.get(count.operator, (count.operator, 0))
            sums.append(([(1, literal) for literal in left], relation, count.bound + shift))
    return Problem(Cnf(clauses, variables), Sums(sums), Cnf(parities))


def first_violated(axioms: Iterable[Axiom], true: set[int], effort: int = EFFORT) -> Axiom | None:
    """The first axiom that a complete assignment falsifies. As far as the effort goes, no kernel takes part."""
    for axiom in axioms:
        left, count = axiom.left_side, axiom.right_side
        instances: Iterable[Iterable[int]] | None = None
        if isinstance(left, Schema):
            cost = left.most_bindings() * left.width()
            # The limits of the language keep the bindings of a count few enough.
            if count or cost <= effort:
                instances, effort = map(left.literals, left.bindings()), effort - cost
        elif axiom.groups:
            instances, effort = _orbit(left, list(chain(*axiom.groups)), effort)
        else:
            instances = [left]
        if instances is None:
            holds = all(clause.transport(true) is None for clause in axiom.clauses)
        else:
            holds = all(_verdicts(instances, count or Count(">=", 1), true))
        if not holds:
            return axiom
    return None


def _verdicts(instances: Iterable[Iterable[int]], count: Count, true: set[int]) -> Iterator[bool]:
    relation = _RELATIONS[count.operator]
    return (relation(sum(literal in true for literal in literals), count.bound) for literals in instances)


def _orbit(clause: list[int], generators: Sequence[Permutation], effort: int) -> tuple[set[frozenset[int]] | None, int]:
    """All images of the clause, or None if that takes more than the effort, and the effort that is left."""
    queue = [frozenset(clause)]
    found = set(queue)
    for instance in queue:
        if (effort := effort - len(instance) * len(generators)) < 0:
            return None, effort
        images = {frozenset(image(g, literal) for literal in instance) for g in generators} - found
        found |= images
        queue += images
    return found, effort
