"""Trials of CPMpy's models: through the solver class, and through the constraints that break their symmetries."""

from random import Random

from cpmpy.expressions.utils import flatlist
from support.cp_models import draw_model, satisfying

from symbreak.cpmpy import CPM_symbreak, breaking_constraints
from tester.asking import SECONDS


def check_model(trial):
    rng = Random(trial.seed or len(trial.spec.rows))
    check_drawn(drawn := draw_model(rng), rng)
    solver = CPM_symbreak(drawn.model, None if (name := trial.options.get("solver")) == "cp-sat" else name)
    assert solver.solve(time_limit=SECONDS) == bool(drawn.solutions)
    if drawn.solutions:
        assert drawn.solutions[tuple(each.value() for each in drawn.variables)] == drawn.best(drawn.solutions)


def check_drawn(drawn, rng):
    """The translation has the model's solutions, and breaking keeps a best one for any values of frozen variables."""
    variables, listed = drawn.variables, []
    solver = CPM_symbreak()
    solver.add([drawn.model.constraints, [each >= each.lb for each in variables]])
    solver.solveAll(display=lambda: listed.append(tuple(each.value() for each in variables)), time_limit=SECONDS)
    assert sorted(listed) == sorted(drawn.solutions)
    frozen = rng.sample(range(len(variables)), rng.choice([0, 0, 0, 1]))
    added = breaking_constraints(drawn.model, frozen=[variables[i] for i in frozen])
    kept = list(satisfying(variables, drawn.solutions, flatlist(added)))
    for values in {tuple(each[i] for i in frozen) for each in drawn.solutions}:
        before, after = (
            [each for each in some if tuple(each[i] for i in frozen) == values] for some in (drawn.solutions, kept)
        )
        assert drawn.best(after) == drawn.best(before), added
    return added
