"""Tasks on the workers of a Dask scheduler. Their data travels with them, so no file system is shared."""

import asyncio
import logging
import time
import zlib
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

from symbreak.errors import InputError

#: Seconds to wait for the scheduler's answer, and between two looks at the tasks.
CONNECT_SECONDS = 10.0
_POLL = 0.01
#: Seconds between two counts of the workers, which may come and go.
_RECOUNT = 1.0
#: How often a task that fails is tried again. Dask itself repeats those whose worker dies.
_RETRIES = 2


class Cluster:
    """Each task has a label, under which its result comes back once."""

    def __init__(self, client: Any) -> None:
        self.client = client
        self._running: dict[Any, Any] = {}
        self._threads, self._counted = 1, -_RECOUNT

    def __len__(self) -> int:
        return len(self._running)

    def share(self, data: bytes) -> Any:
        """An argument that each worker fetches once. It is a task, since scattered data dies with a worker."""
        return self.client.submit(zlib.decompress, zlib.compress(data, 1), pure=False)

    def threads(self) -> int:
        """How many tasks can run at once. It is one while there is no worker."""
        if time.monotonic() - self._counted >= _RECOUNT:
            self._threads, self._counted = max(1, sum(self.client.nthreads().values())), time.monotonic()
        return self._threads

    def room(self) -> int:
        """So many more tasks that no worker waits, and so few that the scheduler holds only some at a time."""
        return max(0, 1 + 2 * self.threads() - len(self._running))

    def submit(self, label: Any, function: Callable[..., Any], *arguments: Any) -> None:
        """Start a task."""
        self._running[self.client.submit(function, *arguments, pure=False, retries=_RETRIES)] = label

    def finished(self) -> Iterator[tuple[Any, Any]]:
        """Wait a moment, and give the labels and the results of the tasks that have ended. Failures come last."""
        time.sleep(_POLL)
        if self.client.status != "running":
            raise ConnectionError("the connection to its scheduler was lost; the same command resumes")
        for future in sorted(
            (each for each in self._running if each.done()), key=lambda each: each.status != "finished"
        ):
            yield self._running.pop(future), future.result()


def is_cancelled() -> bool:
    """Whether the client has given up the task that this thread of a worker runs. Dask lets such a task go on."""
    from distributed import get_worker

    worker: Any = get_worker()
    return getattr(worker.state.tasks.get(worker.get_current_task()), "state", "cancelled") == "cancelled"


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
def connected(address: str) -> Iterator[Cluster]:
    """Any failure of the cluster during the block becomes an InputError."""
    try:
        import dask
        from distributed import Client, utils
    except ImportError:
        raise InputError("a scheduler needs Dask: pip install 'symbreak[cluster]'") from None

    # A fork of a program that has used Dask inherits the pool for large messages, but not the pool's thread.
    utils._offload_executor = ThreadPoolExecutor(1)
    # Dask logs tracebacks of the errors that it also raises.
    logger = logging.getLogger("distributed.client")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    failure = f"cannot reach a Dask scheduler at {address!r}"
    try:
        runner: Any = utils.LoopRunner
        runner().run_sync(_knock, address)
        connect: Any = Client
        with (
            dask.config.set({"distributed.admin.large-graph-warning-threshold": "1 TB"}),
            connect(address, timeout=CONNECT_SECONDS, set_as_default=False) as client,
        ):
            failure = f"the cluster at {address} failed"
            yield Cluster(client)
    except InputError:
        raise
    except Exception as error:
        cause = str(error).strip().partition("\n")[0] or type(error).__name__
        raise InputError(f"{failure}: {cause}") from None
    finally:
        logger.setLevel(level)
