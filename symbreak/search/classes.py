"""The job of finding each class's leader: the order, and the predicates that hold in every leader."""

from collections.abc import Collection, Sequence
from typing import Literal

from symbreak.base.clock import Clock
from symbreak.groups.leader_test import Ranking
from symbreak.groups.subgroup import Subgroup
from symbreak.native.symmetry import Additions, Formula, Permutation
from symbreak.prepare.breaking.lex_leader import predicates
from symbreak.prepare.breaking.order import Order, by_orbits, grown
from symbreak.prepare.classes.action import Action
from symbreak.problem.literals import negation, variable
from symbreak.problem.problem import Problem
from symbreak.problem.steps import Predicates
from symbreak.sat.encoding import as_cnf
from symbreak.sat.oracle import Numbering, Oracle
from symbreak.sat.solvers import LEADER_SOLVER
from symbreak.search.work import Job

MOSTLY = 0.6
#: For the first model, which shows the rare values. A larger formula is not loaded twice for that.
_FIRST_CONFLICTS = 2_000
_MOST_LITERALS = 1_000_000


def job_for(problem: Problem, action: Action, chain_length: int, aim: Literal["count", "list"]) -> Job:
    """The order has the moved literals first."""
    return job_with_predicates(problem, action, chain_length, aim)[0]


def job_with_predicates(
    problem: Problem, action: Action, chain_length: int, aim: Literal["count", "list"]
) -> tuple[Job, Predicates]:
    """The job, and for a proof the step that gives its added clauses."""
    formula, group = action.view.formula, _on_formula(action)
    moved = {v for g in action.generators for v in g}
    size = action.order or Ranking(sorted(moved), action.generators).order

    def with_signs(signs: Order) -> tuple[Job, Predicates]:
        compared = signs._replace(own=grown(formula, group, signs.own))
        order = formula.in_dimacs(compared.free())
        order += sorted(set(action.view.open).difference(map(abs, order)), key=lambda v: (v not in moved, v))
        step = predicates(Additions(formula), formula, group, compared, chain_length, Clock())
        return Job(aim, problem, step.clauses, order, action.generators, size), step

    job, step = with_signs(signs := by_orbits(formula, group))
    if not moved or problem.cnf.literal_count > _MOST_LITERALS:
        return job, step
    oracle = Oracle(LEADER_SOLVER, Numbering(as_cnf(problem, job.added), job.order))
    if not oracle.attempt((), _FIRST_CONFLICTS):
        return job, step
    model = {formula.literal(each) for each in oracle.outer_model(problem.variables)}
    if not (turned := _mostly_true(formula, group, signs.free(), model)):
        return job, step
    return with_signs(Order(*([negation(x) if variable(x) in turned else x for x in part] for part in signs)))


def _mostly_true(formula: Formula, group: Subgroup, order: Sequence[int], model: Collection[int]) -> set[int]:
    """The variables of those orbits in which the model has most of the order's literals.

    Putting the rare value first leaves far fewer images that begin like the leader.
    """
    stabiliser = group.stabiliser(formula)
    waiting = {variable(literal): literal for literal in order}
    found: set[int] = set()
    while waiting:
        orbit = {variable(literal) for literal in stabiliser.orbit(next(iter(waiting.values())))}
        if sum(waiting.pop(v) in model for v in orbit) > MOSTLY * len(orbit):
            found |= orbit
    return found


def _on_formula(action: Action) -> Subgroup:
    """The group on those orbits that lie within the formula. The others come last, so predicates may omit them."""
    formula, generators = action.view.formula, action.generators
    outside = {v for g in generators for v in g if formula.literal(v) < 0}
    while more := {abs(g[v]) for g in generators for v in outside.intersection(g)} - outside:
        outside |= more
    moves = ([move for move in g.items() if move[0] not in outside] for g in generators)
    return Subgroup().extended([Permutation([(formula.literal(v), formula.literal(w)) for v, w in g]) for g in moves])
