"""The user's condition on leaders: its verdicts, the test of its promise, and the way of its exceptions."""

import pickle
import traceback
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from random import Random
from typing import Any

from symbreak.base import validation
from symbreak.errors import InputError
from symbreak.problem.options import Condition
from symbreak.problem.steps import OrderedGroup

#: An image is by a product of about so many generators for each that the group has.
_FACTORS_PER_GENERATOR = 4
_MOST_FACTORS = 100
#: So many of the first leaders with each verdict have an image tested, and then ever fewer.
_FIRST_TESTS = 8


class ConditionError(InputError):
    """The condition has raised an exception in a worker. The message has its traceback."""

    def __init__(self, message: str, pickled: bytes | None) -> None:
        super().__init__(message)
        self._pickled = pickled

    def __reduce__(self) -> tuple[Any, ...]:
        return ConditionError, (str(self), self._pickled)

    def original(self) -> BaseException | None:
        """A copy of the condition's exception, unless that cannot be pickled."""
        with suppress(Exception):
            error: BaseException = pickle.loads(self._pickled or b"")
            return error
        return None


@contextmanager
def own_exceptions() -> Iterator[None]:
    """Raise the condition's own exception in the place of a ConditionError, which becomes its cause."""
    try:
        yield
    except ConditionError as carried:
        if (original := carried.original()) is None:
            raise
        raise original from carried


class Asker:
    """Asks the condition about leaders, and about a few of their images."""

    def __init__(self, condition: Condition, group: OrderedGroup) -> None:
        self._condition, self._shown = condition, set(map(abs, group.order))
        self._generators = [g | {-v: -image for v, image in g.items()} for g in group.generators]
        self._random = Random(0)
        #: How many leaders were rejected, and how many accepted.
        self._verdicts = [0, 0]

    def clauses_against(self, leader: Sequence[int]) -> list[list[int]] | None:
        """None if the leader is accepted. Otherwise the condition's clauses, of which there may be none.

        Raises InputError if the condition breaks its contract, and ConditionError for its own exceptions.
        """
        model = sorted(leader, key=abs)
        clauses = self._ask(model)
        self._verdicts[clauses is None] += 1
        count = self._verdicts[clauses is None]
        is_tested = self._generators and (count <= _FIRST_TESTS or count.bit_count() == 1)
        if is_tested and (self._ask(image := self._image(model)) is None) != (clauses is None):
            accepted, rejected = (model, image) if clauses is None else (image, model)
            raise InputError(
                f"the condition is not invariant under the generators: it accepts {accepted} but rejects its image"
                f" {rejected}"
            )
        return clauses

    def _image(self, model: list[int]) -> list[int]:
        """An even and an odd number of factors are equally likely, so that the images do not keep to a subgroup."""
        most = min(_MOST_FACTORS, _FACTORS_PER_GENERATOR * len(self._generators))
        for g in self._random.choices(self._generators, k=most + self._random.getrandbits(1)):
            model = [g.get(literal, literal) for literal in model]
        return sorted(model, key=abs)

    def _ask(self, model: list[int]) -> list[list[int]] | None:
        carried = None
        try:
            verdict: Any = self._condition(model.copy())
            # NumPy's truth values are no `bool`. A generator runs the user's code only when it is read.
            if type(verdict).__name__ in ("bool", "bool_"):
                return None if verdict else []
            is_listed = isinstance(verdict, Iterable) and not isinstance(verdict, str | bytes | Mapping)
            given = [list(each) if isinstance(each, Iterable) else each for each in verdict] if is_listed else None
        except BaseException as error:
            carried = _carried(error)
        # Raised within the handler, it would have the user's exception as its context, which Dask tries to pickle.
        if carried is not None:
            raise carried
        if given is None or not all(isinstance(each, list) for each in given):
            raise InputError(f"the condition must return True, False or a list of clauses, not {verdict!r:.60}")
        return self._checked(given, set(model))

    def _checked(self, given: list[Any], true: set[int]) -> list[list[int]]:
        try:
            clauses = [validation.literals("a clause of the condition", each) for each in given]
        except TypeError as error:
            raise InputError(str(error)) from None
        if stray := next((x for clause in clauses for x in clause if abs(x) not in self._shown), None):
            raise InputError(f"a clause of the condition has the variable {abs(stray)}, which is not in the projection")
        if not any(map(true.isdisjoint, clauses)):
            raise InputError("the model violates none of the condition's clauses; return True to accept it")
        return clauses


def _carried(error: BaseException) -> ConditionError:
    pickled = None
    with suppress(Exception):
        pickled = pickle.dumps(error)
    return ConditionError(
        f"the condition has raised an exception:\n{''.join(traceback.format_exception(error))}", pickled
    )
