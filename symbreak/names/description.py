"""A problem's group in the user's names: what it exchanges, what it nearly does, and why it lacks a permutation."""

import math
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import islice, takewhile
from typing import NamedTuple

from symbreak.base.clock import Clock
from symbreak.base.digits import decimal_digits
from symbreak.base.validation import ranges_of, within
from symbreak.names.indices import Indexing, label, signings
from symbreak.names.parsing import Names, shortened, text_of
from symbreak.names.sorts import Sort, find_sorts, image_if_any, other_symmetries, sorts_of_exchanges
from symbreak.names.wording import indices_in_words, listed, rule_in_words
from symbreak.native.symmetry import is_plain_gate
from symbreak.prepare.classes.action import Membership, action_of
from symbreak.prepare.classes.images import Images, Rule
from symbreak.prepare.classes.view import View, view_of
from symbreak.problem.graph import build_graph
from symbreak.problem.literals import variable
from symbreak.problem.options import Options, Permutation
from symbreak.problem.problem import Problem

#: The most variables of a description, since it may need a stabiliser chain with dense tables on them.
MOST_VARIABLES = 5_000
#: A near miss is spoilt by at most so many constraints, and so many are told.
MOST_VIOLATED = 4
MOST_NEAR_MISSES = 12
_MOST_DIGITS = 12


class Description(NamedTuple):
    """Sentences about a group."""

    #: Which indices are interchangeable, and what else the group does.
    facts: list[str]
    #: Its order as a product, such as "7! x 2".
    order: str
    near_misses: list[str]


class _Reading(NamedTuple):
    """The sorts that a group has if some words are taken to be signed."""

    indexing: Indexing
    sorts: list[Sort]
    #: Whether the group does nothing but permute the indices within the classes, as that of `--sorts` does.
    is_plain: bool

    def exchanges(self) -> int:
        return sum(len(slots) * (len(each) - 1) for slots, classes in self.sorts for each in classes)


def on_own_variables(problem: Problem, options: Options, names: Names) -> Options | None:
    """The options with a projection: the user's, or else the named variables that are no gates. None for too many."""
    if options.projection is None:
        formula = build_graph(problem, options)
        used = ((v, literal) for v in names if v <= problem.variables and (literal := formula.literal(v)) >= 0)
        options = options._replace(
            projection=ranges_of("names", [v for v, x in used if not is_plain_gate(formula, variable(x))])
        )
    count = sum(last - first + 1 for first, last in options.projection or ())
    return options if 0 < count <= MOST_VARIABLES else None


class Describer:
    """The group on the options' projection."""

    def __init__(self, problem: Problem, options: Options, names: Names) -> None:
        clock = Clock()
        clock.limit(options.time_limit)
        self._problem, self._names = problem, names
        self._action = action = action_of(problem, options, clock)
        self._group = Membership(action)
        shown = {v: name for v, name in names.items() if within(options.projection or (), v)}
        orbit_of = {v: abs(first) for v, first in self._group.orbit_of.items()} | dict.fromkeys(action.view.unused, 0)
        # The conjugates of a member cover each orbit that it moves, and each one that moves a further variable at least
        # doubles the group. So a small group has no exchange in a large orbit, which spares a test for each pair.
        sizes = Counter(orbit for v, orbit in orbit_of.items() if v > 0 and orbit)
        fewest_moved = {orbit: size / action.order.bit_length() for orbit, size in sizes.items() if action.order}
        orbit_of |= {abs(literal): -1 - (literal > 0) for literal in action.view.constants}

        def reading(signed: tuple[str, ...]) -> _Reading:
            indexing = Indexing(shown, signed)
            spelt_out = sorts_of_exchanges(indexing, action.generators, orbit_of) if action.order is None else None
            sorts = spelt_out or find_sorts(indexing, self._group.__contains__, orbit_of, fewest_moved)
            return _Reading(indexing, sorts, spelt_out is not None)

        has_negations = any(image < 0 for g in action.generators for image in g.values())
        readings = map(reading, signings(shown) if has_negations else [()])
        self._indexing, self._sorts, self._is_plain = max(readings, key=_Reading.exchanges)

    def description(self, *, near_misses: bool) -> Description:
        """The near misses take a look at the constraints."""
        facts = self.interchangeable()
        if not self._is_plain and (
            others := list(other_symmetries(self._indexing, self._sorts, self._is_active_member))
        ):
            facts.append(f"also {listed(others)}")
        misses = list(islice(self._near_misses(), MOST_NEAR_MISSES)) if near_misses else []
        return Description(facts or ["no two indices are interchangeable"], self._order(), misses)

    def interchangeable(self) -> list[str]:
        """A sentence for each sort with a class of two or more."""
        sentences = []
        for slots, classes in self._sorts:
            if large := [indices_in_words(each) for each in classes if len(each) > 1]:
                more = f"; so are {listed(large[1:], '; ')}" * (len(large) > 1)
                alone = [each[0] for each in classes if len(each) == 1]
                but = f" (not {indices_in_words(alone)})" * bool(alone)
                signed = sorted({shortened(word.word) for word, _ in slots if word.word in self._indexing.signed})
                signs = f"; to reverse two indices of {listed(signed)} is to negate it" if signed else ""
                sentences.append(f"in {label(slots)}, {large[0]} are interchangeable{more}{but}{signs}")
        return sentences

    def _is_active_member(self, g: Permutation) -> bool:
        return self._group.moves_open(g) and g in self._group

    def _order(self) -> str:
        sizes = [
            len(each)
            for slots, classes in self._sorts
            for each in classes
            if len(each) > 1
            and self._group.moves_open(self._indexing.permutation(slots, {each[0]: each[1], each[1]: each[0]}))
        ]
        explained = math.prod(map(math.factorial, sizes))
        rest, remainder = divmod(explained if self._is_plain else self._group.order(), explained)
        if remainder:
            sizes, rest = [], self._group.order()
        factors = [f"{size}!" if times == 1 else f"({size}!)^{times}" for size, times in Counter(sizes).items()]
        digits = decimal_digits(rest)
        number = digits if len(digits) <= _MOST_DIGITS else f"about {digits[0]}.{digits[1]}e{len(digits) - 1}"
        return " x ".join(factors + [number] * (rest > 1 or not factors))

    @cached_property
    def _images(self) -> Images:
        return Images(self._action.view, self._problem.costs)

    def _near_misses(self) -> Iterator[str]:
        for slots, classes in self._sorts:
            by_size = sorted(classes, key=len, reverse=True)
            for members in classes:
                for other in takewhile(members.__ne__, by_size[:3]):
                    g = image_if_any(self._indexing, slots, {members[0]: other[0], other[0]: members[0]})
                    if g and 0 < len(found := _violated(self._images, g, self._problem.variables)) <= MOST_VIOLATED:
                        rules = listed([rule_in_words(rule, self._names) for rule in found], "; ")
                        pair = f"{indices_in_words(members)} would be interchangeable with {indices_in_words(other)}"
                        yield f"in {label(slots)}, {pair} but for {rules}"
                        break


def why_not(problem: Problem, options: Options, names: Names, g: Permutation) -> str:
    """What spoils a permutation, and with names what holds in its place. It goes after a colon."""
    options = options._replace(generators=None, symmetries="mixed", frozen=())
    if options.projection is None:
        formula = build_graph(problem, options)
        view = View(formula, [abs(formula.dimacs(2 * v)) for v in range(formula.variables)], [], [], {})
    else:
        view = view_of(problem, options, Clock())
    sentences = [_fault(Images(view, problem.costs), g, problem.variables, names)]
    if names and (own := on_own_variables(problem, options, names)):
        holds = Describer(problem, own, names).interchangeable()
        sentences.append(f"What holds: {'; '.join(holds)}" if holds else "No two indices are interchangeable")
    return ". ".join(sentences)


def _fault(images: Images, g: Permutation, top: int, names: Names) -> str:
    if not (found := _violated(images, g, top)):
        return "it does not keep the variables that occur, or those of the projection, among themselves"
    whole, strays = images.extended(g, top)
    rule = found[0]
    auxiliaries = [abs(literal) for _, literal in rule.terms if abs(literal) not in images.shown]
    if stray := next((v for v in auxiliaries if v in strays or v not in images.definitions), None):
        return (
            f"{rule_in_words(rule, names)} has no image,"
            f" since the auxiliary variable {text_of(names, stray)} has no counterpart;"
            " if that belongs to the encoding of a constraint, the encoding was not revealed"
        )
    image = rule.image(whole)
    other = next((each for each in images.rules if each[:2] == image[:2]), None)
    instead = "lacks" if other is None else f"lacks; it has {rule_in_words(other, names)}"
    return f"it takes {rule_in_words(rule, names)} to {rule_in_words(image, names)}, which the formula {instead}"


def _violated(images: Images, g: Permutation, top: int) -> list[Rule]:
    """The violated rules, of the plainest kind alone: a unit changes all rules near it, and so does an auxiliary."""
    found = list(images.unmatched(images.extended(g, top)[0]))
    units = [rule for rule in found if rule.kind == "sum" and len(rule.terms) == 1]
    return units or [rule for rule in found if all(abs(x) in images.shown for _, x in rule.terms)] or found
