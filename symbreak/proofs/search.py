"""A solver's search on what the steps leave, with the proof of its encodings, its leader test and its lemmas."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from shutil import copyfileobj
from tempfile import TemporaryFile

from symbreak.groups.leader_test import Ranking
from symbreak.native.problems import Cnf
from symbreak.native.symmetry import Formula, Permutation, constraints_of
from symbreak.proofs.logged import LoggedSolver
from symbreak.proofs.veripb.derivation import Derivation
from symbreak.proofs.veripb.encodings import encode
from symbreak.proofs.veripb.writer import Writer

#: A clause of the leader test and its permutation, both in a ranking's codes.
Reason = tuple[list[int], Permutation]


@contextmanager
def logged_search(
    writer: Writer, derivation: Derivation, formula: Formula, added: Sequence[Cnf], others: Iterable[int]
) -> Iterator[LoggedSolver]:
    """A solver for the formula and the added clauses, which also knows the variables of `others`.

    The leader test's clauses are known last, but must be written first, while the order is loaded. So the block
    writes those and finishes the derivation, and the encodings and the lemmas are written after it.
    """
    out, places = writer.out, {abs(literal): place for place, literal in enumerate(derivation.order)}
    with TemporaryFile("w+", encoding="ascii") as encodings:
        writer.out = encodings
        sums = derivation.sums.live.items()
        encoded = Cnf(chain.from_iterable(encode(writer, label, each.along(places)) for label, each in sums))
        writer.out = out
        with LoggedSolver(constraints_of(formula)[0], [*added, encoded], others) as solver:
            yield solver
            encodings.seek(0)
            copyfileobj(encodings, out)
            solver.write_lemmas(writer)


def trim_leader_search(
    solver: LoggedSolver,
    derivation: Derivation,
    ranking: Ranking,
    reasons: Sequence[Reason],
    goal: list[int],
    later: Cnf,
) -> None:
    """Derive those clauses of the leader test that the goal needs. Each costs the checker a pass over the formula."""
    literals = ranking.literals
    clauses = [[literals[code] for code in codes] for codes, _ in reasons]
    for index in solver.trim(Cnf([goal]), later, Cnf(clauses)):
        pairs = ((literals[code], literals[image]) for code, image in reasons[index][1].moves())
        moves = [each if v > 0 else -each for v, image in pairs for each in (v, image)]
        derivation.add_leader_clause(clauses[index], moves)
