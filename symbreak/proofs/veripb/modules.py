"""Derives a module's constraints from its clauses and its clauses from its constraints, whatever the encoding.

A solver refutes the opposite.
"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from copy import copy
from io import StringIO

from symbreak.native.problems import Cnf
from symbreak.problem.steps import Module
from symbreak.proofs.logged import LoggedSolver
from symbreak.proofs.veripb.definitions import guessed_definitions
from symbreak.proofs.veripb.encodings import Node, diagram, encode
from symbreak.proofs.veripb.writer import Sum, UncertifiableError, Writer, clause
from symbreak.sat.oracle import Numbering

#: The conflicts for all that is derived from one set of clauses.
MOST_CONFLICTS = 300_000
#: The conflicts between two looks at the clock.
_TURN = 10_000
#: How often the definitions of one module are guessed.
_GUESSES = 20


class _CounterexampleError(UncertifiableError):
    """A clause does not follow."""

    def __init__(self, technique: str, model: list[int]) -> None:
        super().__init__(technique)
        self.model = model


def derive_module(writer: Writer, module: Module) -> list[tuple[str, Sum]]:
    """The module's constraints with their labels. Its clauses must follow by unit propagation."""
    if module.parities:
        raise UncertifiableError("revealing")
    sums = _sums_of(module)
    with writer.scratch():
        clauses, goals = [], []
        roots: list[Node | None] = []
        for constraint in sums:
            if constraint.is_clause or constraint.bound > constraint.total:
                goals.append([literal for _, literal in constraint.terms] * (constraint.bound <= constraint.total))
                roots.append(None)
            elif found := diagram(writer, constraint.negated()):
                clauses += found[1]
                goals.append([-found[0].variable])
                roots.append(found[0])
            else:
                raise UncertifiableError("revealing")
        sources = derive_clauses(writer, Cnf(module.clauses), Cnf(clauses), goals, "revealing")
        for i, (root, constraint) in enumerate(zip(roots, sums, strict=True)):
            if root is not None:
                sources[i] = writer.pol(root.follows, sources[i], constraint.total, "* +")
        with writer.lasting():
            return [
                (writer.labelled(f"ia {writer.text(constraint)} : {source}"), constraint)
                for source, constraint in zip(sources, sums, strict=True)
            ]


def introduce_module(writer: Writer, module: Module) -> None:
    """Derive the module's clauses. The checker has its constraints, and nothing on its auxiliary variables."""
    sums = {writer.rup(each) if each.is_clause else writer.find(each): each for each in _sums_of(module)}
    boundary, models = set(module.boundary), list[list[int]]()
    for _ in range(_GUESSES):
        trial = copy(writer)
        trial.out = text = StringIO()
        try:
            _introduce(trial, module.clauses, module.definitions or guessed_definitions(module, models), sums)
        except _CounterexampleError as error:
            models.append([each for each in error.model if abs(each) in boundary])
        else:
            writer.out.write(text.getvalue())
            return
    raise UncertifiableError("revealing")


def derive_clauses(writer: Writer, implied: Cnf, verbatim: Cnf, goals: list[list[int]], technique: str) -> list[str]:
    """The labels of clauses that follow from those which the checker has by unit propagation, or as they are."""
    numbering = Numbering([implied, verbatim], [each for goal in goals for each in goal])
    with closing(LoggedSolver(implied, [verbatim], numbering)) as solver:
        oracle = solver.oracle
        for goal in goals:
            answer = None
            while (
                answer is None
                and writer.limit.remaining()
                and oracle.solver.accum_stats()["conflicts"] < MOST_CONFLICTS
            ):
                answer = oracle.attempt([oracle.numbering.inner(-each) for each in goal], _TURN)
            if answer:
                raise _CounterexampleError(technique, oracle.outer_model(max(implied.variables, verbatim.variables)))
            if answer is None:
                raise UncertifiableError(technique)
            solver.add_goal(goal)
        solver.trim()
        solver.write_lemmas(writer)
        return solver.copy_goals(writer)


def _sums_of(module: Module) -> list[Sum]:
    place = {variable: index for index, variable in enumerate(module.boundary)}
    return [Sum(sorted(terms, key=lambda term: place[abs(term[1])]), bound) for terms, _, bound in module.sums]


def _introduce(writer: Writer, clauses: list[list[int]], definitions: Sequence[int], sums: Mapping[str, Sum]) -> None:
    """Make each defined literal true exactly where a clause on earlier variables needs it, and derive the others."""
    rank = {abs(literal): index for index, literal in enumerate(definitions)}
    needing: dict[int, list[list[int]]] = {literal: [] for literal in definitions}
    goals: list[list[int]] = []
    for each in clauses:
        needing.get(max(each, key=lambda literal: rank.get(abs(literal), -1)), goals).append(each)
    with writer.scratch():
        premises = [each for label, constraint in sums.items() for each in encode(writer, label, constraint)]
        labels: list[str] = []
        for literal, own in needing.items():
            labels += _define(writer, literal, own, premises)
        labels += derive_clauses(writer, Cnf(), Cnf(premises), goals, "revealing")
        with writer.lasting():
            for label in labels:
                writer.pol(label)


def _define(writer: Writer, literal: int, clauses: Iterable[list[int]], premises: list[list[int]]) -> list[str]:
    """Add the clauses of the definition to the premises, and return the labels of the given ones.

    A new variable says that a long clause has no other way to be true.
    """
    labels, needs = [], []
    for each in clauses:
        others = [other for other in each if other != literal]
        needs.append(need := -others[0] if len(others) == 1 else writer.fresh())
        if len(others) != 1:
            for other in others:
                writer.red(clause(pair := [-need, -other]), writer.setting(-need))
                premises.append(pair)
            writer.red(clause([need, *others]), writer.setting(need))
        labels.append(writer.red(clause(each), writer.setting(literal)))
        premises.append(each)
    writer.red(clause(converse := list(dict.fromkeys([-literal, *needs]))), writer.setting(-literal))
    premises.append(converse)
    return labels
