"""Revealing as breaking, counting and ZAP use it: replace the encodings, simplify, and compare the symmetries."""

from symbreak.base.clock import Clock
from symbreak.native.problems import Cnf
from symbreak.native.symmetry import (
    Assignment,
    Formula,
    Partition,
    constraints_of,
    costs_of,
    find_words,
    own_variables,
    reveals_symmetry,
    reveals_values,
    with_values,
)
from symbreak.prepare.reveal.findings import count_integers
from symbreak.prepare.reveal.modules import Scope, replace_modules
from symbreak.prepare.simplify import Reduction, propagate, simplify
from symbreak.problem import budgets
from symbreak.problem.literals import positive, variable
from symbreak.problem.steps import Restated, Revealed

__all__ = ["Scope", "restated", "reveal", "reveal_models", "simplify_and_reveal"]


def reveal(written: Reduction, clock: Clock, scope: Scope, unsubsumed: Reduction | None = None) -> Reduction:
    """Go on with the constraints behind the encodings if that gains symmetry. Otherwise `written` itself is returned.

    `written` has been simplified. The input still has the auxiliaries, with their clauses. A model of what is left
    extends to them, so whatever keeps such a model keeps one of the input. Modules are read from `unsubsumed`, the
    problem after propagation alone, since an encoding says less once other clauses have subsumed some of its own.
    """
    if written.settled or "revealing" not in written.allowed or clock.expired():
        return written
    behind = _behind_modules(written, unsubsumed or written, scope, clock)
    if behind.settled or "integers" not in written.allowed:
        return behind
    return _behind_bits(behind, scope, clock)


def simplify_and_reveal(start: Reduction, clock: Clock, scope: Scope) -> tuple[Reduction, Reduction]:
    """The simplified problem, and what `reveal` makes of it."""
    written = simplify(unsubsumed := propagate(start, clock), clock)
    return written, reveal(written, clock, scope, unsubsumed)


def reveal_models(start: Reduction, clock: Clock, scope: Scope) -> Reduction:
    """Revealing for goals that need every model, but for the auxiliaries and what unit propagation settles.

    Nothing is fixed in the result, and its only steps are those of revealing, unless a proof needs those units.
    """
    if "revealing" not in start.allowed:
        return start
    written, behind = simplify_and_reveal(start, clock, scope)
    if behind is written:
        return start
    if start.proving:
        return behind
    return start._replace(formula=behind.formula).after(*(each for each in behind.steps if isinstance(each, Revealed)))


def restated(reduction: Reduction, definitions: Cnf, *, replaces: bool) -> Restated:
    """What is left of the problem, with the fixed literals as units."""
    clauses, sums, parities = constraints_of(formula := reduction.formula)
    fixed = formula.in_dimacs(reduction.fixed)
    kept = formula.in_dimacs([positive(v) for v in range(formula.variables) if formula.occurs(v)])
    clauses = Cnf.joined([clauses, Cnf(zip(fixed))])
    return Restated(clauses, sums, parities, costs_of(formula), definitions, [*kept, *map(abs, fixed)], replaces)


def _behind_bits(written: Reduction, scope: Scope, clock: Clock) -> Reduction:
    """With a variable for each value of each integer, if some values then look interchangeable.

    For solving, it is enough that clauses have taken the place of most sums, since big weights propagate little.
    """
    with clock.phase("reveal"):
        sorts_twins = "sorted-bits" in written.allowed
        words = find_words(written.formula, sorts_twins, budgets.WORDS.of(written.formula, clock))
        if (valued := with_values(written.formula, words, scope.overdraft.of(written.formula, clock))) is None:
            return written
    integers = valued.values
    step = Revealed([], count_integers(integers), valued.definitions)
    behind = _after(written, valued.formula, step, clock)
    with clock.phase("reveal"):
        values = [v for each in integers for v in each]
        found = None if behind.settled else replace_modules(behind.formula, values, scope, clock, written.allowed)
    if found:
        behind = _after(behind, *found, clock)
    if behind.settled:
        return written if written.keeps_models else behind
    with clock.phase("reveal"):
        is_solved = "restating" in written.allowed
        replaces = is_solved and 2 * behind.formula.constraints < written.formula.constraints
        if not replaces and not reveals_values(valued, _refined(behind, clock), _refined(written, clock)):
            return written
        return behind.after(restated(behind, valued.definitions, replaces=replaces)) if is_solved else behind


def _behind_modules(written: Reduction, source: Reduction, scope: Scope, clock: Clock) -> Reduction:
    """With constraints in the place of modules, if that gains symmetry or leaves only the projection."""
    kept = scope.projection or ()

    def has_auxiliaries(formula: Formula) -> bool:
        return formula.occurring > sum(map(formula.occurs, kept))

    with clock.phase("reveal"):
        if (
            not has_auxiliaries(written.formula)
            or not (found := replace_modules(source.formula, kept, scope, clock, written.allowed))
            or clock.expired()
        ):
            return written
        before = _refined(written, clock)
        # Symmetries of the auxiliaries that went would stay in the output unbroken, so those that have any are kept.
        if scope.projection is None and not Assignment(found[0], False).refuted:
            aliases = [row[0] for each in found[1].passes for row in each.aliases.clauses()]
            gone = [variable(written.formula.literal(alias)) for alias in aliases]
            own = own_variables(found[0], written.formula, before, gone, budgets.FLIPS.of(written.formula, clock))
            if own and not (found := replace_modules(source.formula, [*kept, *own], scope, clock, written.allowed)):
                return written
    behind = _after(source, *found, clock)
    if written.keeps_models and behind.refuted:
        return written
    if (behind.settled and not written.keeps_models) or (
        scope.projection is not None and not has_auxiliaries(behind.formula)
    ):
        return behind
    # An encoding that is only partly undone may have lost symmetries that its auxiliaries took part in.
    with clock.phase("reveal"):
        return behind if reveals_symmetry(behind.formula, _refined(behind, clock), before) else written


def _after(reduction: Reduction, formula: Formula, step: Revealed, clock: Clock) -> Reduction:
    """Go on with the formula that the step has made."""
    if reduction.proving:
        clauses, sums, _ = constraints_of(formula)
        step = step._replace(result=clauses, result_sums=sums)
    return simplify(reduction._replace(formula=formula).after(step), clock)


def _refined(reduction: Reduction, clock: Clock) -> Partition:
    return Partition(reduction.formula, budgets.ENDLESS.of(reduction.formula, clock))
