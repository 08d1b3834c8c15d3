"""A quick look for names of variables, so that a run without any does not load what reads them."""

import os
import re

from symbreak.files.layout import Layout

#: A name is one word, or has blanks only within brackets, so that a sentence which starts with a number is none.
NAME_COMMENT = rb"(?m)^c[ \t]+(?:varname[ \t]+)?(\d{1,10})[ \t]+([A-Za-z_][^\s\[(]*(?:[\[(][^\r\n]*[\])]\S*)?)[ \t\r]*$"
_TAIL = 1024


def may_have_names(layout: Layout, source: str) -> bool:
    """Whether the problem's file names any variable."""
    if layout.program is not None:
        return bool(layout.program.shown)
    if layout.format == "OPB":
        return bool(layout.names.others)
    return _has_names(layout.comments) or ends_with_names(source)


def ends_with_names(source: str) -> bool:
    """Whether a plain file has such comments at its end."""
    if source == "-" or not os.path.isfile(source):
        return False
    with open(source, "rb") as file:
        file.seek(max(0, os.path.getsize(source) - _TAIL))
        return _has_names(file.read(_TAIL))


def _has_names(text: bytes) -> bool:
    """Compiling the pattern takes longer than this look at the lines."""
    rows = (line.split(None, 2) for line in text[-(1 << 16) :].splitlines() if line[:1] == b"c")
    is_likely = any(len(words) == 3 and (words[1].isdigit() or words[1] == b"varname") for words in rows)
    return is_likely and re.search(NAME_COMMENT, text) is not None
