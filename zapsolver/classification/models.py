"""Whether assignments extend to models of a problem, and whether a permutation takes its models to models.

A solver only suggests the values of other variables. Each model is then evaluated here.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import accumulate, count
from typing import Any

from symbreak.problem.problem import Problem
from zapsolver.stable.checker.reading import CertificateError

#: The most nodes of the decision diagrams of all sums together.
MAX_NODES = 5_000_000

#: Terms with positive weights, whose true literals must weigh at least the bound.
_Sum = tuple[tuple[tuple[int, int], ...], int]


class Models:
    """The models of a problem that has clauses and sums."""

    def __init__(self, problem: Problem) -> None:
        self._variables = problem.variables
        self._clauses = {frozenset(clause) for clause in problem.cnf.clauses()}
        self._sums = {
            each for terms, relation, bound in problem.sums.rows() for each in _at_least(terms, relation, bound)
        }

    def constrained(self, true: set[int]) -> set[int]:
        """The variables of the constraints that these literals do not satisfy by themselves."""
        clauses = (each for each in self._clauses if true.isdisjoint(each) and each.isdisjoint(-x for x in each))
        sums = ([literal for _, literal in each[0]] for each in self._sums if not _holds(each, true))
        return {abs(literal) for row in (*clauses, *sums) for literal in row}

    def has(self, literals: Sequence[int]) -> bool:
        """Whether some model has these literals."""
        true = set(literals)
        if len(true) < self._variables:
            if not self._solver.solve(literals):
                return False
            true.update(each for each in self._solver.get_model() if -each not in true)
        return not any(map(true.isdisjoint, self._clauses)) and all(_holds(each, true) for each in self._sums)

    def are_kept_by(self, permutation: Mapping[int, int]) -> bool:
        """Whether each constraint's image is a constraint too, or for a clause follows from them."""

        def image(literal: int) -> int:
            return permutation.get(literal, literal)

        if any(
            (tuple(sorted((w, image(x)) for w, x in terms)), bound) not in self._sums for terms, bound in self._sums
        ):
            return False
        images = (frozenset(map(image, clause)) for clause in self._clauses)
        return not any(self._solver.solve([-x for x in each]) for each in images if each not in self._clauses)

    @cached_property
    def _solver(self) -> Any:
        from pysat.solvers import Solver

        fresh = count(self._variables + 1)
        solver = Solver(name="glucose4", bootstrap_with=[[true := next(fresh)]])
        solver.append_formula([*clause, -true] for clause in self._clauses)
        for terms, bound in self._sums:
            # A node says that the terms from its place on must still weigh so much.
            layer = {bound: true}
            rests = [*accumulate((weight for weight, _ in reversed(terms)), initial=0)][::-1]
            for (weight, literal), rest in zip(terms, rests[1:], strict=True):
                before, layer = layer, {}
                for missing, node in before.items():
                    for left, unless in (missing - weight, []), (missing, [literal]):
                        if left > 0:
                            child = -true if left > rest else layer.get(left) or layer.setdefault(left, next(fresh))
                            solver.add_clause([-node, *unless, child])
                if solver.nof_vars() > self._variables + MAX_NODES:
                    raise CertificateError(f"the sums need over {MAX_NODES:,} nodes to extend the listed assignments")
            if not terms and bound > 0:
                solver.add_clause([-true])
        return solver


def _at_least(terms: Iterable[tuple[int, int]], relation: str, bound: int) -> list[_Sum]:
    sums = []
    for sign in {">=": [1], "<=": [-1], "=": [1, -1]}[relation]:
        signed = [(sign * weight, literal) for weight, literal in terms]
        positive = sorted((abs(weight), literal if weight > 0 else -literal) for weight, literal in signed if weight)
        sums.append((tuple(positive), sign * bound - sum(weight for weight, _ in signed if weight < 0)))
    return sums


def _holds(row: _Sum, true: set[int]) -> bool:
    return sum(weight for weight, literal in row[0] if literal in true) >= row[1]
