"""Chooses the one order of literals that binary clauses, predicates, the leader test and cubes share."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from symbreak.base.clock import Clock
from symbreak.groups.subgroup import Subgroup
from symbreak.native import symmetry as native
from symbreak.native.symmetry import Assignment, Factor, Formula, Orbitope
from symbreak.problem import budgets
from symbreak.problem.literals import negation, variable
from symbreak.problem.problem import Problem

#: After so many looks at an orbit, the remaining literals stay in the order that they have.
MOST_LOOKS = 1_000_000
#: A value is rare in an orbit if a model gives the other value to more than this share of its variables.
MOSTLY = 0.6
#: Without a group, the order has so many of the variables that occur most.
BUSIEST = 200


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


def rare_first(formula: Formula, group: Subgroup, order: Order, model: Collection[int]) -> Order:
    """The order with each orbit negated in which the model has most of the literals.

    Putting the rare value first leaves far fewer images that begin like the leader.
    """
    stabiliser = group.stabiliser(formula)
    waiting = {variable(literal): literal for literal in order.free()}
    turned: set[int] = set()
    while waiting:
        orbit = {variable(literal) for literal in stabiliser.orbit(next(iter(waiting.values())))}
        if sum(waiting.pop(v) in model for v in orbit) > MOSTLY * len(orbit):
            turned |= orbit
    return Order(*([negation(x) if variable(x) in turned else x for x in part] for part in order))


def busiest(problem: Problem) -> list[int]:
    """An order for a problem without a group, in the user's numbers."""
    from symbreak.sat.encoding import clauses_of

    counts = Counter(abs(literal) for clause in clauses_of([problem.cnf, problem.parities]) for literal in clause)
    counts.update(abs(literal) for terms, _, _ in problem.sums.rows() for _, literal in terms)
    return [v for v, _ in counts.most_common(BUSIEST)]


def lone_factors(group: Subgroup) -> list[Factor]:
    """The factors of three or more rows that share no variable with another. The others get double-lex."""
    large = [(factor, factor.support()) for factor in group.large_factors()]
    owners = Counter(v for _, support in large for v in support)
    return [factor for factor, support in large if all(owners[v] == 1 for v in support)]
