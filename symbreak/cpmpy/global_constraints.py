"""The global constraints whose decompositions by CPMpy would hide a symmetry, on the values of their arguments."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import TYPE_CHECKING, Any

from cpmpy.expressions.utils import argval
from cpmpy.transformations.get_variables import get_variables

from symbreak.cpmpy.gates import FALSE, Gates
from symbreak.cpmpy.integers import Integer

if TYPE_CHECKING:
    from symbreak.cpmpy.translation import Translation

#: An automaton over variables with at most so many assignments becomes the table of its words.
MOST_WORDS = 256
#: A circuit is followed from every node up to the first size, and from one node up to the second.
LARGEST_SYMMETRIC_CIRCUIT = 16
LARGEST_CIRCUIT = 60

_Row = Mapping[int, int]


def by_value(rows: Iterable[_Row]) -> dict[int, list[int]]:
    """For each value, its literals in all rows."""
    columns: dict[int, list[int]] = {}
    for row in rows:
        for value, literal in row.items():
            columns.setdefault(value, []).append(literal)
    return columns


def require(translation: "Translation", constraint: Any, unless: Sequence[int]) -> bool:
    """Add a global constraint. Returns False if it is better made a literal of."""
    gates, name = translation.gates, constraint.name
    if name == "alldifferent" and (rows := translation.values(constraint.args)):
        _differ(gates, rows, unless)
    elif name == "circuit" and not unless and 1 < len(constraint.args) <= LARGEST_CIRCUIT:
        if (rows := translation.values(constraint.args)) is None:
            return False
        _close_circuit(gates, rows)
    elif name == "table" and (rows := translation.values(constraint.args[0])):
        _support(gates, rows, constraint.args[1], unless)
    elif name in ("alldifferent", "allequal", "table", "indomain", "xor", "not") or _is_short_automaton(constraint):
        return False
    else:
        for each in translation.decomposed(constraint):
            translation.require(each, unless)
    return True


def truth(translation: "Translation", constraint: Any) -> int | None:
    """The literal that holds exactly if a global constraint does, or None if it must be decomposed."""
    gates, name, arguments = translation.gates, constraint.name, constraint.args
    if name == "alldifferent" and (rows := translation.values(arguments)):
        return gates.all_of([gates.is_at_least([(-1, x) for x in each], -1) for each in by_value(rows).values()])
    if name == "allequal" and (rows := translation.values(arguments)):
        return gates.any_of([gates.all_of(each) for each in by_value(rows).values() if len(each) == len(rows)])
    if name == "indomain" and (rows := translation.values(arguments[:1])):
        return gates.any_of([rows[0].get(int(value), FALSE) for value in arguments[1]])
    if name == "table" and (rows := translation.values(arguments[0])):
        return gates.any_of(_tuples(gates, rows, arguments[1]))
    if _is_short_automaton(constraint):
        variables = get_variables(constraint)
        rows = translation.values(variables)
        return None if rows is None else gates.any_of(_tuples(gates, rows, _words(constraint, variables)))
    return None


def _differ(gates: Gates, rows: Sequence[_Row], unless: Sequence[int]) -> None:
    """With as many values as rows, each value is taken. That follows, but only by a pigeonhole argument."""
    columns = by_value(rows)
    for literals in columns.values():
        gates.at_most_one(literals, unless)
        if len(columns) == len(rows):
            gates.clause([*unless, *literals])


def _close_circuit(gates: Gates, rows: Sequence[_Row]) -> None:
    """The successors are a permutation, and no short walk returns. Some cycle of several has at most half the nodes."""
    count = len(rows)
    for node, row in enumerate(rows):
        gates.at_least([(-1, x) for value, x in row.items() if value == node or not 0 <= value < count], 0)
    _differ(gates, rows := [{node: row.get(node, FALSE) for node in range(count)} for row in rows], ())
    is_symmetric = count <= LARGEST_SYMMETRIC_CIRCUIT
    for start in range(count if is_symmetric else 1):
        here = rows[start]
        for _ in range((count // 2 if is_symmetric else count - 1) - 1):
            after = Integer.among(gates, set(range(count)) - {start}).values
            for (node, there), successor in product(here.items(), range(count)):
                gates.clause([-there, -rows[node][successor], after.get(successor, FALSE)])
            here = after


def _tuples(gates: Gates, rows: Sequence[_Row], table: Iterable[Iterable[Any]]) -> list[int]:
    return [gates.all_of([row.get(int(value), FALSE) for row, value in zip(rows, each, strict=True)]) for each in table]


def _support(gates: Gates, rows: Sequence[_Row], table: Any, unless: Sequence[int]) -> None:
    """Each value needs a tuple that has it."""
    tuples = _tuples(gates, rows, table)
    for place, row in enumerate(rows):
        having = by_value({int(each[place]): gate} for each, gate in zip(table, tuples, strict=True))
        for value, literal in row.items():
            gates.clause([*unless, -literal, *having.get(value, ())])


def _is_short_automaton(constraint: Any) -> bool:
    if constraint.name not in ("regular", "mdd"):
        return False
    return math.prod(int(each.ub - each.lb + 1) for each in get_variables(constraint)) <= MOST_WORDS


def _words(constraint: Any, variables: Sequence[Any]) -> list[tuple[int, ...]]:
    """The assignments that satisfy it. The variables keep their values."""
    saved, words = [each._value for each in variables], []
    try:
        for word in product(*(range(each.lb, each.ub + 1) for each in variables)):
            for variable, value in zip(variables, word, strict=True):
                variable._value = bool(value) if variable.is_bool() else value
            if argval(constraint):
                words.append(word)
    finally:
        for variable, value in zip(variables, saved, strict=True):
            variable._value = value
    return words
