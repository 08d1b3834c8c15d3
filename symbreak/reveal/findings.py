"""Words for the constraints that were found behind encodings."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

#: Whether it is a parity, its count of literals, its bound, how many of its literals reach the bound alone, and
#: whether the others differ in weight. Where they do not, the bound counts them.
Shape = tuple[bool, int, int, int, bool]


def count_findings(modules: Iterable[Sequence[Shape]]) -> dict[str, int]:
    """How often each kind of constraint occurs, the most frequent first."""
    names: Counter[str] = Counter()
    for shapes, count in Counter(map(tuple, modules)).items():
        names[_name(shapes)] += count
    return dict(sorted(names.items(), key=lambda item: (-item[1], item[0])))


def in_words(findings: Mapping[str, int], most: int | None = None) -> list[str]:
    """Phrases such as "12 times at most 2 of 25". After `most` of them, one sums up the rest."""
    phrases = [f"{'once' if count == 1 else f'{count:,} times'} {name}" for name, count in findings.items()]
    if most is None or len(phrases) <= most + 1:
        return phrases
    return [*phrases[:most], f"{sum(list(findings.values())[most:]):,} more"]


def _name(shapes: Sequence[Shape]) -> str:
    if not shapes:
        return "no constraint"
    is_parity, size, bound, alone, weighted = shapes[0]
    if is_parity:
        return f"parity of {size}"
    if len(shapes) == 1:
        return _sum(shapes[0])
    if len(shapes) == 2 and not weighted and shapes[1][1] == size and (alone, shapes[1][3]).count(0) + _clauses(shapes) == 2:
        least, most = min((bound, size - shapes[1][2]), (shapes[1][2], size - bound))
        return f"exactly {least} of {size}" if least == most else f"{least} to {most} of {size}"
    return f"a gate over {max(shape[1] for shape in shapes) - 1}"


def _clauses(shapes: Sequence[Shape]) -> int:
    return sum(size == alone for _, size, _, alone, _ in shapes)


def _sum(shape: Shape) -> str:
    """At least k true literals are at most n - k false ones, and nothing tells which the author meant."""
    _, size, bound, alone, weighted = shape
    if alone == size:
        return f"at least 1 of {size}"
    size -= alone
    if weighted:
        return f"a weighted sum of {size + alone}"
    if bound == size:
        count = f"all of {size}"
    else:
        count = f"at most {size - bound} of {size}" if 2 * bound >= size else f"at least {bound} of {size}"
    return f"{count} under a condition" if alone else count
