"""Jobs on this machine."""

import threading
from collections.abc import Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import islice

from zapsolver.compare.job import Job, perform
from zapsolver.compare.results import Run


def run_locally(work: Iterator[tuple[Job, bytes]], jobs: int) -> Generator[tuple[Job, Run], None, None]:
    """Each job with its result, as they end. Closing the generator ends those that still run.

    A job is taken from `work` only when a place is free, so preparing it takes no core from a timed run.
    """
    stopping = threading.Event()
    running: dict[Future[Run], Job] = {}
    with ThreadPoolExecutor(jobs) as pool:
        try:
            while True:
                for job, text in islice(work, jobs - len(running)):
                    running[pool.submit(perform, job, text, stopping.is_set)] = job
                if not running:
                    return
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    yield running.pop(future), future.result()
        finally:
            stopping.set()
