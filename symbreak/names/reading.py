"""Names from files: a list of its own, or those that a problem's file has."""

import os
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping

from symbreak.base.failures import warn_of
from symbreak.errors import InputError
from symbreak.files.chunks import join_chunks, read_chunks
from symbreak.files.layout import Layout
from symbreak.files.name_comments import NAME_COMMENT, ends_with_names
from symbreak.files.paths import input_name
from symbreak.names.parsing import Names, from_texts, parsed, shortened
from symbreak.names.wording import listed

MAX_BYTES = 64 * 2**20


def read_names(path: str, variables: int) -> Names:
    """A variable's number and its name on each line. Raises InputError with the line and the cause."""
    name, texts = input_name(path), {}
    text = join_chunks(read_chunks(path), MAX_BYTES, f"{name}: a file of names").decode(errors="replace")
    for number, line in enumerate(re.split(r"\r\n?|\n", text.rstrip("\x1a")), start=1):
        line = re.sub(r"^c\s+(varname\s+)?(?=\d)", "", line.strip())
        if not line or re.match(r"#|c(\s|$)", line):
            continue
        if not (row := re.fullmatch(r"(\d{1,10})\s*[\s,;:=]\s*(\S.*)", line)):
            raise InputError(f"{name}: line {number}: expected a variable's number and its name")
        if not 0 < (variable := int(row[1])) <= variables:
            raise InputError(f"{name}: line {number}: there is no variable {variable}; they are 1 to {variables}")
        if variable in texts:
            raise InputError(f"{name}: line {number}: variable {variable} has a name already")
        texts[variable] = row[2][1:-1] if re.fullmatch(r'".+"', row[2]) else row[2]
    if not texts:
        raise InputError(f"{name}: the file has no names, such as '1 edge[0,1]'")
    return from_texts(texts)


def names_in(layout: Layout, source: str, variables: int) -> Names:
    """A program's shown atoms, OPB's names, or those in comments such as `c 7 rain`, which Z3 puts at the end."""
    if layout.program is not None:
        return from_texts({atom: name.decode(errors="replace") for atom, name in layout.program.shown})
    if layout.format == "OPB":
        others = enumerate(layout.names.others, layout.names.first)
        return from_texts({v: name.decode(errors="replace").strip('"') for v, name in others})
    comments = layout.comments
    if ends_with_names(source):
        with open(source, "rb") as file:
            file.seek(max(0, os.path.getsize(source) - MAX_BYTES))
            comments += b"\n" + file.read()
    offers: defaultdict[int, dict[str, None]] = defaultdict(dict)
    for v, raw in re.findall(NAME_COMMENT, comments):
        if 0 < int(v) <= variables:
            offers[int(v)][raw.decode(errors="replace")] = None
    return from_texts(_likeliest(offers, input_name(source))) if len(offers) > 1 else {}


def _likeliest(offers: Mapping[int, Collection[str]], source: str) -> dict[int, str]:
    """Prose such as `c 9 variables` reads as a name too. A variable gets the name with the commonest word."""
    texts = {v: next(iter(own)) for v, own in offers.items()}
    if doubtful := {v: own for v, own in offers.items() if len(own) > 1}:
        words = Counter(parsed(text).word for own in offers.values() for text in own)
        texts |= {v: max(own, key=lambda text: words[parsed(text).word]) for v, own in doubtful.items()}
        choices = [
            f"{v} is {shortened(texts[v])} (not {listed([shortened(each) for each in own if each != texts[v]])})"
            for v, own in doubtful.items()
        ]
        warn_of(f"{source}: the comments name some variables more than once; {listed(choices)}")
    return texts
