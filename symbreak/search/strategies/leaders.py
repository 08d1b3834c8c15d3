"""Decides a problem with a large group: the search among leaders takes turns with one for a symmetric model."""

from collections.abc import Sequence

from symbreak.groups.leader_test import Ranking
from symbreak.native.problems import Cnf
from symbreak.problem.problem import Problem
from symbreak.sat.encoding import as_cnf
from symbreak.sat.oracle import Numbering, Oracle
from symbreak.search.strategies.symmetric import InvariantSearch

#: The leader test goes on for turns of ever more conflicts, as long as it gives a clause for each so many.
FIRST_TURN = 5_000
CONFLICTS_PER_CLAUSE = 1_000
#: A symmetric model is mostly found soon or never. Its search gets as much work as the other up to this, and then
#: only one part in so many.
EQUAL_WORK = 15_000_000
LATER_SHARE = 10


def decide_among_leaders(
    problem: Problem, added: Cnf, fixed: Sequence[int], ranking: Ranking, solver: str
) -> list[int] | bool | None:
    """A model, or False if there is none. None once the test prunes too seldom to make up for a slower solver."""
    parts = as_cnf(problem, added)
    oracle = Oracle(solver, Numbering(parts, ranking.literals))
    propagator = oracle.keep_to_leaders(ranking)
    invariant = InvariantSearch(ranking, [parts[0], Cnf(zip(fixed)), *parts[2:]], problem.variables)
    conflicts, before = FIRST_TURN, 0
    while (answer := oracle.attempt((), conflicts)) is None:
        gives_up = (propagator.clauses - before) * CONFLICTS_PER_CLAUSE < conflicts
        work = oracle.work()
        allowed = max(EQUAL_WORK if gives_up else min(work, EQUAL_WORK), work // LATER_SHARE)
        if (model := invariant.search(allowed)) is not None or gives_up:
            return model
        conflicts, before = 2 * conflicts, propagator.clauses
    return answer and oracle.outer_model(problem.variables)
