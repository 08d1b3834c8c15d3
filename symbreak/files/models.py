"""Files with values of variables, as solvers and `--solve` write them."""

import re

from symbreak.errors import InputError
from symbreak.files.chunks import read_chunks
from symbreak.files.layout import Layout
from symbreak.files.paths import input_name

#: The most bytes of such a file, after unpacking.
MAX_BYTES = 256 * 2**20


def read_values(path: str, layout: Layout, variables: int) -> list[int]:
    """The literals of the last model in the file, which is for a problem with this layout."""
    name, text = input_name(path), bytearray()
    for chunk in read_chunks(path):
        text += chunk
        if len(text) > MAX_BYTES:
            raise InputError(f"{name}: the file is past the limit of {MAX_BYTES >> 20} MiB")
    names = (
        dict(zip(layout.opb_names(variables), range(1, variables + 1), strict=False)) if layout.format == "OPB" else {}
    )
    literals: list[int] = []
    has_ended = False
    for number, line in enumerate(text.decode(errors="surrogateescape").rstrip("\x1a").splitlines(), start=1):
        words = line.replace(",", " ").split()
        if not words or words[0] in ("c", "SAT") or words[0].startswith(("*", "#", "%")):
            continue
        if words[0] in ("s", "o") and words[0] not in names:
            has_ended = True
            continue
        words = words[words[0] == "v" :]
        if has_ended:
            literals, has_ended = [], False
        if layout.is_wcnf() and len(words) == 1 and re.fullmatch(f"[01]{{{variables}}}", words[0]):
            words = [str(v if bit == "1" else -v) for v, bit in enumerate(words[0], start=1)]
        for word in words:
            if word == "0":
                has_ended = True
            elif variable := _variable(word.removeprefix("-").removeprefix("~"), names, variables):
                literals.append(-variable if word[0] in "-~" else variable)
            else:
                raise InputError(f"{name}: line {number}: {word[:30]!r} is no literal of the problem")
    if not literals:
        raise InputError(f"{name}: the file has no values, such as 'v 1 -2 0'")
    return literals


def _variable(word: str, names: dict[str, int], variables: int) -> int | None:
    if word in names:
        return names[word]
    return int(word) if re.fullmatch(r"\+?[0-9]{1,10}", word) and int(word) <= variables else None
