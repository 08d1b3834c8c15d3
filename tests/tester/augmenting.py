"""Trials of ZAP, under a policy that lets small problems meet each of its searches."""

from random import Random

from pysat.solvers import Solver
from support.families import forbidden_patterns
from support.zap_solving import EAGER, augmented, solved

from tester.writing import Written


def check_zap(trial):
    """The trial's own formula if it has only clauses, and otherwise patterns that a graph or a matrix must avoid."""
    written = Written(trial.spec, trial.seed)
    clauses = written.clauses if written.is_cnf() else forbidden_patterns(Random(trial.seed or repr(trial.spec)))
    answer, model, _ = solved(augmented(clauses), policy=EAGER)
    with Solver("minisat22", clauses) as reference:
        assert answer is reference.solve()
        assert not answer or reference.solve(model), "the model is false"
