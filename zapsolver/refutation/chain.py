"""Membership in a group that is given by generators, by the random Schreier-Sims method.

A permutation is accepted only once it has been written as a product of generators. So chance can make the checker
reject a sound certificate, but never accept an unsound one. What needs the whole group asks for `transversals`, which
leaves nothing to chance.
"""

from collections.abc import Iterable, Mapping, Sequence
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from zapsolver.stable.checker.reading import CertificateError

#: The most images that the stored permutations of one chain have together.
MAX_IMAGES = 2**28
#: The chain counts as complete once so many random elements in a row have added nothing.
_QUIET_DRAWS = 60

_Dense = NDArray[np.int32]


class _Level(NamedTuple):
    """The elements that fix all points before its base point."""

    #: Each generator with its inverse.
    generators: list[tuple[_Dense, _Dense]]
    #: For each point of the base point's orbit, an element that takes it to the base point.
    returns: dict[int, _Dense]


class Chain:
    """A stabiliser chain for the action on some variables, which the generators keep. It grows only as it is asked.

    Its points are each given literal and then its negation, and its base follows their order.
    """

    def __init__(self, variables: Iterable[int], generators: Sequence[Mapping[int, int]]) -> None:
        self._points = {literal: i for i, literal in enumerate(sign * v for v in variables for sign in (1, -1))}
        self._identity = np.arange(len(self._points), dtype=np.int32)
        self._levels: dict[int, _Level] = {}
        self._stored = 0
        self._note_stored(len(generators))
        self._generators = [self._dense(g) for g in generators]
        self._unsifted = list(self._generators)
        self._random, self._walk = Random(0), self._identity

    def has(self, permutation: Mapping[int, int]) -> bool:
        """Whether some element does to the variables what the permutation does."""
        if any(literal in self._points and image not in self._points for literal, image in permutation.items()):
            return False
        dense = self._dense(permutation)
        while self._sift(dense) is not None:
            if not self._grow():
                return False
        return True

    def transversals(self) -> dict[int, _Dense]:
        """For each base point, ascending, a row for each point of its orbit: an element that takes it there."""
        while self._grow() or self._add_schreier_generator():
            pass
        levels = sorted(self._levels.items())
        return {base: np.array([each.argsort() for each in level.returns.values()]) for base, level in levels}

    def _dense(self, permutation: Mapping[int, int]) -> _Dense:
        dense, points = self._identity.copy(), self._points
        moved = [literal for literal in permutation if literal in points]
        dense[[points[literal] for literal in moved]] = [points[permutation[literal]] for literal in moved]
        return dense

    def _first_moved(self, element: _Dense) -> int | None:
        point = int((moved := element != self._identity).argmax()) if len(element) else 0
        return point if len(element) and moved[point] else None

    def _sift(self, element: _Dense) -> _Dense | None:
        """What is left of the element, or None if it is a product of the stored ones."""
        while (base := self._first_moved(element)) is not None:
            if base not in self._levels or (back := self._levels[base].returns.get(int(element[base]))) is None:
                return element
            element = back.take(element)
        return None

    def _grow(self) -> bool:
        for _ in range(len(self._unsifted) + _QUIET_DRAWS):
            if (residue := self._sift(self._unsifted.pop() if self._unsifted else self._draw())) is not None:
                self._add(residue)
                return True
        return False

    def _add_schreier_generator(self) -> bool:
        """By Schreier's lemma, the chain is complete if none is missing."""
        for base, level in self._levels.items():
            for back in level.returns.values():
                there = back.argsort()
                for forward, _ in level.generators:
                    element = forward.take(there)
                    if (residue := self._sift(level.returns[int(element[base])].take(element))) is not None:
                        self._add(residue)
                        return True
        return False

    def _draw(self) -> _Dense:
        for generator in self._random.sample(self._generators, len(self._generators)):
            if self._random.getrandbits(1):
                self._walk = generator.take(self._walk)
        return self._walk

    def _add(self, generator: _Dense) -> None:
        first = self._first_moved(generator)
        assert first is not None
        if first not in self._levels:
            deeper = min((base for base in self._levels if base > first), default=None)
            inherited = [] if deeper is None else self._levels[deeper].generators.copy()
            self._levels[first] = _Level(inherited, {first: self._identity})
        inverse = generator.argsort().astype(np.int32)
        for level in (level for base, level in self._levels.items() if base <= first):
            level.generators.append((generator, inverse))
            waiting = [(point, level.generators[-1:]) for point in level.returns]
            for point, pairs in waiting:
                for forward, backward in pairs:
                    if (source := int(backward[point])) not in level.returns:
                        self._note_stored(1)
                        level.returns[source] = level.returns[point].take(forward)
                        waiting.append((source, level.generators))

    def _note_stored(self, permutations: int) -> None:
        self._stored += permutations * len(self._points)
        if self._stored > MAX_IMAGES:
            raise CertificateError(f"a stabiliser chain may hold at most {MAX_IMAGES:,} images")
