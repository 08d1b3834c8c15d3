"""What must hold of clauses that were added to a formula, and of their proof."""

from support.brute import extendable, variables_of
from support.dsr import check_proof
from support.runs import preprocess
from symbreak.native.problems import Cnf
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem
from symbreak.proofs.dsr import dsr_proof


def check_added(case, added):
    """Each assignment to the frozen variables, if only the empty one, keeps a model if it had one."""
    assert extendable(case.clauses + added, case.frozen) == extendable(case.clauses, case.frozen)


def check_derivation(case, added, steps):
    """The proof ends in just the output, as the RAT steps of a solver's proof need it to."""
    derived = check_proof(case.clauses, b"".join(dsr_proof(steps)).decode())
    if [] in added:
        assert frozenset() in derived
    else:
        assert derived == set(map(frozenset, case.clauses + added))


def checked_breaking(case, proof=False, **settings):
    """Preprocess the case with these options, and check what is added."""
    options = Options(frozen=[(v, v) for v in case.frozen], **settings)
    cnf = Cnf(case.clauses, max(case.frozen, default=0))
    breaking = preprocess(Problem(cnf), options, proof=proof)
    added = breaking.added.clauses()
    check_added(case, added)
    if proof:
        check_derivation(case, added, breaking.steps)
    if proof or options.mode == "fix":
        assert max(variables_of(added), default=0) <= cnf.variables
