"""CPMpy's expressions as `Constraints`, such that the model's symmetries of variables and of values stay symmetries.

What has no translation here is decomposed by CPMpy.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import reduce
from numbers import Real
from typing import Any

import numpy as np
from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.core import BoolVal, Comparison, Expression
from cpmpy.expressions.globalfunctions import FloatSum
from cpmpy.expressions.utils import is_any_list
from cpmpy.expressions.variables import NegBoolView, _NumVarImpl
from cpmpy.transformations import normalize, safening

from symbreak.api.conversion import whole_weights
from symbreak.cpmpy import global_constraints
from symbreak.cpmpy.arithmetic import Arithmetic, Relation
from symbreak.cpmpy.gates import FALSE, TRUE, Gates
from symbreak.cpmpy.integers import Integer, Linear
from symbreak.errors import InputError

#: For each comparison: the multiple of the left side less the right, what is added to that, and its relation to zero.
_COMPARISONS: dict[str, tuple[int, int, Relation]] = {
    "==": (1, 0, "=="),
    "!=": (1, 0, "!="),
    ">=": (1, 0, ">="),
    ">": (1, -1, ">="),
    "<=": (-1, 0, ">="),
    "<": (-1, -1, ">="),
}


def _quotient(dividend: int, divisor: int) -> int | None:
    """CPMpy rounds towards zero."""
    return abs(dividend) // abs(divisor) * (1 if dividend * divisor > 0 else -1) if divisor else None


def _remainder(dividend: int, divisor: int) -> int | None:
    return None if (quotient := _quotient(dividend, divisor)) is None else dividend - divisor * quotient


_TABLED: dict[str, Callable[..., int | None]] = {"abs": abs, "div": _quotient, "mod": _remainder, "pow": pow}


class Translation:
    """Raises NotSupportedError for an expression that CPMpy cannot decompose."""

    def __init__(self) -> None:
        self.gates = Gates()
        self.arithmetic = Arithmetic(self.gates)
        #: The encoding of each variable, by its name.
        self._integers: dict[str, Integer] = {}
        #: By the identity of an expression, which is kept alive here.
        self._forms: dict[int, tuple[Any, Linear]] = {}
        self._truths: dict[int, tuple[Any, int]] = {}

    def integer(self, variable: Any) -> Integer:
        """The encoding of a variable. A Boolean one has the values 0 and 1."""
        if variable.name not in self._integers:
            if variable.is_bool():
                (integer,) = self.arithmetic.of_literal(self.gates.fresh()).factors
            else:
                integer = Integer.between(self.gates, int(variable.lb), int(variable.ub))
            self._integers[variable.name] = integer
        return self._integers[variable.name]

    def add(self, constraints: Any) -> None:
        """Add a constraint, or a nested list of them."""
        for each in total_constraints(constraints):
            self.require(each)

    def objective(self, expression: Any) -> list[tuple[int, int]]:
        """Terms that rank solutions as the expression does. The constraints that this takes are added."""
        if isinstance(expression, FloatSum):
            weights = whole_weights(expression.coeffs.tolist())[0]
            return Linear.total(zip(weights, map(self.form, expression.vars), strict=True)).terms()[0]
        if isinstance(expression, Expression):
            expression, conditions = safening.safen_objective(expression)
            self.add(conditions)
        return self.form(expression).terms()[0]

    def require(self, constraint: Any, unless: Sequence[int] = ()) -> None:
        """Add a constraint, which need not hold if a literal of `unless` does."""
        name = constraint.name if _is_compound(constraint) else ""
        if name == "and":
            for each in constraint.args:
                self.require(each, unless)
        elif name == "or":
            self.gates.clause([*unless, *map(self.truth, constraint.args)])
        elif name == "->":
            self.require(constraint.args[1], [*unless, -self.truth(constraint.args[0])])
        elif isinstance(constraint, Comparison):
            self.arithmetic.impose(*self._compared(constraint), unless)
        elif not (name and global_constraints.require(self, constraint, unless)):
            self.gates.clause([*unless, self.truth(constraint)])

    def truth(self, expression: Any) -> int:
        """The literal that holds exactly if a Boolean expression does."""
        if isinstance(expression, NegBoolView):
            return -self.truth(~expression)
        if isinstance(expression, _NumVarImpl):
            return self.integer(expression).values[1]
        if not _is_compound(expression):
            return TRUE if expression else FALSE
        if id(expression) not in self._truths:
            self._truths[id(expression)] = expression, self._new_truth(expression)
        return self._truths[id(expression)][1]

    def form(self, expression: Any) -> Linear:
        """Any expression or number as a linear form."""
        if not isinstance(expression, Expression) or isinstance(expression, BoolVal):
            return Linear({}, int(expression))
        if expression.is_bool():
            return self.arithmetic.of_literal(self.truth(expression))
        if isinstance(expression, _NumVarImpl):
            return Linear({self.integer(expression): 1})
        if id(expression) not in self._forms:
            self._forms[id(expression)] = expression, self._new_form(expression)
        return self._forms[id(expression)][1]

    def values(self, expressions: Iterable[Any]) -> list[dict[int, int]] | None:
        """For each expression the literals of its values, or None if one has too many."""
        rows = [self.arithmetic.values(self.form(each)) for each in expressions]
        return None if None in rows else [row for row in rows if row]

    def decomposed(self, expression: Any) -> Any:
        """What CPMpy puts in its place. The constraints that define new variables are added."""
        if not hasattr(expression, "decompose"):
            raise NotSupportedError(f"symbreak cannot take the constraint {expression}")
        result, definitions = expression.decompose()
        for each in normalize.toplevel_list(definitions):
            self.require(each)
        return normalize.toplevel_list(result) if expression.is_bool() else result

    def _compared(self, comparison: Any) -> tuple[Linear, Relation]:
        sign, shift, relation = _COMPARISONS[comparison.name]
        left, right = map(self.form, comparison.args)
        return left.minus(right).times(sign, shift), relation

    def _new_truth(self, expression: Any) -> int:
        gates, name = self.gates, expression.name
        if isinstance(expression, Comparison):
            return self.arithmetic.holds(*self._compared(expression))
        if name in ("and", "or", "xor"):
            return {"and": gates.all_of, "or": gates.any_of, "xor": gates.is_odd}[name](
                map(self.truth, expression.args)
            )
        if name == "not":
            return -self.truth(expression.args[0])
        if name == "->":
            return gates.any_of([-self.truth(expression.args[0]), self.truth(expression.args[1])])
        if (truth := global_constraints.truth(self, expression)) is not None:
            return truth
        return gates.all_of([self.truth(each) for each in self.decomposed(expression)])

    def _new_form(self, expression: Any) -> Linear:
        name, arguments, arithmetic = expression.name, expression.args, self.arithmetic
        if name in ("sum", "wsum", "sub", "-"):
            weights = arguments[0] if name == "wsum" else {"sub": [1, -1], "-": [-1]}.get(name, [1] * len(arguments))
            parts = map(self.form, arguments[1] if name == "wsum" else arguments)
            return Linear.total(zip(map(int, weights), parts, strict=True))
        if name == "mul":
            return arithmetic.product(*map(self.form, arguments))
        if name in ("max", "min"):
            sign = 1 if name == "max" else -1
            return arithmetic.greatest([self.form(each).times(sign) for each in arguments]).times(sign)
        if name in _TABLED and (result := arithmetic.tabled(name, _TABLED[name], *map(self.form, arguments))):
            return result
        if name == "abs":
            return arithmetic.greatest([form := self.form(arguments[0]), form.times(-1)])
        if name == "pow":
            return reduce(arithmetic.product, [self.form(arguments[0])] * int(arguments[1]), Linear({}, 1))
        if name == "count":
            wanted = self.form(arguments[1])
            return arithmetic.count([arithmetic.holds(self.form(x).minus(wanted), "==") for x in arguments[0]])
        if name == "among":
            listed = set(map(int, arguments[1]))
            forms = map(self.form, arguments[0])
            tests = [[arithmetic.holds(form.times(1, -value), "==") for value in listed] for form in forms]
            return arithmetic.count(list(map(self.gates.any_of, tests)))
        if name == "nvalue" and (rows := self.values(arguments)):
            return arithmetic.count([self.gates.any_of(each) for each in global_constraints.by_value(rows).values()])
        if name in ("element", "nd_element") and (result := self._element(arguments[0], arguments[1:])):
            return result
        return self.form(self.decomposed(expression))

    def _element(self, array: Any, indices: Sequence[Any]) -> Linear | None:
        """An index that lies outside the array leaves no model. CPMpy has guarded those that are nested."""
        if (rows := self.values(indices)) is None:
            return None
        gates, shape = self.gates, np.shape(array) if len(indices) > 1 else [len(array)]
        cases: list[tuple[list[int], Any]] = [([], array)]
        for row, size in zip(rows, shape, strict=True):
            gates.at_least([(-1, literal) for value, literal in row.items() if not 0 <= value < size], 0)
            cases = [([*key, x], part[value]) for key, part in cases for value, x in row.items() if 0 <= value < size]
        forms = [self.form(each) for _, each in cases]
        if not any(each.factors for each in forms):
            chosen = global_constraints.by_value(
                {f.constant: gates.all_of(key)} for (key, _), f in zip(cases, forms, strict=True)
            )
            values = {value: gates.any_of(literals) for value, literals in chosen.items()}
            return (
                Linear({Integer.of_literals(gates, values): 1})
                if len(values) > 1
                else Linear({}, next(iter(values), 0))
            )
        lows, highs = zip(*(each.bounds() for each in forms), strict=True)
        result = Linear({Integer.between(gates, min(lows), max(highs)): 1})
        for (key, _), form in zip(cases, forms, strict=True):
            self.arithmetic.impose(result.minus(form), "==", [-each for each in key])
        return result


def total_constraints(constraints: Any) -> list[Any]:
    """A flat list of the same constraints, in which a function that is undefined makes its comparison false."""
    flat = normalize.toplevel_list(constraints)
    return list(safening.no_partial_functions(flat, safen_toplevel={"div", "mod"}))


def refuse_fractions(given: Any) -> None:
    """Raise InputError for a constant that is no whole number. CPMpy's transformations would cut it in silence."""
    for each in parts_of(given):
        if isinstance(each, Real | Decimal) and each % 1:
            raise InputError(f"symbreak takes only whole numbers, not {each}; multiply to clear the fraction")


def parts_of(given: Any) -> Iterator[Any]:
    """The expressions and constants in nested lists and expressions, but for variables and Python's integers."""
    waiting = [given]
    while waiting:
        if isinstance(each := waiting.pop(), int | _NumVarImpl):
            continue
        if is_any_list(each):
            waiting.extend(each)
            continue
        yield each
        if isinstance(each, Expression):
            waiting.extend(getattr(each, "args", ()))


def _is_compound(expression: Any) -> bool:
    return isinstance(expression, Expression) and not isinstance(expression, _NumVarImpl | BoolVal)
