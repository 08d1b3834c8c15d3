"""What a file says, and the check that all instances of an augmented clause follow from it."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import TYPE_CHECKING

from symbreak.errors import InputError
from symbreak.problem.problem import Problem
from zapsolver.language.limits import MAX_GROUND_LITERALS
from zapsolver.language.theory import Theory, axioms_of
from zapsolver.refutation.encodings import Encodings
from zapsolver.refutation.flips import Flips
from zapsolver.refutation.groups import Clause, Generated, Group, Permutation, image_under, permutation_of
from zapsolver.refutation.statements import Constraint, Statement, image_of, literals_of, normal_forms
from zapsolver.stable.checker.reading import CertificateError

if TYPE_CHECKING:
    from zapsolver.language.axiom import Axiom

#: The most literals that are listed for the orbit of a clause, beyond the file's own statements.
MAX_LISTED = 5_000_000


class Axioms:
    """The statements of a file. A quantified axiom gives one for each binding."""

    def __init__(self, formula: Problem | Theory) -> None:
        self._statements: set[Statement] = set()
        #: The clauses that name groups, each with the group that those generate.
        self._augmented: dict[frozenset[int], list[Group]] = {}
        if isinstance(formula, Problem):
            self._add_problem(formula)
        else:
            self._add_axioms(axioms_of(formula))
        #: The constraints of each variable, and under 0 those that fail by themselves.
        self._constraints: dict[int, list[Constraint]] = {}
        self._index(self._statements)
        self._encodings: Encodings | None = None
        #: For each group, statements whose images are all known to follow.
        self._closed: dict[Group, set[Statement]] = {}

    def imply(self, clause: Clause, group: Group) -> bool:
        """Whether the clause is seen to follow from a statement whose images under the group all follow."""
        literals = frozenset(clause)
        if any(_keeps_instances(group, clause, named) for named in self._augmented.get(literals, ())):
            return True
        return any(self._orbit_follows(each, group) for each in self._reasons(literals))

    def note_helpers(self, variables: Iterable[int]) -> None:
        """From now on, a clause or a count may also follow from several clauses."""
        if self._encodings:
            raise CertificateError("the helpers are listed twice")
        self._encodings = Encodings([each for each in self._statements if isinstance(each, frozenset)], variables)

    def add_count(self, literals: Clause, bound: int) -> None:
        """Take it as a statement that so many of the literals are true. Raises CertificateError unless that follows."""
        if not self._encodings:
            raise CertificateError("a count must come after the helpers")
        if not self._encodings.imply_count(literals, bound):
            raise CertificateError("the count is not seen to follow from the file's clauses")
        statements = list(normal_forms(((1, literal) for literal in literals), ">=", bound))
        self._statements.update(statements)
        self._index(statements)

    def _index(self, statements: Iterable[Statement]) -> None:
        for each in statements:
            if isinstance(each, Constraint):
                for variable in [0] if each.implies(frozenset()) else map(abs, literals_of(each)):
                    self._constraints.setdefault(variable, []).append(each)

    def _add_problem(self, problem: Problem) -> None:
        self._statements.update(map(frozenset, problem.cnf.clauses()))
        for row in problem.sums.rows():
            self._statements.update(normal_forms(*row))
        for literals in problem.parities.clauses():
            self._statements.update(normal_forms(((1, literal) for literal in literals), "%2=", 1))

    def _add_axioms(self, axioms: "list[Axiom]") -> None:
        schemas = [axiom.left_side for axiom in axioms if not isinstance(axiom.left_side, list)]
        if (size := sum(schema.most_bindings() * schema.width() for schema in schemas)) > MAX_GROUND_LITERALS:
            raise InputError(f"the bindings of the axioms have {size:,} literals; the limit is {MAX_GROUND_LITERALS:,}")
        for _, left, count, groups, _ in axioms:
            for literals in [left] if isinstance(left, list) else map(left.literals, left.bindings()):
                if count:
                    self._statements.update(normal_forms(((1, literal) for literal in literals), *count))
                elif groups:
                    self._augmented.setdefault(frozenset(literals), []).append(_named_group(chain(*groups)))
                else:
                    self._statements.add(frozenset(literals))

    def _reasons(self, clause: frozenset[int]) -> Iterator[Statement]:
        """Statements that imply the clause. The clause itself comes last, as it may have far more images."""
        yield from self._constraints_implying(clause)
        if self._follows(clause):
            yield clause

    def _constraints_implying(self, clause: frozenset[int]) -> Iterator[Constraint]:
        seen = set()
        for variable in (0, *map(abs, clause)) if self._constraints else ():
            for constraint in self._constraints.get(variable, ()):
                if id(constraint) not in seen and constraint.implies(clause):
                    yield constraint
                seen.add(id(constraint))

    def _follows(self, statement: Statement) -> bool:
        if statement in self._statements:
            return True
        if not isinstance(statement, frozenset):
            return False
        if any(self._constraints_implying(statement)):
            return True
        return self._encodings is not None and self._encodings.imply_clause(statement)

    def _orbit_follows(self, start: Statement, group: Group) -> bool:
        closed = self._closed.setdefault(group, set())
        if start in closed:
            return True
        orbit, found, listed = [start], {start}, 0
        for statement in orbit:
            for generator in group.movers(literals_of(statement)):
                if (image := image_of(statement, generator)) in found:
                    continue
                if image not in self._statements and ((listed := listed + len(image)) > MAX_LISTED):
                    return False
                if not self._follows(image):
                    return False
                found.add(image)
                orbit.append(image)
        closed |= found
        return True


def _named_group(generators: Iterable[dict[int, int]]) -> Group:
    permutations = [permutation_of(generator.items()) for generator in generators]
    if all(image == -literal for permutation in permutations for literal, image in permutation.items()):
        return Flips([[literal for literal in permutation if literal > 0] for permutation in permutations])
    return Generated(permutations)


def _keeps_instances(group: Group, clause: Clause, named: Group) -> bool:
    """Whether the group permutes the instances that the clause has under the named group.

    A generator that fixes the clause and commutes with the named group fixes each of those instances.
    """

    def is_idle(generator: Permutation) -> bool:
        fixes = set(image_under(generator, clause)) == set(clause)
        return fixes and all(_commute(generator, other) for other in named.movers(generator))

    return named.is_kept_by(Generated([g for g in group.generators if not is_idle(g)]), [clause])


def _commute(one: Permutation, other: Permutation) -> bool:
    moved = [*one, *other]
    return image_under(one, image_under(other, moved)) == image_under(other, image_under(one, moved))
