"""The cubes that are not done, the order in which they are taken, and what that tells of the time that is left.

A cube's *generation* is the number of splits that made it. All generations get the same work, and the parts of a split
are shuffled. So a random sample soon reaches the bottom of the tree, even where a few cubes hold nearly all of it
(Chen, "Heuristic Sampling").
"""

from dataclasses import dataclass, field
from itertools import count, islice
from random import Random

from symbreak.search.work import Cube, Result

#: With more open cubes, or more counted leaders in them, the last generation goes first, which bounds the memory.
MOST_WAITING = 20_000
MOST_COUNTED = 40_000
#: Fewer cubes say too little about the rest.
_LEAST_SAMPLE = 20


@dataclass
class _Generation:
    #: By their numbers. The last are taken first, so that a worker gets cubes that are alike.
    waiting: dict[int, Cube] = field(default_factory=dict)
    running: int = 0
    #: The totals of the cubes that are done.
    done: int = 0
    parts: int = 0
    seconds: float = 0.0
    work: int = 0

    def claim(self) -> float:
        """Its work, with that of the running cubes. The lowest claim goes first."""
        return self.work * (1 + self.running / self.done) if self.done else self.running


class Frontier:
    """Cubes are numbered in the order of the results that made them."""

    def __init__(self) -> None:
        self._generations = [_Generation({0: Cube()})]
        #: Each cube that is not done, with its generation.
        self._open = {0: (Cube(), 0)}
        self._numbers = count(1)
        self._counted = 0

    def __len__(self) -> int:
        return len(self._open)

    def is_split(self) -> bool:
        """Whether the empty cube has parts."""
        return len(self._generations) > 1

    def waiting(self) -> int:
        """How many cubes no worker has."""
        return sum(len(each.waiting) for each in self._generations)

    def next_generation(self) -> int:
        """The one whose turn it is. Some cube must be waiting."""
        able = [number for number, each in enumerate(self._generations) if each.waiting]
        if len(self) > MOST_WAITING or self._counted > MOST_COUNTED:
            return able[-1]
        return min(reversed(able), key=lambda number: self._generations[number].claim())

    def take(self, generation: int, work: int, most: int) -> dict[int, Cube]:
        """At least one cube, and at most as many as are likely to take that much work."""
        own = self._generations[generation]
        fitting = min(own.done, work * own.done // own.work) if own.work else 1
        numbers = list(islice(reversed(own.waiting), max(1, min(most, fitting))))
        own.running += len(numbers)
        return {number: own.waiting.pop(number) for number in numbers}

    def put_back(self, number: int) -> None:
        """A cube that was taken is waiting again."""
        cube, generation = self._open[number]
        self._generations[generation].running -= 1
        self._generations[generation].waiting[number] = cube

    def finish(self, number: int, result: Result) -> None:
        """Put a cube's parts in its place. One that comes from a checkpoint need not have been taken."""
        cube, generation = self._open.pop(number)
        self._counted += sum(len(part.counted) for part in result.parts) - len(cube.counted)
        own = self._generations[generation]
        own.running -= own.waiting.pop(number, None) is None
        own.done += 1
        own.parts += len(result.parts)
        own.seconds += result.seconds
        own.work += result.work
        if result.parts and own is self._generations[-1]:
            self._generations.append(_Generation())
        parts = list(zip(result.parts, self._numbers, strict=False))
        Random(number).shuffle(parts)
        for part, each in parts:
            self._open[each] = part, generation + 1
            self._generations[generation + 1].waiting[each] = part

    def seconds_left(self) -> float | None:
        """The processor time that the rest will take, if each generation is like its sample. None without one."""
        if sum(each.done for each in self._generations) <= _LEAST_SAMPLE:
            return None
        total = coming = mean = 0.0
        for each in self._generations[1:]:
            left = coming + len(each.waiting) + each.running
            mean, coming = (each.seconds / each.done, left * each.parts / each.done) if each.done else (mean, 0)
            total += left * mean
        return total
