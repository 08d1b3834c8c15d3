"""The public functions that speak of variables by their names."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from symbreak.api.arguments import checked_query
from symbreak.base.validation import listed
from symbreak.errors import InputError
from symbreak.names.description import MOST_VARIABLES, Description, on_own_variables
from symbreak.names.indices import symmetries_of_sorts
from symbreak.names.messages import describe
from symbreak.names.parsing import from_python
from symbreak.problem.options import DEFAULT_TIME_LIMIT

if TYPE_CHECKING:
    from symbreak.api.functions import Formula


def index_symmetries(
    names: Any,
    sorts: Mapping[str, Sequence[str | None]],
    *,
    signed: Iterable[str] = (),
    fixed: Mapping[str, Iterable[Hashable]] | None = None,
) -> list[dict[int, int]]:
    """Generators of the group that permutes each sort of index, in all the words that have it.

    `names` is an `IDPool` or a dict. `sorts` gives a sort for each index of a word, or None for one that stays.
    Indices that always ascend, or always descend, stand for an unordered pair or triple. In the `signed` words, such as
    `beats[a,b]` with a < b, to exchange two of those is to negate the variable. `fixed` has a sort's indices that stay.

    >>> index_symmetries({("e", 0, 1): 1, ("e", 0, 2): 2, ("e", 1, 2): 3}, {"e": ("vertex", "vertex")})
    [{2: 3, 3: 2}, {1: 2, 2: 1}]
    """
    if not isinstance(sorts, Mapping) or any(
        isinstance(each, str) or not isinstance(each, Sequence) for each in sorts.values()
    ):
        raise TypeError('sorts must map each word to a tuple of sorts, as in {"edge": ("vertex", "vertex")}')
    if not isinstance(fixed, Mapping | None):
        raise TypeError('fixed must map sorts to their indices that stay, as in {"element": [0]}')
    staying = {sort: listed(f"fixed[{sort!r}]", indices, "indices") for sort, indices in (fixed or {}).items()}
    return symmetries_of_sorts(from_python(names), sorts, listed("signed", signed, "words"), staying)


def describe_symmetries(
    formula: Formula, names: Any, *, project: Iterable[int] | None = None, time_limit: float | None = DEFAULT_TIME_LIMIT
) -> Description:
    """Say in the names of an `IDPool` or a dict what the formula's group does, and what it nearly does.

    The group is that on `project`, or else on the named variables that are no gates, with encodings revealed.
    Raises TimeoutError after `time_limit` seconds.

    >>> describe_symmetries([[1, 2, 3]], {"x[0]": 1, "x[1]": 2, "x[2]": 3})
    Description(facts=['in x[*], 0 to 2 are interchangeable'], order='3!', near_misses=[])
    """
    known, query = from_python(names), checked_query("group", formula=formula, project=project, time_limit=time_limit)
    problem, options = query.problem, query.options
    if (own := on_own_variables(problem, options, known)) is None:
        raise InputError(
            f"a description takes from 1 to {MOST_VARIABLES:,} named variables that occur and are no gates"
        )
    if (description := describe(problem, own, known, options.time_limit, near_misses=True)) is None:
        raise TimeoutError("the time limit came before the exact group was known")
    return description
