"""Tells the class of an assignment by its greatest image (Linton, "Finding the Smallest Image of a Set")."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from zapsolver.refutation.chain import Chain
from zapsolver.stable.checker.reading import CertificateError

#: The most values that one step compares.
MAX_VALUES = 2**30


class Classes:
    """The classes of assignments under the group of a chain, whose points are `literals` and their negations."""

    def __init__(self, literals: Sequence[int], chain: Chain) -> None:
        self._points = [sign * literal for literal in literals for sign in (1, -1)]
        transversals = chain.transversals()
        self.order = math.prod(map(len, transversals.values()))
        # Deeper levels fix all points before the next base point, so those are settled by this level's choice.
        ends = pairwise([*transversals, len(self._points)])
        self._levels = [(transversals[base], transversals[base][:, base:end:2]) for base, end in ends]

    def of(self, assignment: Sequence[int]) -> tuple[bytes, int]:
        """The greatest image, which is the same throughout a class, and the size of the class."""
        true = set(assignment)
        #: The images that are greatest so far, each with the number of the elements that lead there.
        best = Counter([bytes(point in true for point in self._points)])
        for elements, settled in self._levels:
            if len(best) * settled.size > MAX_VALUES:
                raise CertificateError("an assignment has too many images that begin alike to tell its class")
            images = np.frombuffer(b"".join(best), np.uint8).reshape(len(best), -1)
            packed = np.ascontiguousarray(np.packbits(images[:, settled], axis=2))
            keys = packed.view(f"S{packed.shape[2]}")[:, :, 0]
            counts, best = list(best.values()), Counter()
            for row, choice in zip(*np.nonzero(keys == max(keys.ravel().tolist())), strict=True):
                best[images[row].take(elements[choice]).tobytes()] += counts[row]
        ((image, stabiliser),) = best.items()
        return image, self.order // stabiliser
