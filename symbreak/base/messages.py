"""Python values through a pipe. Importing `multiprocessing` for this would cost more than a small file's whole run."""

import os
import pickle
import select
from collections.abc import Iterable
from typing import Any

_HEADER = 8


def send(descriptor: int, value: object) -> None:
    """Write one value. If it cannot be pickled, nothing is written."""
    data = pickle.dumps(value)
    rest = memoryview(len(data).to_bytes(_HEADER, "little") + data)
    while rest:
        rest = rest[os.write(descriptor, rest) :]


def receive(descriptor: int) -> Any:
    """Read one value. Raises EOFError if the pipe closes first."""
    return pickle.loads(_read(descriptor, int.from_bytes(_read(descriptor, _HEADER), "little")))


def readable(descriptors: Iterable[int], seconds: float) -> set[int]:
    """Wait until some of the pipes have data or are closed, and return those."""
    poll = select.poll()
    for descriptor in descriptors:
        poll.register(descriptor, select.POLLIN)
    return {descriptor for descriptor, _ in poll.poll(1000 * seconds)}


def _read(descriptor: int, size: int) -> bytearray:
    data = bytearray()
    while len(data) < size:
        if not (piece := os.read(descriptor, min(size - len(data), 1 << 16))):
            raise EOFError
        data += piece
    return data
