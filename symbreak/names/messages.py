"""Descriptions and explanations, made in a child process so that they keep to a time limit. No answer needs them."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from symbreak.base.child import in_child
from symbreak.base.failures import warn_of
from symbreak.errors import InputError
from symbreak.names.description import Describer, Description, on_own_variables, why_not
from symbreak.names.parsing import Names
from symbreak.prepare.generators import Rejection
from symbreak.problem.options import Options, Permutation
from symbreak.problem.problem import Problem

_T = TypeVar("_T")
_SECONDS_TO_EXPLAIN = 10


def describe(
    problem: Problem, options: Options, names: Names, seconds: float, *, near_misses: bool
) -> Description | None:
    """None if there are too many variables, or if it takes longer. Raises ChildProcessError if the work fails."""

    def work() -> Description | None:
        own = on_own_variables(problem, options._replace(time_limit=seconds), names)
        return None if own is None else Describer(problem, own, names).description(near_misses=near_misses)

    return _within(seconds, work)


def refusal(
    problem: Problem, options: Options, names: Names, generators: Sequence[Permutation], rejection: Rejection
) -> str:
    """The words that follow "this permutation"."""
    verdict = "is not a symmetry of the formula"
    if not rejection.is_certain:
        verdict += ", and whether it keeps the projected models could not be decided"
    reason = None
    try:
        reason = _within(_SECONDS_TO_EXPLAIN, lambda: why_not(problem, options, names, generators[rejection.position]))
    except ChildProcessError as error:
        warn_of(str(error))
    return verdict if reason is None else f"{verdict}: {reason}"


def _within(seconds: float, work: Callable[[], _T]) -> _T | None:
    try:
        return in_child(lambda _: work(), seconds, name="the description")
    except InputError:  # The exact group was not found in time.
        return None
