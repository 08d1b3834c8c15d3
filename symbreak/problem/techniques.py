"""The table of the techniques that prepare a problem, and which of them a run may use."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from symbreak.errors import InputError
from symbreak.problem.options import Goal, Options

#: What is left of the models: all of them, one of each class of symmetric models, or only a best one.
Keeps = Literal["models", "classes", "best"]
_WEAKER: dict[Keeps, tuple[Keeps, ...]] = {"models": ("classes", "best"), "classes": ("best",), "best": ()}
_BOTH, _VERIPB = ("dsr", "veripb"), ("veripb",)
_BREAKING = ("break", "solve")


class Technique(NamedTuple):
    """A row of the table."""

    name: str
    keeps: Keeps
    #: The formats of proof that can certify it.
    formats: tuple[str, ...]
    adds_variables: bool = False
    #: An earlier technique without which it is off too.
    needs: str | None = None
    goals: tuple[str, ...] = (*_BREAKING, "count", "list", "group")
    modes: tuple[str, ...] = ("auto", "lex", "fix")
    #: Whether `--without` takes its name.
    has_switch: bool = True


_REVEALING = ("links", "wires", "knots", "relays", "parity-links", "codes", "aliases", "strengthening")
_FIXING = ("twin-fixing", "clique-fixing", "clausal-fixing", "negation-fixing", "orbitopal-fixing")
TECHNIQUES = (
    Technique("pure-literals", "best", _BOTH, has_switch=False),
    # A checker would not see that a symmetry of the pairs keeps the at-most-one that they stand for.
    Technique("pairs", "best", (), has_switch=False),
    Technique("revealing", "models", _VERIPB, has_switch=False),
    *(Technique(name, "models", _VERIPB, needs="revealing") for name in _REVEALING),
    Technique("integers", "models", _VERIPB, True, "revealing", (*_BREAKING, "group")),
    Technique("restating", "models", _VERIPB, needs="integers", goals=("solve",), has_switch=False),
    Technique("sorted-bits", "classes", (), needs="restating", has_switch=False),
    Technique("counting", "best", _VERIPB),
    Technique("bounds", "best", _VERIPB, needs="counting", goals=("solve",), has_switch=False),
    Technique("fixing", "best", _BOTH, has_switch=False),
    Technique("flip-fixing", "classes", _BOTH, goals=_BREAKING),
    # With its pivot first in the order, the predicate of a flip is a unit.
    Technique("flip-units", "classes", (), needs="flip-fixing", modes=("lex",), has_switch=False),
    *(Technique(name, "best", _BOTH, needs="fixing") for name in _FIXING),
    Technique("row-covers", "best", _VERIPB, needs="fixing"),
    Technique("elimination", "best", (), goals=_BREAKING),
    Technique("settling", "best", (), goals=_BREAKING),
    Technique("gates-last", "classes", _BOTH, modes=("auto", "fix"), has_switch=False),
    Technique("binary-clauses", "classes", _BOTH, goals=_BREAKING),
    Technique("predicates", "classes", _VERIPB, True, has_switch=False),
    Technique("grown-order", "classes", _VERIPB, needs="predicates", modes=("auto",), has_switch=False),
    Technique("learning", "classes", _VERIPB, needs="grown-order", goals=_BREAKING),
    Technique("leader-test", "classes", _VERIPB, needs="grown-order"),
    Technique("counters", "models", _VERIPB, True, "grown-order", _BREAKING),
)
SWITCHES = tuple(each.name for each in TECHNIQUES if each.has_switch)


def allowed(goal: Goal, options: Options) -> frozenset[str]:
    """The names of the techniques that a run may use. Stages ask this set, and read no option that decides it."""
    keeps_classes = goal.lists or options.mode == "lex" or options.has_loops
    kept: Keeps = "models" if goal.kind == "group" else "classes" if keeps_classes else "best"
    off = set(options.without)
    if not _may_reveal(goal, options):
        off.add("revealing")
    if options.frozen:
        off |= {"elimination", "settling"}  # One model does not serve every assignment to the frozen variables.
    if goal == Goal("solve", "veripb"):
        off.add("counters")  # The proof encodes each sum along the order, which is all that counters would add.
    if goal.proof is not None and "leader-test" in off:
        off.add("learning")  # A proof extends learned permutations to the gates by way of the leader test's group.
    names: set[str | None] = {None}
    for each in TECHNIQUES:
        suits_goal = goal.kind in each.goals and each.keeps not in _WEAKER[kept]
        suits_mode = options.mode in each.modes and not (each.adds_variables and options.mode == "fix")
        is_certified = goal.proof is None or goal.proof in each.formats
        if suits_goal and suits_mode and is_certified and each.needs in names and each.name not in off:
            names.add(each.name)
    return frozenset(filter(None, names))


def check_switches(names: Sequence[str]) -> Sequence[str]:
    """The names of techniques to go without. Raises InputError for one that is none."""
    if unknown := [name for name in names if name not in SWITCHES]:
        raise InputError(f"no technique is called {unknown[0]!r}; choose from {', '.join(SWITCHES)}")
    return names


def _may_reveal(goal: Goal, options: Options) -> bool:
    """Classes are of all variables unless there is a projection, and given generators then act on the input."""
    if options.as_written or options.atoms is not None:
        return False
    if goal.lists:
        return options.projection is not None and options.generators is None
    return options.projection is not None or options.generators is None


#: What plain breaking may use.
BY_DEFAULT = allowed(Goal(), Options())
#: What may be used where every model and the input's variables must stay.
KEEPING_MODELS = allowed(Goal("group"), Options(without=["integers"]))
