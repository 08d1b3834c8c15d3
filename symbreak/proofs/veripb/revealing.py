"""Puts revealed constraints into the core in the place of their encodings, and for an output brings those back."""

from collections.abc import Iterable, Mapping
from itertools import chain

from symbreak.native.problems import Cnf
from symbreak.problem.linear import at_least
from symbreak.problem.steps import Revealed
from symbreak.proofs.veripb.encodings import encode
from symbreak.proofs.veripb.modules import derive_clauses, derive_module, introduce_module
from symbreak.proofs.veripb.sums import Sums, key_of
from symbreak.proofs.veripb.writer import Sum, Writer, clause
from symbreak.sat.encoding import clauses_of


class Revealing:
    """Follows the clauses of the core. `units` are the labels of the literals that have been fixed so far."""

    def __init__(self, writer: Writer, written: Cnf, sums: Sums, units: Mapping[int, str]) -> None:
        self._writer, self._sums, self._units = writer, sums, units
        self._clauses = list(map(frozenset, clauses_of([written])))
        self._steps: list[Revealed] = []
        #: What `undo` needs: the clauses and sums that have gone, the labels of what has come, and the sums' state.
        self._deleted: dict[frozenset[int], None] = {}
        self._deleted_sums: dict[str, list[int]] = {}
        self._derived: list[str] = []
        self._rewritings = 0

    def take(self, step: Revealed) -> None:
        """Derive the constraints and the clauses of the step's result, and delete all other clauses."""
        writer, sums = self._writer, self._sums
        result = dict.fromkeys(map(frozenset, clauses_of([step.result])))
        known = {*self._clauses, *map(frozenset, sums.clauses.values())}
        new = [sorted(each) for each in result if each not in known]
        self._steps.append(step)
        self._rewritings = sums.rewritings
        with writer.scratch():
            found = self._derive_modules(step)
            sources = self._derive_values(step, new) if step.values else None
            with writer.lasting():
                lasting = [(writer.pol(label), each) for label, each in found if not each.is_clause]
                labels = list(map(writer.rup, map(clause, new)) if sources is None else map(writer.pol, sources))
        self._derived = [*labels, *(label for label, _ in lasting)]
        writer.to_core(self._derived)
        self._delete_all_but(result)
        self._clauses += map(frozenset, new)
        if step.values:
            sums.keep_only({key_of(Sum(*side)) for row in step.result_sums.rows() for side in at_least(*row)})
        for label, constraint in lasting:
            sums.add(label, constraint, self._units)

    def undo(self) -> None:
        """Give the auxiliary variables their values, so that the deleted clauses follow, and delete what has come.

        That is only for a single step, without integers or parities.
        """
        writer, sums, (step,) = self._writer, self._sums, self._steps
        sums.restore(self._rewritings)
        with writer.scratch():
            for replaced in reversed(step.passes):
                for module in reversed(list(replaced.modules())):
                    introduce_module(writer, module)
                for variable, literal in clauses_of([replaced.aliases]):
                    for sign in (1, -1):
                        writer.red(clause([sign * variable, -sign * literal]), writer.setting(sign * variable))
            with writer.lasting():
                labels = [writer.rup(clause(sorted(each))) for each in self._deleted]
                labels += [sums.moved(old, writer.rup(clause(each))) for old, each in self._deleted_sums.items()]
        writer.to_core(labels)
        writer.delete(map(sums.label_now, self._derived))

    def _delete_all_but(self, kept: Mapping[frozenset[int], None]) -> None:
        """Units stay, and so do tautologies, since they are symmetric anyway."""

        def goes(literals: frozenset[int]) -> bool:
            return literals not in kept and len(literals) > 1 and not any(-each in literals for each in literals)

        # Sums go first, by their labels. A clause is found by its literals, which an equal sum has too.
        clauses = self._sums.clauses
        self._deleted_sums = {label: clauses.pop(label) for label in list(clauses) if goes(frozenset(clauses[label]))}
        self._writer.delete(self._deleted_sums)
        staying = []
        for literals in self._clauses:
            if goes(literals):
                self._writer.delete_copy(clause(sorted(literals)))
                self._deleted[literals] = None
            else:
                staying.append(literals)
        self._clauses = staying

    def _derive_modules(self, step: Revealed) -> list[tuple[str, Sum]]:
        """A shortened clause propagates more than the one it came from, and later passes may rest on that."""
        found = []
        for replaced in step.passes:
            for literals in clauses_of([replaced.shortened]):
                self._writer.rup(clause(literals))
            found += [pair for module in replaced.modules() for pair in derive_module(self._writer, module)]
        return found

    def _derive_values(self, step: Revealed, new: list[list[int]]) -> list[str]:
        """Define the variables for the values of integers, and let a solver derive the clauses on those."""
        writer, definitions = self._writer, step.values.clauses()
        for literals in definitions:
            writer.red(clause(literals), writer.setting(literals[0]))
        encoded = chain.from_iterable(encode(writer, label, each.along()) for label, each in self._sums.live.items())
        premises: Iterable[Iterable[int]] = [*self._clauses, *self._sums.clauses.values(), *zip(self._units)]
        return derive_clauses(writer, Cnf(), Cnf(chain(premises, definitions, encoded)), new, "integers")
