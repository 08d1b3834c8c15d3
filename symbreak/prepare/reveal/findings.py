"""Words for the constraints that were found behind encodings."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

#: What is found where variables were taken away, and no constraint took their place.
REDUNDANT = "a redundant variable"


class Shape(NamedTuple):
    """A parity, or a sum with positive weights that must reach a bound."""

    is_parity: bool
    size: int
    #: How many of the lightest literals it takes.
    bound: int
    #: How many literals reach the bound alone.
    alone: int
    #: Whether the others differ in weight.
    weighted: bool

    @property
    def is_count(self) -> bool:
        """Whether all literals count alike, as in a clause."""
        return not (self.is_parity or self.weighted) and self.alone in (0, self.size)


def count_findings(modules: Iterable[Sequence[tuple[bool, int, int, int, bool]]]) -> dict[str, int]:
    """How often each kind of constraint occurs. The kinds with most literals in all come first."""
    counts: Counter[str] = Counter()
    literals: Counter[str] = Counter()
    for module, count in Counter(map(tuple, modules)).items():
        if shapes := [Shape(*each) for each in module]:
            name = _name(shapes)
            counts[name] += count
            literals[name] += count * max(shape.size for shape in shapes)
    return {name: counts[name] for name in sorted(counts, key=lambda name: (-literals[name], name))}


def count_integers(values: Iterable[Sequence[int]]) -> dict[str, int]:
    """How often integers of each size occur, from the variables of their values."""
    return {f"an integer of {size} values": count for size, count in Counter(map(len, values)).most_common()}


def in_words(findings: Mapping[str, int], most: int) -> list[str]:
    """Phrases such as "12 times at most 2 of 25". After `most` of them, one sums up the rest."""
    phrases = [f"{'once' if count == 1 else f'{count:,} times'} {name}" for name, count in findings.items()]
    if len(phrases) <= most + 1:
        return phrases
    return [*phrases[:most], f"{sum(list(findings.values())[most:]):,} more"]


def _name(shapes: Sequence[Shape]) -> str:
    first, last = shapes[0], shapes[-1]
    if len(shapes) == 1:
        return f"parity of {first.size}" if first.is_parity else _sum(first)
    if len(shapes) == 2 and first.size == last.size and first.is_count and last.is_count:
        size = first.size
        least, most = min((first.bound, size - last.bound), (last.bound, size - first.bound))
        return f"exactly {least} of {size}" if least == most else f"{least} to {most} of {size}"
    if _is_range(shapes):
        return f"a weighted sum of {first.size}"
    return f"a gate over {max(shape.size for shape in shapes) - 1}"


def _is_range(shapes: Sequence[Shape]) -> bool:
    """Both sums of a gate have a literal that is enough alone: its output."""
    return len({shape.size for shape in shapes}) == 1 and any(shape.weighted and not shape.alone for shape in shapes)


def _sum(shape: Shape) -> str:
    """At least k true literals are at most n - k false ones. Either may be meant, so take the lower number."""
    if not shape.size:
        return "a contradiction"
    if shape.alone == shape.size:
        return f"at least 1 of {shape.size}"
    if shape.weighted:
        return f"a weighted sum of {shape.size}"
    size, bound = shape.size - shape.alone, shape.bound
    if bound == size:
        count = f"all of {size}"
    else:
        count = f"at most {size - bound} of {size}" if 2 * bound >= size else f"at least {bound} of {size}"
    return f"{count} under a condition" if shape.alone else count
