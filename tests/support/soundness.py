"""What must hold of clauses that were added to a formula, and of their proof."""

from support.brute import extendable
from support.dsr import check_proof


def check_added(case, added):
    """Each assignment to the frozen variables, if only the empty one, keeps a model if it had one."""
    assert extendable(case.clauses + added, case.frozen) == extendable(case.clauses, case.frozen)


def check_derivation(case, added, pieces):
    """The proof ends in just the output, as the RAT steps of a solver's proof need it to."""
    derived = check_proof(case.clauses, b"".join(pieces).decode())
    if [] in added:
        assert frozenset() in derived
    else:
        assert derived == set(map(frozenset, case.clauses + added))
