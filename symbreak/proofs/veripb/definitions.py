"""Guesses values for a module's auxiliary variables where revealing has none. A solver then verifies the guess."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import cycle, islice
from random import Random

from symbreak.native.problems import Cnf
from symbreak.problem.steps import Module
from symbreak.sat.oracle import Numbering, Oracle

_SOLVER = "minisat22"
#: How many models test a guess, and the conflicts for each.
_SAMPLES = 30
_CONFLICTS = 1_000


def guessed_definitions(module: Module, models: Sequence[list[int]]) -> list[int]:
    """Literals in the sense of `Module.definitions`. `models` are of the boundary, and have refuted earlier guesses.

    A clause is ready for a literal if its other variables have values. It is safe to define a literal whose clauses
    are all ready, and a gate. Failing those, as at the carry of a modulo totalizer, the guess is a literal whose
    value leaves some sample models of the constraints a way to go on.
    """
    boundary = set(module.boundary)
    waiting = [{each for each in clause if abs(each) not in boundary} for clause in module.clauses]
    unready: defaultdict[int, set[int]] = defaultdict(set)
    for index, literals in enumerate(waiting):
        for literal in literals:
            unready[literal].add(index)
    left = {abs(literal) for literal in unready}
    ready: defaultdict[int, list[list[int]]] = defaultdict(list)
    definitions: list[int] = []
    touched, samples = list(range(len(waiting))), _Samples(module, models)

    def is_safe(literal: int) -> bool:
        return not unready[literal] or samples.settle(ready[literal] + ready[-literal])

    while left:
        changed = []
        for index in (index for index in touched if len(waiting[index]) == 1):
            (literal,) = waiting[index]
            if index in unready[literal]:
                unready[literal].remove(index)
                ready[literal].append(module.clauses[index])
                changed.append(literal)
        chosen = list(filter(is_safe, dict.fromkeys(changed)))
        if not chosen:
            known = [each for each in ready if ready[each] and abs(each) in left] or sorted(left)
            known.sort(key=lambda each: (not is_safe(each), -len(ready[each])))
            chosen = [next((each for each in known if samples.allow(each, ready[each])), known[0])]
        touched = []
        for literal in (each for each in chosen if abs(each) in left):
            left.remove(abs(literal))
            definitions.append(literal)
            samples.define(literal, ready[literal])
            for index in (*unready[literal], *unready[-literal]):
                waiting[index] -= {literal, -literal}
                touched.append(index)
    return definitions


class _Samples:
    """Models that only just meet a constraint, with the values that have been defined so far."""

    def __init__(self, module: Module, models: Sequence[list[int]]) -> None:
        self._oracle = Oracle(_SOLVER, Numbering([Cnf(module.clauses)], module.boundary))
        random, self._models = Random(0), list(map(set, models))
        for terms, _, bound in islice(cycle(module.sums), _SAMPLES):
            model, slack = set(), sum(weight for weight, _ in terms) - bound
            for weight, literal in random.sample(terms, len(terms)):
                model.add(-literal if weight <= slack else literal)
                slack -= weight * (weight <= slack)
            model.update([random.choice((v, -v)) for v in module.boundary if model.isdisjoint((v, -v))])
            if self._extends(model):
                self._models.append(model)

    def settle(self, clauses: list[list[int]]) -> bool:
        """Whether in each, one of these clauses needs its last variable."""
        return all(any(map(model.isdisjoint, clauses)) for model in self._models)

    def allow(self, literal: int, clauses: list[list[int]]) -> bool:
        """Whether each still extends to the module's clauses if the literal is true only where these need it."""
        return all(self._extends({*model, _value(literal, clauses, model)}) for model in self._models)

    def define(self, literal: int, clauses: list[list[int]]) -> None:
        """Give it that value."""
        for model in self._models:
            model.add(_value(literal, clauses, model))

    def _extends(self, literals: set[int]) -> bool:
        return bool(self._oracle.attempt(list(map(self._oracle.numbering.inner, literals)), _CONFLICTS))


def _value(literal: int, clauses: list[list[int]], model: set[int]) -> int:
    return literal if any(map(model.isdisjoint, clauses)) else -literal
