"""The formats that a comparison takes: their names, their readers, and a tiny sample of each."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from symbreak.errors import InputError
from symbreak.files.paths import input_name
from symbreak.files.reading import read_chunks, read_problem
from symbreak.files.sniffing import has_header, starts_like_opb, take_head
from symbreak.problem.problem import Problem
from zapsolver.language.theory import Theory
from zapsolver.problem import is_dimacs
from zapsolver.problem import read_problem as read_zap


class Format(NamedTuple):
    """A kind of file."""

    #: As messages call it.
    title: str
    #: The ending of the file that a method gets.
    suffix: str
    #: A problem whose only best model is -1 2 -3.
    sample: str = ""


FORMATS = {
    "zap": Format("ZAP", "zap"),
    "cnf": Format("DIMACS", "cnf", "p cnf 3 3\n-1 0\n1 2 0\n-2 -3 0\n"),
    "xor": Format("DIMACS with XOR lines", "cnf", "p cnf 3 3\n-1 0\n1 2 0\nx1 2 3 0\n"),
    "knf": Format("KNF", "knf", "p knf 3 2\n-1 0\nk 2 1 2 -3 0\n"),
    "cnf+": Format("cnf+", "cnfp", "p cnf+ 3 2\n-1 0\n-1 -2 3 <= 1\n"),
    "wcnf": Format("WCNF", "wcnf", "p wcnf 3 4 9\n9 -1 0\n9 1 2 0\n2 -2 0\n3 -3 0\n"),
    "wcnf+": Format("wcnf+", "wcnf", "p wcnf+ 3 3 9\n9 -1 0\n9 -1 -2 3 <= 1\n2 -2 0\n"),
    "opb": Format("OPB", "opb", "* #variable= 3 #constraint= 2\n-1 x1 >= 0 ;\n+1 x1 +1 x2 -1 x3 >= 1 ;\n"),
}
#: The endings by which files are found in folders.
SUFFIXES = ("cnf", "dimacs", "xcnf", "knf", "cnf+", "cnfp", "wcnf", "opb", "zap")
_ENDING = re.compile(rf"\.({'|'.join(map(re.escape, SUFFIXES))})(\.(gz|bz2|xz|lzma))?\Z", re.IGNORECASE)


class Stated(NamedTuple):
    """A problem, with what is needed to read a model of its file."""

    problem: Problem
    #: A key of `FORMATS`.
    format: str
    #: The file's own variables in order, if one of them is not called xN.
    names: Sequence[str]
    #: So many of the problem's highest variables stand for products.
    products: int

    @property
    def variables(self) -> int:
        """The count of the file's own."""
        return self.problem.variables - self.products


Formula = Stated | Theory


def suffix_of(name: str) -> str | None:
    """The one of `SUFFIXES` that a file's name ends in, apart from its compression."""
    match = _ENDING.search(name)
    return match[1].lower() if match else None


def format_of(formula: Formula) -> str:
    """A key of `FORMATS`."""
    return "zap" if isinstance(formula, Theory) else formula.format


def read_formula(path: str) -> tuple[Formula, list[str]]:
    """What a file holds, and the warnings about it. Raises InputError with the file, the place and the cause."""
    head = take_head(read_chunks(path), input_name(path))
    if not is_dimacs(head):
        try:
            if isinstance(theory := read_zap(path).formula, Theory):
                return theory, []
        except InputError:
            if not starts_like_opb(head):
                raise
    problem, layout, warnings = read_problem(path)
    format = layout.format.lower() if layout.format != "DIMACS" else "xor" if problem.parities else "cnf"
    names = list(layout.opb_names(problem.variables)) if layout.names.others else []
    return Stated(problem, format, names, layout.products), warnings


def sample(format: str, like: bytes, has_objective: bool) -> bytes:
    """A tiny problem in the format, and in the dialect of the text `like`."""
    text = FORMATS[format].sample
    if format == "wcnf" and not has_header(take_head(iter([like]), format)):
        text = text.partition("\n")[2].replace("9 ", "h ")
    if format == "opb" and has_objective:
        text = text.replace("\n", "\nmin: +2 x2 +3 x3 ;\n", 1)
    return text.encode()
