"""Hands out cubes until none is left. A cube's result counts when it arrives, and its parts then take its place."""

from collections.abc import Iterator, Sequence
from contextlib import nullcontext

from symbreak.problem.options import Options
from symbreak.search.frontier import Frontier
from symbreak.search.pools import Pool, pool_for
from symbreak.search.work import Effort, Errand, Job, Result, Spread
from symbreak.search.worker import ERRAND_SECONDS, OnLeader

#: The whole search is tried briefly, and then split into many parts.
FIRST = Effort(conflicts=2_000, clauses=2_000, parts=1_000)
#: For those parts, most of which are easy, and for any cube while workers would be idle.
BRIEF = Effort(conflicts=10_000, clauses=5_000, parts=16)
LATER = Effort(conflicts=50_000, clauses=20_000, parts=16)
#: For the whole search, if it is plain: on one process and without a checkpoint. Most of those end within it.
PLAIN = Effort(conflicts=200_000, clauses=20_000, parts=1_000)
#: The most clauses of the leader test that the workers share.
MOST_SHARED = 5_000


class Conquest:
    """One search. A checkpoint is only for the same problem, under options that choose the same group."""

    def __init__(self, job: Job, spread: Spread, options: Options) -> None:
        self._job, self._spread, self._options = job, spread, options
        self._frontier = Frontier()
        self._best: Sequence[int] | None = None
        self._pruning: dict[tuple[int, ...], None] = {}

    def seconds_left(self) -> float | None:
        """An estimate of the processor time that the rest will take."""
        return self._frontier.seconds_left()

    def results(self, start: Sequence[int] | None = None, on_leader: OnLeader | None = None) -> Iterator[Result]:
        """Each result, the stored ones first. `start` is a model to improve on.

        A plain run gives leaders to `on_leader` as they are found, and leaves them out of the results.
        """
        spread = self._spread
        if spread.checkpoint is not None:
            from symbreak.search.journal import fingerprint, opened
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
        return not self._frontier or (self._best is not None and self._job.problem.costs is None)

    def _run(self, pool: Pool) -> Iterator[tuple[int, Result]]:
        while not self._is_over():
            while self._frontier.waiting() and pool.room():
                pool.submit(self._errand(pool.workers()))
            for results, pruning in pool.finished():
                self._pruning |= dict.fromkeys(pruning[: MOST_SHARED - len(self._pruning)])
                for number, result in results.items():
                    if result is None:
                        self._frontier.put_back(number)
                    else:
                        yield number, result

    def _errand(self, workers: int) -> Errand:
        """A single worker gets one cube at a time, so that its run repeats."""
        generation, share = self._frontier.next_generation(), self._frontier.waiting() // workers
        if generation == 0:
            effort = PLAIN if self._spread == Spread() else FIRST
        else:
            effort = BRIEF if generation == 1 or share == 0 else LATER
        cubes = self._frontier.take(generation, ERRAND_SECONDS, share // 2 if workers > 1 else 1)
        return Errand(cubes, effort, self._best, list(self._pruning))

    def _taken(self, number: int | None, result: Result) -> Result:
        """The result, without a model that is no better than the best."""
        if number is not None:
            self._frontier.finish(number, result)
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
