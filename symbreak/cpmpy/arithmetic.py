"""Comparisons and functions of linear forms: tables where few small integers meet, and sums elsewhere."""

import math
from collections.abc import Callable, Sequence
from itertools import permutations, product
from typing import Literal

from symbreak.cpmpy.gates import FALSE, TRUE, Gates
from symbreak.cpmpy.integers import Integer, Linear

#: How a form compares with zero.
Relation = Literal[">=", "==", "!="]
#: The most rows of one table.
MOST_ROWS = 4_000
#: A form with more values gets no literal for each.
MOST_DERIVED = 200


class Arithmetic:
    """What is made once is shared."""

    def __init__(self, gates: Gates) -> None:
        self._gates = gates
        self._booleans: dict[int, Integer] = {}
        self._truths: dict[object, int] = {}
        self._results: dict[object, Linear] = {}

    def of_literal(self, literal: int) -> Linear:
        """One if the literal holds, and otherwise zero."""
        if (v := abs(literal)) == TRUE:
            return Linear({}, int(literal > 0))
        if v not in self._booleans:
            self._booleans[v] = Integer.of_literals(self._gates, {0: -v, 1: v})
        return Linear({self._booleans[v]: 1}) if literal > 0 else Linear({self._booleans[v]: -1}, 1)

    def count(self, literals: Sequence[int]) -> Linear:
        """How many of the literals hold."""
        return Linear.total((1, self.of_literal(each)) for each in literals)

    def impose(self, form: Linear, relation: Relation, unless: Sequence[int] = ()) -> None:
        """Add the constraint that the form compares so with zero."""
        gates, integers = self._gates, list(form.factors)
        is_small = not any(each.bits for each in integers)
        if len(integers) <= 1 and (is_small or relation != ">="):
            gates.clause([*unless, self.holds(form, relation)])
        elif is_small and len(integers) == 2 and relation == ">=":
            self._impose_order(form, unless)
        elif is_small and relation != ">=" and _is_table(integers):
            self._impose_table(form, relation == "==", unless)
        elif relation == "!=":
            gates.clause([*unless, self.holds(form.times(1, -1), ">="), self.holds(form.times(-1, -1), ">=")])
        else:
            for sign in (1,) if relation == ">=" else (1, -1):
                terms, constant = form.times(sign).terms()
                gates.at_least(terms, -constant, unless)

    def holds(self, form: Linear, relation: Relation) -> int:
        """The literal that holds if the form compares so with zero."""
        if relation == "!=":
            return -self.holds(form, "==")
        gates, (low, high) = self._gates, form.bounds()
        if high < 0 or low > 0 or low == high or (low == 0 and relation == ">="):
            return TRUE if low >= 0 and (relation == ">=" or high == 0) else FALSE
        if len(form.factors) == 1:
            ((integer, factor),) = form.factors.items()
            if relation == "==":
                value, rest = divmod(-form.constant, factor)
                return FALSE if rest else gates.all_of(integer.literals_for(value))
            if not integer.bits:
                return _reaching(integer.is_at_least, factor, -form.constant)
        if relation == ">=" and (len(form.factors) != 2 or any(each.bits for each in form.factors)):
            terms, constant = form.terms()
            return gates.is_at_least(terms, -constant)
        if (key := (form.key(), relation)) not in self._truths:
            opposite = form.times(-1, -1 if relation == ">=" else 0)
            self._truths[key] = truth = gates.fresh()
            self._truths[opposite.key(), relation] = -truth if relation == ">=" else truth
            self.impose(form, relation, [-truth])
            self.impose(*((opposite, ">=") if relation == ">=" else (form, "!=")), [truth])
        return self._truths[key]

    def values(self, form: Linear) -> dict[int, int] | None:
        """The literal of each value that the form may take, or None if they are too many."""
        if not form.factors:
            return {form.constant: TRUE}
        if (named := self._named(form) if len(form.factors) > 1 else form) is None:
            return None
        ((integer, factor),) = named.factors.items()
        return {factor * value + named.constant: literal for value, literal in integer.values.items()} or None

    def tabled(self, name: str, function: Callable[..., int | None], *forms: Linear) -> Linear | None:
        """The function of the forms, or None if a table would be too large. Where it gives None, there is no model."""
        if (key := (name, *(each.key() for each in forms))) in self._results:
            return self._results[key]
        for is_named in False, True:
            own = [(self._named(each) or each) if is_named and len(each.factors) > 1 else each for each in forms]
            integers = list({integer: None for each in own for integer in each.factors})
            if len(integers) <= 2 and 0 < math.prod(len(each.values) for each in integers) <= MOST_ROWS:
                self._results[key] = result = self._table_of(function, own, integers)
                return result
        return None

    def product(self, one: Linear, other: Linear) -> Linear:
        """A table for two small integers, and otherwise a gate for each two terms."""
        if not one.factors or not other.factors:
            return other.times(one.constant) if not one.factors else one.times(other.constant)
        if (result := self._results.get(("product", other.key(), one.key()))) is not None:
            return result
        if all(len(each.values) != 2 for form in (one, other) for each in form.factors) and (
            result := self.tabled("product", int.__mul__, one, other)
        ):
            return result
        (left, a), (right, b) = one.terms(), other.terms()
        pairs = (
            (v * w, self._gates.all_of([x, y])) for v, x in [*left, (a, TRUE)] for w, y in [*right, (b, TRUE)] if v * w
        )
        return Linear.total((weight, self.of_literal(literal)) for weight, literal in pairs)

    def greatest(self, forms: Sequence[Linear]) -> Linear:
        """The maximum."""
        if (key := ("max", frozenset(each.key() for each in forms))) not in self._results:
            lows, highs = zip(*(each.bounds() for each in forms), strict=True)
            self._results[key] = result = Linear({Integer.between(self._gates, max(lows), max(highs)): 1})
            for each in forms:
                self.impose(result.minus(each), ">=")
            self._gates.clause([self.holds(each.minus(result), ">=") for each in forms])
        return self._results[key]

    def _named(self, form: Linear) -> Linear | None:
        """The form as one small integer of its own."""
        if (key := ("named", frozenset(form.factors.items()))) not in self._results:
            sums = {0}
            for integer, factor in form.factors.items():
                sums = {total + factor * value for total in sums for value in integer.values}
                if not 0 < len(sums) <= MOST_DERIVED:
                    return None
            self._results[key] = result = Linear({Integer.among(self._gates, sums): 1})
            self._results["named", frozenset(form.times(-1).factors.items())] = result.times(-1)
            self.impose(Linear(form.factors).minus(result), "==")
        return self._results[key].times(1, form.constant)

    def _impose_order(self, form: Linear, unless: Sequence[int]) -> None:
        """For each value of one integer: unless that integer gives more, the other must give the rest."""
        for (one, factor), (other, other_factor) in permutations(form.factors.items()):
            for value in one.values:
                gives_more = _reaching(one.reaches, factor, factor * value + 1)
                rest = _reaching(other.reaches, other_factor, -form.constant - factor * value)
                self._gates.clause([*unless, gives_more, rest])

    def _impose_table(self, form: Linear, is_equal: bool, unless: Sequence[int]) -> None:
        """The values of all integers but one leave that one a single value, or forbid it one."""
        terms = list(form.factors.items())
        for last, factor in terms if is_equal else terms[:1]:
            rows = [(form.constant, list(unless))]
            for integer, weight in terms:
                if integer is not last:
                    rows = [(t + weight * v, [*row, -x]) for t, row in rows for v, x in integer.values.items()]
            for total, row in rows:
                literal = FALSE if total % factor else last.values.get(-total // factor, FALSE)
                self._gates.clause([*row, literal if is_equal else -literal])

    def _table_of(self, function: Callable[..., int | None], forms: list[Linear], integers: list[Integer]) -> Linear:
        gates, rows = self._gates, dict[int | None, list[list[int]]]()
        for choice in product(*(each.values.items() for each in integers)):
            chosen = {integer: value for integer, (value, _) in zip(integers, choice, strict=True)}
            arguments = (each.constant + sum(k * chosen[x] for x, k in each.factors.items()) for each in forms)
            rows.setdefault(function(*arguments), []).append([literal for _, literal in choice])
        for row in rows.pop(None, ()):
            gates.clause([-each for each in row])
        results = {value: own for value, own in rows.items() if value is not None}
        if len(results) <= 1:
            return Linear({}, next(iter(results), 0))
        if len(integers) == 1:
            literals = {value: gates.any_of(row[0] for row in own) for value, own in results.items()}
            return Linear({Integer.of_literals(gates, literals): 1})
        result = Integer.among(gates, results)
        for value, own in results.items():
            supports = [{literal: list[int]() for literal in each.values.values()} for each in integers]
            for one, other in own:
                gates.clause([-one, -other, result.values[value]])
                supports[0][one].append(other)
                supports[1][other].append(one)
            for literal, partners in (*supports[0].items(), *supports[1].items()):
                gates.clause([-result.values[value], -literal, *partners])
        return Linear({result: 1})


def _is_table(integers: Sequence[Integer]) -> bool:
    sizes = sorted(len(each.values) for each in integers)
    return len(sizes) == 2 or (len(sizes) == 3 and sizes[1] * sizes[2] <= MOST_ROWS)


def _reaching(is_at_least: Callable[[int], int], factor: int, bound: int) -> int:
    """The literal by which a multiple of an integer is at least the bound."""
    return is_at_least(-(-bound // factor)) if factor > 0 else -is_at_least(bound // factor + 1)
