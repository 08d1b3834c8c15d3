"""Looks for a model that some symmetry takes to itself (Kramer and Mesner).

Extremal graphs, codes and designs often have one. Asking for it leaves a variable for each cycle, which is a far
smaller search. It can only find models: a failure says nothing of the problem.
"""

import heapq
from collections.abc import Iterator, Sequence
from functools import reduce
from random import Random

from symbreak.groups.subgroup import Subgroup
from symbreak.native.symmetry import Permutation
from symbreak.problem.literals import negation, variable
from symbreak.sat.oracle import SHORT_CALL_SOLVER, Oracle, Steps
from symbreak.search.formulation import Formulation
from symbreak.search.strategies.stepwise import Stepwise
from symbreak.search.work import Batch, Job, Report, Result

#: The highest order that a drawn permutation is meant to have.
_HIGHEST_ORDER = 32
#: A permutation must leave at most this share of the variables free.
_MOST_FREE = 0.6
#: The conflicts of a permutation's first turn. Each later turn has twice as many.
_FIRST_TURN = 100


class SymmetricSearch(Stepwise):
    """Tries cyclic subgroups in turns, and gives most to those that leave the fewest variables."""

    def __init__(self, job: Job, draws: int) -> None:
        """So many permutations are drawn from the job's group."""
        self._formulation = formulation = Formulation(job)
        group = Subgroup().extended(list(map(formulation.test.coded, job.group.generators)))
        self._candidates = _candidates(group, formulation.test.moved // 2, draws)
        self._oracle = Oracle(SHORT_CALL_SOLVER, formulation.numbering) if self._candidates else None

    def work(self) -> int:
        """The solver's work."""
        return self._oracle.work() if self._oracle else 0

    def _run(self, batch: Batch, report: Report) -> Steps[bool]:
        if (oracle := self._oracle) is None:
            return False
        candidates, formulation = self._candidates, self._formulation
        selectors = oracle.encoder.fresh(len(candidates))
        turns = sorted((free * free, _FIRST_TURN, number) for number, (free, _) in enumerate(candidates))
        while turns:
            rank, conflicts, number = heapq.heappop(turns)
            if conflicts == _FIRST_TURN:
                self._add_invariance(oracle, candidates[number][1], selectors[number])
            if answer := oracle.attempt([selectors[number]], conflicts):
                report(Result(model=formulation.lifted(oracle.outer_model(formulation.problem.variables))))
                break
            if answer is None:
                heapq.heappush(turns, (2 * rank, 2 * conflicts, number))
            else:
                oracle.add([-selectors[number]])
            yield
        return False

    def _add_invariance(self, oracle: Oracle, g: Permutation, selector: int) -> None:
        literals, inner = self._formulation.test.literals, oracle.numbering.inner
        for code, image in g.moves():
            oracle.add([-selector, -inner(literals[code]), inner(literals[image])])
            oracle.add([-selector, inner(literals[code]), -inner(literals[image])])


def _candidates(group: Subgroup, variables: int, draws: int) -> list[tuple[int, Permutation]]:
    """Permutations of different cycle types, each after the number of variables that it leaves free."""
    found: dict[tuple[int, ...], tuple[int, Permutation]] = {}
    for g in _drawn(group, draws):
        if (lengths := _cycle_lengths(g)) is not None:
            found.setdefault(lengths, (variables - len(g) + len(lengths), g))
    return [(free, g) for free, g in found.values() if free <= _MOST_FREE * variables]


def _drawn(group: Subgroup, draws: int) -> Iterator[Permutation]:
    """Elements that act on all factors with cycles of about one length, and at times with some other generator."""
    random, factors = Random(0), [factor.swaps for factor in group.large_factors()]
    others = [*group.flips, *group.others, *(factor.swaps[0] for factor in group.factors if factor.degree == 2)]
    longest = min(_HIGHEST_ORDER, max((len(swaps) + 1 for swaps in factors), default=2))
    for _ in range(draws):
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
