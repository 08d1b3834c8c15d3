"""Checks that turn what callers pass into the plain values that the pipeline trusts."""

import operator
from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any, get_args

from symbreak.errors import InputError
from symbreak.native.problems import MAX_VARIABLE

#: These types can be iterated over, but what that gives is not what their owner means by a list.
NO_LISTS = (str, bytes, bytearray, Mapping)


def check_choice(name: str, value: object, choices: object) -> None:
    """Require one of the strings of the `Literal` type `choices`."""
    if value not in get_args(choices):
        raise InputError(f"{name} must be one of {', '.join(map(repr, get_args(choices)))}, not {value!r}")


def integer(name: str, value: Any, least: int) -> int:
    """An int from `least` to the highest variable number. NumPy's integers count; bools and floats do not."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}")
    number = operator.index(value)
    if not least <= number <= MAX_VARIABLE:
        raise InputError(f"{name} must be from {least} to {MAX_VARIABLE}, not {number}")
    return number


def seconds(value: object) -> float:
    """A time limit, where None is no limit."""
    if value is None:
        return float("inf")
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"time_limit must be a number of seconds or None, not {type(value).__name__}")
    if not float(value) >= 0:
        raise InputError(f"time_limit must be zero or more, not {value}")
    return float(value)


def listed(name: str, given: Any, items: str) -> list[Any]:
    """The items of an iterable. Text and mappings are refused, since their bytes or keys would pass for the items."""
    if type(given) is not list and (isinstance(given, NO_LISTS) or not isinstance(given, Iterable)):
        raise TypeError(f"{name} must be an iterable of {items}, not {type(given).__name__}")
    return list(given)


def literals(name: str, given: Iterable[int], variables: int = MAX_VARIABLE) -> list[int]:
    """Literals of the variables from 1 to `variables`, as ints."""
    checked = listed(name, given, "literals")
    for each in checked:
        if type(each) is not int:
            return literals(name, [integer(f"a literal of {name}", x, -MAX_VARIABLE) for x in checked], variables)
        if not 0 < abs(each) <= variables:
            raise InputError(f"{name} has the literal {each}, but the variables are 1 to {variables:,}")
    return checked


def ranges_of(name: str, given: Iterable[int]) -> list[tuple[int, int]]:
    """Variables as sorted, disjoint, inclusive ranges."""
    variables = (integer(f"a {name} variable", variable, 1) for variable in listed(name, given, "variables"))
    return merged((variable, variable) for variable in variables)


def within(ranges: Sequence[tuple[int, int]], first: int, last: int = 0) -> bool:
    """Whether one of some sorted, disjoint, inclusive ranges holds the variable `first`, and all up to `last`."""
    after = bisect_left(ranges, (first + 1,))
    return after > 0 and max(first, last) <= ranges[after - 1][1]


def parse_ranges(text: str) -> list[tuple[int, int]]:
    """The sorted, disjoint, inclusive ranges of a list such as `1-10,15`."""
    ranges = []
    for item in text.replace(",", " ").split():
        ends = item.split("-")
        if len(ends) > 2 or not all(end.isascii() and end.isdigit() and len(end) < 20 for end in ends):
            raise InputError(f"{item!r} is neither a variable nor a range; write them as in 1-10,15")
        first, last = integer("a variable", int(ends[0]), 1), integer("a variable", int(ends[-1]), 1)
        if first > last:
            raise InputError(f"the range {item} runs backwards")
        ranges.append((first, last))
    return merged(ranges)


def merged(ranges: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    """Inclusive ranges, sorted and made disjoint."""
    result: list[tuple[int, int]] = []
    for first, last in sorted(ranges):
        if result and first <= result[-1][1] + 1:
            result[-1] = result[-1][0], max(result[-1][1], last)
        else:
            result.append((first, last))
    return result


def permutation(name: str, mapping: Mapping[int, int], variables: int) -> dict[int, int]:
    """A permutation of the literals of 1 to `variables`, without its fixed points. Keys may be negative."""
    if not isinstance(mapping, Mapping):
        raise TypeError(f"{name} must be a dict from variables to literals, not {type(mapping).__name__}")
    images: dict[int, int] = {}
    for pair in mapping.items():
        literal, image = (integer(f"a literal of {name}", each, -MAX_VARIABLE) for each in pair)
        for variable in (abs(literal), abs(image)):
            if not 1 <= variable <= variables:
                raise InputError(f"{name} names {variable}, but the formula's variables are 1 to {variables}")
        positive_image = image if literal > 0 else -image
        if images.setdefault(abs(literal), positive_image) != positive_image:
            raise InputError(f"{name} takes {literal} to {image}, but not {-literal} to {-image}")
    if missed := images.keys() - map(abs, images.values()):
        raise InputError(f"{name} is not a permutation: nothing goes to variable {min(missed)}")
    return {variable: image for variable, image in images.items() if image != variable}
