"""From statements to augmented clauses."""

from collections.abc import Iterable, Iterator, Sequence

from lark import Token

from zapsolver.groups.group import TRIVIAL, Group
from zapsolver.groups.layout import Layout
from zapsolver.language import counting
from zapsolver.language.axiom import Axiom
from zapsolver.language.limits import MAX_BINDINGS, MAX_EXPANSION
from zapsolver.language.named_groups import NamedGroups
from zapsolver.language.schema import Schema
from zapsolver.language.signature import Signature, Sort
from zapsolver.language.syntax import (
    AxiomStatement,
    Count,
    GroupStatement,
    PredicateStatement,
    SortStatement,
    Statement,
    error_at,
)
from zapsolver.solver.clause import AugmentedClause


def compile_statements(statements: Sequence[Statement]) -> tuple[Signature, list[Axiom]]:
    """The atoms and the axioms. Declarations are taken first, so they may stand anywhere."""
    signature, groups = Signature(), NamedGroups()
    for statement in statements:
        if isinstance(statement, SortStatement):
            signature.add_sort(statement)
    for statement in statements:
        if isinstance(statement, PredicateStatement):
            signature.add_predicate(statement)
    for statement in statements:
        if isinstance(statement, GroupStatement):
            groups.define(statement, signature)
    compiler = _Compiler(signature, groups)
    return signature, [compiler.axiom(each) for each in statements if isinstance(each, AxiomStatement)]


class _Compiler:
    def __init__(self, signature: Signature, groups: NamedGroups) -> None:
        self._signature = signature
        self._groups = groups
        self._layout: tuple[Layout, dict[Sort, int]] | None = None
        self._expansion = 0

    def axiom(self, statement: AxiomStatement) -> Axiom:
        start, count, names = statement.start, statement.right_side, statement.groups
        if names and (count or statement.quantifiers):
            raise error_at(names[0], "only a clause without quantifiers and without a comparison can name a GROUP")
        generators = self._groups.generators(names)
        left: Schema | list[int]
        if statement.quantifiers:
            left = Schema(statement, self._signature)
            clauses = self._quantified(left, count, start)
        else:
            left = [self._signature.ground(literal) for literal in statement.literals]
            if count:
                clauses = _constraints([left], count, start)
            else:
                clauses = _augmented([left], self._groups.group_for(left, names) if names else TRIVIAL)
        return Axiom(start.line or 0, left, count, generators, clauses)

    def _quantified(self, schema: Schema, count: Count | None, start: Token) -> list[AugmentedClause]:
        if count is None:
            patterns = schema.patterns()
            self._expand(len(patterns) * schema.width(), start)
            return _augmented(map(schema.literals, patterns), self._layout_group(schema, start))
        if count.operator != "%2=" and len(schema.templates) == len(schema.existential) == 1:
            return _augmented(self._counted_over_a_sort(schema, count, start), self._layout_group(schema, start))
        if (bindings := schema.most_bindings()) > MAX_BINDINGS:
            raise error_at(start, f"this constraint has {bindings:,} bindings; the limit is {MAX_BINDINGS:,}")
        self._expand(bindings * schema.width(), start)
        counting.check_length(schema.width(), start)
        return _constraints(map(schema.literals, schema.bindings()), count, start)

    def _counted_over_a_sort(self, schema: Schema, count: Count, start: Token) -> Iterator[list[int]]:
        """The layout permutes such literals freely, except for those of members that are also other arguments."""
        sort = schema.sorts[schema.existential[0]]
        for pattern in schema.patterns():
            self._expand(sort.size, start)
            for clause in counting.base_clauses(schema.literals(pattern), count, schema.distinguished(sort, pattern)):
                self._expand(len(clause), start)
                yield clause

    def _layout_group(self, schema: Schema, start: Token) -> Group:
        layout, numbers = self._layout = self._layout or self._signature.layout(start)
        return layout.group((numbers[sort], each) for sort, members in schema.constants.items() for each in members)

    def _expand(self, literals: int, start: Token) -> None:
        self._expansion += literals
        if self._expansion > MAX_EXPANSION:
            cause = f"the quantifiers up to here expand to {self._expansion:,} literals; the limit is {MAX_EXPANSION:,}"
            raise error_at(start, cause)


def _augmented(clauses: Iterable[list[int]], group: Group) -> list[AugmentedClause]:
    """The clauses with the group, without repeats and tautologies."""
    distinct = {frozenset(clause): clause for clause in clauses}
    return [AugmentedClause(clause, group) for key, clause in distinct.items() if len(key) == len(set(map(abs, key)))]


def _constraints(sides: Iterable[list[int]], count: Count, start: Token) -> list[AugmentedClause]:
    """A constraint for each distinct left-hand side."""
    reduced = (counting.without_repeats(literals, count, start) for literals in sides)
    distinct = {(frozenset(literals), rest): (literals, rest) for literals, rest in reduced}
    return [clause for literals, rest in distinct.values() for clause in counting.with_own_group(literals, rest)]
