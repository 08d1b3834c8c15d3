"""The stages of breaking: which structures are fixed, and what is left to lex-leader predicates."""

from symbreak.base.clock import Clock
from symbreak.groups.subgroup import Subgroup
from symbreak.native.symmetry import Additions, Inferences, is_unrolled
from symbreak.prepare.breaking import lex_leader
from symbreak.prepare.breaking.fixing import TECHNIQUES, TIGHT, triangles
from symbreak.prepare.breaking.flips import pivoted_flips
from symbreak.prepare.breaking.leader_test import is_worth_testing, ordered_group
from symbreak.prepare.breaking.order import choose_order, grown, lone_factors
from symbreak.prepare.breaking.rounds import Rounds
from symbreak.prepare.simplify import Reduction, simplify
from symbreak.problem import budgets
from symbreak.problem.steps import Fixed, Step

#: Predicates break a group with fewer generators nearly in full, so fixing it is not worth a try.
MANY_GENERATORS = 4


def fix_matrices(reduction: Reduction, rounds: Rounds) -> Reduction:
    """Take the tight steps for as long as there are matrices. That settles many formulas, and calls no engine."""
    if reduction.settled or not rounds.detection(reduction).may_be_matrices():
        return reduction
    return rounds.fix(reduction, TIGHT, structures_only=True)


def fix(reduction: Reduction, rounds: Rounds, clock: Clock) -> tuple[Reduction, Subgroup]:
    """Fix what may be fixed. Also returns the group that is left to break."""
    if "fixing" not in reduction.allowed:
        group = rounds.detection(reduction).group()
        if "flip-units" in reduction.allowed:
            reduction = _fix_pivots(reduction, group, clock)
        return reduction, group
    if "predicates" not in reduction.allowed:
        reduction = rounds.fix(reduction, TECHNIQUES)
        return reduction, _group_of(reduction, rounds)
    if not (reduction.used_symmetry or reduction.settled) and rounds.detection(reduction).is_marginal():
        return reduction, Subgroup()
    return _fix_where_better(reduction, rounds, clock)


def break_group(reduction: Reduction, group: Subgroup, chain_length: int, clock: Clock) -> Reduction:
    """Add binary clauses and predicates, as far as they are allowed. All hold in the lex-leader of one order."""
    formula, allowed, proving = reduction.formula, reduction.allowed, reduction.proving
    with clock.phase("break"):
        if reduction.refuted or not group.generator_count():
            return reduction
        additions, steps = Additions(formula), list[Step]()
        order = choose_order(formula, group, reduction.fixed, clock)
        if "gates-last" not in allowed:
            order = order._replace(own=order.free(), gates=[])
        if is_large := "grown-order" in allowed and is_worth_testing(group, order):
            order = order._replace(own=grown(formula, group, order.own))
        if is_large and "leader-test" in allowed:
            steps.append(ordered_group(formula, group, order, proving))
        if "binary-clauses" in allowed:
            alone = "predicates" not in allowed
            steps.append(lex_leader.binary_clauses(additions, formula, group, order, alone, proving, clock))
        if "predicates" in allowed:
            learn = is_large and "learning" in allowed
            steps.append(lex_leader.predicates(additions, formula, group, order, chain_length, clock, learn))
        # Constraints that are not encoded yet get their one encoding along the order.
        if is_large and reduction.findings and "counters" in allowed:
            steps.append(lex_leader.counters(formula, order, additions.top()))
    return reduction.after(*steps)


def _group_of(reduction: Reduction, rounds: Rounds) -> Subgroup:
    return Subgroup() if reduction.settled else rounds.detection(reduction).group()


def _fix_pivots(reduction: Reduction, group: Subgroup, clock: Clock) -> Reduction:
    """With its pivot first in the order, the predicate of a flip is a unit. Nothing is propagated."""
    with clock.phase("break"):
        pivots = [pivot for pivot, _ in pivoted_flips(reduction.formula, group.flips, clock)]
    step = Fixed("flip fixing", len(pivots), reduction.formula.in_dimacs(pivots), False, Inferences())
    return reduction._replace(fixed=tuple(pivots)).after(step)


def _fix_where_better(reduction: Reduction, rounds: Rounds, clock: Clock) -> tuple[Reduction, Subgroup]:
    """Take the tight steps, and the others only if they settle the formula.

    A clausal step uses up a whole orbit for one literal, and so prunes less than predicates for the group would.
    """
    reduction = rounds.fix(reduction, TIGHT)
    if reduction.settled:
        return reduction, Subgroup()
    group = rounds.detection(reduction).group()
    if group.generator_count() >= MANY_GENERATORS:
        trial = rounds.fix(reduction, TECHNIQUES, budgets.TRIAL.cap(reduction.formula, clock))
        if trial.settled:
            return trial, Subgroup()
    if "orbitopal-fixing" in reduction.allowed and (factors := lone_factors(group)):
        with clock.phase("fix"):
            # In a plan, a triangle would put columns of any step first in the order.
            if is_unrolled(reduction.formula, group.factors, [*group.others, *group.flips]):
                return reduction, group
            # Predicates do not say that one true literal in a column is enough, and the triangle does.
            assignment = reduction.assignment()
            chosen = triangles(assignment, factors)
        if not reduction.proving:
            return reduction.with_fixed(assignment, "orbitopal fixing", chosen), group
        # A checker needs symmetries of the formula with these units.
        reduction = simplify(reduction.reduced(assignment, "orbitopal fixing", chosen), clock)
        return reduction, _group_of(reduction, rounds)
    return reduction, group
