"""CPMpy's expressions as `Constraints`: sums stay sums, and an integer gets a variable for each value."""

import operator
from decimal import Decimal
from numbers import Real
from typing import Any

from cpmpy.expressions.core import BoolVal, Comparison, Expression, Operator
from cpmpy.expressions.globalfunctions import FloatSum
from cpmpy.expressions.utils import is_any_list
from cpmpy.expressions.variables import NegBoolView, _BoolVarImpl, _IntVarImpl
from cpmpy.transformations import flatten_model, linearize, normalize, reification, safening
from cpmpy.transformations.get_variables import get_variables
from cpmpy.transformations.int2bool import IntVarEncDirect, int2bool
from cpmpy.transformations.negation import push_down_negation, push_down_negation_objective

from symbreak.api.conversion import whole_weights
from symbreak.errors import InputError
from symbreak.problem.constraints import Constraints
from symbreak.problem.linear import Terms, at_least, total

#: An integer with more values is written in binary.
MOST_VALUES = 100
_SUMS = ("sum", "wsum", "mul")
_RELATIONS = {
    "==": operator.eq,
    "!=": operator.ne,
    "<=": operator.le,
    "<": operator.lt,
    ">=": operator.ge,
    ">": operator.gt,
}


class Translation:
    """`shared` is the solver's map of common subexpressions."""

    def __init__(self, shared: Any) -> None:
        self._shared = shared
        self.clauses: list[list[int]] = []
        self.sums: list[tuple[Terms, Any, int]] = []
        #: Each Boolean variable of CPMpy's with its number, by its name.
        self.booleans: dict[str, tuple[Any, int]] = {}
        #: The encoding of each integer, by its name.
        self.integers: dict[str, Any] = {}

    def constraints(self, objective: Terms) -> Constraints:
        """All that has been added."""
        return Constraints(clauses=self.clauses, linear=self.sums, minimise=objective, variables=len(self.booleans))

    def literal(self, boolean: Any) -> int:
        """The literal of a Boolean variable or of its negation."""
        if isinstance(boolean, NegBoolView):
            return -self.literal(~boolean)
        return self.booleans.setdefault(boolean.name, (boolean, len(self.booleans) + 1))[1]

    def terms(self, variable: Any, weight: int = 1) -> tuple[Terms, int]:
        """A multiple of a variable, as terms and a constant."""
        if isinstance(variable, _BoolVarImpl):
            return [(weight, self.literal(variable))], 0
        if not isinstance(variable, _IntVarImpl):
            return [], weight * int(variable)
        terms, constant = self._encoding(variable).encode_term(weight)
        return [(int(each), self.literal(boolean)) for each, boolean in terms], int(constant)

    def flattened(self, expressions: Any) -> list[Any]:
        """Constraints without global ones or nesting, each perhaps implied by a literal."""
        shared = self._shared
        flat = push_down_negation(safening.no_partial_functions(normalize.toplevel_list(expressions)))
        flat = linearize.decompose_linear(flat, supported=frozenset(), supported_reified=frozenset(), csemap=shared)
        flat = flatten_model.flatten_constraint(list(map(_one_sided, normalize.simplify_boolean(flat))), csemap=shared)
        flat = linearize.linearize_reified_variables(flat, min_values=1, csemap=shared, ivarmap=self.integers)
        return list(reification.only_implies(reification.only_bv_reifies(flat, csemap=shared), csemap=shared))

    def add(self, expressions: Any) -> None:
        """Add constraints of any kind."""
        rest = [each for each in self.flattened(expressions) if not self._add_table(each)]
        kinds = frozenset({"sum", "wsum", "->", "and", "or"})
        rest = linearize.linearize_constraint(rest, supported=kinds, csemap=self._shared)
        for variable in get_variables(rest):
            self.terms(variable)
        for each in int2bool(rest, self.integers, csemap=self._shared):
            self._add_boolean(each, [])

    def objective(self, expression: Any) -> Terms:
        """Terms that rank solutions as the expression does. The constraints that this takes are added."""
        if isinstance(expression, FloatSum):
            parts = zip(whole_weights(expression.coeffs.tolist())[0], expression.vars, strict=True)
            return [(factor * weight, literal) for factor, each in parts for weight, literal in self.objective(each)]
        if not isinstance(expression, Expression):
            return self.terms(expression)[0]
        shared = self._shared
        expression, safe = safening.safen_objective(expression)
        expression, defining = linearize.decompose_linear_objective(
            push_down_negation_objective(expression),
            supported=frozenset(),
            supported_reified=frozenset(),
            csemap=shared,
        )
        expression, flat = flatten_model.flatten_objective(expression, csemap=shared)
        self.add([*safe, *defining, *flat])
        return self._linear(expression)[0]

    def _encoding(self, integer: Any) -> Any:
        if integer.name not in self.integers:
            kind = "direct" if integer.ub - integer.lb < MOST_VALUES else "binary"
            for each in int2bool([Comparison(">=", integer, integer.lb)], self.integers, kind, self._shared):
                self._add_boolean(each, [])
        return self.integers[integer.name]

    def _linear(self, expression: Any) -> tuple[Terms, int]:
        if not isinstance(expression, Operator):
            return self.terms(expression)
        weights, variables = (
            expression.args if expression.name == "wsum" else ([1] * len(expression.args), expression.args)
        )
        parts = [self.terms(variable, int(weight)) for weight, variable in zip(weights, variables, strict=True)]
        return [term for terms, _ in parts for term in terms], sum(constant for _, constant in parts)

    def _add_table(self, constraint: Any) -> bool:
        """A comparison of two integers becomes clauses on their values, since a sum would hide the values' symmetry."""
        *condition, comparison = constraint.args if constraint.name == "->" else [constraint]
        if not isinstance(comparison, Comparison):
            return False
        if not all(isinstance(each, _IntVarImpl) and not each.is_bool() for each in comparison.args):
            return False
        encodings = [self._encoding(each) for each in comparison.args]
        if not all(isinstance(each, IntVarEncDirect) for each in encodings):
            return False
        left, right = (
            {d: self.literal(each.eq(d)) for d in range(x.lb, x.ub + 1)}
            for x, each in zip(comparison.args, encodings, strict=True)
        )
        unless, holds = [-self.literal(each) for each in condition], _RELATIONS[comparison.name]
        if comparison.name == "!=":
            self.clauses += [[*unless, -left[d], -right[d]] for d in left if d in right]
        else:
            self.clauses += [[*unless, -x, *(y for e, y in right.items() if holds(d, e))] for d, x in left.items()]
            self.clauses += [[*unless, -y, *(x for d, x in left.items() if holds(d, e))] for e, y in right.items()]
        return True

    def _add_boolean(self, constraint: Any, unless: list[int]) -> None:
        """Add a constraint on Boolean variables, which need not hold if a literal of `unless` does."""
        if isinstance(constraint, BoolVal):
            self.clauses += [] if constraint.args[0] else [unless]
        elif isinstance(constraint, _BoolVarImpl):
            self.clauses.append([*unless, self.literal(constraint)])
        elif constraint.name == "or":
            if not any(isinstance(each, BoolVal) and each.args[0] for each in constraint.args):
                self.clauses.append(unless + [self.literal(x) for x in constraint.args if not isinstance(x, BoolVal)])
        elif constraint.name == "and":
            for each in constraint.args:
                self._add_boolean(each, unless)
        elif constraint.name == "->":
            self._add_boolean(constraint.args[1], [*unless, -self.literal(constraint.args[0])])
        elif constraint.name in ("<=", ">=", "=="):
            terms, constant = self._linear(constraint.args[0])
            self._add_sum(terms, constraint.name.replace("==", "="), int(constraint.args[1]) - constant, unless)
        else:
            raise NotImplementedError(f"symbreak cannot take the constraint {constraint}")

    def _add_sum(self, row: Terms, relation: str, bound: int, unless: list[int]) -> None:
        for side, least in at_least(row, relation, bound):
            if least == total(side):
                self.clauses += [[*unless, literal] for _, literal in side]
            elif all(weight >= least for weight, _ in side):
                self.clauses.append([*unless, *(literal for _, literal in side)])
            else:
                self.sums.append(([*side, *((least, each) for each in unless)], ">=", least))


def refuse_fractions(given: Any) -> None:
    """Raise InputError for a constant that is no whole number. CPMpy's transformations would cut it in silence."""
    waiting = [given]
    while waiting:
        if is_any_list(each := waiting.pop()):
            waiting.extend(each)
        elif isinstance(each, Real | Decimal) and each % 1:
            raise InputError(f"symbreak takes only whole numbers, not {each}; multiply to clear the fraction")
        elif isinstance(each, Expression):
            waiting.extend(getattr(each, "args", ()))


def _one_sided(constraint: Any) -> Any:
    """A comparison of two sums as one sum. Flattening would make an integer of the right side."""
    if isinstance(constraint, Comparison) and all(getattr(x, "name", "") in _SUMS for x in constraint.args):
        return Comparison(constraint.name, constraint.args[0] - constraint.args[1], 0)
    return constraint
