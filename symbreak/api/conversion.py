"""From each kind of formula that the API takes to a problem, and back to that kind."""

from collections.abc import Iterable, Iterator, Sequence
from copy import deepcopy
from math import lcm
from typing import Any

from symbreak.base.validation import NO_LISTS, integer
from symbreak.errors import InputError
from symbreak.native.problems import Cnf, Costs, Sums
from symbreak.prepare.prepared import Prepared
from symbreak.problem.constraints import Constraints
from symbreak.problem.lists import at_most_terms, checking, is_clauses, is_pysat, nested_lists, weight_list
from symbreak.problem.problem import Problem

#: PySAT's classes, each before its base, with its attributes for clauses and for at-most constraints.
_PYSAT = {
    "WCNFPlus": ("hard", "atms"),
    "WCNF": ("hard", ""),
    "CNFPlus": ("clauses", "atmosts"),
    "CNF": ("clauses", ""),
}


def to_problem(formula: Any, variables: int = 0) -> Problem:
    """A checked copy, with at least so many variables."""
    if isinstance(formula, Constraints):
        return _from_constraints(formula, variables)
    if kind := _pysat_kind(formula):
        return _from_pysat(formula, kind, variables)
    if not is_clauses(formula):
        kinds = "an iterable of clauses, a Constraints, or a formula of pysat.formula"
        raise TypeError(f"formula must be {kinds}, not {type(formula).__name__}")
    with checking():
        return Problem(Cnf(nested_lists(formula, 2), variables))


def to_cnf(formula: Any) -> Cnf:
    """As `to_problem`, for callers that can take nothing but clauses."""
    problem = to_problem(formula)
    if problem.sums:
        raise InputError("cardinality constraints are not supported; encode them as clauses with pysat.card")
    if problem.parities or problem.costs:
        raise InputError(f"{'parity constraints' if problem.parities else 'costs'} are not supported, only clauses")
    return problem.cnf


def with_breaking(formula: Any, problem: Problem, breaking: Prepared) -> Any:
    """A new formula of the kind of `formula`, whose problem this is, with the breaking clauses.

    A refutation takes the place of all that is hard. The objective stays, for the solvers that need one.
    """
    added, kept = breaking.added.clauses(), not breaking.refuted
    clauses = problem.cnf.clauses() + added if kept else added
    variables = max(problem.variables, breaking.added.variables)
    if isinstance(formula, Constraints):
        costs, soft = problem.costs.terms() if problem.costs else [], len(formula.soft)
        return Constraints(
            clauses=clauses,
            linear=problem.sums.rows() if kept else [],
            parities=problem.parities.clauses() if kept else [],
            minimise=[(weight, -negation) for weight, (negation,) in costs[soft:]],
            soft=costs[:soft],
            variables=variables,
        )
    if not (kind := _pysat_kind(formula)):
        return clauses
    import pysat.formula

    # A subclass, such as those of pysat.examples.genhard, may need arguments and promise more than the result keeps.
    result, (hard, atmosts) = getattr(pysat.formula, kind)(), _PYSAT[kind]
    result.nv, result.comments = variables, list(formula.comments)
    setattr(result, hard, clauses)
    if atmosts and kept:
        setattr(result, atmosts, deepcopy(list(getattr(formula, atmosts))))
    if problem.costs is not None:
        result.soft, result.wght = [clause for _, clause in problem.costs.terms()], list(formula.wght)
        result.topw = max(formula.topw, sum(result.wght) + 1)
    return result


def own_cost(formula: Any, model: list[int], cost: int | None) -> Any:
    """The cost of a whole model in the formula's own weights, which its problem has scaled if they are fractions."""
    if not is_pysat(formula, "WCNF"):
        return cost
    true = set(model)
    return sum(weight for weight, clause in zip(formula.wght, formula.soft, strict=True) if true.isdisjoint(clause))


def own_bound(formula: Any, bound: int | None) -> Any:
    """A bound on the cost in the formula's own weights."""
    scale = whole_weights(formula.wght)[1] if is_pysat(formula, "WCNF") else 1
    return bound if bound is None or scale == 1 else bound / scale


def _pysat_kind(formula: object) -> str | None:
    return next((kind for kind in _PYSAT if is_pysat(formula, kind)), None)


def _from_constraints(given: Constraints, variables: int) -> Problem:
    for name, part in vars(given).items():
        if name != "variables" and (not hasattr(part, "__len__") or isinstance(part, NO_LISTS)):
            raise TypeError(f"{name} must be a list, not {type(part).__name__}")
    with checking("linear"):
        sums = Sums(nested_lists(given.linear, 4))
    with checking("parities"):
        parities = Cnf(nested_lists(given.parities, 2))
    with checking("minimise"):
        units = Costs(_unit_costs(nested_lists(given.minimise, 2))).terms()
    with checking("soft"):
        costs = Costs([*nested_lists(given.soft, 3), *units])
    declared = integer("variables", given.variables, 0)
    with checking():
        top = max(variables, declared, sums.variables, parities.variables, costs.variables)
        cnf = Cnf(nested_lists(given.clauses, 2), top)
    return Problem(cnf, sums, parities, costs or None)


def _unit_costs(terms: Iterable[tuple[int, int]]) -> Iterator[tuple[int, list[int]]]:
    """A literal is true when the clause of its negation is false."""
    for index, term in enumerate(terms):
        try:
            weight, literal = term
            clause = [literal if isinstance(literal, bool) else -literal]  # negated, a bool would pass for an int
        except (TypeError, ValueError):
            raise ValueError(f"cost at index {index}: expected a weight and a literal") from None
        yield weight, clause


def _from_pysat(formula: Any, kind: str, variables: int) -> Problem:
    (hard, atmosts), costs = _PYSAT[kind], None
    with checking(atmosts):
        sums = Sums(_at_most_rows(getattr(formula, atmosts, ())))
    if is_pysat(formula, "WCNF"):
        with checking("soft"):
            if len(formula.soft) != len(formula.wght):
                raise ValueError("there must be one weight in wght for each clause")
            costs = Costs(zip(whole_weights(weight_list(formula.wght))[0], nested_lists(formula.soft, 2), strict=True))
    with checking():
        top = max(variables, formula.nv, sums.variables, costs.variables if costs else 0)
        cnf = Cnf(nested_lists(getattr(formula, hard), 2), top)
    return Problem(cnf, sums, costs=costs)


def _at_most_rows(atmosts: Iterable[Any]) -> Iterator[tuple[list[tuple[int, int]], str, Any]]:
    for index, atmost in enumerate(nested_lists(atmosts, 2)):
        try:
            literals, bound, *weights = atmost
            terms = at_most_terms(literals, *weights)
        except TypeError:
            shape = "literals, a bound, and perhaps a weight for each literal"
            raise ValueError(f"constraint at index {index}: expected {shape}") from None
        except ValueError as error:
            raise ValueError(f"constraint at index {index}: {error}") from None
        yield terms, "<=", bound


def whole_weights(weights: Sequence[Any]) -> tuple[Sequence[int], int]:
    """Integers in the same ratios, which have the same symmetries and best models, and the factor. PySAT allows floats.

    A float stands for the shortest decimal that rounds to it, which is what its author wrote.
    """
    if all(hasattr(weight, "__index__") for weight in weights):
        return weights, 1
    from fractions import Fraction

    ratios = []
    for index, weight in enumerate(weights):
        try:
            ratios.append(Fraction(int(weight) if hasattr(weight, "__index__") else str(weight + 0)))
        except (TypeError, ValueError, ArithmeticError):
            raise ValueError(f"cost at index {index}: a weight must be a finite number, not {weight!r}") from None
    scale = lcm(*(ratio.denominator for ratio in ratios))
    return [int(ratio * scale) for ratio in ratios], scale
