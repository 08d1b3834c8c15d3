"""The best solution of a call. None is taken before the model's own expressions have been evaluated on it."""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from typing import Any

from cpmpy.expressions.globalfunctions import FloatSum
from cpmpy.expressions.utils import argval

from symbreak.cpmpy.integers import Integer
from symbreak.cpmpy.portfolio import Solution, Task

#: Two solutions that are equally good may differ by so much in a `FloatSum`.
_ROUNDING = 1e-9


def set_values(variables: Sequence[tuple[Any, Integer]], solution: Solution | None) -> None:
    """Give the user's variables a solution's values, or none."""
    for place, (each, _) in enumerate(variables):
        each._value = None if solution is None else bool(solution[place]) if each.is_bool() else solution[place]


def value_of(objective: Any) -> Any:
    """Its value under the variables' values."""
    return objective.value() if isinstance(objective, FloatSum) else argval(objective)


class Incumbent:
    """Raises ChildProcessError for a solution or a claim that the model refutes."""

    def __init__(self, task: Task, on_better: Callable[[], None]) -> None:
        self._task, self._on_better = task, on_better
        self.best: Solution | None = None
        self._cost: Any = None

    def offer(self, solution: Solution) -> Any:
        """Keep the solution if it is the best so far. Returns its cost, which is to be minimised."""
        task = self._task
        set_values(task.translated.variables, solution)
        cost = 0 if task.objective is None else value_of(task.objective) * (1 if task.minimises else -1)
        if self.best is None or cost < self._cost:
            for each in task.constraints:
                if not argval(each):
                    raise ChildProcessError(f"a solution that was found violates {str(each)[:200]}")
            self.best, self._cost = solution, cost
            self._on_better()
        return cost

    def follow(self, news: Generator[tuple[str, Solution | None], None, None]) -> bool:
        """Take the strategies' solutions, and return whether one of them has ended the search."""
        costs: dict[str, Any] = {}
        with closing(news):
            for name, solution in news:
                if solution is not None:
                    costs[name] = self.offer(solution)
                elif self.best is not None and (name not in costs or costs[name] - self._cost > _ROUNDING):
                    raise ChildProcessError(f"the answer from {name} is contradicted by a checked solution")
                if solution is None or self._task.objective is None:
                    return True
        return False
