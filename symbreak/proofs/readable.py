"""Tells whether the checker reads a file as symbreak does. It goes by the ending, and takes few liberties."""

import os
import re

from symbreak.files.layout import Layout
from symbreak.native.symmetry import repeats_variable
from symbreak.problem.problem import Problem

_CLAUSE = rb"(?:-?[1-9][0-9]*[ \t]+)+0"
_TERMS = rb"(?:[-+]?[0-9]+[ \t]+~?(?!x0)[a-zA-Z][-_a-zA-Z0-9^\[\]{}]+(?:[ \t]+|(?=[;<>=])))+"
#: For each format, the ending of its files and their lines.
_FORMATS = {
    "DIMACS": (".cnf", rb"(?:-?[0-9]+(?:[ \t]+|(?=\r?$)))+|c.*|p cnf +[0-9]+ +[0-9]+"),
    "WCNF": (".wcnf", rb"(?:h|[1-9][0-9]*)[ \t]+%s|c.*" % _CLAUSE),
    "OPB": ("", rb"%s[<>]?=[ \t]*[-+]?[0-9]+[ \t]*;|min:[ \t]*%s;|\*.*" % (_TERMS, _TERMS)),
}


def is_readable(problem: Problem, layout: Layout, source: str) -> bool:
    """Whether the checker can be given this file, which has the problem, in the place of a clean copy."""
    if layout.format not in _FORMATS or source == "-" or not os.path.isfile(source):
        return False
    ending, line = _FORMATS[layout.format]
    if not source.endswith(ending) or (not ending and source.endswith((".cnf", ".wcnf"))):
        return False
    with open(source, "rb") as file:
        text = file.read()
    # At a line that is not UTF-8, the checker stops reading without a word.
    if not text.isascii() and text.decode(errors="ignore").encode() != text:
        return False
    if re.search(rb"\r(?!\n)", text) or re.search(rb"(?m)^(?![ \t]*(?:(?:%s)[ \t]*)?\r?$)" % line, text):
        return False
    if layout.format == "DIMACS":
        header = re.match(rb"(?:c.*\n)*p cnf +([0-9]+)", text)
        is_ended = re.sub(rb"\n[ \t]*c.*", b"", text).rsplit(maxsplit=1)[-1:] == [b"0"]
        return bool(
            header and int(header[1]) == problem.variables and is_ended and text.find(b"\np cnf", header.end()) < 0
        )
    # In OPB, the checker counts a repeated literal twice.
    return layout.format == "WCNF" or not repeats_variable(problem.cnf)
