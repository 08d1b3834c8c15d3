"""Prepares a problem for any goal: its symmetries, and the clauses that break them (Sakallah 10.6 and 10.7)."""

from collections.abc import Callable

from symbreak.base.clock import Clock
from symbreak.detect import given
from symbreak.detect.search import Search
from symbreak.groups.subgroup import Detection, Subgroup
from symbreak.native.problems import Cnf
from symbreak.native.symmetry import Formula, is_plain_gate
from symbreak.prepare.bounds.stage import relax
from symbreak.prepare.breaking.leader_test import first_group
from symbreak.prepare.breaking.rounds import Rounds
from symbreak.prepare.breaking.stages import break_group, fix, fix_matrices
from symbreak.prepare.elimination import eliminate
from symbreak.prepare.prepared import Prepared, added_clauses
from symbreak.prepare.reveal.stage import Scope, restated, reveal, reveal_models
from symbreak.prepare.simplify import Reduction, propagate, simplify
from symbreak.prepare.whole_group import structures_of
from symbreak.problem.literals import positive
from symbreak.problem.options import Goal, Options
from symbreak.problem.problem import Problem
from symbreak.problem.steps import NO_GROUP, Counted, Restated, Revealed
from symbreak.problem.techniques import allowed


def prepare(problem: Problem, goal: Goal, options: Options, clock: Clock) -> Prepared:
    """Take the steps that the goal and the options allow. Raises InputError if classes can have no exact group."""
    clock.limit(options.time_limit)
    if goal.lists:
        return _for_classes(problem, options, clock)
    start = Reduction.start(problem, goal, options, clock)
    reduction, groups = reduce(start, problem, options, clock)
    if options.has_loops and any(group.generator_count() for group in groups):
        # Any technique may show that the completion has no model, and then the program has no answer set.
        as_if_tight = start._replace(allowed=allowed(goal, options._replace(has_loops=False)))
        with clock.trial():
            if (trial := reduce(as_if_tight, problem, options, clock)[0]).refuted:
                reduction = trial
    values = Cnf.joined([step.values for step in reduction.steps if isinstance(step, Revealed)])
    is_searched = goal == Goal("solve", "veripb") and not reduction.refuted
    has_search = (goal.kind == "solve" or "settling" in reduction.allowed) and not reduction.settled
    return Prepared(
        reduction.steps,
        added_clauses(reduction.steps, problem.variables),
        generators=max((group.generator_count() for group in groups), default=0),
        structures=structures_of(reduction.formula, groups, options, clock),
        gates=_gates(start.formula, reduction) if options.describe else frozenset(),
        left=restated(reduction, values, replaces=True) if is_searched else None,
        symmetries=first_group(reduction.formula, groups, problem.variables) if has_search else NO_GROUP,
    )


def reduce(start: Reduction, problem: Problem, options: Options, clock: Clock) -> tuple[Reduction, list[Subgroup]]:
    """The stages of breaking, in order. Returns what they leave and what they did, and the group of each round."""
    rounds = Rounds(start.formula, _detector(problem, start.formula, options, clock), clock)
    unsubsumed = start if start.keeps_models else propagate(start, clock)
    reduction = tidy = start if start.keeps_models else simplify(unsubsumed, clock)
    # A count of the sums as written may spare revealing. One that bounds the costs is too dear to be made twice.
    if is_counted := bool(problem.sums) and not ("bounds" in start.allowed and problem.costs is not None):
        reduction = relax(reduction, problem.costs, clock)
    source = unsubsumed if reduction is tidy else reduction
    reduction = _behind_encodings(reduction, source, rounds, Scope.of(start.formula, options), clock)
    if reduction.findings or not is_counted:
        reduction = relax(reduction, problem.costs, clock)
    reduction, group = fix(reduction, rounds, clock)
    if (solved := eliminate(reduction, clock)) is not reduction:
        reduction, group = solved, Subgroup()
    reduction = break_group(reduction, group, options.chain_length, clock)
    if not (reduction.used_symmetry or reduction.settled or group.generator_count()):
        reduction = _as_it_came(start, reduction)
    clock.expired()
    return reduction, rounds.groups()


def _for_classes(problem: Problem, options: Options, clock: Clock) -> Prepared:
    """If a first model is hard to find, the techniques that keep only some model may still show that there is none."""
    from symbreak.prepare.classes.stage import order_classes

    prepared, is_in_doubt = order_classes(problem, options, clock)
    if is_in_doubt:
        defaults = Options(as_written=options.as_written, without=options.without)
        with clock.trial():
            refutation = prepare(problem, Goal(), defaults, clock)
        clock.cut_short = False  # The count loses nothing if the time limit of breaking has ended that try.
        if refutation.refuted:
            return refutation._replace(classes=prepared.classes)
    return prepared


def _detector(problem: Problem, formula: Formula, options: Options, clock: Clock) -> Callable[[Formula], Detection]:
    """How each round gets the symmetries of what is left: by a search, or from the given generators."""
    if options.generators is None:
        return lambda rest: Search(rest, options.engine, clock)
    generators = given.load(problem, formula, options)
    return lambda rest: given.Given(rest, generators)


def _as_it_came(start: Reduction, reduction: Reduction) -> Reduction:
    """Without symmetry nothing is added, unless the problem has been restated. Bounds stay."""
    if any(isinstance(step, Restated) and step.replaces for step in reduction.steps):
        return reduction
    return start.after(*(step for step in reduction.steps if isinstance(step, Counted)))


def _behind_encodings(written: Reduction, source: Reduction, rounds: Rounds, scope: Scope, clock: Clock) -> Reduction:
    """Reveal, unless the matrices of the clauses as written settle the formula.

    If nothing is revealed, the steps that were taken on those matrices are kept.
    """
    if written.keeps_models or "revealing" not in written.allowed:
        return reveal_models(written, clock, scope)
    fixed = fix_matrices(written, rounds)
    if fixed.settled or (revealed := reveal(written, clock, scope, source)) is written:
        return fixed
    rounds.start_again(revealed.formula)
    return revealed


def _gates(formula: Formula, reduction: Reduction) -> frozenset[int]:
    """The variables of the input's formula that are gate outputs, or that revealing took for auxiliaries."""
    gates = [positive(v) for v in range(formula.variables) if is_plain_gate(formula, v)]
    passes = (each for step in reduction.steps if isinstance(step, Revealed) for each in step.passes)
    auxiliaries = (set(each.clauses.used_variables()).difference(each.boundaries.used_variables()) for each in passes)
    return frozenset(formula.in_dimacs(gates)).union(*auxiliaries)
