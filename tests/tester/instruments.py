"""All that the tester knows of the product's inside: knobs that shrink budgets, and probes that see what fired."""

import os
from contextlib import ExitStack, contextmanager
from functools import wraps
from pkgutil import resolve_name
from typing import NamedTuple
from unittest.mock import patch

from symbreak.native.symmetry import Revealer
from symbreak.problem import budgets, steps
from symbreak.problem.techniques import SWITCHES
from symbreak.search.work import Effort

#: What must fire besides the techniques that `--without` can switch off.
OTHERS = ["predicates", "bound", "highs", "restating", "symmetric-model", "cores", "descent", "neighbourhoods"]
OTHERS += ["cp-sat", "cubes", "split", "second-solver", "fragments", "turns", "walk", "condition", "fixed-by"]
OTHERS += ["model-breaking", "tight-program", "program-with-loops", "control", "cp-sat-on-model", "zap-rows"]
TECHNIQUES = [*SWITCHES, *OTHERS]


class Knob(NamedTuple):
    chance: float
    #: New values of constants, by their names below `symbreak`.
    values: dict


def _budgets(divisor):
    rules = {name: rule for name, rule in vars(budgets).items() if isinstance(rule, budgets.BudgetRule)}
    exact = ("ALLOWANCE", "ENDLESS", "ALL_PARITIES", "GATES")
    return {
        f"problem.budgets.{name}": budgets.BudgetRule(r.flat // divisor, 0)
        for name, r in rules.items()
        if name not in exact
    }


_TINY = Effort(conflicts=2, clauses=4, parts=4)
_TINY_CUBES = {f"search.cubes.{name}": _TINY for name in ("FIRST", "BRIEF", "LATER", "LOGGED", "PLAIN")}
_NO_ALLOWANCE = {"search.turns.TURN": 300, "search.turns.LOADING": 0}
_NO_ALLOWANCE["problem.budgets.ALLOWANCE"] = budgets.BudgetRule(0, 1)
KNOBS = {
    "no plain try": Knob(0.85, {"search.portfolio._TRY_MOST_LITERALS": -1, "api.solver._EASY_CONFLICTS": 1}),
    "small budgets": Knob(0.1, _budgets(300)),
    "tiny budgets": Knob(0.05, _budgets(30_000)),
    "no allowance": Knob(0.03, _NO_ALLOWANCE),
    "eager settling": Knob(0.1, {"search.settling.FEWEST_SEARCHED": 1, "search.portfolio._SETTLING_TRY": 0}),
    "eager leader test": Knob(0.5, {"prepare.breaking.leader_test.FEWEST_GENERATORS": 1}),
    "early symmetric models": Knob(
        0.5, {"search.portfolio._SYMMETRIC_START": -1, "search.portfolio._SYMMETRIC_DRAWS": 20}
    ),
    "early giving up": Knob(
        0.2, {"search.coordinator.TELLING_TURN": 0, "search.strategies.leaders.CONFLICTS_PER_CLAUSE": 0}
    ),
    "few predicates": Knob(0.4, {"prepare.breaking.lex_leader.LEARNED": 1, "prepare.breaking.lex_leader.FREE_BITS": 0}),
    "no exact simplex": Knob(0.04, {"prepare.bounds.stage.EXACT_UNKNOWNS": 0}),
    "doubtful counts": Knob(0.3, {"prepare.classes.stage._FIRST_CONFLICTS": 1}),
    "tiny cubes": Knob(0.7, _TINY_CUBES),
    "small batches": Knob(0.5, {"search.strategies.leaders.BATCH_WORK": 0}),
    "short-lived solvers": Knob(0.2, {"search.strategies.leaders.CLAUSES_PER_SOLVER": 3}),
    "short turns": Knob(
        0.6,
        {
            "sat.oracle._FIRST_TURN": 2,
            "sat.oracle._CLAUSE_WORK": 0,
            "search.cubes.FIRST_TURN": 1,
            "search.coordinator._SHORTEST_TURN": 1,
            "api.solver._CLAUSES_PER_CONFLICT": 30,
        },
    ),
    "early neighbourhoods": Knob(0.4, {"search.strategies.neighbourhoods._HEAD_START": -(10**4)}),
    "early cubes": Knob(0.6, {"search.portfolio._WHOLE_WORK": 1, "search.portfolio._OPTIMISER_LEAD": 0}),
    "wide integers": Knob(0.3, {"cpmpy.integers.MOST_VALUES": 2}),
    "CP-SAT first": Knob(0.2, {"cpmpy.portfolio._HEAD_START": -1.0}),
    "no tables": Knob(0.3, {"cpmpy.arithmetic.MOST_ROWS": 0, "cpmpy.global_constraints.MOST_WORDS": 0}),
    "other encodings": Knob(0.2, {"sat.encoding._CELLS": 0, "sat.objective._UNARY_CLAUSES": 0}),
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
        self._watch("prepare.pipeline:reduce", lambda result, *_: self._in_steps(result[0].steps))
        self._watch("prepare.bounds.highs:suggest", lambda tree, *_: ["highs"] if tree else [])
        self._watch("native.symmetry:find_pruning", lambda found, *_: ["learning"] if found else [])
        self._watch("sat.oracle:Oracle.attempt", lambda _, oracle, *__: _leader_test(oracle))
        self._watch("proofs.fragments:Log.fragment", lambda fragment, *_: ["fragments"] if fragment.lemmas else [])
        self._watch("search.formulation:Formulation.lifted", lambda _, own, *__: _lifting(own.job))
        self._watch("search.splitting:Splitter.split", lambda parts, *_: ["split"] if len(parts[0]) > 1 else [])
        self._watch("search.strategies.cores:CoreSearch._charge", lambda *_: ["cores"])
        self._watch("search.strategies.descent:encode_limits", lambda *_: ["descent"])
        self._watch("search.strategies.neighbourhoods:NeighbourhoodSearch._paid", lambda *_: ["neighbourhoods"])
        self._watch("search.strategies.symmetric:SymmetricSearch._add_invariance", lambda *_: ["symmetric-model"])
        self._watch("search.strategies.walk:_Quotient.model", lambda model, *_: ["walk"] if model else [])
        self._watch("search.condition:Asker.clauses_against", lambda clauses, *_: ["condition"] if clauses else [])
        self._watch("api.arguments:only_fixed", lambda *_: ["fixed-by"])
        self._watch("cpmpy.breaking:constraints_for", lambda added, *_: ["model-breaking"] if added else [])
        self._watch("files.aspif:write_program", lambda _, __, program, added: _program(program) if added else [])
        self._watch("search.turns:Turns.take", lambda step, *_: ["turns"] if step else [])
        self._watch("api.run:settle", lambda after, _, before, *__: [] if after is before else ["settling"])
        self._watch("search.strategies.cp_sat:_Model.add_problem", lambda *_: ["cp-sat"])
        self._watch("search.frontier:Frontier.finish", lambda *_: ["cubes"])
        self._watch("api.solver:Solver._take", lambda *_: ["second-solver"])
        self._watch("cpmpy.portfolio:_with_cp_sat", lambda is_done, *_: ["cp-sat-on-model"] if is_done else [])
        self._watch("clingo:ground", lambda rules, *_: ["control"] if rules else [])
        self._watch("solver.scheduler:Scheduler._start", _by_rows, "zapsolver")
        self._stack.enter_context(patch("symbreak.prepare.reveal.modules.Revealer", _noting_revealer(self._guesses)))
        return self

    def __exit__(self, *_):
        self._stack.close()
        os.close(self._descriptor)

    def _watch(self, path, names_of, package="symbreak"):
        """`names_of` gets the result of each call and its arguments."""
        function = resolve_name(f"{package}.{path}")

        @wraps(function)
        def watched(*arguments, **keywords):
            result = function(*arguments, **keywords)
            if names := names_of(result, *arguments):
                os.write(self._descriptor, f"{' '.join(names)}\n".encode())
            return result

        self._stack.enter_context(patch(f"{package}.{path.replace(':', '.')}", watched))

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
    return ["leader-test"] if oracle.propagator is not None and oracle.propagator.clauses else []


def _by_rows(_search, _scheduler, _entries, order):
    return ["zap-rows"] if order.name.endswith("ROWS") else []


def _program(program):
    return ["program-with-loops" if program.has_loops else "tight-program"]


def _lifting(job):
    return ["restating"] if job.restated is not None and job.restated.definitions else []


def _noting_revealer(guesses):
    def noted(result, *names):
        guesses.update(names if result else ())
        return result

    class NotingRevealer(Revealer):
        def replace(self, guess, thorough):
            name = guess.name.lower().replace("_", "-")
            return noted(super().replace(guess, thorough), *{name}.intersection(SWITCHES))

        def remove_aliases(self):
            return noted(super().remove_aliases(), "aliases")

        def strengthen(self):
            return noted(super().strengthen(), "strengthening")

    return NotingRevealer
