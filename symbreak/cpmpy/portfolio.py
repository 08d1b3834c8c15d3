"""The strategies of the solver class: symbreak on the translation, and CP-SAT on the model with and without breaking.

CP-SAT cannot pause itself, so each strategy is a process, and those that have had their share of the time are halted.
"""

import time
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from functools import partial
from typing import Any, NamedTuple

from cpmpy.expressions.globalfunctions import Among

from symbreak.api.arguments import checked_query
from symbreak.api.run import Run
from symbreak.base.child import Children, silence
from symbreak.base.clock import Clock
from symbreak.base.failures import warn_of
from symbreak.cpmpy.breaking import constraints_for
from symbreak.cpmpy.group import Translated
from symbreak.cpmpy.translation import parts_of
from symbreak.errors import InputError
from symbreak.sat.solvers import has_cp_sat

#: The seconds after which the shares are compared again, and those that symbreak has alone, in which easy models end.
_SLICE = 0.1
_HEAD_START = 0.3
_SECONDS_TO_BREAK = 2.0
#: CP-SAT's presolve gives false optima where the weights of a sum reach this.
_HEAVIEST = 2**30

#: The value of each of the user's variables.
Solution = list[int]
_Report = Callable[[Solution], None]


class Task(NamedTuple):
    """One call of `solve`."""

    translated: Translated
    constraints: Sequence[Any]
    objective: Any
    minimises: bool
    #: Variables with the values that a first solution should have, and the same as literals.
    hint: Sequence[tuple[Any, int]]
    start: Sequence[int] | None
    #: Further arguments of `symbreak.solve`.
    settings: dict[str, Any]


def on_translation(task: Task, report: _Report, time_limit: float | None = None) -> bool:
    """Report each better solution, and return whether there is no better one."""
    query = checked_query(
        "solve", formula=task.translated.problem, start=task.start, time_limit=time_limit, **task.settings
    )
    run, told = Run(query, Clock()), None
    with closing(run.events()) as events:
        for _ in events:
            if run.answer.status in ("SATISFIABLE", "OPTIMUM FOUND") and run.answer.model != told:
                told = run.answer.model
                true = set(told)
                true.update(-v for v in range(1, query.problem.variables + 1) if v not in true)
                report([integer.value_in(true) for _, integer in task.translated.variables])
    return run.is_complete


def _with_cp_sat(task: Task, breaks: bool, report: _Report) -> bool:
    """As `on_translation`. Where breaking adds nothing, it is left to the strategy without breaking."""
    added = constraints_for(task.translated, _SECONDS_TO_BREAK) if breaks else []
    if breaks and not added:
        return False
    # CPMpy's decomposition counts a variable twice if its value is listed twice.
    amongs = (each for each in parts_of([task.constraints, task.objective]) if isinstance(each, Among))
    if any(len(set(each.args[1])) < len(each.args[1]) for each in amongs):
        return False
    from cpmpy.solvers.ortools import CPM_ortools
    from ortools.sat.python import cp_model

    silence()
    variables = [each for each, _ in task.translated.variables]
    try:
        solver = CPM_ortools()
        solver.add([*task.constraints, *added])
        if task.objective is not None:
            solver.objective(task.objective, task.minimises)
        own = solver.solver_vars(variables)
        if task.hint and not breaks:
            solver.solution_hint(*map(list, zip(*task.hint, strict=True)))
    except Exception:  # What CPMpy cannot hand to CP-SAT is left to symbreak.
        return False

    class Reporter(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            report([self.value(each) for each in own])

    parameters, proto = solver.ort_solver.parameters, solver.ort_model.proto
    parameters.num_workers, parameters.absolute_gap_limit, parameters.catch_sigint_signal = 1, 0, False
    status = solver.ort_solver.solve(solver.ort_model, Reporter())
    sums = [proto.objective, *(each.linear for each in proto.constraints if each.has_linear())]
    is_exact = not proto.has_floating_point_objective() and all(sum(map(abs, each.coeffs)) < _HEAVIEST for each in sums)
    return is_exact and status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)


def race(task: Task, jobs: int, seconds: float) -> Generator[tuple[str, Solution | None], None, None]:
    """Yield each strategy's name with its solutions, and with None once it has shown that there is no better one."""
    works = {"symbreak": (partial(on_translation, task._replace(settings={"jobs": max(1, jobs - 2)})), 3)}
    if has_cp_sat():
        works |= {"CP-SAT": (partial(_with_cp_sat, task, False), 5)}
        works |= {"CP-SAT with breaking": (partial(_with_cp_sat, task, True), 3)}
    used = {name: -_HEAD_START if name == "symbreak" else 0.0 for name in works}
    (limit := Clock()).limit(seconds)
    with Children() as children:
        while used and not limit.expired():
            running, began = sorted(used, key=lambda name: used[name] / works[name][1])[:jobs], time.monotonic()
            for name in children.names():
                children.pause(name, name not in running)
            for name in set(running).difference(children.names()):
                children.start(name, works[name][0])
            for name, kind, value in children.events(min(_SLICE, limit.remaining())):
                if kind == "news" or value is True:
                    yield name, value if kind == "news" else None
                    continue
                del used[name]
                if kind == "raised" and (isinstance(value, InputError) or not used):
                    raise value
                if kind == "raised":
                    warn_of(str(value))
                break
            for name in used.keys() & running:
                used[name] += time.monotonic() - began
