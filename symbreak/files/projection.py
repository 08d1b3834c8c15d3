"""The lines by which a file asks for its models to be cut to some variables."""

import re

from symbreak.base.validation import ranges_of
from symbreak.errors import InputError

_LINE = re.compile(rb"^[ \t]*[c*][ \t]+(?:ind|p[ \t]+show)[ \t]+(\d.*)$", re.MULTILINE)


def projection_in(comments: bytes, name: str) -> list[tuple[int, int]] | None:
    """The ranges of variables that all `c ind` and `c p show` lines list, or None if there is no such line."""
    lines = _LINE.findall(comments)
    words = [word for line in lines for word in line.split()]
    if wrong := next((word for word in words if not word.isdigit() or len(word) > 10), None):
        shown = wrong[:20].decode(errors="replace")
        raise InputError(f"{name}: a 'c ind' or 'c p show' line holds {shown!r}, which is no variable")
    return ranges_of("shown", filter(None, map(int, words))) if lines else None
