"""The group that acts on the models: the whole of it for a view, or the one that given generators span."""

from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from symbreak.base.clock import Clock
from symbreak.base.validation import within
from symbreak.detect import given
from symbreak.detect.search import Search, WholeGroup
from symbreak.errors import InputError
from symbreak.groups.leader_test import LeaderTest
from symbreak.native import symmetry as native
from symbreak.native.problems import Cnf
from symbreak.native.symmetry import Checker, Formula
from symbreak.prepare.classes.unused import Unused
from symbreak.prepare.classes.view import View, view_of
from symbreak.problem.graph import set_apart
from symbreak.problem.options import Options, Permutation
from symbreak.problem.problem import Problem
from symbreak.problem.steps import OrderedGroup


class Action(NamedTuple):
    """A group of permutations of the projection's literals, which takes models to models."""

    #: Its open variables are those that the generators may move.
    view: View
    generators: list[Permutation]
    #: The order of what the generators span, if it is known.
    order: int | None
    unused: Unused
    #: The same generators with what they do to constants, and by how much that multiplies the order.
    with_constants: Sequence[Permutation] = ()
    idle: int = 1


def action_of(problem: Problem, options: Options, clock: Clock) -> Action:
    """Given generators are trusted. Raises InputError if no exact group can be had."""
    if options.generators is not None:
        allowed = [g for g in options.generators if given.is_allowed(g, options)]
        # A tautology gives a number in the formula to a moved variable that nothing constrains.
        moved = Cnf([v, -v] for v in sorted(set().union(*allowed)))
        view = view_of(problem._replace(cnf=Cnf.joined([problem.cnf, moved])), options, clock)
        # Constants are searched like any variable, since nothing else tells the order of the group on them.
        searched = {*view.open, *map(abs, view.constants)}
        generators = _restricted(allowed, searched.union(view.unused))
        searched.update(v for g in generators for v in g)
        if options.condition is not None:  # It may constrain any variable.
            searched.update(view.unused)
        unused = Unused([v for v in view.unused if v not in searched], (), options.symmetries)
        return Action(View(view.formula, sorted(searched), [], list(unused.frozen), {}), generators, None, unused)
    view = view_of(problem, options, clock)
    formula = view.formula
    whole, order = _whole_group(formula, options, clock)
    found = [given.in_dimacs(g, formula) for g in whole.group.generators()]

    def order_on(variables: set[int]) -> int:
        if all(variables.issuperset(g) for g in found):
            return order
        frozen = set_apart(formula, variables, frozen=True)
        return order // _whole_group(frozen, options, clock)[1]

    searched = set(view.open)
    shown = searched.union(map(abs, view.constants))
    acting = order_on(searched)
    idle = order_on(shown) // acting if any(v in shown and v not in searched for g in found for v in g) else 1
    frozen = [v for v in view.unused if within(options.frozen, v)]
    unused = Unused(frozen, [v for v in view.unused if not within(options.frozen, v)], options.symmetries)
    return Action(view, _restricted(found, searched), acting, unused, _restricted(found, shown), idle)


def _whole_group(formula: Formula, options: Options, clock: Clock) -> tuple[WholeGroup, int]:
    search = Search(formula, options.engine, clock)
    whole = search.complete(count=True)
    if whole.order is None:
        raise InputError("the search for symmetries did not finish, and classes need the exact group")
    return whole, whole.order


def _restricted(generators: Iterable[Permutation], variables: Collection[int]) -> list[Permutation]:
    cut = ({v: image for v, image in g.items() if v in variables and image != v} for g in generators)
    return [g for g in cut if g]


class Membership:
    """Tells whether a permutation of the projection is in an action's group.

    A stabiliser chain has dense tables for each of its levels, so it is built only when nothing else decides.
    """

    def __init__(self, action: Action) -> None:
        self._action, view = action, action.view
        self._open = set(view.open)
        self._checker = Checker(view.formula)
        #: For each literal that the group moves, a literal that stands for its orbit.
        self.orbit_of = orbits_of(action.generators)
        roles = dict.fromkeys(view.unused, "unused") | dict.fromkeys(view.open, "open")
        roles |= {-v: role for v, role in roles.items()}
        self._roles = roles | dict.fromkeys(view.constants, "true") | {-each: "false" for each in view.constants}

    @cached_property
    def _chain(self) -> LeaderTest:
        return LeaderTest(OrderedGroup(self._action.view.open, self._action.generators, self._action.order))

    def order(self) -> int:
        """The order of the group on the open variables."""
        return self._action.order or self._chain.size

    def __contains__(self, g: Permutation) -> bool:
        keeps_roles = all(self._roles.get(v) == self._roles.get(image) for v, image in g.items())
        return keeps_roles and all(map(self._has_on_open, _restricted([g], self._open)))

    def _has_on_open(self, g: Permutation) -> bool:
        if any(self.orbit_of.get(v, v) != self.orbit_of.get(image, image) for v, image in g.items()):
            return False
        formula = self._action.view.formula
        if self._action.order is None:  # The generators were given, and may span only some of the symmetries.
            return self._chain.contains(g)
        moves = [(formula.literal(v), formula.literal(image)) for v, image in g.items()]
        if self._checker.is_symmetry(native.Permutation(moves)):
            return True
        # The auxiliary variables may have to move too, which does not help a clause that has none of them.
        return formula.occurring > len(self._open) and (
            g in self._action.generators
            or (given.first_non_symmetry(self._open_clauses, [g]) is None and self._chain.contains(g))
        )

    @cached_property
    def _open_clauses(self) -> Problem:
        clauses = native.constraints_of(self._action.view.formula)[0].clauses()
        return Problem(Cnf([clause for clause in clauses if self._open.issuperset(map(abs, clause))]))

    def moves_open(self, g: Permutation) -> bool:
        """Whether it moves a variable that takes a search."""
        return not self._open.isdisjoint(g)


def orbits_of(generators: Iterable[Permutation]) -> dict[int, int]:
    """A literal for the orbit of each moved literal. Opposite orbits have opposite literals."""
    neighbours: dict[int, list[int]] = {}
    for g in generators:
        for v, image in g.items():
            neighbours.setdefault(v, []).append(image)
            neighbours.setdefault(-v, []).append(-image)
    orbit_of: dict[int, int] = {}
    for first in neighbours:
        waiting = [first]
        while waiting:
            if (literal := waiting.pop()) not in orbit_of:
                orbit_of[literal] = first
                waiting += neighbours[literal]
    return orbit_of
