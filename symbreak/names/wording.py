"""Constraints and sets of indices as people read them."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from symbreak.names.parsing import Names, shortened, text_of
from symbreak.prepare.classes.images import Rule

_MOST_ITEMS = 8


def listed(items: Sequence[str], separator: str = ", ") -> str:
    """The first few, and how many are left out."""
    if len(items) <= _MOST_ITEMS:
        return separator.join(items)
    return separator.join([*items[: _MOST_ITEMS - 1], f"{len(items) - _MOST_ITEMS + 1:,} more"])


def indices_in_words(indices: Sequence[Any]) -> str:
    """Ascending indices, with runs of numbers as ranges."""
    parts = []
    for _, run in groupby(enumerate(indices), key=lambda pair: pair[1] - pair[0] if isinstance(pair[1], int) else pair):
        texts = [shortened(str(index)) for _, index in run]
        parts += [f"{texts[0]} to {texts[-1]}"] if len(texts) > 2 else texts
    return listed(parts)


def rule_in_words(rule: Rule, names: Names) -> str:
    """A count is put in the form with fewer negations."""
    terms = sorted(rule.terms, key=lambda term: abs(term[1]))

    def literals(sign: int = 1) -> list[str]:
        return [text_of(names, sign * literal) for _, literal in terms]

    if rule.kind == "parity":
        return f"an {'odd' if rule.value else 'even'} number of ({listed(literals())})"
    if rule.kind == "cost" and len(terms) == 1:
        return f"the cost {rule.value} of {literals(-1)[0]}"
    if rule.kind == "cost":
        return f"the cost {rule.value} unless ({listed(literals(), ' or ')})"
    if any(weight != 1 for weight, _ in terms):
        return f"({listed([f'{weight} {text_of(names, x)}' for weight, x in terms], ' + ')} >= {rule.value})"
    if rule.value == 1:
        return f"the unit {literals()[0]}" if len(terms) == 1 else f"({listed(literals(), ' or ')})"
    if 2 * sum(literal < 0 for _, literal in terms) > len(terms):
        return f"at most {len(terms) - rule.value} of ({listed(literals(-1))})"
    return f"at least {rule.value} of ({listed(literals())})"
