"""Sums as clauses, each clause with its derivation."""

import math
from bisect import bisect_right, insort
from collections import defaultdict, deque
from itertools import accumulate, combinations, product
from typing import NamedTuple

from symbreak.native.problems import Cnf
from symbreak.proofs.veripb.writer import Sum, Writer, clause
from symbreak.sat.encoding import counter

#: A diagram's proof has a term for each node and each literal below it. Past so many, adders are used.
MOST_DIAGRAM_TERMS = 3_000_000
#: The most literals of an at-most-one that is written as pairs.
_PAIRS = 8


class Node(NamedTuple):
    """A variable that is true exactly if some last terms reach a bound, with the labels of the two directions."""

    variable: int
    implies: str
    follows: str


def encode(writer: Writer, label: str, constraint: Sum) -> list[list[int]]:
    """Clauses that have the models of the sum with this label. They follow the order of its terms."""
    terms = constraint.terms
    if constraint.is_clause:
        clauses = [[literal for _, literal in terms]]
    elif constraint.total == len(terms) == constraint.bound + 1 <= _PAIRS:
        clauses = [[a, b] for (_, a), (_, b) in combinations(terms, 2)]
    elif constraint.total == len(terms) and _is_small_count(len(terms), constraint.bound):
        most = len(terms) - constraint.bound
        counted = derive_counter(writer, label, [-literal for _, literal in terms], most, writer.top)[0]
        writer.top = max(writer.top, counted.variables)
        return counted.clauses()
    elif (found := diagram(writer, constraint)) is None:
        clauses = _adders(writer, label, constraint)
    else:
        root, derived = found
        writer.rup(clause([root.variable]), writer.pol(label, root.follows, "+"))
        return [*derived, [root.variable]]
    for each in clauses:
        writer.rup(clause(each))
    return clauses


def _is_small_count(size: int, least: int) -> bool:
    return 0 < least < size and least * (size - least) * size <= 2 * MOST_DIAGRAM_TERMS


def derive_counter(writer: Writer, label: str, literals: list[int], most: int, top: int) -> tuple[Cnf, list[str]]:
    """The encoder's sequential counter with variables after `top`, and the labels of its clauses.

    The sum with this label says that at most so many of the literals are true. Each cell of the counter is defined as
    saying that some number of the first literals are, so a clause follows from the sum of two definitions.
    """
    size, pattern = len(literals), counter(len(literals), most)
    reached: dict[int, int] = {}
    cells: dict[int, Node] = {}
    rows = [(min(row) if min(row) < -size else 0, max(row) if max(row) > size else 0, row) for row in pattern.clauses()]
    with writer.scratch():
        for below, head, row in rows:
            if head and (inputs := [-each for each in row if abs(each) <= size]):
                reached[head] = reached.get(-below, 0) + 1
                meaning = Sum([(1, each) for each in literals[: inputs[0]]], reached[head])
                cells[head] = Node(*writer.define(meaning, top + head - size))
        ends = ((cells[head].follows if head else label, below) for below, head, _ in rows)
        reasons = [writer.pol(cells[-below].implies, end, "+") if below else end for end, below in ends]
        clauses = pattern.renamed(literals, top)
        with writer.lasting():
            return clauses, [writer.rup(clause(each), by) for each, by in zip(clauses.clauses(), reasons, strict=True)]


def diagram(writer: Writer, constraint: Sum) -> tuple[Node, list[list[int]]] | None:
    """The root of a decision diagram in the order of the terms, and the clauses by which that implies the sum.

    The sum must be neither trivial nor contradictory. None if the diagram is too large.
    """
    if (shape := _shape(constraint)) is None:
        return None
    terms, nodes, clauses = constraint.terms, {}, []
    largest = constraint.total + 1
    for (place, least), (high, low) in shape.items():
        node = nodes[place, least] = Node(*writer.define(Sum(terms[place:], least)))
        literal = terms[place][1]
        for child, besides in (high, []), (low, [literal]):
            if child is True:
                continue
            weakened = "" if besides else f"{writer.literals[abs(literal)]} w"
            if child is False:
                writer.rup(clause(row := [-node.variable, *besides]), node.implies)
            else:
                row = [-node.variable, nodes[place + 1, child].variable, *besides]
                writer.pol(node.implies, nodes[place + 1, child].follows, "+", weakened, largest, "d")
            clauses.append(row)
    # The long definitions would slow down all later propagation.
    writer.delete(label for each in nodes.values() if each is not node for label in (each.implies, each.follows))
    return node, clauses


def _shape(constraint: Sum) -> dict[tuple[int, int], tuple[int | bool, int | bool]] | None:
    """The nodes, children first, each by its place and the least bound with its models (Abío and others)."""
    weights = [weight for weight, _ in constraint.terms]
    rests = [*accumulate(reversed(weights), initial=0)][::-1]
    intervals: list[list[tuple[int, int]]] = [[] for _ in rests]
    shape: dict[tuple[int, int], tuple[int | bool, int | bool]] = {}

    def known(place: int, bound: int) -> tuple[float, float, int | bool] | None:
        if bound <= 0 or bound > rests[place]:
            return (-math.inf, 0, True) if bound <= 0 else (rests[place] + 1, math.inf, False)
        index = bisect_right(intervals[place], bound, key=lambda interval: interval[0]) - 1
        least, most = intervals[place][index] if index >= 0 else (0, 0)
        return (least, most, least) if bound <= most else None

    stack, size = [(0, constraint.bound)], 0
    while stack:
        place, bound = stack[-1]
        weight = weights[place]
        if (high := known(place + 1, bound - weight)) is None:
            stack.append((place + 1, bound - weight))
        elif (low := known(place + 1, bound)) is None:
            stack.append((place + 1, bound))
        elif (size := size + len(weights) - place) > MOST_DIAGRAM_TERMS:
            return None
        else:
            least = low[0] if high[2] is True else max(high[0] + weight, low[0])
            most = high[1] + weight if low[2] is False else min(high[1] + weight, low[1])
            insort(intervals[place], (int(least), int(most)))
            shape[place, int(least)] = high[2], low[2]
            stack.pop()
    return shape


def _adders(writer: Writer, label: str, constraint: Sum) -> list[list[int]]:
    """Full adders sum up the weights in binary. The clauses are returned for the caller to derive."""
    columns: defaultdict[int, deque[int]] = defaultdict(deque)
    for weight, literal in constraint.terms:
        for place in (place for place in range(weight.bit_length()) if weight >> place & 1):
            columns[place].append(literal)
    clauses, parts, place = [], [(1, label)], 0
    while place <= max(columns):
        column = columns[place]
        while len(column) > 1:
            inputs = [column.popleft() for _ in range(min(3, len(column)))]
            ones = [(1, each) for each in inputs]
            carry, _, carries = writer.define(Sum(ones, 2))
            digit, _, counts = writer.define(Sum([*ones, (2, -carry)], 3))
            # Twice the carry and the digit are at least the inputs.
            parts.append((1 << place, writer.pol(carries, 2, "*", counts, "+", 3, "d")))
            column.append(digit)
            columns[place + 1].append(carry)
            for signs in product((1, -1), repeat=len(inputs)):
                falsified, true = [-sign * each for sign, each in zip(signs, inputs, strict=True)], signs.count(1)
                clauses += [[*falsified, carry if true > 1 else -carry], [*falsified, digit if true % 2 else -digit]]
        place += 1
    writer.pol(writer.added(parts))
    digits, bound = {place: column[0] for place, column in columns.items() if column}, constraint.bound
    for place in (place for place in range(bound.bit_length()) if bound >> place & 1):
        clauses.append([each for at, each in digits.items() if at == place or (at > place and not bound >> at & 1)])
    return clauses
