"""The check of a listed model against the input, which shares no reasoning with the search that found it."""

from collections.abc import Callable
from functools import cache

from symbreak.native.problems import Cnf
from symbreak.problem.problem import Problem
from symbreak.sat.encoding import as_cnf
from symbreak.sat.oracle import Numbering, Oracle

_SOLVER = "glucose4"


def model_check(problem: Problem) -> Callable[[list[int]], None]:
    """A function that raises RuntimeError unless its literals are a model, or a solver can extend them to one."""

    @cache
    def extender() -> tuple[Oracle, Numbering]:
        numbering = Numbering(as_cnf(problem, Cnf()))
        return Oracle(_SOLVER, numbering), numbering

    def check(model: list[int]) -> None:
        if len(model) < problem.variables:
            oracle, numbering = extender()
            if not oracle.solver.solve([numbering.inner(literal) for literal in model if numbering.has(literal)]):
                raise RuntimeError("a listed model does not extend to the input's other variables")
            model = numbering.outer(oracle.model(), problem.variables)
        if fault := problem.first_fault(model):
            raise RuntimeError(f"a listed model falsifies {fault}")

    return check
