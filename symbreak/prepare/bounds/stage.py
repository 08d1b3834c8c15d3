"""Counting over orbits: add up the inequalities that are alike, and solve the small programme that results."""

import math
from typing import TYPE_CHECKING

from symbreak.base.clock import Clock
from symbreak.native.problems import Costs
from symbreak.native.symmetry import Formula, Quotient
from symbreak.prepare.simplify import Reduction
from symbreak.problem import budgets
from symbreak.problem.steps import Counted

if TYPE_CHECKING:
    from symbreak.problem.programme import Argument, CountingReason, Programme

#: A programme up to this size is solved exactly, in integers.
EXACT_UNKNOWNS = 40
EXACT_NONZEROS = 1_000
#: A larger one goes to HiGHS, with as many iterations as this work allows at one unit for each coefficient.
HIGHS_WORK = 30_000_000
HIGHS_WORK_FOR_BOUNDS = 300_000_000
#: Fewer iterations than a quarter of the unknowns are not worth a start.
UNKNOWNS_PER_ITERATION = 4


def relax(reduction: Reduction, costs: Costs | None, clock: Clock) -> Reduction:
    """Refute the formula if a count does. Where bounds are allowed, bound the input's `costs`."""
    if reduction.settled or "counting" not in reduction.allowed or clock.expired():
        return reduction
    formula, costs = reduction.formula, costs if "bounds" in reduction.allowed else None
    with clock.phase("count"):
        rule = budgets.INEQUALITIES if costs is None else budgets.INEQUALITIES_FOR_BOUNDS
        quotient = Quotient(formula, costs is not None, rule.of(formula, clock))
        if not (found := _argument(quotient, reduction, clock)):
            return reduction
        from symbreak.problem.programme import least_cost

        least = least_cost(*found)
    if least == math.inf:
        reason = _reason(quotient, formula, *found) if reduction.proving else None
        return reduction._replace(refuted=True).after(Counted(None, reason))
    if costs is None or not quotient.has_costs or least == -math.inf:
        return reduction
    bound = int(least) + quotient.constant() + formula.constant_cost()
    return reduction.after(Counted(-bound if costs.maximise else bound))


def _argument(quotient: Quotient, reduction: Reduction, clock: Clock) -> "tuple[Programme, Argument] | None":
    if not quotient.unknowns and not quotient.rows():
        return None
    formula = reduction.formula
    is_small = quotient.unknowns <= EXACT_UNKNOWNS and quotient.nonzeros <= EXACT_NONZEROS
    work = HIGHS_WORK_FOR_BOUNDS if quotient.has_costs else HIGHS_WORK
    if not is_small:
        if work * UNKNOWNS_PER_ITERATION < quotient.unknowns * quotient.nonzeros:
            return None
        # Loading HiGHS takes as long as most runs do, so a cheap look comes first.
        if not quotient.has_costs and quotient.seems_feasible(budgets.PROJECTIONS.of(formula, clock)):
            return None
    from symbreak.problem.programme import Argument, Programme

    programme = Programme(list(map(len, quotient.cells())), quotient.rows(), quotient.costs())
    if is_small:
        from symbreak.prepare.bounds.exact import argue

        rule = budgets.PIVOTING_FOR_BOUNDS if quotient.has_costs else budgets.PIVOTING
        return programme, argue(programme, rule.of(formula, clock))
    from symbreak.prepare.bounds.highs import suggest

    tree = suggest(programme, work, clock.remaining())
    return None if tree is None else (programme, Argument([], tree))


def _reason(quotient: Quotient, formula: Formula, programme: "Programme", argument: "Argument") -> "CountingReason":
    from symbreak.problem.programme import CountingReason, Inequality, leaves

    def inequality(index: int) -> Inequality:
        terms, bound, origin = quotient.inequality(index)
        terms = [(weight, formula.dimacs(literal)) for weight, literal in terms]
        return Inequality(terms, bound, origin == 1, (inequality(index - 1), origin) if origin > 1 else None)

    used = [cut.multipliers for cut in argument.cuts] + [leaf.multipliers for leaf, _ in leaves(argument.tree, {})]
    origins = {row: quotient.origin(row) for row in set().union(*used) if row < len(programme.rows)}
    spelt_out = {row: ([list(map(inequality, each)) for each in groups], by) for row, (groups, by) in origins.items()}
    return CountingReason(programme, argument, list(map(formula.in_dimacs, quotient.cells())), spelt_out)
