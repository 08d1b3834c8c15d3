"""Ground logic programs in aspif: the problem that stands for one, and clauses as further rules."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import BinaryIO, NamedTuple

from symbreak.errors import InputError
from symbreak.files.chunks import join_chunks
from symbreak.native.problems import Cnf, Sums, complete_aspif
from symbreak.problem.problem import Problem

MAX_BYTES = 2**30


class Rule(NamedTuple):
    """One of `head` is derived if the true literals of `body` weigh at least `bound`, or without one, if all hold."""

    head: Sequence[int]
    #: Pairs (weight, literal).
    body: Sequence[tuple[int, int]]
    bound: int | None = None

    def line(self) -> str:
        """The statement in aspif."""
        if self.bound is None:
            body = [0, len(self.body), *(literal for _, literal in self.body)]
        else:
            body = [1, self.bound, len(self.body), *(x for term in self.body for x in term[::-1])]
        return " ".join(map(str, [1, 0, len(self.head), *self.head, *body])) + "\n"


class Program(NamedTuple):
    """What is kept of a program besides its completion, whose first variables are the atoms."""

    #: Without the closing 0.
    text: bytes
    atoms: int
    rules: int
    #: Row i holds exactly if variable `atoms + 1 + i` of the completion does.
    definitions: Sums
    #: Ranges of the variables on which it depends, beside the loops, whether a model is an answer set.
    frozen: Sequence[tuple[int, int]]
    #: Constant atoms that nothing depends on, such as most facts. The completion says nothing of them.
    idle: Sequence[int]
    has_loops: bool
    #: Atoms with the names that output statements give them.
    shown: Sequence[tuple[int, bytes]]

    def rules_for(self, added: Cnf) -> Iterator[Rule]:
        """Integrity constraints that state the clauses, and rules for the atoms that the program lacks.

        A clause derives those of its positive variables that the completion lacks too. So each of them is true only
        where it must be, and an answer set of the input is not multiplied.
        """
        known = self.atoms + len(self.definitions)
        waiting = [v for v in added.used_variables() if self.atoms < v <= known]
        defined = set(waiting)
        while waiting:
            row = (variable := waiting.pop()) - self.atoms - 1
            ((terms, _, bound),) = self.definitions.rows(row, row + 1)
            is_conjunction = bound == len(terms) and all(weight == 1 for weight, _ in terms)
            yield Rule([variable], terms, None if is_conjunction else bound)
            needed = {abs(literal) for _, literal in terms if abs(literal) > self.atoms} - defined
            waiting += sorted(needed)
            defined |= needed
        idle = {sign * atom for atom in self.idle for sign in (1, -1)} if added else set()
        for clause in filter(idle.isdisjoint, added.clauses()):
            yield Rule([x for x in clause if x > known], [(1, -x) for x in clause if x <= known])


def parse_program(chunks: Iterable[bytes], name: str) -> tuple[Problem, Program]:
    """Raises InputError with the file's name, the line and the cause."""
    text = bytes(join_chunks(chunks, MAX_BYTES, f"{name}: a logic program"))
    try:
        cnf, sums, costs, end, fields = complete_aspif(text)
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None
    # clasp takes no blanks around the header.
    kept = re.sub(rb"\A\s*(asp(?:[ \t]+\S+)*)[ \t]*", rb"\1", text[:end], count=1)
    program = Program(kept, *fields)
    if any(first == 1 and last >= program.atoms for first, last in program.frozen):
        # There is nothing to break, and even a unit that follows from the rules may change how clasp reads an external.
        return Problem(Cnf([], program.atoms)), program
    return Problem(cnf, sums, costs=costs or None), program


def write_program(out: BinaryIO, program: Program, added: Cnf) -> None:
    """Write the program as it came, and then the rules for the added clauses."""
    out.write(program.text)
    out.writelines(rule.line().encode() for rule in program.rules_for(added))
    out.write(b"0\n")
