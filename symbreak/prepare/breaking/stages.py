"""The stages of breaking: which structures are fixed, and what is left to lex-leader predicates."""

from symbreak.base.clock import Clock
from symbreak.groups.subgroup import Subgroup
from symbreak.native.symmetry import Additions, Inferences
from symbreak.prepare.breaking import lex_leader
from symbreak.prepare.breaking.fixing import TECHNIQUES, TIGHT, triangles
from symbreak.prepare.breaking.flips import pivoted_flips
from symbreak.prepare.breaking.leader_test import is_worth_testing, ranked
from symbreak.prepare.breaking.order import choose_order, grown, lone_factors
from symbreak.prepare.breaking.rounds import Rounds
from symbreak.prepare.simplify import Reduction, simplify
from symbreak.problem import budgets
from symbreak.problem.options import Options
from symbreak.problem.steps import Fixed

#: Predicates break a group with fewer generators nearly in full, so fixing it is not worth a try.
MANY_GENERATORS = 4


def fix_matrices(reduction: Reduction, rounds: Rounds) -> Reduction:
    """Take the tight steps for as long as there are matrices. That settles many formulas, and calls no engine."""
    if reduction.settled or not rounds.detection(reduction).may_be_matrices():
        return reduction
    return rounds.fix(reduction, TIGHT, structures_only=True)


def fix(reduction: Reduction, rounds: Rounds, options: Options, clock: Clock) -> tuple[Reduction, Subgroup]:
    """Fix what the mode fixes. Also returns the group that is left to break."""
    if options.mode == "lex":
        group = rounds.detection(reduction).group()
        if not options.proof and rounds.allows("flip fixing"):
            reduction = _fix_pivots(reduction, group, clock)
        return reduction, group
    if not _has_predicates(options):
        reduction = rounds.fix(reduction, TECHNIQUES)
        return reduction, _group_of(reduction, rounds)
    if not (reduction.used_symmetry or reduction.settled) and rounds.detection(reduction).is_marginal():
        return reduction, Subgroup()
    return _fix_where_better(reduction, rounds, clock)


def break_group(reduction: Reduction, group: Subgroup, options: Options, clock: Clock) -> Reduction:
    """Add binary clauses and, if the mode has them, predicates. All hold in the lex-leader of one order."""
    formula, predicates = reduction.formula, _has_predicates(options)
    with clock.phase("break"):
        if reduction.refuted or not group.generator_count():
            return reduction
        additions = Additions(formula)
        order = choose_order(formula, group, reduction.fixed, clock)
        if options.mode == "lex":
            order = order._replace(own=order.free(), gates=[])
        if tested := predicates and options.mode == "auto" and is_worth_testing(group, order):
            order = order._replace(own=grown(formula, group, order.own))
            if "leader-test" not in options.without:
                reduction = reduction.after(ranked(formula, group, order, options.proof))
        if "binary-clauses" not in options.without:
            pairs = lex_leader.binary_clauses(additions, formula, group, order, not predicates, options.proof, clock)
            reduction = reduction.after(pairs)
        if predicates:
            # A proof extends learned permutations to the gates by way of the step for the leader test.
            learn = tested and {"learning", "leader-test" * options.proof}.isdisjoint(options.without)
            step = lex_leader.predicates(additions, formula, group, order, options.chain_length, clock, learn)
            reduction = reduction.after(step)
        # Constraints that are not encoded yet get their one encoding along the order.
        if tested and reduction.findings and "counters" not in options.without:
            reduction = reduction.after(lex_leader.counters(additions, formula, order))
    return reduction


def _has_predicates(options: Options) -> bool:
    return options.mode != "fix" and not options.only_dsr()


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
        trial = rounds.fix(reduction, TECHNIQUES, budgets.TRIAL.of(reduction.formula, clock))
        if trial.settled:
            return trial, Subgroup()
    if rounds.allows("orbitopal fixing") and (factors := lone_factors(group)):
        with clock.phase("fix"):
            # Predicates do not say that one true literal in a column is enough, and the triangle does.
            assignment = reduction.assignment()
            chosen = triangles(assignment, factors)
        if not reduction.proving:
            return reduction.with_fixed(assignment, "orbitopal fixing", chosen), group
        # A checker needs symmetries of the formula with these units.
        reduction = simplify(reduction.reduced(assignment, "orbitopal fixing", chosen), clock)
        return reduction, _group_of(reduction, rounds)
    return reduction, group
