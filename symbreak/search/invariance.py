"""Draws the symmetries that a model is asked to keep (Kramer and Mesner).

Extremal graphs, codes, designs and colourings often have one. Asking for it leaves a variable for each cycle, which is
a far smaller search. That can only find models: a failure says nothing of the problem.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from random import Random
from typing import NamedTuple

from symbreak.groups.subgroup import Subgroup
from symbreak.native.symmetry import Permutation
from symbreak.problem.steps import OrderedGroup

#: The highest order that a drawn permutation is meant to have.
_HIGHEST_ORDER = 32
#: A permutation must leave at most this share of the moved variables free.
_MOST_FREE = 0.6
#: A large group gets fewer draws, so that all of them move at most so many variables.
_MOST_MOVES = 1_000_000
#: Of the draws that take other generators too, this share leaves the factors alone.
_WITHOUT_FACTORS = 0.2
_LONGEST_PRODUCT = 20


class Invariance(NamedTuple):
    """A symmetry that takes no literal to its negation."""

    #: How many of the group's variables it leaves free.
    free: int
    #: Pairs of a literal and its image, one for each variable that it moves.
    moves: list[tuple[int, int]]

    def representatives(self, variables: int) -> list[int]:
        """For each variable from 1 on, the literal that stands for its cycle."""
        images = {sign * source: sign * image for source, image in self.moves for sign in (1, -1)}
        literals = list(range(1, variables + 1))
        for first, image in self.moves:
            is_new_cycle = literals[abs(first) - 1] == abs(first)
            while is_new_cycle and image != first:
                literals[abs(image) - 1] = first if image > 0 else -first
                image = images[image]
        return literals


def invariances(group: OrderedGroup, draws: int) -> list[Invariance]:
    """Elements of different cycle types, those that leave the fewest variables first."""
    literals = [each for literal in group.order for each in (literal, -literal)]
    codes = {literal: code for code, literal in enumerate(literals)}
    coded = [Permutation([(codes[v], codes[image]) for v, image in g.items()]) for g in group.generators]
    variables = len({abs(v) for g in group.generators for v in g})
    draws = min(draws, _MOST_MOVES // max(variables, 1))
    found: dict[object, Invariance] = {}
    for on_factors, other in _drawn(Subgroup().extended(coded), draws):
        g = on_factors.then(other)
        lengths = g.cycle_lengths()
        if lengths is None or (free := variables - len(g) + len(lengths)) > _MOST_FREE * variables:
            continue
        # An exchange of colours has the same cycles with a reflection as without, but hardly the same models.
        if (kind := (tuple(lengths), len(on_factors), len(other))) not in found:
            found[kind] = Invariance(free, [(literals[code], literals[image]) for code, image in g.moves()])
    return sorted(found.values(), key=lambda each: each.free)


def _drawn(group: Subgroup, draws: int) -> Iterator[tuple[Permutation, Permutation]]:
    """Elements that act on all factors with cycles of about one length, and at times a product of other generators."""
    random, factors = Random(0), [factor.swaps for factor in group.large_factors()]
    others = [*group.flips, *group.others, *(factor.swaps[0] for factor in group.factors if factor.degree == 2)]
    longest = min(_HIGHEST_ORDER, max((len(swaps) + 1 for swaps in factors), default=2))
    for _ in range(draws):
        order = round(2 * (longest / 2) ** random.random())
        parts, more = [swap for swaps in factors for swap in _in_cycles(swaps, order, random)], []
        if others and (not factors or random.getrandbits(1)):
            more = random.choices(others, k=random.randint(1, min(len(others), _LONGEST_PRODUCT)))
            parts = [] if random.random() < _WITHOUT_FACTORS else parts
        yield reduce(Permutation.then, parts, Permutation([])), reduce(Permutation.then, more, Permutation([]))


def _in_cycles(swaps: Sequence[Permutation], order: int, random: Random) -> Iterator[Permutation]:
    """The swaps whose product has mostly cycles of this length, and others whose lengths divide it."""
    start, degree = 0, len(swaps) + 1
    whole = degree // order - random.choice((0, 0, 0, 1))
    while start < degree:
        divisors = [length for length in range(1, min(order, degree - start + 1)) if order % length == 0]
        length = order if start < whole * order else random.choices(divisors, weights=divisors)[0]
        yield from swaps[start : start + length - 1]
        start += length
