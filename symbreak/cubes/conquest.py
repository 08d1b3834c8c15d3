"""Hands out cubes until none is left. A cube's result counts when it arrives, and its parts then take its place."""

from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from itertools import count
from random import Random

from symbreak.cubes import worker
from symbreak.cubes.pools import Errand, Pool, pool_for
from symbreak.cubes.work import Cube, Effort, Job, Result, Spread
from symbreak.cubes.worker import OnLeader
from symbreak.options import Options

#: The whole search is tried briefly, and then split into so many parts that the first are a fair sample.
FIRST = Effort(conflicts=2_000, clauses=2_000, parts=1_000)
LATER = Effort(conflicts=100_000, clauses=20_000, parts=8)
#: Smaller shares of the search say too little about the rest.
_LEAST_SAMPLE = 0.002


class Conquest:
    """One search. A checkpoint is only for the same problem, under options that choose the same group."""

    def __init__(self, job: Job, spread: Spread, options: Options) -> None:
        self._job, self._spread, self._options = job, spread, options
        #: The cubes that are not done, by their numbers, which follow the order of the results.
        self._open = {0: Cube()}
        self._numbers = count(1)
        self._best: Sequence[int] | None = None
        self._seconds = self._share = 0.0

    def seconds_left(self) -> float | None:
        """The processor time that the rest will take, if it is like what is done."""
        return self._seconds * max(0, 1 - self._share) / self._share if self._share >= _LEAST_SAMPLE else None

    def results(self, start: Sequence[int] | None = None, on_leader: OnLeader | None = None) -> Iterator[Result]:
        """Each result, the stored ones first. `start` is a model to improve on.

        A plain run gives leaders to `on_leader` as they are found, and leaves them out of the results.
        """
        spread = self._spread
        if spread.checkpoint is not None:
            from symbreak.cubes.checkpoint import fingerprint, opened
        with nullcontext() if spread.checkpoint is None else opened(spread.checkpoint) as log:
            if log is not None:
                self._job = log.job(self._job, fingerprint(self._job.problem, self._options))
                yield from (self._taken(*each) for each in log.results())

            def kept(number: int | None, result: Result) -> Result:
                if log is not None:
                    log.add(number, result)
                return self._taken(number, result)

            if start is not None:
                yield kept(None, Result(model=start))
            if not self._is_over():
                with pool_for(self._job, spread, on_leader if log is None else None) as pool:
                    yield from (kept(*each) for each in self._run(pool))

    def _is_over(self) -> bool:
        return not self._open or (self._best is not None and self._job.problem.costs is None)

    def _run(self, pool: Pool) -> Iterator[tuple[int, Result]]:
        running: set[int] = set()
        whole: set[tuple[int, ...]] = set()
        while not self._is_over():
            # The newest cubes go first, so that each part of the sample is finished soon.
            waiting = (number for number in reversed(self._open) if number not in running)
            for _, number in zip(range(pool.room()), waiting, strict=False):
                cube = self._open[number]
                effort = self._effort(number)
                if tuple(cube.literals) in whole:
                    effort = effort._replace(conflicts=None)
                running.add(number)
                pool.submit(Errand(number, cube, effort, self._best))
            for number, result in pool.finished():
                running.remove(number)
                # A cube that cannot be split must be searched to its end.
                if [list(part.literals) for part in result.parts] == [list(self._open[number].literals)]:
                    whole.add(tuple(result.parts[0].literals))
                yield number, result

    def _effort(self, number: int) -> Effort:
        if self._spread == Spread():
            # One process splits only to keep its solver small.
            return Effort(None, worker.CLAUSES_PER_SOLVER, FIRST.parts if number == 0 else LATER.parts)
        return LATER if number else FIRST

    def _taken(self, number: int | None, result: Result) -> Result:
        """The result, without a model that is no better than the best."""
        if number is not None:
            share = self._open.pop(number).share
            self._share += 0 if result.parts else share
            self._seconds += result.seconds if number else 0
            parts = list(zip(result.parts, self._numbers, strict=False))
            Random(number).shuffle(parts)
            self._open |= {each: part for part, each in parts}
        if result.model is None or not self._is_better(result.model):
            return result._replace(model=None)
        self._best = result.model
        return result

    def _is_better(self, model: Sequence[int]) -> bool:
        costs = self._job.problem.costs
        if self._best is None or costs is None:
            return self._best is None
        gain = costs.value(self._best) - costs.value(model)
        return gain < 0 if costs.maximise else gain > 0
