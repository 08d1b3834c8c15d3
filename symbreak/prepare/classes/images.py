"""What a permutation of a view's shown variables does to its constraints, with the gates following as they can."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Literal, NamedTuple

from symbreak.base.clock import Clock
from symbreak.native.problems import Costs
from symbreak.native.symmetry import constraints_of, layers_of_gates
from symbreak.prepare.classes.view import View
from symbreak.problem import budgets
from symbreak.problem.literals import positive, variable


class Rule(NamedTuple):
    """A constraint or a cost. A clause is a sum that is at least 1."""

    kind: Literal["sum", "parity", "cost"]
    terms: frozenset[tuple[int, int]]
    #: The least sum, how many true variables there are modulo 2, or what it costs if no literal is true.
    value: int

    def image(self, permutation: Mapping[int, int]) -> "Rule":
        """The rule on the images of its literals."""
        terms = [(weight, image_of(permutation, literal)) for weight, literal in self.terms]
        if self.kind == "parity":
            return _parity([literal for _, literal in terms], self.value)
        return Rule(self.kind, frozenset(terms), self.value)


def image_of(permutation: Mapping[int, int], literal: int) -> int:
    """Where a literal goes."""
    return permutation.get(literal, literal) if literal > 0 else -permutation.get(-literal, -literal)


class Images:
    """The rules of a view, in the user's numbers. The units of its constants come first."""

    def __init__(self, view: View, costs: Costs | None) -> None:
        formula = view.formula
        clauses, sums, parities = constraints_of(formula)
        rules = [_clause(each) for each in (*zip(view.constants), *clauses.clauses())]
        rules += [Rule("sum", frozenset(terms), bound) for terms, _, bound in sums.rows()]
        rules += [_parity(row, 1) for row in parities.clauses()]
        weights: defaultdict[frozenset[int], int] = defaultdict(int)
        for weight, clause in costs.terms() if costs else ():
            is_turned = len(clause) == 1 and clause[0] > 0
            weights[frozenset([-clause[0]] if is_turned else clause)] += -weight if is_turned else weight
        rules += [_clause(each)._replace(kind="cost", value=weight) for each, weight in weights.items() if weight]
        #: Each with its position.
        self.rules = {rule: position for position, rule in enumerate(rules)}
        self._rules_of: defaultdict[int, list[Rule]] = defaultdict(list)
        for rule in self.rules:
            for _, literal in rule.terms:
                self._rules_of[abs(literal)].append(rule)
        self.shown = {*view.open, *map(abs, view.constants), *view.unused}
        known = [variable(formula.literal(v)) for v in view.open]
        layers = layers_of_gates(formula, known, budgets.GATES.of(formula, Clock()))
        #: The rules that tie each gate to the shown variables and to earlier gates, in that order.
        self.definitions = self._definitions([formula.in_dimacs(list(map(positive, layer))) for layer in layers])
        self._gates = {_signature(gate, rules, {}): gate for gate, rules in self.definitions.items()}

    def extended(self, permutation: Mapping[int, int], top: int) -> tuple[dict[int, int], list[int]]:
        """The permutation with an image for each gate that must move. Also returns the gates that have no counterpart.

        Those get new variables above `top`.
        """
        whole, strays = dict(permutation), []
        for gate, rules in self.definitions.items():
            if any(abs(literal) in whole for rule in rules for _, literal in rule.terms):
                images = (sign * self._gates.get(_signature(sign * gate, rules, whole), 0) for sign in (1, -1))
                if not (image := next(filter(None, images), 0)):
                    strays.append(gate)
                whole[gate] = image or top + len(strays)
        return whole, strays

    def unmatched(self, permutation: Mapping[int, int]) -> Iterator[Rule]:
        """The rules whose images are no rules, in order."""
        touched = {rule for v in permutation for rule in self._rules_of.get(v, ())}
        return (
            rule for rule in sorted(touched, key=self.rules.__getitem__) if rule.image(permutation) not in self.rules
        )

    def is_only_defined(self, literal: int) -> bool:
        """Whether a gate's literal is in no rule but those of its definition."""
        rules = (rule for rule in self._rules_of[abs(literal)] if any(x == literal for _, x in rule.terms))
        return set(self.definitions[abs(literal)]).issuperset(rules)

    def _definitions(self, layers: list[list[int]]) -> dict[int, list[Rule]]:
        known, definitions = set(self.shown), {}
        for layer in layers:
            for gate in layer:
                sums = (rule for rule in self._rules_of[gate] if rule.kind == "sum")
                definitions[gate] = [
                    rule for rule in sums if all(abs(x) in known or abs(x) == gate for _, x in rule.terms)
                ]
            known.update(layer)
        return definitions


def _clause(literals: Iterable[int]) -> Rule:
    return Rule("sum", frozenset((1, literal) for literal in literals), 1)


def _parity(literals: list[int], value: int) -> Rule:
    return Rule(
        "parity", frozenset((1, abs(each)) for each in literals), (value + sum(each < 0 for each in literals)) % 2
    )


def _signature(gate: int, rules: list[Rule], permutation: Mapping[int, int]) -> frozenset[object]:
    """The images of a gate's rules, with 0 for the gate's literal and nothing for its negation."""

    def renamed(literal: int) -> int | None:
        return 0 if literal == gate else None if literal == -gate else image_of(permutation, literal)

    return frozenset((frozenset((weight, renamed(x)) for weight, x in rule.terms), rule.value) for rule in rules)
