"""A solver whose lemmas go into the proof."""

import ctypes
import os
from collections.abc import Sequence
from functools import cache

from symbreak.errors import InputError
from symbreak.native.problems import Cnf
from symbreak.native.symmetry import Lemmas
from symbreak.proofs.veripb.writer import Writer
from symbreak.sat.oracle import Numbering, Oracle
from symbreak.sat.solvers import LEADER_SOLVER

_PIECE = 1 << 20


class LoggedSolver:
    """CaDiCaL 1.9.5, whose lemmas all follow by unit propagation from the clauses that it was given."""

    def __init__(self, implied: Cnf, verbatim: Sequence[Cnf], numbering: Numbering, are_observed: bool = False) -> None:
        """The checker has the first clauses by unit propagation, and the others as they are. The solver gets all.

        Between two calls it may bring back a deleted lemma, unless the goals' variables `are_observed` by a propagator.
        """
        self._implied, self._verbatim, self._are_observed = implied, verbatim, are_observed
        self._is_new = True
        #: How much of the solver's log has been read.
        self.size = 0
        self.oracle = Oracle(LEADER_SOLVER, numbering, with_proof=True)
        # PySAT's `get_proof` would hold the lemmas as Python strings, so its file is read instead.
        self._file = self.oracle.solver.solver.prfile
        #: The clauses that the solver has shown in this round, each with the length that its log had then.
        self.goals: list[tuple[list[int], int]] = []

    def close(self) -> None:
        """End the solver."""
        # The solver logs deletions as it ends, and PySAT closes the descriptor under the C library's buffer. What is
        # left in there would go to the next file that gets the number, so it is sent nowhere first.
        descriptor = self._file.fileno()
        with open(os.devnull, "wb") as nowhere:
            self.oracle.solver.delete()
            os.dup2(nowhere.fileno(), descriptor)
            _flush()
            os.close(descriptor)

    def add_goal(self, clause: list[int]) -> None:
        """The solver's last call has refuted the negation of this clause."""
        _flush()
        self.goals.append((clause, os.fstat(self._file.fileno()).st_size))

    def trim(
        self, later: Cnf | None = None, costly: Cnf | None = None, label: str = "", is_last: bool = True
    ) -> list[int]:
        """Find the lemmas that the goals need, and return the positions of the costly clauses that those need.

        `later` and `costly` are what a propagator has added in this round. Unless the round `is_last`, the checker
        keeps lemmas for the next, with labels that begin with `label`.
        """
        descriptor = self._file.fileno()
        # The solver ignores a write that fails, so one more byte is written to raise the error of a full disk.
        try:
            os.pwrite(descriptor, b"\0", size := os.fstat(descriptor).st_size)
        except OSError as error:
            raise InputError(f"cannot write the lemmas of a proof in the temporary folder: {error.strerror}") from None
        os.ftruncate(descriptor, size)
        if self._is_new:
            self._lemmas = Lemmas(list(self.oracle.numbering.variables), self._are_observed or len(self.goals) == 1)
            self._lemmas.add_premises(self._implied, False, False)
            self._is_new = False
            for part in self._verbatim:
                self._lemmas.add_premises(part, True, False)
        lemmas = self._lemmas
        lemmas.add_premises(later or Cnf(), True, False)
        lemmas.add_premises(costly or Cnf(), True, True)
        for goal, end in self.goals:
            for offset in range(self.size, end, _PIECE):
                lemmas.read(os.pread(descriptor, min(_PIECE, end - offset), offset))
            self.size = end
            if self._are_observed:
                lemmas.add_lemmas(Cnf([goal]))  # The lemmas that it rests on may be deleted later.
        return lemmas.trim(Cnf(goal for goal, _ in self.goals), is_last, label)

    def write_lemmas(self, writer: Writer) -> None:
        """Write what `trim` has kept for VeriPB. The goals come last."""
        while lines := self._lemmas.lines(writer.literals.__getitem__):
            writer.out.write(lines)

    def copy_goals(self, writer: Writer) -> list[str]:
        """Right after `write_lemmas`, give each goal a label."""
        return [writer.pol(-len(self.goals)) for _ in self.goals]

    def drat(self) -> str:
        """What `trim` has kept, as DRAT."""
        return "".join(iter(self._lemmas.drat_lines, ""))

    def end_round(self, *, is_drat: bool) -> str:
        """The lines that must follow the round's lemmas. For VeriPB, they derive all that outlasts the round."""
        self.goals = []
        return self._lemmas.end_round(is_drat)


def _flush() -> None:
    _c_library().fflush(None)


@cache
def _c_library() -> ctypes.CDLL:
    return ctypes.CDLL(None)
