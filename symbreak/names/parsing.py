"""Names of variables, each read as a word and its indices."""

import re
from collections.abc import Hashable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from symbreak.errors import InputError

#: The names that Z3 and CPMpy make up for their auxiliaries.
_MADE_UP = r"k!\d+|[BI]V\d+(?:\W.*)?"
_MOST_CHARACTERS = 60


class Name(NamedTuple):
    """`x[3,4]`, `x_3_4` and `("x", 3, 4)` all have the word "x" and the indices 3 and 4."""

    word: str
    indices: tuple[Hashable, ...]
    #: As the user wrote it.
    text: str


Names = Mapping[int, Name]


def text_of(names: Names, literal: int) -> str:
    """A literal for a message. A variable without a name has its number."""
    text = names[abs(literal)].text if abs(literal) in names else str(abs(literal))
    return shortened(text) if literal > 0 else f"~{shortened(text)}"


def shortened(text: str) -> str:
    """Text that fits on a line, and cannot steer a terminal."""
    text = text if text.isprintable() else repr(text)
    return text if len(text) <= _MOST_CHARACTERS else f"{text[: _MOST_CHARACTERS - 3]}..."


def parsed(name: Hashable) -> Name:
    """A tuple starts with its word, if it has one."""
    if isinstance(name, tuple):
        word, indices = (name[0], name[1:]) if name and isinstance(name[0], str) else ("", name)
        return Name(word, indices, f"{word}[{','.join(map(str, indices))}]")
    text = str(name)
    # A modelling tool names the literals of an integer `x[3]=2` or `x[3]>=2`.
    if comparison := re.fullmatch(r"(.*?[^<>=!])([<>]?=+)(-?\d{1,18})", text):
        word, indices, _ = parsed(comparison[1])
        value = int(comparison[3]) if comparison[2][0] == "=" else comparison[2] + comparison[3]
        return Name(word, (*indices, value), text)
    if brackets := re.fullmatch(r"([^\[({]*?)_?([\[({].*[\])}])", text):
        parts = _indices_in(brackets[2])
        # A tuple that Python has printed starts with its word in quotes.
        word = parts.pop(0) if parts and re.match(r"\(['\"]", text) else brackets[1].rstrip()
        return Name(word, tuple(map(_index, parts)), text)
    word = re.sub(r"_?\d+", "", text)
    return Name(word, tuple(map(_index, re.findall(r"\d+", text))), text)


def from_texts(texts: Mapping[int, str]) -> Names:
    """The names that a file gives, without those that a tool has made up."""
    return {v: parsed(text) for v, text in texts.items() if not re.fullmatch(_MADE_UP, text)}


def only_number(names: Names) -> bool:
    """Whether the names are like `v1`, `v2` and so on, which says no more than the variables' numbers do."""
    words = {name.word for name in names.values()}
    return len(words) == 1 and all(re.fullmatch(r"[^\W\d_]+\d+", name.text) for name in names.values())


def from_python(names: Any) -> Names:
    """From an `IDPool`, or a dict either way round. Raises TypeError or InputError."""
    pairs = getattr(names, "obj2id", names)
    if not isinstance(pairs, Mapping):
        raise TypeError(f"names must be an IDPool or a dict, not {type(names).__name__}")
    if all(_is_variable(each) for each in pairs.values()):
        found = {int(v): parsed(name) for name, v in pairs.items()}
        if len(found) < len(pairs):
            raise InputError("names gives one variable two names")
        return found
    if all(map(_is_variable, pairs)):
        return {int(v): parsed(name) for v, name in pairs.items()}
    raise InputError("names must map each name to a positive variable, or each variable to its name")


def _is_variable(value: Any) -> bool:
    return hasattr(value, "__index__") and not isinstance(value, bool) and value > 0


def _indices_in(brackets: str) -> list[str]:
    """Blanks separate numbers, and words that nothing else separates. Otherwise a blank is a part of its index."""
    items = re.findall(r"""'([^']*)'|"([^"]*)"|([^][(){},;\s][^][(){},;]*)""", brackets)
    parts: list[str] = []
    for single, double, bare in items:
        has_several = bare and (len(items) == 1 or re.fullmatch(r"[-\d\s]+", bare))
        parts += bare.split() if has_several else [single or double or bare.rstrip()]
    return parts


def _index(text: str) -> Hashable:
    with suppress(ValueError):
        return int(text) if len(text) < 20 else text
    return text
