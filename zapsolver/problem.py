"""A problem from a file of either kind, ZAP or DIMACS."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from typing import NamedTuple

from symbreak.errors import InputError
from symbreak.files.names import input_name
from symbreak.files.reading import parse_problem, read_chunks
from symbreak.files.sniffing import first_telling_line, has_header, starts_like_opb, take_head
from symbreak.formula.problem import Problem
from symbreak.frontend import Options
from symbreak.native.problems import Cnf
from symbreak.terminal.answer import dimacs_values
from symbreak.terminal.wording import counted
from zapsolver.language.limits import MAX_TEXT
from zapsolver.language.theory import Theory, parse_zap

_NUMBERS = re.compile(rb"[-+]?\d[^;]*|[hx][-\d \t]*[ \t]0[ \t]*")


class Input(NamedTuple):
    """What a file holds."""

    #: The file, as messages call it.
    name: str
    formula: Theory | Cnf
    #: The leading comment lines of a DIMACS file.
    comments: bytes
    warnings: list[str]

    def cnf(self) -> Cnf:
        """The ground form. Raises InputError with its size if it is too large."""
        if isinstance(self.formula, Cnf):
            return self.formula
        from zapsolver.language.grounding import ground

        with naming(self.name):
            return ground(self.formula)

    def size(self) -> str:
        """The counts of variables and clauses, in words."""
        if isinstance(self.formula, Cnf):
            return f"{counted(self.formula.variables, 'variable')}, {counted(len(self.formula), 'clause')}"
        return f"{counted(self.formula.variables, 'atom')}, {counted(len(self.formula.clauses), 'augmented clause')}"

    def check(self, model: list[int]) -> None:
        """Raise InputError unless the model satisfies the input. Variables that it lacks are false."""
        formula = self.formula
        if isinstance(formula, Theory):
            line = formula.violated_line(model)
            broken = None if line is None else f"the axiom in line {line}"
        else:
            true = {literal for literal in model if literal > 0}
            index = formula.first_falsified([v if v in true else -v for v in range(1, formula.variables + 1)])
            broken = None if index is None else f"clause {index + 1}"
        if broken:
            raise InputError(f"{self.name}: the model that was found falsifies {broken}; this is a bug in zap")

    def values(self, model: Iterable[int]) -> Iterator[str]:
        """The words of the `v` lines: numbers and a closing 0 for DIMACS, and names for ZAP."""
        if isinstance(self.formula, Cnf):
            return dimacs_values(model, self.formula.variables)
        true = set(model)
        return (name if v in true else f"-{name}" for v, name in enumerate(self.formula.names(), start=1))


def read_problem(path: str) -> Input:
    """Read a file, or standard input for '-'. Raises InputError with the file, the place and the cause."""
    name, chunks = input_name(path), read_chunks(path)
    head = take_head(chunks)
    text = chain([head], chunks)
    if is_dimacs(head):
        return _read_dimacs(text, name)
    try:
        return _read_zap(text, name)
    except InputError:
        if starts_like_opb(head):
            raise _not_for_zap(name, "OPB") from None
        raise


def detection_options(problem: Input, generator_path: str | None) -> Options:
    """The front end's options, with the generators of `--use-generators` if it was given."""
    if generator_path is None:
        return Options()
    if isinstance(problem.formula, Theory):
        raise InputError(f"{problem.name}: --use-generators is for DIMACS files; a ZAP file names its groups itself")
    from symbreak.frontend import read_generators

    return Options(generators=read_generators(generator_path, Problem(problem.formula), Options())[0])


def _read_dimacs(chunks: Iterable[bytes], name: str) -> Input:
    file = parse_problem(chunks, name)
    if kind := file.beyond_clauses():
        raise _not_for_zap(name, kind)
    return Input(name, file.problem.cnf, file.layout.comments, file.warnings)


def _read_zap(chunks: Iterable[bytes], name: str) -> Input:
    text = bytearray()
    for chunk in chunks:
        text += chunk
        if len(text) > MAX_TEXT:
            raise InputError(f"{name}: a file in the ZAP language may have at most {MAX_TEXT:,} bytes")
    with naming(name):
        return Input(name, parse_zap(text.decode(errors="replace")), b"", [])


def _not_for_zap(name: str, kind: str) -> InputError:
    return InputError(
        f"{name}: this is {kind}, but zap takes only plain DIMACS CNF and the ZAP language;"
        " use 'symbreak --solve', or 'symbreak --to cnf' if there is no objective"
    )


def is_dimacs(head: bytes) -> bool:
    """Whether there is a header, or the clauses start with a number. No ZAP text has either."""
    if has_header(head):
        return True
    first = first_telling_line(head)
    return bool(_NUMBERS.fullmatch(first)) if first else b";" not in head


@contextmanager
def naming(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
