"""All that the tester knows of the product's inside: knobs that shrink budgets, and probes that see what fired."""

import os
from contextlib import ExitStack, contextmanager
from functools import wraps
from pkgutil import resolve_name
from typing import NamedTuple, get_args
from unittest.mock import patch

from symbreak.native.symmetry import Revealer
from symbreak.problem import budgets, steps
from symbreak.problem.options import Technique
from symbreak.search.work import Effort

#: The names that `--without` takes.
SWITCHES = list(get_args(Technique))
#: What must fire besides those.
OTHERS = ["predicates", "bound", "highs", "restating", "symmetric-model", "cores", "descent", "neighbourhoods"]
OTHERS += ["cp-sat", "cubes", "split", "second-solver"]
TECHNIQUES = SWITCHES + OTHERS


class Knob(NamedTuple):
    chance: float
    #: New values of constants, by their names below `symbreak`.
    values: dict


def _budgets(divisor):
    rules = {name: rule for name, rule in vars(budgets).items() if isinstance(rule, budgets.BudgetRule)}
    exact = ("ENDLESS", "ALL_PARITIES", "GATES")
    return {
        f"budgets.{name}": budgets.BudgetRule(r.flat // divisor, 0) for name, r in rules.items() if name not in exact
    }


_TINY = Effort(conflicts=2, clauses=4, parts=4)
KNOBS = {
    "no plain try": Knob(0.85, {"plan._TRY_MOST_LITERALS": -1, "incremental.solver._EASY_CONFLICTS": 0}),
    "small budgets": Knob(0.1, _budgets(300)),
    "tiny budgets": Knob(0.05, _budgets(30_000)),
    "eager leader test": Knob(0.5, {"breaking.leader_test.FEWEST_GENERATORS": 1}),
    "early symmetric models": Knob(0.5, {"solving.leaders.FIRST_TURN": 1, "solving.leaders.CONFLICTS_PER_CLAUSE": 0}),
    "few predicates": Knob(0.4, {"breaking.lex_leader.LEARNED": 1, "breaking.lex_leader.FREE_BITS": 0}),
    "no exact simplex": Knob(0.04, {"relaxation.stage.EXACT_UNKNOWNS": 0}),
    "tiny cubes": Knob(0.7, {f"cubes.conquest.{name}": _TINY for name in ("FIRST", "BRIEF", "LATER", "PLAIN")}),
    "short-lived solvers": Knob(0.2, {"cubes.worker.CLAUSES_PER_SOLVER": 3}),
    "short turns": Knob(
        0.6,
        {
            "solving.oracle._FIRST_TURN": 2,
            "solving.oracle._CLAUSE_WORK": 0,
            "solving.invariant._START_WORK": 0,
            "solving.invariant._DRAWS": 20,
            "incremental.solver._CLAUSES_PER_CONFLICT": 30,
        },
    ),
    "early neighbourhoods": Knob(0.4, {"solving.neighbourhoods._HEAD_START": -(10**4)}),
    "early cubes": Knob(0.3, {"plan._RACE_SECONDS": 0.001}),
    "other encodings": Knob(0.2, {"solving.encoding._CELLS": 0, "solving.descent._UNARY_CLAUSES": 0}),
}


@contextmanager
def turned(knobs):
    """The product with these knobs turned. Its child processes inherit that."""
    with ExitStack() as stack:
        for name in knobs:
            for path, value in KNOBS[name].values.items():
                stack.enter_context(patch(f"symbreak.{path}", value))
        yield


class Probes:
    """Within its block, every process of the product notes in one file the techniques that fire."""

    def __init__(self, path):
        self._descriptor = os.open(path, os.O_RDWR | os.O_CREAT | os.O_APPEND)
        self._stack, self._guesses = ExitStack(), set()

    def fired(self):
        """The names since the last call."""
        names = os.pread(self._descriptor, 1 << 24, 0).decode().split()
        os.ftruncate(self._descriptor, 0)
        return set(names)

    def __enter__(self):
        self._watch("pipeline:reduce", lambda result, *_: self._in_steps(result[0].steps))
        self._watch("relaxation.highs:suggest", lambda tree, *_: ["highs"] if tree else [])
        self._watch("native.symmetry:find_pruning", lambda found, *_: ["learning"] if found else [])
        self._watch("solving.restating:Translation.back", lambda *_: ["restating"])
        self._watch("solving.invariant:InvariantSearch.search", lambda model, *_: ["symmetric-model"] if model else [])
        self._watch("solving.cores:CoreSearch._charge", lambda *_: ["cores"])
        self._watch("solving.descent:encode_limits", lambda *_: ["descent"])
        self._watch("solving.neighbourhoods:NeighbourhoodSearch._paid", lambda *_: ["neighbourhoods"])
        self._watch("solving.cp_sat:_Model.add_problem", lambda *_: ["cp-sat"])
        self._watch("cubes.worker:Worker.conquer", lambda result, *_: ["cubes", "split"] if result.parts else ["cubes"])
        self._watch("incremental.solver:Solver._take", lambda *_: ["second-solver"])
        self._watch("solving.oracle:Oracle.keep_to_leaders", lambda test, oracle, *_: setattr(oracle, "probed", test))
        self._watch("solving.oracle:Oracle.attempt", lambda _, oracle, *__: _leader_test(oracle))
        self._stack.enter_context(patch("symbreak.prepare.reveal.modules.Revealer", _noting_revealer(self._guesses)))
        return self

    def __exit__(self, *_):
        self._stack.close()
        os.close(self._descriptor)

    def _watch(self, path, names_of):
        """`names_of` gets the result of each call and its arguments."""
        function = resolve_name(f"symbreak.{path}")

        @wraps(function)
        def watched(*arguments, **keywords):
            result = function(*arguments, **keywords)
            if names := names_of(result, *arguments):
                os.write(self._descriptor, f"{' '.join(names)}\n".encode())
            return result

        self._stack.enter_context(patch(f"symbreak.{path.replace(':', '.')}", watched))

    def _in_steps(self, taken):
        """A guess of revealing counts only if revealing's result was used."""
        names = []
        for step in taken:
            if isinstance(step, steps.Fixed) and step.chosen:
                names.append(step.technique.replace(" ", "-"))
            elif isinstance(step, steps.Revealed):
                names += ["integers"] if step.values else self._guesses
            elif isinstance(step, steps.Counted):
                names.append("counting" if step.bound is None else "bound")
            elif type(step) in _ADDING and step.clauses:
                names.append(_ADDING[type(step)])
        self._guesses.clear()
        return names


_ADDING = {
    steps.Covered: "row-covers",
    steps.Ordered: "binary-clauses",
    steps.Predicates: "predicates",
    steps.Counters: "counters",
}


def _leader_test(oracle):
    return ["leader-test"] if hasattr(oracle, "probed") and oracle.probed.clauses else []


def _noting_revealer(guesses):
    def noted(result, *names):
        guesses.update(names if result else ())
        return result

    class NotingRevealer(Revealer):
        def replace(self, guess, thorough):
            names = guess.name.lower().replace("_", "-").split("-and-")
            return noted(super().replace(guess, thorough), *set(names).intersection(SWITCHES))

        def remove_aliases(self):
            return noted(super().remove_aliases(), "aliases")

        def strengthen(self):
            return noted(super().strengthen(), "strengthening")

    return NotingRevealer
