"""Trials of the solver class for CPMpy."""

from functools import reduce
from operator import xor

import cpmpy
from support.problems import RELATIONS

from symbreak.cpmpy import CPM_symbreak
from tester.asking import SECONDS, RefusedError
from tester.specs import COMPARISONS, Truth

#: CPMpy computes bounds in 64 bits.
_HEAVIEST = 2**40


def check_model(trial):
    spec = trial.spec
    is_light = all(abs(weight) < _HEAVIEST for row in spec.rows for weight in (row.value, *(w for w, _ in row.terms)))
    if not is_light or (spec.integers and spec.code == "binary" and spec.rows):
        raise RefusedError
    integers = [cpmpy.intvar(0, spec.values - 1, name=f"i{i}") for i in range(spec.integers)]
    bits = [x > k if spec.code == "order" else x == k for x in integers for k in range(spec.width)]
    bits += [cpmpy.boolvar(name=f"b{i}") for i in range(spec.booleans)]
    model, costs = cpmpy.Model([COMPARISONS[r](integers[u], integers[v]) for u, r, v in spec.comparisons]), []
    for row in spec.rows:
        literals = [bits[x - 1] if x > 0 else ~bits[-x - 1] for x in row.literals]
        if row.kind in ("count", "sum"):
            total = cpmpy.sum([weight * x for (weight, _), x in zip(row.terms, literals, strict=True)])
            model += RELATIONS[row.relation](total, row.value)
        elif row.kind in ("soft", "cost"):
            costs.append(row.value * ~cpmpy.any(literals))
        else:
            model += reduce(xor, literals) if row.kind == "parity" else cpmpy.any(literals)
    if costs:
        model.objective(cpmpy.sum(costs), minimize=not spec.maximise)
    truth, name = Truth(spec), trial.options.get("solver")
    solver = CPM_symbreak(model, None if name == "cp-sat" else name)
    assert solver.solve(time_limit=SECONDS) == bool(truth.models)
    if truth.models:
        assert all(each.value() for each in model.constraints)
    if truth.models and costs:
        assert solver.objective_value() == model.objective_.value() == truth.best(truth.models)[0]
