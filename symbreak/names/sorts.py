"""Finds which indices a group exchanges, by asking whether the exchanges are members."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from itertools import combinations, pairwise
from typing import Any, NamedTuple

from symbreak.names.indices import Indexing, Slot, label
from symbreak.names.parsing import shortened
from symbreak.problem.options import Permutation

#: Sorts are sought among so many slots, in sets of up to so many and among those with the same indices.
MOST_SLOTS = 12
MOST_TOGETHER = 3

IsMember = Callable[[Permutation], bool]


class Sort(NamedTuple):
    """Slots whose indices move together, and the classes of those that are interchangeable, singles too."""

    slots: frozenset[Slot]
    classes: list[list[Any]]


def find_sorts(
    indexing: Indexing, is_member: IsMember, orbit_of: Mapping[int, int], fewest_moved: Mapping[int, float]
) -> list[Sort]:
    """A sort for each slot, with as few other slots as will do.

    A member that moves a variable of an orbit moves at least `fewest_moved` variables, where that is known.
    """
    units = sorted(indexing.units(), key=lambda unit: -len(indexing.variables[next(iter(unit))[0]]))[:MOST_SLOTS]
    alike = {tuple(each for each in units if indexing.domain(each) == indexing.domain(unit)): None for unit in units}
    small = (each for size in range(1, MOST_TOGETHER + 1) for each in combinations(units, size))
    found: list[Sort] = []
    for together in (*small, *(each for each in alike if len(each) > MOST_TOGETHER)):
        slots = frozenset().union(*together)
        if all(slots.isdisjoint(sort.slots) for sort in found):
            classes = _classes(indexing, slots, is_member, orbit_of, fewest_moved)
            # Each slot must take part, or it would be lost to its own sort.
            moved = [index for each in classes if len(each) > 1 for index in each]
            if all(any(indexing.holders(unit, index) for index in moved) for unit in together):
                found.append(Sort(slots, classes))
    rest = [[each for each in family if all(each.isdisjoint(sort.slots) for sort in found)] for family in alike]
    apart = [frozenset().union(*family) for family in rest if family]
    return found + [Sort(slots, [[index] for index in indexing.domain(slots)]) for slots in apart]


def sorts_of_exchanges(
    indexing: Indexing, generators: Sequence[Permutation], orbit_of: Mapping[int, int]
) -> list[Sort] | None:
    """The sorts, if the generators are just the exchanges of neighbours in their classes."""
    given = {frozenset(g.items()) for g in generators}
    sorts = find_sorts(indexing, lambda g: frozenset(g.items()) in given, orbit_of, {})
    exchanges = {
        frozenset(indexing.permutation(slots, {one: other, other: one}).items())
        for slots, classes in sorts
        for members in classes
        for one, other in pairwise(members)
    }
    return sorts if exchanges == given else None


def image_if_any(
    indexing: Indexing, slots: frozenset[Slot], mapping: Mapping[Hashable, Hashable]
) -> Permutation | None:
    """As `Indexing.permutation`, or None."""
    try:
        return indexing.permutation(slots, mapping)
    except KeyError:
        return None


def _classes(
    indexing: Indexing,
    slots: frozenset[Slot],
    is_member: IsMember,
    orbit_of: Mapping[int, int],
    fewest_moved: Mapping[int, float],
) -> list[list[Any]]:
    by_orbits: dict[object, list[list[Any]]] = {}
    classes = []
    for index in indexing.domain(slots):
        orbits = Counter(orbit_of.get(v, v) for v in indexing.holders(slots, index))
        alike = by_orbits.setdefault(frozenset(orbits.items()), [])
        may_move = any(fewest_moved.get(orbit, 0) <= 2 * orbits.total() for orbit in orbits)
        for members in alike if may_move else ():
            if (g := image_if_any(indexing, slots, {index: members[-1], members[-1]: index})) and is_member(g):
                members.append(index)
                break
        else:
            classes.append([index])
            alike.append(classes[-1])
    return classes


def other_symmetries(indexing: Indexing, sorts: Sequence[Sort], is_member: IsMember) -> Iterator[str]:
    """What else the group does, in words."""
    words = {
        word: f"{shortened(word.word)}[{','.join('ijklmnopqrstuvwxyz'[: word.arity])}]"
        for word in list(indexing.variables)[:MOST_SLOTS]
    }
    for word, text in words.items():
        own = indexing.variables[word]
        if is_member({v: -v for v in own.values()}):
            yield f"complementing all {text}"
        for i, j in combinations(range(min(word.arity, MOST_SLOTS)), 2):
            turned = {
                v: own.get((*each[:i], each[j], *each[i + 1 : j], each[i], *each[j + 1 :]), 0)
                for each, v in own.items()
            }
            if all(turned.values()) and (moves := {v: w for v, w in turned.items() if v != w}) and is_member(moves):
                yield (
                    f"reversing all {text}"
                    if word.arity == 2
                    else f"exchanging the roles of {'ijklmnopqrst'[i]} and {'ijklmnopqrst'[j]} in {text}"
                )
    for one, other in combinations(words, 2):
        first, second = indexing.variables[one], indexing.variables[other]
        if first.keys() == second.keys() and is_member(
            {a[key]: b[key] for a, b in ((first, second), (second, first)) for key in a}
        ):
            yield f"exchanging {words[one]} with {words[other]}"
    for slots, classes in sorts:
        domain = indexing.domain(slots)
        if len(domain) > 1 and is_member({v: -v for v in indexing.holders(slots, domain[0])}):
            yield f"complementing the variables of one index in {label(slots)}"
        if len(classes) == len(domain) > 2:
            for verb, images in ("rotating", [*domain[1:], domain[0]]), ("mirroring", domain[::-1]):
                if (g := image_if_any(indexing, slots, dict(zip(domain, images, strict=True)))) and is_member(g):
                    yield f"{verb} {label(slots)}"
