"""The comments by which a file speaks to model counters: its projection, its weights and the kind of count."""

import re

from symbreak.base.validation import ranges_of
from symbreak.errors import InputError

# `is_for_counters` in native/files/lines.cpp keeps these lines wherever they stand.
_START = rb"(?m)^[c*][ \t]+"
_PROJECTION = _START + rb"(?:ind|p[ \t]+show)[ \t]+([-+]?\d.*)$"
_WEIGHT = _START + rb"(?:(?:p[ \t]+weight|weights|w[ \t]+-?\d+)[ \t]+[-+]?\d|t[ \t]+(?:p?w|wp)mc\b)"
_KIND = _START + rb"t[ \t]+([pwa]*)mc\b"


def projection_in(comments: bytes, name: str) -> list[tuple[int, int]] | None:
    """The ranges of variables that all `c ind` and `c p show` lines list, or None if there is no such line."""
    lines = re.findall(_PROJECTION, comments)
    words = [word.removeprefix(b"+") for line in lines for word in line.split()]
    if wrong := next((word for word in words if not word.isdigit() or len(word) > 10), None):
        shown = wrong[:20].decode(errors="replace")
        raise InputError(f"{name}: a 'c ind' or 'c p show' line holds {shown!r}, which is no variable")
    return ranges_of("shown", filter(None, map(int, words))) if lines else None


def has_weights(comments: bytes) -> bool:
    """Whether a line gives weights to literals, or asks for a weighted count."""
    return re.search(_WEIGHT, comments) is not None


def counted_variables(comments: bytes, variables: int) -> list[tuple[int, int]]:
    """The ranges of variables over which the file asks for a count. Empty if it asks for none."""
    everything = [(1, variables)] if variables else []
    kind = re.search(_KIND, comments)
    if kind and b"p" not in kind[1]:
        return everything
    try:
        shown = projection_in(comments, "")
    except InputError:
        return everything
    if shown is not None:
        return shown
    return everything if kind or has_weights(comments) else []
