"""A proof while it is being made. Its text waits in temporary files, so memory does not grow with it."""

import hashlib
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from tempfile import TemporaryFile
from typing import NamedTuple, TextIO

from symbreak.errors import InputError
from symbreak.files.paths import output_name
from symbreak.files.writing import atomic_output
from symbreak.problem.options import ProofFormat

_PIECE = 1 << 20
#: Workers often need the same clause of the leader test. So many are remembered, to be derived only once.
_MOST_REMEMBERED = 100_000


class Logging(NamedTuple):
    """What a search must know of the proof that its fragments go into."""

    format: ProofFormat
    #: The checker's name of each variable.
    name: Callable[[int], str] = str
    #: The order that the checker has loaded.
    order: Sequence[int] = ()
    #: For classes: the variable that is true in the listed models. A cube is refuted under its negation.
    listed: int = 0


class Fragment(NamedTuple):
    """Text for three places of a proof."""

    #: A rule for each clause of the leader test. These must come while the order is loaded.
    dominance: Sequence[str] = ()
    #: The derivation of a clause for each cube that was refuted.
    lemmas: str = ""
    #: The clause of a cube that was split, from those of its parts. It must follow the closings of the parts.
    closing: str = ""


class Draft:
    """A child process may write `head` and `middle`, if it then calls `digest`. The fragments then come in any order.

    The proof is the head, the fragments' rules of dominance, the middle, their lemmas, their closings, and a tail.
    """

    def __init__(self, path: str) -> None:
        self._path = path
        with self.writing(), ExitStack() as stack:
            self._files = [stack.enter_context(TemporaryFile("w+", encoding="utf-8")) for _ in range(4)]
            self._stack = stack.pop_all()
        self.head, self.middle, self._lemmas, self._closings = self._files
        self._derived: set[int] = set()
        #: Where each closing ends.
        self._ends = [0]

    def close(self) -> None:
        """Remove the temporary files."""
        with suppress(OSError):  # A write that has failed fails again here.
            self._stack.close()

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Name a failed write to any of the temporary files that a proof is made from."""
        try:
            yield
        except (BrokenPipeError, ChildProcessError):
            raise
        except OSError as error:
            cause = f"cannot write its draft in the temporary folder: {error.strerror or error}"
            raise InputError(f"{output_name(self._path)}: {cause}") from None

    def clear(self, *, keeps_head: bool = False) -> None:
        """Start again."""
        del self._ends[1:]
        for file in self._files[keeps_head:]:
            file.seek(0)
            file.truncate()

    def digest(self) -> str:
        """Flushes the head and the middle. The result tells them from others, which stored fragments would not fit."""
        digest = hashlib.sha256()
        for file in self.head, self.middle:
            for piece in _pieces(file):
                digest.update(piece)
        return digest.hexdigest()

    def add(self, fragment: Fragment, is_whole: bool) -> None:
        """Take a fragment. One that `is_whole` refutes the empty cube, so open cubes need no longer be closed."""
        with self.writing():
            self.head.seek(0, os.SEEK_END)
            for rule in fragment.dominance:
                if (key := hash(rule.partition(":")[0])) not in self._derived:
                    self.head.write(f"{rule};\n")
                    self._derived.update([key] if len(self._derived) < _MOST_REMEMBERED else ())
            self._lemmas.write(fragment.lemmas)
            if is_whole:
                del self._ends[1:]
            elif fragment.closing:
                self._closings.write(fragment.closing)
                self._ends.append(self._ends[-1] + len(fragment.closing.encode()))

    def publish(self, tail: str = "") -> None:
        """Write the proof, which appears whole or not at all."""
        with self.writing():
            for file in self._files:
                file.flush()
        with atomic_output(self._path) as out:
            for file in self.head, self.middle, self._lemmas:
                out.writelines(_pieces(file))
            for start, end in zip(self._ends[-2::-1], self._ends[::-1], strict=False):
                out.writelines(_pieces(self._closings, start, end))
            out.write(tail.encode())


def _pieces(file: TextIO, start: int = 0, end: int = 2**62) -> Iterator[bytes]:
    file.flush()
    while piece := os.pread(file.fileno(), min(_PIECE, end - start), start):
        start += len(piece)
        yield piece
