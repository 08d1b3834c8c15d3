"""Derives a module's constraints from its clauses, whatever the encoding: a solver refutes the opposite."""

from symbreak.native.problems import Cnf
from symbreak.proofs.veripb.encodings import Node, diagram
from symbreak.proofs.veripb.logged import LoggedSolver
from symbreak.proofs.veripb.writer import Sum, UncertifiableError, Writer, clause
from symbreak.steps import Module

#: The conflicts for one constraint.
MOST_CONFLICTS = 300_000


def derive_module(writer: Writer, module: Module) -> list[tuple[str, Sum]]:
    """The module's constraints with their labels. Its clauses must follow by unit propagation."""
    if module.parities:
        raise UncertifiableError("revealing")
    place = {variable: index for index, variable in enumerate(module.boundary)}
    sums = [Sum(sorted(terms, key=lambda term: place[abs(term[1])]), bound) for terms, _, bound in module.sums]
    with writer.scratch():
        for each in module.clauses:
            writer.rup(clause(each))
        clauses, goals = list(module.clauses), []
        roots: list[Node | None] = []
        for constraint in sums:
            if all(weight >= constraint.bound for weight, _ in constraint.terms) or constraint.bound > constraint.total:
                goals.append([-literal for _, literal in constraint.terms] * (constraint.bound <= constraint.total))
                roots.append(None)
            elif found := diagram(writer, constraint.negated()):
                clauses += found[1]
                goals.append([found[0].variable])
                roots.append(found[0])
            else:
                raise UncertifiableError("revealing")
        _refute_each(writer, clauses, goals)
        sources = [writer.rup(clause(-each for each in goal)) for goal in goals]
        for i, (root, constraint) in enumerate(zip(roots, sums, strict=True)):
            if root is not None:
                sources[i] = writer.pol(root.follows, sources[i], constraint.total, "* +")
        with writer.lasting():
            return [
                (writer.labelled(f"ia {writer.text(constraint)} : {source}"), constraint)
                for source, constraint in zip(sources, sums, strict=True)
            ]


def _refute_each(writer: Writer, clauses: list[list[int]], goals: list[list[int]]) -> None:
    """Write lemmas after which unit propagation refutes the literals of each goal."""
    with LoggedSolver([Cnf(clauses)], (each for goal in goals for each in goal)) as solver:
        oracle = solver.oracle
        for goal in goals:
            if oracle.attempt([oracle.numbering.inner(each) for each in goal], MOST_CONFLICTS) is not False:
                raise UncertifiableError("revealing")
        solver.write_lemmas(writer, deleting=len(goals) == 1)
