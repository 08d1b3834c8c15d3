"""What each mode does: which structures it fixes, and which it leaves to lex-leader predicates."""

from collections import Counter
from typing import NamedTuple

from symbreak import budgets
from symbreak.base.clock import Clock
from symbreak.breaking import lex_leader
from symbreak.breaking.fixing import TECHNIQUES, TIGHT, triangles
from symbreak.breaking.flips import pivoted_flips
from symbreak.breaking.reduction import Reduction
from symbreak.breaking.rounds import Rounds
from symbreak.groups.subgroup import Subgroup
from symbreak.native.problems import Cnf
from symbreak.native.symmetry import Additions, Assignment, Factor, Proof
from symbreak.options import Options
from symbreak.reveal.exact import reveal_exactly

#: Predicates break a group with fewer generators nearly in full, so fixing it is not worth a try.
MANY_GENERATORS = 4


class Broken(NamedTuple):
    """The clauses to add, and how they came about."""

    added: Cnf
    reduction: Reduction
    counts: dict[str, int]


def break_formula(start: Reduction, rounds: Rounds, options: Options, clock: Clock) -> Broken:
    """Fix what the mode fixes, then break the group of the rest."""
    chains = options.mode != "fix" and not options.proof
    # Revealing has no proof, and given generators are those of the clauses as written.
    revealing = not (options.as_written or options.proof or options.generators is not None)
    if options.mode == "lex":
        if revealing:
            formula, findings = reveal_exactly(start.formula, clock)
            start = start._replace(formula=formula, findings=findings)
        reduction, group = start, rounds.detection(start).group()
        if chains:
            with clock.phase("break"):
                pivots = [pivot for pivot, _ in pivoted_flips(start.formula, group.flips, clock)]
            reduction = start._replace(fixed=tuple(pivots), steps=(("flip fixing", len(pivots)),))
    else:
        reduction = start.simplified(start.assignment(), clock)
        if revealing:
            reduction = _settled_or_revealed(reduction, rounds, clock)
        if not chains:
            reduction = rounds.fix(reduction, TECHNIQUES)
            group = _group_of(reduction, rounds)
        elif not (reduction.steps or reduction.settled) and rounds.detection(reduction).is_marginal():
            group = Subgroup()
        else:
            reduction, group = _fix_where_better(reduction, rounds, clock)
        if not (reduction.steps or reduction.settled or group.generator_count()):
            reduction = start  # Without symmetry, the solver gets the formula as it came.
    with clock.phase("break"):
        return _break_rest(reduction, group, options, chains, clock)


def _settled_or_revealed(written: Reduction, rounds: Rounds, clock: Clock) -> Reduction:
    """Reveal encodings, unless a matrix of the clauses as written settles the formula.

    If there are none, the steps that were taken for that are kept.
    """
    fixed = written
    if not written.settled and rounds.detection(written).may_be_matrices():
        fixed = rounds.fix(written, TIGHT, structures_only=True)
    if fixed.settled or (revealed := written.revealed(clock)) is written:
        return fixed
    rounds.start_again(revealed.formula)
    return revealed


def _group_of(reduction: Reduction, rounds: Rounds) -> Subgroup:
    return Subgroup() if reduction.settled else rounds.detection(reduction).group()


def _fix_where_better(reduction: Reduction, rounds: Rounds, clock: Clock) -> tuple[Reduction, Subgroup]:
    """Take the tight steps, and the others only if they settle the formula.

    A clausal step uses up a whole orbit for one literal, and so prunes less than predicates for the group would.
    """
    reduction = rounds.fix(reduction, TIGHT)
    group = _group_of(reduction, rounds)
    if group.generator_count() >= MANY_GENERATORS:
        trial = rounds.fix(reduction, TECHNIQUES, budgets.TRIAL.of(reduction.formula, clock))
        if trial.settled:
            return trial, Subgroup()
    with clock.phase("fix"):
        # Predicates do not say that one true literal in a column is enough, and the triangle does.
        assignment = Assignment(reduction.formula, False)
        units = triangles(assignment, _lone_factors(group))
    steps = (*reduction.steps, ("orbitopal fixing", units)) if units else reduction.steps
    fixed = (*reduction.fixed, *assignment.trail)
    return reduction._replace(fixed=fixed, steps=steps, refuted=reduction.refuted or assignment.refuted), group


def _lone_factors(group: Subgroup) -> list[Factor]:
    """The factors of three or more rows that share no variable with another. The others get double-lex."""
    large = [(factor, factor.support()) for factor in group.large_factors()]
    owners = Counter(v for _, support in large for v in support)
    return [factor for factor, support in large if all(owners[v] == 1 for v in support)]


def _break_rest(reduction: Reduction, group: Subgroup, options: Options, chains: bool, clock: Clock) -> Broken:
    counts: Counter[str] = Counter()
    for technique, chosen in reduction.steps:
        counts[technique] += chosen
    if reduction.refuted:
        return Broken(Cnf([[]]), reduction, counts)
    formula = reduction.formula
    additions, proof = Additions(formula), Proof(formula, options.proof)
    additions.add_units(reduction.fixed)
    if not options.proof:
        fixed = set(reduction.fixed)
        covers = [clause for clause in reduction.implied if fixed.isdisjoint(clause)]
        additions.add_clauses(covers)
        counts["row covers"] = len(covers)
    if group.generator_count():
        order = lex_leader.choose_order(formula, group, reduction.fixed, clock)
        binaries = lex_leader.add_binary_clauses(additions, proof, formula, group, order, alone=not chains, clock=clock)
        counts["binary clauses"] = binaries
        if chains:
            predicates = lex_leader.add_predicates(additions, formula, group, order, options.chain_length, clock)
            counts["lex-leader predicates"] = predicates
    return Broken(additions.cnf(), reduction._replace(proof=(*reduction.proof, proof.text())), counts)
