"""Tells OPB from the DIMACS family by the start of the text."""

import re
from collections.abc import Iterator

#: How far past the first telling line a header may still follow a title.
_LOOKAHEAD = 1 << 18

# A line that starts with c may be a DIMACS comment or a statement of another language, so it tells nothing.
_TELLING_LINE = rb"[\r\n][ \t]*([^c\s][^\r\n]*)"
_HEADER = rb"(?i)[\r\n][ \t]*p[ \t]+(?:w?cnf\+?|knf)[ \t]*(?:\d|[\r\n]|\Z)"
_OPB_START = rb"\*|(?:min|max|soft)[ \t]*:|(?:[-+][ \t]*)?\d+[ \t*]+~?x\d|[-+][ \t]*\d+[ \t*]+~?[A-Za-z_]"
_OPB_END = rb"[<=>]\s*(?:[-+]\s*)?\d+\s*;"
_DIMACS_COMMENT = rb"(?:[\r\n][ \t]*c|[\r\n][ \t]*C\s|[ \t]0[ \t]+[cC][ \t])[^\r\n]*"


def take_head(chunks: Iterator[bytes]) -> bytes:
    """Enough of the text for the functions below."""
    taken = [b"\n"]
    seen = 0
    for chunk in chunks:
        # The mark stands for the part of a line that has been searched already.
        text = (b"\n" if taken[-1].rstrip(b" \t")[-1:] in b"\r\n" else b"c") + chunk
        taken.append(chunk)
        if seen:
            seen += len(chunk)
        elif line := re.search(_TELLING_LINE, text):
            seen = len(text) - line.start()
            if re.match(_HEADER, line[0] + b"."):
                break
        if seen > _LOOKAHEAD:
            break
    return b"".join(taken[1:])


def first_telling_line(head: bytes) -> bytes:
    """The first line that is neither blank nor starts with c, without its indent. Empty if there is none."""
    line = re.search(_TELLING_LINE, b"\n" + head)
    return line[1] if line else b""


def has_header(head: bytes) -> bool:
    """Whether there is a `p` line of the DIMACS family."""
    return re.search(_HEADER, b"\n" + head) is not None


def starts_like_opb(head: bytes) -> bool:
    """Whether the text starts with a comment, an objective or a weighted term of OPB."""
    return re.match(_OPB_START, first_telling_line(head)) is not None


def is_opb(head: bytes) -> bool:
    """Whether the text is OPB, if it is either that or of the DIMACS family."""
    if has_header(head):
        return False
    if starts_like_opb(head):
        return True
    statements = re.sub(_DIMACS_COMMENT, b"", b"\n" + head)
    return re.search(_OPB_END, statements.strip() or head) is not None
