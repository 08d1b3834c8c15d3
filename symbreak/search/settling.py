"""Prepares a problem so that no solver is the worse for it: a search may decide the input on the way.

A run that stays within its allowance and has no group worth a search loads no code of any search.
"""

from collections.abc import Callable
from contextlib import ExitStack
from typing import TYPE_CHECKING

from symbreak.base.clock import Clock
from symbreak.prepare.breaking.leader_test import FEWEST_SEARCHED
from symbreak.prepare.prepared import Prepared
from symbreak.problem import budgets
from symbreak.problem.options import Goal, Options, Spread
from symbreak.problem.problem import Problem
from symbreak.problem.steps import Settled
from symbreak.problem.techniques import allowed

if TYPE_CHECKING:
    from symbreak.search.turns import Turns

#: A formula with more literals would take longer to load than to search. A small group gets a shorter search.
MOST_LITERALS = 600_000


class _DecidedError(Exception):
    """Ends the preparation from within a kernel."""

    def __init__(self, step: Settled) -> None:
        self.step = step


def in_turns(prepare: Callable[[], Prepared], problem: Problem, options: Options, clock: Clock) -> Prepared:
    """Call `prepare`. Past the allowance, a plain solver on the input gets as much work as the stages do."""
    if "settling" not in allowed(Goal(), options) or not problem.is_cnf():
        return prepare()
    ledger = clock.ledger
    turns: Turns | None = None

    def take_turn() -> None:
        nonlocal turns
        from symbreak.search.turns import Turns

        turns = turns or stack.enter_context(Turns(problem, clock))
        if (step := turns.take()) is not None:
            raise _DecidedError(step)
        ledger.due += turns.length

    # The graph has two ends of edges for each literal.
    before, ledger.due = ledger.due, ledger.work + budgets.ALLOWANCE.work(2 * problem.cnf.literal_count)
    ledger.on_due = take_turn
    try:
        with ExitStack() as stack:
            return prepare()
    except _DecidedError as decided:
        clock.shortened.clear()
        return Prepared().settled_by(decided.step, problem.variables)
    finally:
        ledger.due, ledger.on_due = before, None


def settle(problem: Problem, prepared: Prepared, options: Options, clock: Clock) -> Prepared:
    """Give the strategies that use the whole group a bounded share of work.

    A problem that a short plain search decides keeps its predicates, since any solver will do as well.
    """
    group = prepared.group or prepared.symmetries
    if "settling" not in allowed(Goal(), options) or not problem.is_cnf() or prepared.refuted or clock.expired():
        return prepared
    most_literals = MOST_LITERALS if prepared.group else MOST_LITERALS // 3
    if len(group.order) < FEWEST_SEARCHED or problem.cnf.literal_count > most_literals:
        return prepared
    from symbreak.base.pools import Workers
    from symbreak.search import portfolio
    from symbreak.search.coordinator import Coordinator
    from symbreak.search.work import Member

    with clock.phase("settle"), Workers() as workers:
        coordinator = Coordinator(problem, workers, Spread(), clock)
        for _ in coordinator.search(portfolio.for_settling(problem, prepared)):
            pass
        clock.charge(budgets.WORK_PER_PROPAGATION * coordinator.work)
    incumbent, answer = coordinator.incumbent, coordinator.incumbent.answer
    if not incumbent.is_decided or answer.winner in (None, "broken"):
        return prepared
    model = None if incumbent.model is None else [x for x in incumbent.model if abs(x) <= problem.variables]
    clock.shortened.clear()
    return prepared.settled_by(Settled(Member(answer.winner or "", answer.solver).name, model), problem.variables)
