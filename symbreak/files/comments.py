"""The comment lines that have a meaning in some tool's dialect. One table says which, and what becomes of them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from symbreak.base.validation import ranges_of
from symbreak.errors import InputError

#: Multipliers are 2 to at most this power.
_MOST_BITS = 10_000_000


class Dialect(NamedTuple):
    """A kind of line. It is kept wherever it stands, and in every output format."""

    #: What messages call it.
    name: str
    #: Its possible first words, where "0" stands for any number. The readers pass on no other later comment.
    keywords: tuple[str, ...]
    #: What follows the mark of the comment. Blanks stand for any spaces and tabs.
    pattern: bytes
    #: Whether it asks for a count of models, which breaking changes.
    for_counters: bool = False

    def matches(self, comments: bytes) -> Iterator[re.Match[bytes]]:
        """Its lines among the comments, whole."""
        if not any(word == "0" or word.encode() in comments for word in self.keywords if comments):
            return iter(())  # compiling the pattern would add to every start-up
        return re.finditer(rb"(?m)^[c*][ \t]*(?:%s)[^\n]*\n" % self.pattern.replace(b" ", rb"[ \t]+"), comments)

    def first(self, comments: bytes) -> re.Match[bytes] | None:
        """The first of those."""
        return next(self.matches(comments), None)


KIND = Dialect("the kind of count ('c t')", ("t",), rb"t ([pwa]*)mc\b", True)
PROJECTION = Dialect("a projection ('c ind', 'c p show')", ("ind", "p"), rb"(?:ind|p show) ([-+x]?\d.*)", True)
WEIGHTS = Dialect(
    "weights of literals", ("p", "w", "weights", "t"), rb"(?:p weight|weights|w -?\d+) [-+]?\d|t (?:p?w|wp)mc\b", True
)
MULTIPLIER = Dialect("a multiplier ('MUST MULTIPLY BY')", ("MUST",), rb"MUST MULTIPLY BY (\S+)", True)
#: Ganak's hint at further variables that the projection determines.
OPTIONAL_PROJECTION = Dialect("'c p optshow'", ("p",), rb"p optshow \d")
#: SCIP writes an objective that it has scaled and shifted.
SCALE = Dialect("SCIP's scale and offset of the objective", ("Obj.",), rb"Obj\. (scale|offset)\s*: (\S+)")
#: The reader takes such a line as a parity if it knows all its variables.
UNREAD_PARITY = Dialect("a parity", ("xor",), rb"xor(?: ~?[A-Za-z_]\S*)+ [01](?: ;|;)?\s*?$")
#: As Z3, CNFgen and `--to cnf` write them.
NAME = Dialect("names of variables", ("0", "var", "varname"), rb"(?:var(?:name)? x?)?\d+ [^-\d\s]")
DIALECTS = (KIND, PROJECTION, WEIGHTS, MULTIPLIER, OPTIONAL_PROJECTION, SCALE, UNREAD_PARITY, NAME)
KEYWORDS = sorted({word for dialect in DIALECTS for word in dialect.keywords})


def meaningful(comments: bytes) -> bytes:
    """The lines of all dialects, in their order."""
    lines = {match.start(): match[0] for dialect in DIALECTS for match in dialect.matches(comments)}
    return b"".join(lines[start] for start in sorted(lines))


def from_opb(comments: bytes) -> bytes:
    """OPB's comments as those of DIMACS. A line with a meaning keeps it."""
    kept = set(meaningful(comments).splitlines(keepends=True))
    lines = (b"c " + (line[1:].lstrip() if line in kept else line) for line in comments.splitlines(keepends=True))
    text = b"".join(lines)
    for line in PROJECTION.matches(text):
        text = text.replace(line[0], line[0].replace(b" x", b" "), 1)
    return text


def projection_in(comments: bytes, name: str) -> list[tuple[int, int]] | None:
    """The ranges of variables that all `c ind` and `c p show` lines list, or None if there is no such line."""
    lines = [match[1] for match in PROJECTION.matches(comments)]
    words = [word.removeprefix(b"+").removeprefix(b"x") for line in lines for word in line.rstrip(b"; \t").split()]
    if wrong := next((word for word in words if not word.isdigit() or len(word) > 10), None):
        shown = wrong[:20].decode(errors="replace")
        raise InputError(f"{name}: a 'c ind' or 'c p show' line holds {shown!r}, which is no variable")
    return ranges_of("shown", filter(None, map(int, words))) if lines else None


def multiplier_in(comments: bytes, name: str) -> int:
    """What a preprocessor such as Arjun says that the count must be multiplied by."""
    product = 1
    for match in MULTIPLIER.matches(comments):
        number = re.fullmatch(rb"(\d{1,4000})|2(?:\*\*|\^)(\d{1,8})", match[1])
        if number is None or int(number[2] or 0) > _MOST_BITS:
            shown = match[1][:20].decode(errors="replace")
            raise InputError(f"{name}: the multiplier {shown!r} is no whole number of up to 4,000 digits, and no 2**N")
        product *= int(number[1]) if number[1] else 1 << int(number[2])
    return product


def whole_count(comments: bytes) -> re.Match[bytes] | None:
    """The `c t` line, if it asks for a count over all variables. It then overrules any projection."""
    kind = KIND.first(comments)
    return kind if kind and b"p" not in kind[1] else None


def counted_variables(comments: bytes, variables: int) -> list[tuple[int, int]]:
    """The ranges of variables over which the file asks for a count. Empty if it asks for none."""
    everything = [(1, variables)] if variables else []
    if whole_count(comments):
        return everything
    try:
        shown = projection_in(comments, "")
    except InputError:
        return everything
    if shown is not None:
        return shown
    return everything if asks_for_count(comments) else []


def asks_for_count(comments: bytes) -> bool:
    """Whether any line is for model counters."""
    return any(dialect.first(comments) for dialect in DIALECTS if dialect.for_counters)


def projected_onto(comments: bytes, variables: int) -> bytes:
    """Comments of DIMACS that ask for the same count after further variables have been added to so many."""
    kind = whole_count(comments)
    if not asks_for_count(comments) or (PROJECTION.first(comments) and not kind):
        return comments
    for line in PROJECTION.matches(comments):
        comments = comments.replace(line[0], b"", 1)
    if kind:
        comments = comments.replace(kind[0], b"c t p%smc\n" % kind[1], 1)
    return comments + b"c p show %s0\n" % b"".join(b"%d " % v for v in range(1, variables + 1))


def scale_note(comments: bytes) -> str | None:
    """A warning if the objective is not the one that its author wrote."""
    numbers = {"scale": "1", "offset": "0"}
    numbers |= {match[1].decode(): match[2][:40].decode(errors="replace") for match in SCALE.matches(comments)}
    if numbers["scale"] == "1" and numbers["offset"] in ("0", "-0"):
        return None
    original = f"{numbers['scale']} * (cost + {numbers['offset']})"
    return f"costs are those of the objective as written; by SCIP's comments, the original one is {original}"
