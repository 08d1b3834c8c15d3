"""The one order of literals that binary clauses, predicates and the leader test share."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from symbreak.base.clock import Clock
from symbreak.groups.subgroup import Subgroup
from symbreak.native import symmetry as native
from symbreak.native.symmetry import Assignment, Factor, Formula, Orbitope
from symbreak.problem import budgets
from symbreak.problem.literals import variable

#: After so many looks at an orbit, the remaining literals stay in the order that they have.
MOST_LOOKS = 1_000_000


class Order(NamedTuple):
    """The literals that the lex-leader makes true as far as it can, first to last."""

    #: These are true in the lex-leader, and are added as units.
    fixed: list[int]
    #: The problem's own variables, which determine the gates.
    own: list[int]
    gates: list[int]

    def free(self) -> list[int]:
        """The literals after the fixed ones."""
        return self.own + self.gates


def choose_order(formula: Formula, group: Subgroup, fixed: Sequence[int], clock: Clock) -> Order:
    """An order that follows the group's structure, and starts each matrix with a clique of conflicting columns."""
    assignment = Assignment(formula, False)
    budget = budgets.CLIQUES.of(formula, clock)
    orbitopes = [Orbitope(assignment, factor) for factor in group.large_factors()]
    orbitopes = [each for each in orbitopes if not each.starts_with_gates()]
    cliques = [each.find_clique(budget) if each.is_free() else 0 for each in orbitopes]
    ranked = sorted(range(len(orbitopes)), key=cliques.__getitem__, reverse=True)
    leading = [literal for i in ranked for literal in orbitopes[i].leading()]
    return by_orbits(formula, group, leading)._replace(fixed=list(fixed))


def by_orbits(formula: Formula, group: Subgroup, leading: Sequence[int] = ()) -> Order:
    """The moved literals orbit by orbit, and each matrix row by row."""
    chosen = native.choose_order(formula, group.factors, [*group.others, *group.flips], leading)
    return Order([], chosen.own, chosen.gates)


def grown(formula: Formula, group: Subgroup, waiting: Sequence[int]) -> list[int]:
    """The same literals, such that fixing a few of the first settles as many as can be.

    A graph grows by a vertex at a time, and a matrix by a row or a column in turn. Row by row, nothing would prune
    the permutations of the first row. An orbit with many others of its size stands for an index that they share.
    """
    stabiliser = group.stabiliser(formula)
    order: list[int] = []
    looks = 0
    while waiting and (looks := looks + len(waiting)) <= MOST_LOOKS:
        firsts: defaultdict[int, list[int]] = defaultdict(list)
        seen: set[int] = set()
        for literal in waiting:
            if variable(literal) not in seen:
                orbit = stabiliser.orbit(literal)
                seen.update(map(variable, orbit))
                firsts[len(orbit)].append(literal)
        settled = firsts.pop(1, [])
        if firsts:
            settled.append(firsts[max(firsts, key=lambda size: (len(firsts[size]), -size))][0])
            stabiliser.fix(settled[-1])
        order += settled
        done = set(settled)
        waiting = [literal for literal in waiting if literal not in done]
    return [*order, *waiting]


def lone_factors(group: Subgroup) -> list[Factor]:
    """The factors of three or more rows that share no variable with another. The others get double-lex."""
    large = [(factor, factor.support()) for factor in group.large_factors()]
    owners = Counter(v for _, support in large for v in support)
    return [factor for factor, support in large if all(owners[v] == 1 for v in support)]
