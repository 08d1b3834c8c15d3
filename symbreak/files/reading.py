"""Files of any format to problems."""

import re
from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

from symbreak.errors import InputError
from symbreak.files.chunks import read_chunks
from symbreak.files.comments import KEYWORDS, UNREAD_PARITY, meaningful, projection_in
from symbreak.files.layout import Layout
from symbreak.files.paths import input_name
from symbreak.files.sniffing import is_aspif, is_opb, looks_like_smodels, take_head
from symbreak.native.problems import Cnf, OpbReader, Reader
from symbreak.problem.problem import Problem

__all__ = ["Dimacs", "ProblemFile", "parse_dimacs", "parse_problem", "read_chunks", "read_dimacs", "read_problem"]

_SMODELS = "this looks like a logic program in the smodels format; convert it with 'clasp --pre=aspif' or 'lpconvert'"


class ProblemFile(NamedTuple):
    """What a file holds."""

    problem: Problem
    layout: Layout
    #: One line each, starting with the file's name.
    warnings: list[str]

    def beyond_clauses(self) -> str | None:
        """What sets the file apart from plain DIMACS, in words, or None if nothing does."""
        if self.layout.format != "DIMACS":
            return self.layout.format
        return "DIMACS with XOR lines" if self.problem.parities else None


class Dimacs(NamedTuple):
    """What a file of plain DIMACS holds."""

    cnf: Cnf
    comments: bytes
    warnings: list[str]


def read_problem(path: str, *, takes_programs: bool = False) -> ProblemFile:
    """Read a file, or standard input for '-'. Raises InputError with the file, the line and the cause."""
    return parse_problem(read_chunks(path), input_name(path), takes_programs=takes_programs)


def parse_problem(chunks: Iterable[bytes], name: str, *, takes_programs: bool = False) -> ProblemFile:
    """Parse text that is cut into chunks anywhere. Messages start with `name`.

    The content tells the format. Only soft clauses with no header and no hard clause are also valid DIMACS, and
    then a name with `.wcnf` decides. A logic program is more than its problem, so it is refused unless the caller
    takes programs.
    """
    rest = iter(chunks)
    head = take_head(rest, name)
    if is_aspif(head):
        if not takes_programs:
            raise InputError(
                f"{name}: this is a logic program, which only 'symbreak IN OUT' takes; solve it with clingo"
            )
        from symbreak.files.aspif import parse_program

        completion, program = parse_program(chain([head], rest), name)
        return ProblemFile(completion, Layout("aspif", program=program), [])
    named_wcnf = ".wcnf" in name.lower() and re.search(r"(?i)\.wcnf(\.(gz|bz2|xz|lzma))*'?$", name) is not None
    reader = OpbReader(KEYWORDS) if is_opb(head) else Reader(named_wcnf, KEYWORDS)
    try:
        for chunk in chain([head], rest):
            reader.feed(chunk)
        parts, fields, later_comments, warnings, questions = reader.finish()
    except InputError:
        raise
    except ValueError as error:
        if looks_like_smodels(head):
            raise InputError(f"{name}: {_SMODELS}") from None
        raise InputError(f"{name}: {error}") from None
    layout = Layout(*fields)
    layout = layout._replace(comments=layout.comments + meaningful(later_comments))
    if layout.format == "OPB" and UNREAD_PARITY.first(layout.comments):
        warnings.append("a line such as '* xor a b 1' names a variable that no earlier row has; took it as a comment")
    problem, warnings = Problem(*parts), [f"{name}: {warning}" for warning in warnings]
    if layout.format == "iCNF":
        from symbreak.files.incremental import IncrementalInputError, statements_of

        raise IncrementalInputError(name, statements_of(problem.cnf, set(questions), name), warnings)
    if layout.format == "DIMACS" and layout.top is not None:
        # Any other third number may be the top weight of WCNF, or a first literal.
        if layout.top != sum(last - first + 1 for first, last in projection_in(layout.comments, name) or ()):
            raise InputError(
                f"{name}: the header's third number, {layout.top}, must count the variables of the 'c p show' lines;"
                " if it is a top weight, write 'p wcnf'"
            )
        layout = layout._replace(top=None)
    return ProblemFile(problem, layout, warnings)


def read_dimacs(path: str) -> Dimacs:
    """As `read_problem`, for callers that can take nothing but clauses."""
    return parse_dimacs(read_chunks(path), input_name(path))


def parse_dimacs(chunks: Iterable[bytes], name: str) -> Dimacs:
    """As `parse_problem`, for callers that can take nothing but clauses."""
    file = parse_problem(chunks, name)
    if kind := file.beyond_clauses():
        raise InputError(f"{name}: this is {kind}, but only plain DIMACS CNF can be used here")
    return Dimacs(file.problem.cnf, file.layout.comments, file.warnings)
