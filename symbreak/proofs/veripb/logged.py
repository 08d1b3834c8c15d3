"""A solver whose lemmas go into the proof."""

import ctypes
from collections.abc import Iterable, Sequence
from types import TracebackType

from symbreak.native.problems import Cnf
from symbreak.native.symmetry import Lemmas
from symbreak.proofs.veripb.writer import Writer, clause
from symbreak.solving.oracle import Numbering, Oracle
from symbreak.solving.solvers import LEADER_SOLVER

_PIECE = 1 << 20


class LoggedSolver:
    """CaDiCaL 1.9.5, whose lemmas all follow by unit propagation from the clauses that it was given."""

    def __init__(self, parts: Sequence[Cnf], others: Iterable[int] = ()) -> None:
        self.oracle = Oracle(LEADER_SOLVER, Numbering(parts, list(others)), with_proof=True)

    def __enter__(self) -> "LoggedSolver":
        return self

    def __exit__(self, *_: type[BaseException] | BaseException | TracebackType | None) -> None:
        _flush()
        self.oracle.solver.delete()

    def write_lemmas(self, writer: Writer, *, deleting: bool = True) -> None:
        """Write them all. PySAT's `get_proof` would hold them as Python strings, so its file is read instead."""
        _flush()
        # The oracle's own variable is a unit, and stands in no other clause.
        truth = writer.fresh()
        names = [writer.literals[v] for v in (*self.oracle.numbering.variables, truth)]
        writer.red(clause([truth]), writer.setting(truth))
        lemmas, file = Lemmas(names, deleting), self.oracle.solver.solver.prfile
        file.seek(0)
        while piece := file.read(_PIECE):
            writer.out.write(lemmas.lines(piece))


def _flush() -> None:
    ctypes.CDLL(None).fflush(None)
