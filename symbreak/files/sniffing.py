"""Tells OPB, logic programs and the DIMACS family apart by the start of the text."""

import re
from collections.abc import Iterator

from symbreak.errors import InputError

#: The most bytes of comments and blanks before the first row. The readers allow as many between two rows.
MAX_FILLER = 128 * 2**20
#: How far past the first telling line a header may still follow a title.
_LOOKAHEAD = 1 << 18

# A line that starts with c may be a DIMACS comment or a statement of another language, so it tells nothing.
_TELLING_LINE = rb"[\r\n][ \t]*([^c\s][^\r\n]*)"
_HEADER = rb"(?i)[\r\n][ \t]*p[ \t]+(?:w?cnf\+?|knf)[ \t]*(?:\d|[\r\n]|\Z)"
_OPB_START = (
    rb"\*|@\S+[ \t]+[-+\d]|(?:min|max|soft)[ \t]*:|(?:[-+][ \t]*)?\d+[ \t*]+~?x\d|[-+][ \t]*\d+[ \t*]+~?[A-Za-z_\"]"
)
_OPB_END = rb"[<=>]\s*(?:[-+]\s*)?\d+\s*;"
# Rules of numbers alone and the table of names. They end at the compute statement, or where a long text's head does.
_SMODELS = rb"(?:\d\d?(?: \d+)+ *\r?\n)+(?:0\s+(?:\d+ \S[^\r\n]*\r?\n)*(?:(0\s+B\+)|[^\n]*\Z)|[\d \r]*\Z)"
_DIMACS_COMMENT = rb"(?:[\r\n][ \t]*c|[\r\n][ \t]*C\s|[ \t]0[ \t]+[cC][ \t])[^\r\n]*"


def take_head(chunks: Iterator[bytes], name: str) -> bytes:
    """Enough of the text for the functions below. Errors call the file `name`."""
    taken = [b"\n"]
    seen = filler = 0
    for chunk in chunks:
        # The mark stands for the part of a line that has been searched already.
        text = (b"\n" if taken[-1].rstrip(b" \t")[-1:] in b"\r\n" else b"c") + chunk
        taken.append(chunk)
        if seen:
            seen += len(chunk)
        elif not chunk.isspace() and (line := re.search(_TELLING_LINE, text)):
            seen = len(text) - line.start()
            if re.match(_HEADER, line[0] + b"."):
                break
        elif (filler := filler + len(chunk)) > MAX_FILLER:
            raise InputError(f"{name}: comments and blanks are above the limit of {MAX_FILLER >> 20} MiB")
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


def is_aspif(head: bytes) -> bool:
    """Whether the text starts with the header of a logic program."""
    return head[:_LOOKAHEAD].split(None, 1)[:1] == [b"asp"]


def looks_like_smodels(head: bytes) -> bool:
    """Whether a text that is no DIMACS may be a logic program in the format before aspif."""
    start = re.match(_SMODELS, head)
    return start is not None and (start[1] is not None or len(head) > _LOOKAHEAD)
