"""Jobs on the workers of a Dask scheduler."""

from collections.abc import Callable, Generator, Iterator, Sequence
from itertools import islice

from symbreak.base.cluster import connected, is_cancelled
from symbreak.errors import InputError
from zapsolver.compare.job import Job, perform
from zapsolver.compare.methods import Method, obstacle
from zapsolver.compare.results import Run


def run_on_cluster(
    work: Iterator[tuple[Job, bytes]], methods: Sequence[Method], address: str, warn: Callable[[str], None]
) -> Generator[tuple[Job, Run], None, None]:
    """Each job with its result, as they end. Closing the generator ends those that still run."""
    with connected(address) as cluster:
        for worker, reason in cluster.client.run(obstacle, methods).items():
            if reason:
                raise InputError(f"the worker {worker}: {reason}")
        if not cluster.client.nthreads():
            warn(f"the scheduler at {address} has no worker yet; waiting for one")
        last, shared = None, None
        while True:
            for job, text in islice(work, cluster.room()):
                if text is not last:
                    last, shared = text, cluster.share(text)
                cluster.submit(job, perform, job, shared, is_cancelled)
            if not len(cluster):
                return
            yield from cluster.finished()
