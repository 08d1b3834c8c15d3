"""A solver whose lemmas go into the proof."""

import ctypes
import os
from collections.abc import Iterable, Sequence
from types import TracebackType

from symbreak.native.problems import Cnf
from symbreak.native.symmetry import Lemmas
from symbreak.proofs.veripb.writer import Writer
from symbreak.sat.oracle import Numbering, Oracle
from symbreak.sat.solvers import LEADER_SOLVER

_PIECE = 1 << 20


class LoggedSolver:
    """CaDiCaL 1.9.5, whose lemmas all follow by unit propagation from the clauses that it was given."""

    def __init__(self, implied: Cnf, verbatim: Sequence[Cnf] = (), others: Iterable[int] = ()) -> None:
        """The checker has the first clauses by unit propagation, and the others as they are."""
        self._implied, self._verbatim = implied, verbatim
        self.oracle = Oracle(LEADER_SOLVER, Numbering([implied, *verbatim], list(others)), with_proof=True)

    def __enter__(self) -> "LoggedSolver":
        return self

    def __exit__(self, *_: type[BaseException] | BaseException | TracebackType | None) -> None:
        # The solver logs deletions as it ends, and PySAT closes the descriptor under the C library's buffer. What is
        # left in there would go to the next file that gets the number, so it is sent nowhere first.
        descriptor = self.oracle.solver.solver.prfile.fileno()
        with open(os.devnull, "wb") as nowhere:
            self.oracle.solver.delete()
            os.dup2(nowhere.fileno(), descriptor)
            _flush()
            os.close(descriptor)

    def trim(self, goals: Cnf, later: Cnf | None = None, costly: Cnf | None = None) -> list[int]:
        """Find the lemmas that the goals need, and return the positions of the costly clauses that those need.

        `later` and `costly` are what a propagator has added. Each goal has been refuted by a call of its own.
        """
        # Between two calls, the solver may bring back a lemma that it has deleted.
        self._lemmas = lemmas = Lemmas(list(self.oracle.numbering.variables), len(goals) == 1)
        self._goals = len(goals)
        lemmas.add_premises(self._implied, False, False)
        for part in [*self._verbatim, later or Cnf()]:
            lemmas.add_premises(part, True, False)
        lemmas.add_premises(costly or Cnf(), True, True)
        _flush()
        # PySAT's `get_proof` would hold the lemmas as Python strings, so its file is read instead.
        file = self.oracle.solver.solver.prfile
        # The solver ignores a write that fails, so one more byte is written to raise the error of a full disk.
        os.pwrite(file.fileno(), b"\0", size := file.seek(0, os.SEEK_END))
        file.truncate(size)
        file.seek(0)
        while piece := file.read(_PIECE):
            lemmas.read(piece)
        return lemmas.trim(goals)

    def write_lemmas(self, writer: Writer) -> list[str]:
        """Write what `trim` has kept, and return the labels of the goals."""
        while lines := self._lemmas.lines(writer.literals.__getitem__):
            writer.out.write(lines)
        return [writer.pol(-self._goals) for _ in range(self._goals)]


def _flush() -> None:
    ctypes.CDLL(None).fflush(None)
