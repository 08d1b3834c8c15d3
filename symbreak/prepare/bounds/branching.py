"""Splits that tighten the bound of a linear programme, whoever solves that."""

import heapq
from itertools import count
from typing import Protocol

from symbreak.native.symmetry import Budget
from symbreak.problem.programme import Leaf, Split

MOST_SPLITS = 200


class Node(Protocol):
    """The linear programme under some cases, solved as far as the budget allowed."""

    def bound(self) -> float:
        """The least whole cost, which is infinite without a solution."""

    def leaf(self) -> Leaf:
        """The reason of that."""

    def fraction(self) -> tuple[int, int] | None:
        """An unknown to split on, and its value rounded down."""

    def under(self, unknown: int, most: int, is_high: bool) -> "Node":
        """The node on one side of a split."""


def branch(root: Node, budget: Budget) -> Leaf | Split:
    """Split the leaf with the least bound, the newest among equals, until there is nothing to split on."""
    children: dict[Node, tuple[int, int, Node, Node]] = {}
    numbers = count(0, -1)
    leaves = [(root.bound(), next(numbers), root)]
    while len(children) < MOST_SPLITS and not budget.exhausted():
        bound, _, node = heapq.heappop(leaves)
        if bound == float("inf") or (split := node.fraction()) is None:
            break
        low, high = node.under(*split, False), node.under(*split, True)
        children[node] = *split, low, high
        for side in low, high:
            heapq.heappush(leaves, (side.bound(), next(numbers), side))

    def tree(node: Node) -> Leaf | Split:
        if node not in children:
            return node.leaf()
        unknown, most, low, high = children[node]
        return Split(unknown, most, tree(low), tree(high))

    return tree(root)
