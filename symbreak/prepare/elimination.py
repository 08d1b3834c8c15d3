"""Settles a system of parities by Gaussian elimination, which resolution cannot imitate in few steps."""

from symbreak.base.clock import Clock
from symbreak.native.symmetry import Inferences, costs_of, solve_parities, with_parities
from symbreak.prepare.simplify import Reduction
from symbreak.problem import budgets
from symbreak.problem.literals import variable
from symbreak.problem.steps import Fixed

#: Parities that are spelt out are solved if their clauses are this share of the formula.
LEAST_SHARE = 0.5


def eliminate(reduction: Reduction, clock: Clock) -> Reduction:
    """Refute the formula if its parities contradict each other, or without costs fix their solution if that is a model.

    Otherwise `reduction` itself is returned.
    """
    formula = reduction.formula
    if reduction.settled or "elimination" not in reduction.allowed:
        return reduction
    # Units that have not been propagated into the formula might contradict its model.
    if any(formula.occurs(variable(literal)) for literal in reduction.fixed):
        return reduction
    with clock.phase("eliminate"):
        system = with_parities(formula, LEAST_SHARE, 0) or formula
        solution = solve_parities(system, budgets.ELIMINATION.of(system, clock)) if system.has_parities() else None
        if solution is None:
            return reduction
        if not solution:
            return reduction._replace(refuted=True).after(Fixed("elimination", 1, [], True, Inferences()))
        has_costs = any(clause for _, clause in costs_of(formula).terms())
        if has_costs or (assignment := reduction.assignment()).refuted or not assignment.assume_all(solution):
            return reduction
        return reduction.reduced(assignment, "elimination", len(assignment.trail))
