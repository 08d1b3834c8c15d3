"""Runs trials, counts what fires in them, and shrinks those that fail."""

import os
import shutil
import tempfile
import traceback
from collections import Counter
from contextlib import contextmanager
from importlib import import_module
from itertools import combinations
from pkgutil import walk_packages
from typing import NamedTuple

import symbreak
from tester.asking import RefusedError
from tester.augmenting import check_zap
from tester.checks import check_question
from tester.conditions import check_condition
from tester.instruments import Probes, turned
from tester.loops import check_loop
from tester.modelling import check_model
from tester.programming import check_program
from tester.specs import Truth
from tester.trials import draw_trial
from tester.writing import Written

#: The goals that are no question for `check_question`.
_CHECKS = {
    "loop": check_loop,
    "condition": check_condition,
    "cpmpy": check_model,
    "program": check_program,
    "zap": check_zap,
}


class Tally(NamedTuple):
    #: How many trials passed, and how many the product refused for a documented cause.
    outcomes: Counter
    #: In how many of the passed trials each technique fired, and each pair of techniques.
    fired: Counter
    pairs: Counter
    #: A report for each trial that failed.
    failures: list

    def joined(self, other):
        return Tally(*(mine + theirs for mine, theirs in zip(self, other, strict=True)))


def run_seeds(seeds, goal=None, shrinking=True):
    tally = Tally(Counter(), Counter(), Counter(), [])
    _load_product()
    with tempfile.TemporaryDirectory() as folder, Probes(f"{folder}/fired") as probes:
        for seed in seeds:
            outcome = attempt(trial := draw_trial(seed, goal), folder)
            fired = sorted(probes.fired())
            tally.outcomes[outcome if outcome in ("passed", "refused") else "failed"] += 1
            if outcome == "passed":
                tally.fired.update(fired)
                tally.pairs.update(combinations(fired, 2))
            elif outcome != "refused":
                small = shrunk(trial, cause(outcome), folder) if shrinking else trial
                tally.failures.append(f"Seed {seed} fails, with {', '.join(fired)}.\n{outcome}{small}\n")
                probes.fired()
    return tally


def attempt(trial, folder):
    """ "passed", "refused", or the traceback of a failure."""
    try:
        with _in_new_folder(f"{folder}/trial"), turned(trial.knobs):
            if trial.goal in _CHECKS:
                _CHECKS[trial.goal](trial)
            else:
                check_question(trial, Written(trial.spec, trial.seed), Truth(trial.spec))
    except RefusedError:
        return "refused"
    except Exception:
        return traceback.format_exc()
    return "passed"


def shrunk(trial, line, folder):
    """A trial that fails at the same line, and from which no single part can be taken away."""
    while smaller := next((each for each in _smaller(trial) if cause(attempt(each, folder)) == line), None):
        trial = smaller
    return trial


def cause(outcome):
    """The last line of code that a traceback names."""
    return outcome.rpartition('File "')[2].partition("\n")[0]


def _smaller(trial):
    spec = trial.spec
    for field in "rows", "comparisons", "encodings":
        yield from (trial._replace(spec=spec._replace(**{field: rest})) for rest in _shorter(getattr(spec, field)))
    yield from (trial._replace(knobs=rest) for rest in _shorter(trial.knobs))
    yield from (trial._replace(options=dict(rest)) for rest in _shorter(tuple(trial.options.items())))
    if trial.seed:
        yield trial._replace(seed=0)


def _shorter(items):
    """The items without a half, then without a quarter, and so on down to single ones."""
    size = len(items)
    while size:
        yield from (items[:start] + items[start + size :] for start in range(0, len(items), size))
        size //= 2


@contextmanager
def _in_new_folder(path):
    before = os.getcwd()
    os.mkdir(path)
    os.chdir(path)
    try:
        yield
    finally:
        os.chdir(before)
        shutil.rmtree(path)


def _load_product():
    """The product imports late, which each of its many child processes would pay for again."""
    for module in walk_packages(symbreak.__path__, "symbreak."):
        import_module(module.name)
    for library in "pynauty", "igraph", "pindakaas":
        import_module(library)
