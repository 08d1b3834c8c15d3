"""Permutations of indices, as permutations of the variables that have them."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from itertools import combinations, pairwise
from typing import Any, NamedTuple

from symbreak.errors import InputError
from symbreak.names.parsing import Names, shortened
from symbreak.problem.options import Permutation


class Word(NamedTuple):
    """The names with one word and one number of indices."""

    word: str
    arity: int


#: A word, and a position among its indices.
Slot = tuple[Word, int]
#: Among so many words, each set is tried as the signed ones.
MOST_SIGNED = 3


def in_order(indices: Iterable[Hashable]) -> list[Any]:
    """Numbers by their values, and then anything else by its text."""
    return sorted(indices, key=lambda each: (0, each, "") if isinstance(each, int) else (1, 0, str(each)))


class Indexing:
    """The named variables by their indices."""

    def __init__(self, names: Names, signed: Collection[str] = ()) -> None:
        """In the `signed` words, to exchange two indices of an unordered tuple is to negate the variable."""
        self.signed = signed
        self.variables: defaultdict[Word, dict[tuple[Hashable, ...], int]] = defaultdict(dict)
        self._holders: defaultdict[Slot, defaultdict[Hashable, list[int]]] = defaultdict(lambda: defaultdict(list))
        self.names = names
        for v, (text, indices, _) in names.items():
            word = Word(text, len(indices))
            if self.variables[word].setdefault(indices, v) == v:
                for position, index in enumerate(indices):
                    self._holders[word, position][index].append(v)
        #: The positions of each word that stand for an unordered pair or triple, and whether they descend.
        self._unordered = {word: self._sorted_positions(word) for word in self.variables}

    def domain(self, slots: Iterable[Slot]) -> list[Any]:
        """The indices in these slots."""
        return in_order({index for slot in slots for index in self._holders[slot]})

    def holders(self, slots: Iterable[Slot], index: Hashable) -> set[int]:
        """The variables that have the index in one of the slots."""
        return {v for slot in slots for v in self._holders[slot].get(index, ())}

    def units(self) -> list[frozenset[Slot]]:
        """Each slot by itself, or with the others of its unordered tuple."""
        found: dict[frozenset[Slot], None] = {}
        for word, groups in self._unordered.items():
            for position in range(word.arity):
                together = next((each for each, _ in groups if position in each), [position])
                found[frozenset((word, each) for each in together)] = None
        return list(found)

    def may_be_signed(self) -> list[str]:
        """The words that have an unordered pair or triple."""
        return sorted({word.word for word, groups in self._unordered.items() if groups})

    def permutation(self, slots: Collection[Slot], mapping: Mapping[Hashable, Hashable]) -> Permutation:
        """What a permutation of the indices in the slots does. Raises KeyError with a variable that has no image."""
        moves = {}
        for v in set().union(*(self.holders(slots, index) for index in mapping)):
            text, indices, _ = self.names[v]
            word = Word(text, len(indices))
            image = [mapping.get(each, each) if (word, i) in slots else each for i, each in enumerate(indices)]
            inversions = 0
            for positions, descends in self._unordered[word]:
                if all((word, i) in slots for i in positions):
                    ordered = in_order(image[i] for i in positions)[:: -1 if descends else 1]
                    places = [ordered.index(image[i]) for i in positions] if text in self.signed else []
                    inversions += sum(one > other for one, other in combinations(places, 2))
                    for i, each in zip(positions, ordered, strict=True):
                        image[i] = each
            if tuple(image) not in self.variables[word]:
                raise KeyError(v)
            moves[v] = self.variables[word][tuple(image)] * (-1 if inversions % 2 else 1)
        return {v: image for v, image in sorted(moves.items()) if v != image}

    def _sorted_positions(self, word: Word) -> list[tuple[list[int], bool]]:
        groups: list[tuple[list[int], bool]] = []
        for i, j in combinations(range(word.arity), 2):
            if self._holders[word, i].keys().isdisjoint(self._holders[word, j]):
                continue
            ascents = {
                in_order((each[i], each[j]))[0] == each[i] for each in self.variables[word] if each[i] != each[j]
            }
            if len(ascents) != 1:
                continue
            if group := next((each for each, _ in groups if i in each), None):
                group += [j] * (j not in group)
            else:
                groups.append(([i, j], ascents == {False}))
        return groups


def label(slots: Collection[Slot]) -> str:
    """The slots in words, such as `on[_,*], used[*]`."""
    words = sorted({word for word, _ in slots})
    stars = (",".join("*" if (word, i) in slots else "_" for i in range(word.arity)) for word in words)
    return ", ".join(f"{shortened(word.word)}[{each}]" for word, each in zip(words, stars, strict=True))


def signings(names: Names, words: Collection[str] | None = None) -> list[tuple[str, ...]]:
    """The sets of words that may be signed, among these words if any are given. The empty set is first."""
    open_words = [word for word in Indexing(names).may_be_signed() if words is None or word in words][:MOST_SIGNED]
    return [each for size in range(len(open_words) + 1) for each in combinations(open_words, size)]


def symmetries_of_sorts(
    names: Names,
    sorts: Mapping[str, Sequence[str | None]],
    signed: Collection[str] = (),
    fixed: Mapping[str, Collection[Hashable]] | None = None,
) -> list[Permutation]:
    """The exchange of each two neighbouring indices of each sort, but for its `fixed` ones, which go by their text.

    Raises InputError if the names do not allow one.
    """
    indexing, fixed = Indexing(names, signed), fixed or {}
    for text in signed:
        if text not in sorts or text not in indexing.may_be_signed():
            raise InputError(f"the signed word {text!r} must have sorts, and indices that always ascend or descend")
    slots: defaultdict[str, set[Slot]] = defaultdict(set)
    for text, kinds in sorts.items():
        if (word := Word(text, len(kinds))) not in indexing.variables:
            known = ", ".join(f"{shortened(each.word)} with {each.arity}" for each in list(indexing.variables)[:8])
            raise InputError(f"no name has the word {text!r} and {len(kinds)} indices; there are {known or 'no names'}")
        for position, sort in enumerate(kinds):
            if sort:
                slots[sort].add((word, position))
    for v, (text, indices, written) in names.items():
        if text in sorts and len(indices) != len(sorts[text]):
            raise InputError(
                f"the name {shortened(written)} is read with the indices {shortened(str(list(indices)))},"
                f" but the word {text!r} has sorts for {len(sorts[text])}"
            )
        if text in sorts and (first := indexing.variables[Word(text, len(indices))][indices]) != v:
            raise InputError(f"variables {first} and {v} have the same word and indices, those of {shortened(written)}")
    for sort, named in fixed.items():
        if unknown := set(map(str, named)).difference(map(str, indexing.domain(slots.get(sort, ())))):
            raise InputError(f"the sort {sort!r} has no index {shortened(min(unknown))} that could stay")
    generators = []
    for sort, own in slots.items():
        staying = set(map(str, fixed.get(sort, ())))
        for one, other in pairwise(index for index in indexing.domain(own) if str(index) not in staying):
            try:
                generators.append(indexing.permutation(own, {one: other, other: one}))
            except KeyError as error:
                stray = shortened(names[error.args[0]].text)
                raise InputError(
                    f"exchanging {one} and {other} of the sort {sort!r} takes {stray} to no variable"
                ) from None
    return [each for each in generators if each]
