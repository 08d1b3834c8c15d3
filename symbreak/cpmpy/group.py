"""The symmetries of a CPMpy model that take variables to variables, and the values of one to those of the other."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.globalfunctions import FloatSum
from cpmpy.expressions.utils import flatlist
from cpmpy.transformations.get_variables import get_variables

from symbreak.api.conversion import to_problem
from symbreak.base.clock import Clock
from symbreak.base.validation import ranges_of
from symbreak.cpmpy.integers import Integer
from symbreak.cpmpy.translation import Translation, refuse_fractions
from symbreak.detect.search import Search
from symbreak.native.symmetry import Permutation
from symbreak.prepare.breaking.order import by_orbits
from symbreak.prepare.simplify import Reduction, simplify
from symbreak.problem.constraints import Constraints
from symbreak.problem.graph import set_apart
from symbreak.problem.options import Goal, Options


class Translated(NamedTuple):
    """A model on literals."""

    problem: Constraints
    #: The user's variables, each with its encoding.
    variables: Sequence[tuple[Any, Integer]]
    #: The names of those that no symmetry may move.
    frozen: frozenset[str] = frozenset()

    def names(self) -> dict[int, str]:
        """The name of each Boolean variable that stands for the user's, such as `shift[0,3]=2`."""
        names = {}
        for each, integer in self.variables:
            if each.is_bool():
                names[integer.values[1]] = each.name
            else:
                names |= {literal: f"{each.name}={value}" for value, literal in integer.values.items()}
                names |= {bit: f"{each.name}>={1 << place}" for place, bit in enumerate(integer.bits)}
        return names


class Source(NamedTuple):
    """Where a symmetry takes one variable's value from."""

    #: The place of the other variable among `Translated.variables`.
    place: int
    #: The value that each of the other's values becomes. None if each stays.
    values: dict[int, int] | None


#: The source of each variable that it changes, by their places.
Symmetry = dict[int, Source]


class ModelGroup(NamedTuple):
    """Generators, and an order of the variables that suits them."""

    #: The places of the moved variables, each with whether a leader makes it as great as it can, or else as small.
    order: list[tuple[int, bool]]
    #: For each symmetric group, the exchanges of its neighbouring indices. Any other generator stands alone.
    factors: list[list[Symmetry]]


def in_natural_order(variables: Iterable[Any]) -> list[Any]:
    """By their names, with numbers by their values."""
    return sorted(
        variables, key=lambda each: [int(x) if i % 2 else x for i, x in enumerate(re.split(r"(\d+)", each.name))]
    )


def variables_in(objective: Any) -> list[Any]:
    """Those of an expression, a `FloatSum` or a list."""
    return list(get_variables(objective.vars if isinstance(objective, FloatSum) else objective))


def translated(model: Any, frozen: Any) -> Translated:
    """A constraint that has no translation is left out, and freezes its variables."""
    constraints, objective = flatlist([model.constraints]), model.objective_
    refuse_fractions([constraints, objective])
    own = {
        each.name: each for each in (*variables_in(constraints), *variables_in([] if objective is None else objective))
    }
    translation, staying = Translation(), {each.name for each in variables_in(flatlist([frozen]))}
    variables = [(each, translation.integer(each)) for each in in_natural_order(own.values())]
    for each in constraints:
        try:
            translation.add(each)
        except NotSupportedError:
            staying.update(x.name for x in variables_in(each))
    costs = [] if objective is None else translation.objective(objective)
    return Translated(translation.gates.constraints(costs), variables, frozenset(staying))


def literals_of(integer: Integer) -> list[int]:
    """The Boolean variables of an encoding."""
    return integer.bits or list(dict.fromkeys(map(abs, integer.values.values())))


def options_for(model: Translated) -> Options:
    """With the user's variables as the projection."""
    own = [(each.name, v) for each, integer in model.variables for v in literals_of(integer)]
    frozen = ranges_of("frozen", [v for name, v in own if name in model.frozen])
    return Options(frozen=frozen, projection=ranges_of("variables", [v for _, v in own]))


def group_of(model: Translated, seconds: float) -> ModelGroup:
    """Each generator has been checked against the translation. After `seconds`, the group is what has been found."""
    (clock := Clock()).limit(seconds)
    start = Reduction.start(to_problem(_marked(model)), Goal("count"), options_for(model), clock)
    if (rest := simplify(start, clock)).refuted:
        return ModelGroup([], [])
    owners = {v: place for place, (_, integer) in enumerate(model.variables) for v in literals_of(integer)}
    formula = set_apart(rest.formula, owners)
    group, fixed = Search(formula, "auto", clock).group(), set(formula.in_dimacs(rest.fixed))

    def on_model(g: Permutation) -> Symmetry | None:
        moves = {formula.dimacs(source): formula.dimacs(image) for source, image in g.moves()}
        return _symmetry(moves | {-v: -image for v, image in moves.items()}, model, owners, fixed)

    generators = [*(each.swaps for each in group.factors), *([g] for g in (*group.flips, *group.others))]
    factors = [own for each in generators if (own := list(filter(None, map(on_model, each))))]
    order: dict[int, bool] = {}
    for literal in formula.in_dimacs(by_orbits(formula, group).free()):
        if (place := owners.get(abs(literal))) is not None:
            order.setdefault(place, model.variables[place][0].is_bool() and literal > 0)
    return ModelGroup(list(order.items()), factors)


def _marked(model: Translated) -> Constraints:
    """Soft clauses tie the literals of each integer together, and tell the bits of a wide one apart."""
    top, soft, kinds = model.problem.variables, list[tuple[int, list[int]]](), dict[object, int]()
    for each, integer in model.variables:
        if integer.bits:
            top += 1
            weights = (
                kinds.setdefault((integer.low, integer.high, i), len(kinds) + 2) for i in range(len(integer.bits))
            )
            soft += [(weight, [bit, top]) for weight, bit in zip(weights, integer.bits, strict=True)]
        elif not each.is_bool():
            soft.append((1, list(integer.values.values())))
    return replace(model.problem, soft=soft, variables=top)


def _symmetry(moves: dict[int, int], model: Translated, owners: dict[int, int], fixed: set[int]) -> Symmetry | None:
    """None if the permutation does not take whole variables to whole variables. `fixed` holds in every solution."""
    symmetry = {}
    for place in {owners[v] for v in moves if v in owners}:
        own = model.variables[place][1]
        literals = {key: x for key, x in (own.values or dict(enumerate(own.bits))).items() if fixed.isdisjoint((x, -x))}
        images = {key: moves.get(literal, literal) for key, literal in literals.items()}
        if len(sources := {owners.get(abs(each), -1) for each in images.values()}) != 1 or -1 in sources:
            return None
        other = model.variables[source := sources.pop()][1]
        if own.bits or other.bits:
            kept = (
                ((bit in fixed, -bit in fixed) for bit in own.bits),
                ((bit in fixed, -bit in fixed) for bit in other.bits),
            )
            if own.low != other.low or [*kept[0]] != [*kept[1]] or any(other.bits[i] != x for i, x in images.items()):
                return None
            symmetry[place] = Source(source, None)
            continue
        value_of = {literal: value for value, literal in other.values.items() if -literal not in fixed}
        if value_of.keys() != set(images.values()):
            return None
        values = {value_of[image]: value for value, image in images.items()}
        symmetry[place] = Source(source, None if all(a == b for a, b in values.items()) else values)
    return symmetry
