"""Multipliers for a large linear programme, as HiGHS suggests them in floating point. The caller checks them."""

import math
import os
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import accumulate
from typing import Any

from symbreak.base.child import in_child, silence
from symbreak.base.failures import warn_of
from symbreak.native.symmetry import Budget
from symbreak.prepare.bounds.branching import branch
from symbreak.problem.programme import Box, Leaf, Programme, Split, narrowed

#: Multipliers are rounded to so many parts of one.
_SCALE = 1 << 36
_TOLERANCE = 1e-6
#: A call costs as much as so many iterations.
_CALL_ITERATIONS = 100


def suggest(programme: Programme, work: int, seconds: float) -> Leaf | Split | None:
    """The tree of an argument. An iteration costs a unit of `work` for each coefficient. None if HiGHS fails."""
    try:
        return in_child(partial(_suggest, programme, work), seconds, name="HiGHS")
    except ChildProcessError as error:
        # Its library cannot be loaded beside the copy in some releases of OR-Tools, and no answer depends on it.
        warn_of(f"{error}; a counting argument is left out")
        return None


def _suggest(programme: Programme, work: int, _report: object) -> Leaf | Split:
    silence()
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # highspy loads NumPy, whose idle threads would spin.
    budget = Budget(work, 1e9)
    # HiGHS keeps a pool of threads for each thread that has called it. The pool that a fork inherits is dead.
    with ThreadPoolExecutor(1) as fresh:
        return fresh.submit(lambda: branch(_Node(_loaded(programme), programme, budget, {}), budget)).result()


def _loaded(programme: Programme) -> Any:
    import highspy

    rows, unknowns = programme.rows, len(programme.sizes)
    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    # The dual simplex method has a valid bound at any iteration, and without presolving it keeps its ray.
    for name, value in {"output_flag": False, "threads": 1, "solver": "simplex", "presolve": "off"}.items():
        solver.setOptionValue(name, value)
    problem: Any = highspy.HighsLp()
    problem.num_col_, problem.num_row_ = unknowns, len(rows)
    problem.col_cost_, problem.col_lower_, problem.col_upper_ = programme.costs, [0] * unknowns, programme.sizes
    problem.row_lower_, problem.row_upper_ = [bound for _, bound in rows], [math.inf] * len(rows)
    matrix = problem.a_matrix_
    matrix.format_ = highspy.MatrixFormat.kRowwise
    matrix.start_ = [0, *accumulate(len(terms) for terms, _ in rows)]
    matrix.index_ = [unknown for terms, _ in rows for unknown, _ in terms]
    matrix.value_ = [coefficient for terms, _ in rows for _, coefficient in terms]
    solver.passModel(problem)
    return solver


class _Node:
    def __init__(self, solver: Any, programme: Programme, budget: Budget, box: Box) -> None:
        self._solver, self._programme, self._budget, self._box = solver, programme, budget, box
        sizes, nonzeros = programme.sizes, max(1, solver.getNumNz())
        for i, _ in box:
            solver.changeColBounds(i, box.get((i, True), 0), box.get((i, False), sizes[i]))
        solver.setOptionValue("simplex_iteration_limit", max(1, budget.left // nonzeros))
        solver.run()
        budget.spend(nonzeros * (_CALL_ITERATIONS + solver.getInfo().simplex_iteration_count))
        self._fraction: tuple[int, int] | None = None
        self._read(solver)
        for i, _ in box:
            solver.changeColBounds(i, 0, sizes[i])

    def _read(self, solver: Any) -> None:
        if solver.getModelStatus().name == "kInfeasible":
            ray = abs(solver.getDualRay()[2]).tolist()
            longest = max(ray, default=0) or 1
            self._bound, self._leaf = math.inf, Leaf(_whole([each / longest for each in ray]), 0)
            return
        solution, costs = solver.getSolution(), self._programme.costs
        self._bound = math.ceil(solver.getInfo().objective_function_value - _TOLERANCE)
        self._leaf = Leaf(_whole(solution.row_dual), _SCALE)
        # Only the counts that the objective is made of are worth a split.
        values = solution.col_value
        found = [i for i, cost in enumerate(costs) if cost and _TOLERANCE < values[i] % 1 < 1 - _TOLERANCE]
        if found and solver.getModelStatus().name == "kOptimal":
            unknown = max(found, key=lambda i: abs(costs[i]))
            self._fraction = unknown, math.floor(values[unknown])

    def bound(self) -> float:
        return self._bound

    def leaf(self) -> Leaf:
        return self._leaf

    def fraction(self) -> tuple[int, int] | None:
        return self._fraction

    def under(self, unknown: int, most: int, is_high: bool) -> "_Node":
        return _Node(self._solver, self._programme, self._budget, narrowed(self._box, unknown, most, is_high))


def _whole(multipliers: list[float]) -> dict[int, int]:
    return {row: whole for row, each in enumerate(multipliers) if (whole := round(each * _SCALE)) > 0}
