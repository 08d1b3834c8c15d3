"""A problem as its projection shows it: the variables that take a search, the constants, and the unused ones."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from symbreak.base.clock import Clock
from symbreak.errors import InputError
from symbreak.native.symmetry import Assignment, Formula
from symbreak.prepare.reveal.stage import Scope, simplify_and_reveal
from symbreak.prepare.simplify import Reduction
from symbreak.problem.literals import variable
from symbreak.problem.options import Goal, Options
from symbreak.problem.problem import Problem

#: The most variables of a projection, so that a header's count cannot ask for numbers of any length.
MOST_SHOWN = 200_000


class View(NamedTuple):
    """A formula whose models, cut to the projection, are the problem's. The lists are in the user's numbers."""

    formula: Formula
    #: The variables of the projection that take a search.
    open: list[int]
    #: Its literals that hold in every model.
    constants: list[int]
    #: Its other variables, which nothing constrains.
    unused: list[int]
    #: How often each constraint was found behind an encoding.
    revealed: Mapping[str, int]


def shown_variables(problem: Problem, options: Options) -> list[int]:
    """The projection, ascending. Raises InputError if it is too large."""
    ranges = [(1, problem.variables)] if options.projection is None else options.projection
    if (count := sum(last - first + 1 for first, last in ranges)) > MOST_SHOWN:
        raise InputError(f"models of {count:,} variables are past the limit of {MOST_SHOWN:,}; project them onto fewer")
    return [v for first, last in ranges for v in range(first, last + 1)]


def view_of(problem: Problem, options: Options, clock: Clock) -> View:
    """Without a projection no variable is an auxiliary, so the formula stays as it is written."""
    shown = shown_variables(problem, options)
    start = Reduction.start(problem, Goal("count"), options, clock)
    formula = start.formula
    numbered = {variable(literal): v for v in shown if (literal := formula.literal(v)) >= 0}
    settled: Sequence[int] = []
    findings: Mapping[str, int] = {}
    if "revealing" in start.allowed:
        _, behind = simplify_and_reveal(start, clock, Scope(list(numbered)))
        if not behind.refuted:
            formula, settled, findings = behind.formula, behind.fixed, behind.findings
    elif not (assignment := Assignment(formula, False)).refuted:
        settled = assignment.trail
    constants = [formula.dimacs(literal) for literal in settled if variable(literal) in numbered]
    occurring = [v for v in numbered if formula.occurs(v)]
    if len(occurring) < formula.occurring:
        formula = formula.with_apart(occurring, False)
    open_variables = sorted({numbered[v] for v in occurring}.difference(map(abs, constants)))
    known = {*open_variables, *map(abs, constants)}
    return View(formula, open_variables, constants, [v for v in shown if v not in known], findings)
