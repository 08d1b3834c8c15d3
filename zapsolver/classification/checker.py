"""Checks that a list has exactly one model of each class of a problem's models."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from symbreak.problem.problem import Problem
from zapsolver.classification.classes import Classes
from zapsolver.classification.listing import literal_of, read_list
from zapsolver.classification.models import Models
from zapsolver.classification.proof import Proof, Witness
from zapsolver.refutation.chain import Chain
from zapsolver.stable.checker.reading import CertificateError, within

#: Maps each moved literal to its image, in both signs.
_Permutation = dict[int, int]


class Claim(NamedTuple):
    """What the list is said to classify."""

    problem: Problem
    #: The problem's file, as VeriPB reads it, and each variable by its name there.
    source: str
    variables: Mapping[str, int]
    projection: Sequence[int]
    #: Of the group that is meant. Without them it is the one that the proof's permutations span.
    generators: Sequence[Mapping[int, int]] | None


class Totals(NamedTuple):
    """On the listed variables. The projection's other variables are free in every model."""

    classes: int
    models: int
    order: int
    free: int


def check_classification(claim: Claim, proof: Proof, text: bytes) -> Totals:
    """Raise CertificateError with the first reason why the list in `text` may be no classification."""
    with within("the list"):
        assignments = read_list(text.decode(errors="replace"), claim.variables)
    listed, models = set(map(abs, assignments[0])), Models(claim.problem)
    names = {name for name, v in claim.variables.items() if v in listed}
    proof.audit_definitions(names)
    witnesses = [_numbered(each, claim.variables) for each in proof.dominance_witnesses(names)]
    moved = {v for g in witnesses for v in g}
    # No step moves these, so every model has them.
    constants = {each for each in set(assignments[0]).intersection(*assignments) if each not in moved}
    free = _free_variables(claim.projection, listed, models.constrained(constants))
    proof.verify(claim.source, text)

    literals = _in_order(listed, [literal_of(each, claim.variables) for each in proof.order()])
    if claim.generators is None:
        chain = _chain_of_symmetries(literals, witnesses, models)
    else:
        literals, chain = _chain_of_given(literals, claim.generators, constants)
        if not all(map(chain.has, witnesses)):
            raise CertificateError("a `dom` line has a permutation that is not in the given group")
    classes, first, total = Classes(literals, chain), dict[bytes, int](), 0
    for number, assignment in enumerate(assignments, 1):
        if not models.has(assignment):
            raise CertificateError(f"assignment {number} of the list is no model")
        image, size = classes.of(assignment)
        if first.setdefault(image, number) != number:
            raise CertificateError(f"assignments {first[image]} and {number} of the list are in the same class")
        total += size
    return Totals(len(assignments), total, classes.order, free)


def _free_variables(projection: Sequence[int], listed: set[int], constrained: set[int]) -> int:
    if stray := listed.difference(projection):
        raise CertificateError(f"the list assigns variable {min(stray)}, which is not in the projection")
    if missing := constrained.intersection(projection) - listed:
        raise CertificateError(
            f"the list leaves out variable {min(missing)}; give the count's projection with --project"
        )
    return len(projection) - len(listed)


def _numbered(witness: Witness, variables: Mapping[str, int]) -> _Permutation:
    """On the input's variables. An image that is no literal of the input is zero."""
    moves = ((variables[name], literal_of(image, variables)) for name, image in witness.items() if name in variables)
    return {sign * v: sign * image for v, image in moves if v != image for sign in (1, -1)}


def _in_order(listed: set[int], order: Sequence[int]) -> list[int]:
    """A literal of each listed variable, those of the proof's order first."""
    return list({abs(x): x for x in (*order, *sorted(listed - set(map(abs, order)))) if abs(x) in listed}.values())


def _chain_of_symmetries(literals: list[int], witnesses: Sequence[_Permutation], models: Models) -> Chain:
    """VeriPB only shows that a witness keeps the models that its line excludes, so generators are checked here."""
    generators: list[_Permutation] = []
    chain = Chain(literals, generators)
    for g in witnesses:
        if chain.has(g):
            continue
        if g.keys() != set(g.values()) or not models.are_kept_by(g):
            raise CertificateError(
                "a `dom` line has a permutation that is no symmetry of the input as written, as may be behind"
                " encodings; give the group with --use-generators"
            )
        generators.append(g)
        chain = Chain(literals, generators)
    return chain


def _chain_of_given(
    literals: list[int], given: Sequence[Mapping[int, int]], constants: set[int]
) -> tuple[list[int], Chain]:
    """A proof leaves out what the group does to constants, which tell no classes apart. So the chain does too."""
    generators = [{sign * v: sign * image for v, image in g.items() for sign in (1, -1)} for g in given]
    while leaving := {each for each in constants if any(g.get(each, each) not in constants for g in generators)}:
        constants = constants - leaving
    kept = [each for each in literals if constants.isdisjoint((each, -each))]
    points = {sign * each for each in kept for sign in (1, -1)}
    if any(g.get(each, each) not in points for g in generators for each in kept):
        raise CertificateError("a given generator takes a listed variable to one that is not listed")
    return kept, Chain(kept, generators)
