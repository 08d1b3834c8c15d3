"""Finds the leader of each class: under lex-leader predicates, with a watcher that rejects what they let through."""

from collections.abc import Callable
from typing import NamedTuple

from symbreak.base.clock import Clock
from symbreak.breaking.lex_leader import Order, predicates
from symbreak.classes.group import Action
from symbreak.classes.ranking import Ranking, choose_order, mostly_true
from symbreak.classes.watcher import Watcher
from symbreak.formula.literals import negation, positive, variable
from symbreak.formula.problem import Problem
from symbreak.groups.subgroup import Subgroup
from symbreak.native.symmetry import Additions, Permutation
from symbreak.solving.encoding import as_cnf
from symbreak.solving.oracle import Numbering, Oracle

#: The one solver of PySAT's whose propagators all supported versions have.
SOLVER = "cadical195"
#: A solver keeps every clause that the watcher gives it. After so many, two fresh solvers each take half its task.
CLAUSES_PER_SOLVER = 60_000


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
            watcher = self._search()
            if self._turned and not had_model:
                self._prepare()
                tasks = [_Task([], [])]
            elif watcher.has_stopped():
                tasks += _halves(self._task, watcher.fixed, len(self._action.view.open))

    def goes_on_after(self, codes: list[int]) -> bool:
        """The first model shows which values are rare. If the order has them wrong, the search starts again."""
        if self._turned is not None:
            return True
        formula = self._action.view.formula
        model = {formula.literal(self.ranking.literals[code]) for code in codes}
        self._turned = mostly_true(formula, self._group, self._moved, model)
        return not self._turned

    def take_leader(self, codes: list[int], stabiliser: int) -> None:
        """Report a class."""
        self._task.reported.append(codes)
        self._on_class([self.ranking.literals[code] for code in codes], self.ranking.order // stabiliser)

    def _prepare(self) -> None:
        """Choose the order, with the moved literals first, and the clauses that hold in every leader."""
        action, formula = self._action, self._action.view.formula
        self._moved = choose_order(formula, self._group, self._turned or ())
        order = [formula.dimacs(literal) for literal in self._moved]
        moved = {v for g in action.generators for v in g}
        order += sorted(set(action.view.open).difference(map(abs, order)), key=lambda v: (v not in moved, v))
        self.ranking = Ranking(action, order)
        step = predicates(Additions(formula), formula, self._group, Order([], self._moved), self._chain_length, Clock())
        self._numbering = Numbering(as_cnf(self._problem, step.clauses), order)

    def _search(self) -> Watcher:
        """Give the task at hand to a fresh solver."""
        literals = [self._numbering.inner(literal) for literal in self.ranking.literals]
        watcher = Watcher(self.ranking.leaders, literals, self.ranking.moved, self)
        oracle = Oracle(SOLVER, self._numbering)
        with oracle.solver as solver:
            watcher.stop_after(CLAUSES_PER_SOLVER, -oracle.true)
            solver.connect_propagator(watcher)
            for literal in [*literals[::2], oracle.true]:
                solver.observe(abs(literal))
            for code in self._task.cube:
                oracle.add([literals[code]])
            for codes in self._task.reported:
                oracle.add([-literals[code] for code in codes])
            if oracle.satisfiable():
                raise RuntimeError("the solver accepted a model that the watcher had rejected")
        return watcher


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
