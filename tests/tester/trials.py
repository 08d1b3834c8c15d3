"""Draws a whole trial: a problem, a goal, a way to ask, options and switches."""

from random import Random
from typing import NamedTuple

from symbreak.problem.techniques import SWITCHES
from tester.families import draw_spec
from tester.instruments import KNOBS
from tester.specs import Spec, Truth

#: A count visits every class, so its problem has at most so many models.
_MOST_MODELS = 400
GOALS = {"break": 58, "solve": 22, "count": 6, "list": 4, "loop": 8, "cpmpy": 2, "condition": 3, "program": 6, "zap": 3}
_SOLVERS = ["cadical195", "cadical300", "glucose4", "minisat22", "maplechrono"]


class Trial(NamedTuple):
    """A plain value, so that it can be shrunk and printed."""

    goal: str
    spec: Spec
    #: Permutations that the option "generators" gives, as far as they are symmetries.
    generators: list
    #: By their names in Python. "command" asks through the command.
    options: dict
    #: The names of the budgets that are shrunk.
    knobs: tuple
    #: It decides the numbering, the format and the other small choices. With 0, nothing is shuffled.
    seed: int


def draw_trial(seed, goal=None):
    rng = Random(seed)
    (drawn,) = rng.choices(list(GOALS), list(GOALS.values()))
    goal = goal or drawn
    costs = goal in ("break", "solve") and rng.random() < 0.45
    spec, generators = draw_spec(rng, costs)
    while goal in ("count", "list", "condition") and Truth(spec).models.bit_count() > _MOST_MODELS:
        spec, generators = draw_spec(rng, costs)
    knobs = tuple(name for name, knob in KNOBS.items() if rng.random() < knob.chance)
    return Trial(goal, spec, generators, _options(rng, goal, spec), knobs, rng.choice([0, seed + 1, seed + 1]))


def _options(rng, goal, spec):
    own = range(1, spec.variables + 1)
    searches = goal in ("solve", "count", "list", "condition")
    solver = "cp-sat" if rng.random() < (0.6 if spec.has_costs else 0.2) else rng.choice(_SOLVERS)
    chances = {
        "command": (0.5, True),
        "mode": (0.25 * (goal in ("break", "solve", "program")), rng.choice(["lex", "fix"])),
        "symmetries": (0.12, rng.choice(["variable", "value"])),
        "engine": (0.1, rng.choice(["nauty", "bliss"])),
        "frozen": (0.15, sorted(rng.sample(own, rng.randint(1, 3)))),
        "chain_length": (0.1, rng.randint(1, 4)),
        "as_written": (0.08, True),
        "generators": (0.12, True),
        "without": (0.45, sorted(rng.sample(SWITCHES, rng.choice([1, 2, 4, 8])))),
        "proof": (0.12, rng.choice(["veripb", "veripb", "dsr"])),
        "to": (0.08 * (goal == "break"), "cnf"),
        "solver": (0.4 * (goal in ("solve", "cpmpy")), solver),
        "start": (0.1 * (goal == "solve"), [rng.choice([v, -v]) for v in rng.sample(own, rng.randint(1, len(own)))]),
        "jobs": (0.15 * searches, rng.choice([2] * 15 + [3])),
        "checkpoint": (0.15 * searches, True),
        "project": (
            0.3 if goal in ("count", "list") else 0.08,
            sorted(rng.sample(own, rng.choice([len(own), rng.randint(1, len(own))]))),
        ),
    }
    return {name: value for name, (chance, value) in chances.items() if rng.random() < chance}
