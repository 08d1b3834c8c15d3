"""A forward checker of text proofs in substitution redundancy with deletion, which include DRAT proofs.

A line is `d CLAUSE 0`, or `CLAUSE [PIVOT TRUE... [PIVOT FROM TO...]] 0` where the pivot is the clause's first literal.
"""

from collections import Counter


class ProofError(Exception):
    """A line that is malformed or does not follow."""


def check_proof(clauses, text):
    """The set of clauses that holds after the proof. It has the empty clause if the proof is a refutation."""
    formula = Counter(map(frozenset, clauses))
    for number, line in enumerate(text.splitlines(), 1):
        words = line.split()
        if not words or words[0] == "c":
            continue
        try:
            _apply(formula, words)
        except ValueError as error:
            raise ProofError(f"line {number}: {error}: {line}") from None
    return set(formula)


def _apply(formula, words):
    deleting = words[0] == "d"
    *literals, end = map(int, words[deleting:])
    if end != 0 or 0 in literals:
        raise ValueError("a line has one 0, at its end")
    if deleting:
        formula -= Counter([frozenset(literals)])
        return
    clause, witness = _parse_addition(literals)
    if not _is_redundant(formula, clause, witness):
        raise ValueError("not redundant")
    formula[clause] += 1


def _parse_addition(literals):
    """The clause, and a map from literals to literals, or to "true" and "false"."""
    sections = [[], [], []]
    pivots = 0
    for literal in literals:
        pivots += literal == literals[0]
        if pivots > len(sections):
            raise ValueError("the pivot stands too often")
        sections[pivots - 1].append(literal)
    clause, true, pairs = sections[0], sections[1] or literals[:1], sections[2][1:]
    if len(pairs) % 2:
        raise ValueError("a literal has no image")
    witness = {}
    for literal in true:
        witness |= {literal: "true", -literal: "false"}
    for literal, image in zip(pairs[::2], pairs[1::2], strict=True):
        witness |= {literal: image, -literal: -image}
    if len(witness) != 2 * len(true) + len(pairs):
        raise ValueError("the witness names a variable twice")
    return frozenset(clause), witness


def _is_redundant(formula, clause, witness):
    """Whether the witness turns every model that falsifies the clause into one that satisfies it."""
    assumed = _propagated(formula, {-literal for literal in clause})
    if assumed is None:
        return True
    for each in [clause, *formula]:
        image = frozenset(witness.get(literal, literal) for literal in each) - {"false"}
        if "true" in image or image in formula:
            continue
        if _propagated(formula, assumed | {-literal for literal in image}) is not None:
            return False
    return True


def _propagated(formula, true):
    """The literals with all that unit propagation adds to them, or None on a conflict."""
    if any(-literal in true for literal in true):
        return None
    before = None
    while before != len(true):
        before = len(true)
        for clause in formula:
            if true.isdisjoint(clause):
                free = [literal for literal in clause if -literal not in true]
                if not free:
                    return None
                if len(free) == 1:
                    true.add(free[0])
    return true
