"""A problem from a file in the ZAP language or in one of symbreak's formats."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain, tee
from typing import IO, NamedTuple

from symbreak.command.terminal.answer import write_answer, write_answer_for
from symbreak.command.terminal.wording import counted
from symbreak.errors import InputError
from symbreak.files.chunks import join_chunks
from symbreak.files.layout import Layout
from symbreak.files.paths import input_name
from symbreak.files.reading import ProblemFile, parse_problem, read_chunks
from symbreak.files.sniffing import first_telling_line, has_header, is_aspif, starts_like_opb, take_head
from symbreak.frontend import Options
from symbreak.native.problems import Cnf
from symbreak.problem.problem import Problem
from zapsolver.language.limits import MAX_TEXT
from zapsolver.language.theory import Theory, parse_zap

# A row of numbers, or the header of a format that the reader will refuse by name.
_NOT_ZAP = re.compile(rb"[-+]?\d[^;]*|[hx][-\d \t]*[ \t]0[ \t]*|p[ \t]+(?:inccnf[ \t]*|[a-z]+[ \t]+\d[^;]*)")


class Input(NamedTuple):
    """What a file holds."""

    #: The file, as messages call it.
    name: str
    formula: Theory | Problem
    warnings: list[str]
    #: None for the ZAP language.
    layout: Layout | None = None

    def cnf(self) -> Cnf:
        """The clauses, or the ground form. Raises InputError with its size if it is too large."""
        if isinstance(self.formula, Problem):
            return self.formula.cnf
        from zapsolver.language.grounding import ground

        with naming(self.name):
            return ground(self.formula)

    def size(self) -> str:
        """The counts of variables and clauses, in words."""
        if isinstance(problem := self.formula, Problem):
            parts = (problem.sums, "linear constraint"), (problem.parities, "parity constraint")
            counts = [counted(problem.variables, "variable"), counted(len(problem.cnf), "clause")]
            return ", ".join(counts + [counted(len(part), noun) for part, noun in parts if part])
        return f"{counted(problem.variables, 'atom')}, {counted(len(problem.clauses), 'augmented clause')}"

    def check(self, model: list[int]) -> None:
        """Raise InputError unless the model satisfies the input. Variables that it lacks are false."""
        formula = self.formula
        if isinstance(formula, Theory):
            line = formula.violated_line(model)
            broken = None if line is None else f"the axiom in line {line}"
        else:
            true = {literal for literal in model if literal > 0}
            listed: Iterable[int] = range(1, formula.variables + 1)
            if formula.variables > 2 * len(model):
                # The header's count may be far above what is in use. Only clauses need their false variables listed.
                listed = true.union(map(abs, chain.from_iterable(formula.cnf.clauses())))
            broken = formula.first_fault([v if v in true else -v for v in listed])
        if broken:
            raise InputError(f"{self.name}: the model that was found falsifies {broken}; this is a bug in zap")

    def write_answer(self, out: IO[bytes], status: str, model: Iterable[int]) -> None:
        """Write the answer, with a model in the file's own terms."""
        if isinstance(self.formula, Problem):
            write_answer_for(out, self.layout or Layout(), status, model, self.formula.variables)
            return
        true, names = set(model), enumerate(self.formula.names(), start=1)
        write_answer(out, status, (name if v in true else f"-{name}" for v, name in names))


def read_problem(path: str, *, constraints: bool = False) -> Input:
    """Read a file, or standard input for '-'. Raises InputError with the file, the place and the cause.

    Of symbreak's formats it takes plain DIMACS, or with `constraints` any that has no objective.
    """
    name, chunks = input_name(path), read_chunks(path)
    head = take_head(chunks, name)
    if is_dimacs(head) or is_aspif(head):
        return _checked(parse_problem(chain([head], chunks), name), name, constraints)
    if not starts_like_opb(head):
        return _read_zap(chain([head], chunks), name)
    first, second = tee(chain([head], chunks))
    with suppress(InputError):
        return _read_zap(first, name)
    return _checked(parse_problem(second, name), name, constraints)


def detection_options(problem: Input, generator_path: str | None) -> Options:
    """The front end's options, with the generators of `--use-generators` if it was given.

    Warnings about that file join the problem's.
    """
    if generator_path is None:
        return Options()
    if isinstance(problem.formula, Theory):
        raise InputError(f"{problem.name}: --use-generators is for DIMACS files; a ZAP file names its groups itself")
    from symbreak.frontend import read_generators

    generators, warnings = read_generators(generator_path, problem.formula, Options())
    problem.warnings.extend(warnings)
    return Options(generators=generators)


def _checked(file: ProblemFile, name: str, constraints: bool) -> Input:
    if not constraints and (kind := file.beyond_clauses()):
        raise InputError(
            f"{name}: this is {kind}, but this command takes only plain DIMACS CNF and the ZAP language;"
            " 'symbreak --to cnf' writes DIMACS if there is no objective"
        )
    if file.problem.costs:
        objective = "soft clauses" if file.layout.is_wcnf() else "an objective"
        raise InputError(f"{name}: this has {objective}, but zap does not optimise; use 'symbreak --solve'")
    return Input(name, file.problem._replace(costs=None), file.warnings, file.layout)


def _read_zap(chunks: Iterable[bytes], name: str) -> Input:
    text = join_chunks(chunks, MAX_TEXT, f"{name}: a file in the ZAP language")
    with naming(name):
        return Input(name, parse_zap(text.decode(errors="replace")), [])


def is_dimacs(head: bytes) -> bool:
    """Whether there is a header, or the clauses start with a number. No ZAP text has either."""
    if has_header(head):
        return True
    first = first_telling_line(head)
    return bool(_NOT_ZAP.fullmatch(first)) if first else b";" not in head


@contextmanager
def naming(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
