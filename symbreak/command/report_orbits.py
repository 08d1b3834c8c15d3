"""The orbits of a group on variables."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from symbreak.problem.options import Permutation


class Orbit(NamedTuple):
    """Variables that the group takes to each other or to each other's negations."""

    #: Ascending.
    variables: list[int]
    #: Whether the group takes each of them to its own negation too.
    negated: bool


def orbits(generators: Iterable[Permutation]) -> list[Orbit]:
    """The orbits of the variables that move, the largest first."""
    images: dict[int, list[int]] = defaultdict(list)
    for generator in generators:
        for variable, image in generator.items():
            images[variable].append(image)
    found = []
    seen: set[int] = set()
    for start in sorted(images):
        if start in seen:
            continue
        literals, queue = {start}, [start]
        for literal in queue:
            new = {image if literal > 0 else -image for image in images[abs(literal)]} - literals
            literals |= new
            queue += new
        found.append(Orbit(sorted(set(map(abs, literals))), -start in literals))
        seen.update(found[-1].variables)
    return sorted(found, key=lambda orbit: -len(orbit.variables))
