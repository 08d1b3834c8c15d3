"""Trials of conditions and prescribed symmetries: a random set of classes is wanted, and enumeration says which."""

from random import Random

from support.brute import image

import symbreak
from tester.asking import SECONDS, as_written_symmetries
from tester.checks import classes_of
from tester.specs import Truth
from tester.writing import Written


def check_condition(trial):
    rng, written, truth = Random(trial.seed), Written(trial.spec, trial.seed), Truth(trial.spec)
    own = sorted(map(abs, written.own(range(1, trial.spec.variables + 1))))
    models = {frozenset(written.own(each)) for each in truth.members(truth.models)}
    options = {name: trial.options[name] for name in ("jobs", "chain_length", "without") if name in trial.options}
    options |= {"project": own, "generators": as_written_symmetries(trial, written), "time_limit": SECONDS}
    options |= {"checkpoint": "kept"} if "checkpoint" in trial.options else {}
    if rng.random() < 0.3:
        one, other = rng.sample(own, 2)
        options["fixed_by"] = [g := rng.choice([{one: other, other: one}, *options["generators"]])]
        options["generators"] = [g] if g in options["generators"] else []
        models = {model for model in models if {image(g, x) for x in model} == model}
    class_of = classes_of(models, options["generators"])
    share = rng.choice([0, 0.1, 0.5, 1])
    wanted = [each for each in {id(each): each for each in class_of.values()}.values() if rng.random() < share]
    accepted, by_clauses = {model for each in wanted for model in each}, rng.random() < 0.5

    def condition(model):
        assert [abs(x) for x in model] == own
        if (model := frozenset(model)) in accepted:
            return True
        return by_clauses and [[-x for x in each] for each in (model, *class_of[model][:3])]

    formula, options = written.in_python(rng.choice(written.forms())), options | {"condition": condition}
    goal = rng.choice(["solve", "count", "list"])
    if goal == "solve":
        answer = symbreak.solve(formula, **options)
        assert answer.status == ("SATISFIABLE" if wanted else "UNSATISFIABLE")
        assert not wanted or frozenset(answer.model[v - 1] for v in own) in accepted
    elif goal == "count":
        assert symbreak.count_models(formula, **options)[:2] == (len(wanted), len(accepted))
    else:
        listed = [(class_of[frozenset(model)], size) for model, size in symbreak.enumerate_models(formula, **options)]
        assert sorted((id(each), size) for each, size in listed) == sorted((id(each), len(each)) for each in wanted)
