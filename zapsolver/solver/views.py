"""Ways to read a formula, and the choice of the one whose groups promise most."""

from collections.abc import Callable, Iterator, Sequence
from itertools import tee
from typing import NamedTuple

from symbreak.base.clock import Clock
from symbreak.frontend import (
    KEEPING_MODELS,
    Formula,
    Options,
    Reduction,
    Revealed,
    Scope,
    Search,
    Subgroup,
    are_local,
    budgets,
    findings,
    reveal_models,
    split_strays,
    with_parities,
)
from zapsolver.solver.rows import LEAST_OVERLAP, Rows, rows_of
from zapsolver.solver.settings import Settings

#: With so many local flips the solver uses only those, and an engine can take exponential time over the rest.
_MANY_FLIPS = 32
#: Shares of a formula. Spelt-out parities with less are left alone, and with more nothing else has a group of use.
_FEW_PARITIES, _MOSTLY_PARITIES = 0.1, 0.75
#: A view other than the written one must have large factors that move this share of its variables,
_LEAST_MOVED = 0.25
#: or must leave at most this share of them.
_MOST_LEFT = 0.5


class View(NamedTuple):
    """Clauses and constraints that have the models of a formula, without any auxiliaries that were revealed."""

    #: All the constraints, and the clauses that are no strays.
    part: Formula
    rows: Rows
    #: Symmetries of the part.
    group: Subgroup = Subgroup()
    strays: Formula | None = None
    #: How often each constraint was found behind an encoding.
    revealed: dict[str, int] | None = None
    #: The steps of revealing.
    steps: Sequence[Revealed] = ()

    def is_mostly_parities(self) -> bool:
        """Whether parities have nearly all edges of the part's graph."""
        return 4 * sum(map(len, self.rows.parities)) > _MOSTLY_PARITIES * (self.part.size - self.part.vertices)

    def occurs(self, variable: int) -> bool:
        """Whether the part or a stray has the variable."""
        return self.part.occurs(variable) or (self.strays is not None and self.strays.occurs(variable))


def best_view(
    written: View, options: Options, clock: Clock, settings: Settings, admits: Callable[[Rows], bool]
) -> View:
    """The first view that promises something, or else the formula as it stands, with its group.

    Revealed constraints are used only if `admits` says so.
    """
    for view in _views(written, clock, settings, admits):
        if view.is_mostly_parities():
            return view
        stages = Search(view.part, options.engine, clock)
        if view.strays is None and (not view.revealed or view.part.occurring <= _MOST_LEFT * written.part.occurring):
            break
        moved = {v for factor in stages.structures().large_factors() for v in factor.support()}
        if len(moved) >= _LEAST_MOVED * view.part.occurring or _has_many_flips(stages):
            break
    return view._replace(group=_group_of(stages))


def _group_of(stages: Search) -> Subgroup:
    """As much of a formula's group as the solver can use."""
    return stages.structures() if _has_many_flips(stages) else stages.group()


def _has_many_flips(stages: Search) -> bool:
    return len(stages.flips) >= _MANY_FLIPS and are_local(stages.flips)


def _views(written: View, clock: Clock, settings: Settings, admits: Callable[[Rows], bool]) -> Iterator[View]:
    """With and without revealing, and each of those with and without setting strays aside."""
    ahead, of_written = tee(_splits(written, clock, settings))
    if settings.revealing:
        behind = reveal_models(Reduction(written.part, KEEPING_MODELS), clock, Scope(overdraft=budgets.SMALL_OVERDRAFT))
        formula, found = behind.formula, dict(behind.findings)
        if found and admits(rows := rows_of(formula)):
            steps = [step for step in behind.steps if isinstance(step, Revealed)]
            # Stray units, once they have been propagated, could no longer be set aside.
            only_tidied = set(found) == {findings.REDUNDANT}
            first = next(ahead)
            # Revealing would merge parities into so few that their strays outweigh them.
            if first.is_mostly_parities() or (only_tidied and first.strays is not None):
                yield first
            yield from _splits(View(formula, rows, revealed=found, steps=steps), clock, settings)
    yield from of_written


def _splits(view: View, clock: Clock, settings: Settings) -> Iterator[View]:
    with clock.phase("reveal"):
        if settings.parities and (shorter := with_parities(view.part, _FEW_PARITIES, LEAST_OVERLAP)) is not None:
            view = view._replace(part=shorter, rows=rows_of(shorter))
    if settings.strays and not view.is_mostly_parities() and (split := split_strays(view.part, clock)) is not None:
        yield view._replace(part=split[0], strays=split[1])
    yield view
