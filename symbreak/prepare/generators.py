"""Checks the permutations that a user gives."""

from collections.abc import Sequence
from typing import NamedTuple

from symbreak.base.child import in_child, silence
from symbreak.base.clock import Clock
from symbreak.detect import given
from symbreak.prepare.classes.action import Membership, action_of
from symbreak.problem.options import DEFAULT_TIME_LIMIT, Options, Permutation
from symbreak.problem.problem import Problem


class Rejection(NamedTuple):
    """A permutation that may not be used."""

    position: int
    #: False if it may keep the projected models all the same.
    is_certain: bool = True


def first_rejected(problem: Problem, generators: Sequence[Permutation], options: Options) -> Rejection | None:
    """The first that is no symmetry as written, nor of a projection's revealed group, nor proved to keep its models."""
    doubtful = list(given.non_symmetries(problem, generators))
    if not doubtful or options.projection is None:
        return Rejection(doubtful[0]) if doubtful else None
    clock = Clock()
    clock.limit(options.time_limit)
    action = action_of(problem, options._replace(symmetries="mixed", frozen=(), generators=None), clock)
    group = Membership(action)
    for position in (each for each in doubtful if generators[each] not in group):
        if not given.is_allowed(generators[position], Options(projection=options.projection)):
            return Rejection(position)

        def prove(_report: object, g: Permutation = generators[position]) -> bool | None:
            from symbreak.prepare.classes.images import Images
            from symbreak.prepare.classes.semantic import keeps_models

            silence()
            return keeps_models(Images(action.view, problem.costs), g, problem.variables)

        seconds = DEFAULT_TIME_LIMIT if clock.remaining() == float("inf") else clock.remaining()
        if not (verdict := in_child(prove, seconds, name="the check of a generator")):
            return Rejection(position, verdict is not None)
    return None
