"""Looks for a model that some symmetry takes to itself (Kramer and Mesner).

Extremal graphs, codes and designs often have one. Asking for it leaves a variable for each cycle, which is a far
smaller search. It can only find models: a failure says nothing of the problem.
"""

import heapq
from collections.abc import Iterator, Sequence
from functools import reduce
from random import Random

from symbreak.groups.leader_test import Ranking
from symbreak.groups.subgroup import Subgroup
from symbreak.native.problems import Cnf
from symbreak.native.symmetry import Permutation
from symbreak.problem.literals import negation, variable
from symbreak.sat.oracle import SHORT_CALL_SOLVER, Numbering, Oracle, Steps

#: How many permutations are drawn, and the highest order that is aimed at.
_DRAWS = 400
_HIGHEST_ORDER = 32
#: A permutation must leave at most this share of the variables free.
_MOST_FREE = 0.6
#: The conflicts of a permutation's first turn. Each later turn has twice as many.
_FIRST_TURN = 100
#: What it costs to load a literal, or to draw the image of one, in propagations.
_START_WORK = 10


class InvariantSearch:
    """Tries cyclic subgroups in turns, and gives most to those that leave the fewest variables."""

    def __init__(self, ranking: Ranking, parts: Sequence[Cnf], variables: int) -> None:
        """`parts` are the problem without predicates, which would forbid most of these models."""
        self._ranking, self._parts, self._variables = ranking, parts, variables
        # Starting is paid for in advance, so that easy problems never do.
        self._work = _START_WORK * (sum(part.literal_count for part in parts) + _DRAWS * ranking.moved // 2)
        self._steps = self._run()

    def search(self, work: int) -> list[int] | None:
        """Go on until about so much work is done in all, as `Oracle.work` counts it. Returns any model found."""
        while self._work < work:
            try:
                next(self._steps)
            except StopIteration as end:
                model: list[int] | None = end.value
                return model
        return None

    def _run(self) -> Steps[list[int] | None]:
        candidates = _candidates(Subgroup().extended(self._ranking.generators), self._ranking.moved // 2)
        if not candidates:
            return None
        start, oracle = self._work, Oracle(SHORT_CALL_SOLVER, Numbering(self._parts, self._ranking.literals))
        selectors = oracle.encoder.fresh(len(candidates))
        turns = sorted((free * free, _FIRST_TURN, number) for number, (free, _) in enumerate(candidates))
        while turns:
            rank, conflicts, number = heapq.heappop(turns)
            if conflicts == _FIRST_TURN:
                self._add_invariance(oracle, candidates[number][1], selectors[number])
            if answer := oracle.attempt([selectors[number]], conflicts):
                return oracle.outer_model(self._variables)
            if answer is None:
                heapq.heappush(turns, (2 * rank, 2 * conflicts, number))
            else:
                oracle.add([-selectors[number]])
            self._work = start + oracle.work()
            yield
        return None

    def _add_invariance(self, oracle: Oracle, g: Permutation, selector: int) -> None:
        literals, inner = self._ranking.literals, oracle.numbering.inner
        for code, image in g.moves():
            oracle.add([-selector, -inner(literals[code]), inner(literals[image])])
            oracle.add([-selector, inner(literals[code]), -inner(literals[image])])


def _candidates(group: Subgroup, variables: int) -> list[tuple[int, Permutation]]:
    """Permutations of different cycle types, each after the number of variables that it leaves free."""
    found: dict[tuple[int, ...], tuple[int, Permutation]] = {}
    for g in _drawn(group):
        if (lengths := _cycle_lengths(g)) is not None:
            found.setdefault(lengths, (variables - len(g) + len(lengths), g))
    return [(free, g) for free, g in found.values() if free <= _MOST_FREE * variables]


def _drawn(group: Subgroup) -> Iterator[Permutation]:
    """Elements that act on all factors with cycles of about one length, and at times with some other generator."""
    random, factors = Random(0), [factor.swaps for factor in group.large_factors()]
    others = [*group.flips, *group.others, *(factor.swaps[0] for factor in group.factors if factor.degree == 2)]
    longest = min(_HIGHEST_ORDER, max((len(swaps) + 1 for swaps in factors), default=2))
    for _ in range(_DRAWS):
        order = round(2 * (longest / 2) ** random.random())
        parts = [swap for swaps in factors for swap in _in_cycles(swaps, order, random)]
        if others and (not factors or random.getrandbits(1)):
            parts += random.choices(others, k=random.randint(1, len(others)))
        yield reduce(Permutation.then, parts, Permutation([]))


def _in_cycles(swaps: Sequence[Permutation], order: int, random: Random) -> Iterator[Permutation]:
    """The swaps whose product has mostly cycles of this length, and others whose lengths divide it."""
    start, degree = 0, len(swaps) + 1
    whole = degree // order - random.choice((0, 0, 0, 1))
    while start < degree:
        divisors = [length for length in range(1, min(order, degree - start + 1)) if order % length == 0]
        length = order if start < whole * order else random.choices(divisors, weights=divisors)[0]
        yield from swaps[start : start + length - 1]
        start += length


def _cycle_lengths(g: Permutation) -> tuple[int, ...] | None:
    """The lengths of its cycles on variables, or None if one takes a literal to its negation."""
    images, lengths = dict(g.moves()), []
    while images:
        start, image = images.popitem()
        length = 1
        while variable(image) != variable(start):
            image = images.pop(image) if image in images else negation(images.pop(negation(image)))
            length += 1
        if image != start:
            return None
        lengths.append(length)
    return tuple(sorted(lengths))
