"""Revealing as breaking, counting and ZAP use it: replace the encodings, simplify, and compare the symmetries."""

from symbreak.base.clock import Clock
from symbreak.native.problems import Cnf
from symbreak.native.symmetry import (
    Assignment,
    Formula,
    Partition,
    constraints_of,
    find_words,
    own_variables,
    reveals_symmetry,
    reveals_values,
    with_values,
)
from symbreak.prepare.reveal.findings import count_integers
from symbreak.prepare.reveal.modules import Scope, replace_modules
from symbreak.prepare.simplify import Reduction, simplify
from symbreak.problem import budgets
from symbreak.problem.steps import Restated, Revealed

__all__ = ["Scope", "reveal", "reveal_models"]


def reveal(written: Reduction, clock: Clock, scope: Scope) -> Reduction:
    """Go on with the constraints behind the encodings if that gains symmetry. Otherwise `written` itself is returned.

    `written` has been simplified. The input still has the helpers, with their clauses. A model of what is left extends
    to them, so whatever keeps such a model keeps one of the input.
    """
    if written.settled or clock.expired():
        return written
    behind = _behind_modules(written, scope, clock)
    if behind.settled or not scope.new_variables or "integers" in scope.without:
        return behind
    return _behind_bits(behind, scope, clock)


def reveal_models(formula: Formula, clock: Clock, scope: Scope, proving: bool = False) -> Reduction:
    """Revealing for those who need every model, but for the helpers and the variables that unit propagation settles.

    Nothing is fixed in the result, and its only steps are those of revealing, unless a proof needs those units.
    """
    tidy = simplify(Reduction(formula, proving, keeps_models=True), clock)
    if (behind := reveal(tidy, clock, scope)) is tidy:
        return Reduction(formula, proving)
    if proving:
        return behind
    return Reduction(behind.formula, steps=tuple(step for step in behind.steps if isinstance(step, Revealed)))


def _behind_bits(written: Reduction, scope: Scope, clock: Clock) -> Reduction:
    """With a variable for each value of each integer, if some values then look interchangeable.

    For solving, it is enough that clauses have taken the place of most sums, since big weights propagate little.
    """
    with clock.phase("reveal"):
        sorts_twins = scope.for_solving and not written.proving
        words = find_words(written.formula, sorts_twins, budgets.WORDS.of(written.formula, clock))
        if (valued := with_values(written.formula, words, scope.overdraft.of(written.formula, clock))) is None:
            return written
    integers = valued.values
    step = Revealed([], count_integers(integers), valued.definitions)
    behind = _after(written, valued.formula, step, clock)
    with clock.phase("reveal"):
        found = (
            None
            if behind.settled
            else replace_modules(behind.formula, [v for each in integers for v in each], scope, clock)
        )
    if found:
        behind = _after(behind, *found, clock)
    if behind.settled:
        return written if written.keeps_models else behind
    with clock.phase("reveal"):
        if scope.for_solving and 2 * behind.formula.constraints < written.formula.constraints:
            clauses, sums, parities = constraints_of(behind.formula)
            units = Cnf(zip(behind.formula.in_dimacs(behind.fixed)))
            return behind.after(Restated(Cnf.joined([clauses, units]), sums, parities, valued.definitions))
        return behind if reveals_values(valued, _refined(behind, clock), _refined(written, clock)) else written


def _behind_modules(written: Reduction, scope: Scope, clock: Clock) -> Reduction:
    """With constraints in the place of modules, if that gains symmetry or leaves only the projection."""
    kept = scope.projection or ()

    def has_helpers(formula: Formula) -> bool:
        return formula.occurring > sum(map(formula.occurs, kept))

    with clock.phase("reveal"):
        if (
            not has_helpers(written.formula)
            or not (found := replace_modules(written.formula, kept, scope, clock))
            or clock.expired()
        ):
            return written
        before = _refined(written, clock)
        # Symmetries of the helpers that went would stay in the output unbroken, so those that have any are kept.
        if scope.projection is None and not Assignment(found[0], False).refuted:
            own = own_variables(found[0], written.formula, before, budgets.FLIPS.of(written.formula, clock))
            if own and not (found := replace_modules(written.formula, [*kept, *own], scope, clock)):
                return written
    behind = _after(written, *found, clock)
    if written.keeps_models and behind.refuted:
        return written
    if (behind.settled and not written.keeps_models) or (
        scope.projection is not None and not has_helpers(behind.formula)
    ):
        return behind
    # An encoding that is only partly undone may have lost symmetries that its helpers took part in.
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
