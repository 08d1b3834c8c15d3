"""Prepares the search for each class's leader: the exact group, its order, and predicates that hold in every leader."""

from symbreak.base.clock import Clock
from symbreak.groups.leader_test import LeaderTest
from symbreak.groups.subgroup import Subgroup
from symbreak.native.symmetry import Additions, Permutation
from symbreak.prepare.breaking.lex_leader import predicates
from symbreak.prepare.breaking.order import Order, by_orbits, grown, rare_first
from symbreak.prepare.classes.action import Action, action_of
from symbreak.prepare.prepared import Classes, Prepared
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem
from symbreak.problem.steps import OrderedGroup, Revealed
from symbreak.sat.encoding import as_cnf
from symbreak.sat.oracle import Numbering, Oracle
from symbreak.sat.solvers import LEADER_SOLVER

#: For the first model, which shows the rare values. A larger formula is not loaded twice for that.
_FIRST_CONFLICTS = 2_000
_MOST_LITERALS = 1_000_000


def order_classes(problem: Problem, options: Options, clock: Clock) -> tuple[Prepared, bool]:
    """The order has the moved literals first. Also returns whether a short search for a model has been in vain."""
    action = action_of(problem, options, clock)
    view, unused, generators = action.view, action.unused, action.generators
    formula, moved = view.formula, {v for g in generators for v in g}
    with clock.phase("order"):
        group, size = _on_formula(action), action.order or LeaderTest(OrderedGroup(sorted(moved), generators)).size
        shown = [*(action.with_constants or generators), *unused.generators()]
        classes = Classes(shown, size * action.idle * unused.order(), view.constants, unused)

        def along(signs: Order) -> tuple[Prepared, list[int]]:
            compared = signs._replace(own=grown(formula, group, signs.own))
            order = formula.in_dimacs(compared.free())
            order += sorted(set(view.open).difference(map(abs, order)), key=lambda v: (v not in moved, v))
            step = predicates(Additions(formula), formula, group, compared, options.chain_length, Clock())
            steps = Revealed([], dict(view.revealed)), OrderedGroup(order, generators, size), step
            return Prepared(steps, step.clauses, len(shown), classes=classes), order

        prepared, order = along(signs := by_orbits(formula, group))
        if problem.cnf.literal_count > _MOST_LITERALS:
            return prepared, False
        oracle = Oracle(LEADER_SOLVER, Numbering(as_cnf(problem, prepared.added), order))
        if not (answer := oracle.attempt((), _FIRST_CONFLICTS)):
            return prepared, answer is None
        turned = rare_first(formula, group, signs, set(map(formula.literal, oracle.outer_model(problem.variables))))
        return prepared if turned == signs else along(turned)[0], False


def _on_formula(action: Action) -> Subgroup:
    literal = action.view.formula.literal
    return Subgroup().extended(
        [Permutation([(literal(v), literal(w)) for v, w in g.items()]) for g in action.generators]
    )
