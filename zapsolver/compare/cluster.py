"""Jobs on the workers of a Dask scheduler. Formulas travel with the jobs, so no file system is shared."""

import asyncio
import logging
import time
import zlib
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any

from symbreak.errors import InputError
from zapsolver.compare.job import Job, perform
from zapsolver.compare.methods import Method, obstacle
from zapsolver.compare.results import Run

#: Seconds to wait for the scheduler's answer, and between two looks at the jobs.
CONNECT_SECONDS = 10.0
_POLL = 0.05
#: Seconds between two counts of the workers, which may come and go.
_RECOUNT = 1.0
#: How often a job that fails is tried again. Dask itself repeats those whose worker dies.
_RETRIES = 2


def run_on_cluster(
    work: Iterator[tuple[Job, bytes]], methods: Sequence[Method], address: str, warn: Callable[[str], None]
) -> Generator[tuple[Job, Run], None, None]:
    """Each job with its result, as they end. Closing the generator ends those that still run."""
    with _connected(address) as client:
        for worker, reason in client.run(obstacle, methods).items():
            if reason:
                raise InputError(f"the worker {worker}: {reason}")
        if not client.nthreads():
            warn(f"the scheduler at {address} has no worker yet; waiting for one")
        running: dict[Any, Job] = {}
        submissions = _submitted(client, work)
        places, counted = 1, -_RECOUNT
        while True:
            if time.monotonic() - counted >= _RECOUNT:
                # Enough that no worker waits, and few enough that the scheduler holds only some formulas at a time.
                places, counted = 1 + 2 * sum(client.nthreads().values()), time.monotonic()
            running.update(islice(submissions, max(0, places - len(running))))
            if not running:
                return
            time.sleep(_POLL)
            if client.status != "running":
                raise ConnectionError("the connection to its scheduler was lost; the same command resumes")
            # Results are saved before a failure ends the loop.
            for future in sorted((each for each in running if each.done()), key=lambda each: each.status != "finished"):
                yield running.pop(future), future.result()


def _submitted(client: Any, work: Iterator[tuple[Job, bytes]]) -> Iterator[tuple[Any, Job]]:
    last, shared = None, None
    for job, text in work:
        if text is not last:
            # A task, since data that is scattered to a worker is lost with it.
            last, shared = text, client.submit(zlib.decompress, zlib.compress(text, 1), pure=False)
        yield client.submit(_perform_on_worker, job, shared, pure=False, retries=_RETRIES), job


def _perform_on_worker(job: Job, text: bytes) -> Run:
    from distributed import get_worker

    worker: Any = get_worker()
    key = worker.get_current_task()
    return perform(job, text, lambda: getattr(worker.state.tasks.get(key), "state", "cancelled") == "cancelled")


async def _knock(address: str) -> None:
    """Raise unless Dask answers there. A client would hang on a malformed address, and on a server that is silent."""
    import distributed

    dask: Any = distributed  # these parts have no annotations
    connecting = dask.comm.connect(
        address, timeout=2 * CONNECT_SECONDS, **dask.Security().get_connection_args("client")
    )
    try:
        (await asyncio.wait_for(connecting, CONNECT_SECONDS)).abort()
    except asyncio.TimeoutError:
        raise ConnectionError(f"no answer within {CONNECT_SECONDS:g} seconds") from None


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    """A client. Any failure of the cluster during the block becomes an InputError."""
    try:
        import dask
        from distributed import Client
        from distributed.utils import LoopRunner
    except ImportError:
        raise InputError("a scheduler needs Dask: pip install 'symbreak[cluster]'") from None

    # Dask logs tracebacks of the errors that it also raises.
    logger = logging.getLogger("distributed.client")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    failure = f"cannot reach a Dask scheduler at {address!r}"
    try:
        runner: Any = LoopRunner
        runner().run_sync(_knock, address)
        connect: Any = Client
        with (
            dask.config.set({"distributed.admin.large-graph-warning-threshold": "1 TB"}),
            connect(address, timeout=CONNECT_SECONDS, set_as_default=False) as client,
        ):
            failure = f"the cluster at {address} failed"
            yield client
    except InputError:
        raise
    except Exception as error:
        cause = str(error).strip().partition("\n")[0] or type(error).__name__
        raise InputError(f"{failure}: {cause}") from None
    finally:
        logger.setLevel(level)
