"""Finds the leader of each class: under lex-leader predicates, with a test that rejects what they let through."""

import math
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from symbreak.base.clock import Clock
from symbreak.breaking.lex_leader import predicates
from symbreak.breaking.order import Order, by_orbits, grown
from symbreak.breaking.ranking import Ranking
from symbreak.classes.group import Action
from symbreak.formula.literals import negation, positive, variable
from symbreak.formula.problem import Problem
from symbreak.groups.subgroup import Subgroup
from symbreak.native.symmetry import Additions, Formula, Permutation, Propagator
from symbreak.solving.encoding import as_cnf
from symbreak.solving.oracle import Numbering, Oracle
from symbreak.solving.solvers import LEADER_SOLVER

#: A solver keeps every clause that the test gives it. After so many, two fresh solvers each take half its task.
CLAUSES_PER_SOLVER = 60_000
MOSTLY = 0.6
_ALL_WORK = 2**62


class _Task(NamedTuple):
    """The leaders that have some codes, and those among them that have been reported."""

    cube: list[int]
    reported: list[list[int]]


class Enumerator:
    """The search for one problem and group."""

    def __init__(self, problem: Problem, action: Action, chain_length: int) -> None:
        self._problem = problem
        self._action = action
        self._chain_length = chain_length
        self._group = _on_formula(action)
        #: The variables whose signs the first model has corrected, once there is one.
        self._turned: set[int] | None = None
        self._task = _Task([], [])
        self._on_class: Callable[[list[int], int], None] = lambda _literals, _size: None
        self._prepare()

    def run(self, on_class: Callable[[list[int], int], None]) -> None:
        """Pass on the open literals of each leader, and the size of its class."""
        self._on_class = on_class
        tasks = [_Task([], [])]
        while tasks:
            self._task, had_model = tasks.pop(), self._turned is not None
            propagator = self._search()
            if self._turned and not had_model:
                self._prepare()
                tasks = [_Task([], [])]
            elif propagator.has_stopped:
                tasks += _halves(self._task, set(propagator.fixed), len(self._action.view.open))

    def _goes_on_after(self, codes: list[int]) -> bool:
        """The first model shows which values are rare. If the order has them wrong, the search starts again."""
        if self._turned is not None:
            return True
        formula = self._action.view.formula
        model = {formula.literal(self.ranking.literals[code]) for code in codes}
        self._turned = _mostly_true(formula, self._group, self._moved, model)
        return not self._turned

    def _judge(self, codes: list[int]) -> list[int] | None:
        """The clause that rejects a model, which is reported if it is a leader."""
        ranking = self.ranking
        if not self._goes_on_after(codes):
            return []
        clause = ranking.leaders.refute([code for code in codes if code < ranking.moved], _ALL_WORK, False)
        if clause is not None:
            return clause
        self._task.reported.append(codes)
        size = ranking.order // math.prod(ranking.leaders.stabiliser_sizes())
        self._on_class([ranking.literals[code] for code in codes], size)
        return [negation(code) for code in codes]

    def _prepare(self) -> None:
        """Choose the order, with the moved literals first, and the clauses that hold in every leader."""
        action, formula = self._action, self._action.view.formula
        turned = self._turned or ()
        own, gates = (
            [negation(literal) if variable(literal) in turned else literal for literal in part]
            for part in by_orbits(formula, self._group)[1:]
        )
        self._moved = grown(formula, self._group, own) + gates
        order = [formula.dimacs(literal) for literal in self._moved]
        moved = {v for g in action.generators for v in g}
        order += sorted(set(action.view.open).difference(map(abs, order)), key=lambda v: (v not in moved, v))
        self.ranking = Ranking(order, action.generators, action.order)
        compared = Order([], self._moved[: len(own)], gates)
        step = predicates(Additions(formula), formula, self._group, compared, self._chain_length, Clock())
        self._numbering = Numbering(as_cnf(self._problem, step.clauses), order)

    def _search(self) -> Propagator:
        """Give the task at hand to a fresh solver."""
        literals = [self._numbering.inner(literal) for literal in self.ranking.literals]
        oracle = Oracle(LEADER_SOLVER, self._numbering)
        with oracle.solver:
            propagator = oracle.keep_to_leaders(self.ranking, self._judge)
            propagator.stop_after(CLAUSES_PER_SOLVER)
            for code in self._task.cube:
                oracle.add([literals[code]])
            for codes in self._task.reported:
                oracle.add([-literals[code] for code in codes])
            if oracle.satisfiable():
                raise RuntimeError("the solver accepted a model that had been rejected")
        return propagator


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


def _halves(task: _Task, fixed: set[int], variables: int) -> list[_Task]:
    """Split at the first variable that has been seen both ways, or else the first that is not settled."""
    seen = {code for codes in task.reported for code in codes}
    settled = {*map(variable, fixed), *map(variable, task.cube)}
    candidates = [positive(v) for v in range(variables) if v not in settled]
    if not candidates:
        return [task._replace(cube=sorted(fixed.union(task.cube)))]
    code = next((code for code in candidates if code in seen and negation(code) in seen), candidates[0])
    return [
        _Task([*task.cube, half], [codes for codes in task.reported if half in codes])
        for half in (negation(code), code)
    ]
