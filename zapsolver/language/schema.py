"""The literals of an axiom under its quantifiers: the bindings of their variables, and what each binding gives."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

from lark import Token

from zapsolver.language.limits import MAX_PATTERNS, MAX_QUANTIFIED, MAX_QUANTIFIED_LITERALS
from zapsolver.language.signature import Predicate, Signature, Sort, member
from zapsolver.language.syntax import AxiomStatement, Literal, error_at

#: A variable, or a member of a sort.
Term = str | int
#: A member for each variable of FORALL and NOTEQ.
Binding = dict[str, int]
#: Pairs of terms that must not all be equal.
_Clash = frozenset[tuple[Term, Term]]


class Template(NamedTuple):
    """A literal that may have variables."""

    sign: int
    predicate: Predicate
    terms: tuple[Term, ...]


class Schema:
    """The left-hand side of a quantified axiom, with its names looked up."""

    def __init__(self, statement: AxiomStatement, signature: Signature) -> None:
        self._start = statement.start
        if len(statement.literals) > MAX_QUANTIFIED_LITERALS:
            raise error_at(self._start, f"a quantified axiom may have at most {MAX_QUANTIFIED_LITERALS} literals")
        self._keywords = _keywords(statement)
        self.sorts: dict[str, Sort] = {}
        #: The members that the axiom names.
        self.constants: dict[Sort, set[int]] = defaultdict(set)
        self.templates = [self._template(literal, signature) for literal in statement.literals]
        for quantifier in statement.quantifiers:
            for variable in quantifier.variables:
                if variable not in self.sorts:
                    raise error_at(variable, f"the variable {variable} is in no literal, so it has no sort")
        self.universal = [v for v, keyword in self._keywords.items() if keyword != "EXISTS"]
        self.existential = [v for v, keyword in self._keywords.items() if keyword == "EXISTS"]
        self._clashes = self._find_clashes()

    def width(self) -> int:
        """How many literals a binding gives."""
        return sum(self._choices(v for v in self.existential if v in terms) for _, _, terms in self.templates)

    def most_bindings(self) -> int:
        """How many bindings there are, with those that NOTEQ leaves out."""
        return self._choices(self.universal)

    def literals(self, binding: Binding) -> list[int]:
        """Each literal once for each value of its own EXISTS variables, in ascending order of those values."""
        found = []
        for sign, predicate, terms in self.templates:
            first = predicate.first
            free: dict[str, int] = {}
            for term, stride in zip(terms, predicate.strides, strict=True):
                if isinstance(term, int):
                    first += term * stride
                elif term in binding:
                    first += binding[term] * stride
                else:
                    free[term] = free.get(term, 0) + stride
            literals = [sign * first]
            for variable, stride in free.items():
                literals = [each + sign * stride * i for each in literals for i in range(self.sorts[variable].size)]
            found += literals
        return found

    def bindings(self) -> Iterator[Binding]:
        """All bindings."""
        return self._extensions({}, lambda sort, _: range(sort.size))

    def patterns(self) -> list[Binding]:
        """One binding of each orbit under the permutations of the sorts that fix the axiom's constants."""
        tried = 0

        def candidates(sort: Sort, binding: Binding) -> list[int]:
            nonlocal tried
            used = self.distinguished(sort, binding)
            members = sorted({*used, next((m for m in range(sort.size) if m not in used), 0)})
            if (tried := tried + len(members)) > MAX_PATTERNS:
                raise error_at(self._start, f"the variables have more than {MAX_PATTERNS:,} patterns of equality")
            return members

        return list(self._extensions({}, candidates))

    def distinguished(self, sort: Sort, binding: Binding) -> set[int]:
        """The members of a sort that the axiom names or the binding uses. All others are interchangeable."""
        return self.constants[sort] | {value for v, value in binding.items() if self.sorts[v] == sort}

    def _extensions(self, binding: Binding, candidates: Callable[[Sort, Binding], Iterable[int]]) -> Iterator[Binding]:
        if len(binding) == len(self.universal):
            yield binding
            return
        variable = self.universal[len(binding)]
        for value in candidates(self.sorts[variable], binding):
            longer = binding | {variable: value}
            if not any(_arises(clash, longer) for clash in self._clashes[variable]):
                yield from self._extensions(longer, candidates)

    def _find_clashes(self) -> dict[str, set[_Clash]]:
        """What makes two atoms identical that differ in a variable of NOTEQ, under the last variable that it needs."""
        clashes: dict[str, set[_Clash]] = {variable: set() for variable in self.universal}
        for one, other in combinations(self.templates, 2):
            if one.predicate is other.predicate:
                clash = frozenset((a, b) for a, b in zip(one.terms, other.terms, strict=True) if a != b)
                variables = [term for pair in clash for term in pair if isinstance(term, str)]
                keywords = {self._keywords[variable] for variable in variables}
                if "NOTEQ" in keywords and "EXISTS" not in keywords:
                    clashes[max(variables, key=self.universal.index)].add(clash)
        return clashes

    def _template(self, literal: Literal, signature: Signature) -> Template:
        if not literal.arguments and literal.name in self._keywords:
            raise error_at(literal.name, f"{literal.name} is a variable here, and can only be an argument")
        predicate = signature.predicate_of(literal)
        return Template(literal.sign, predicate, tuple(map(self._term, literal.arguments, predicate.sorts)))

    def _term(self, word: Token, sort: Sort) -> Term:
        if word not in self._keywords:
            self.constants[sort].add(constant := member(word, sort))
            return constant
        if (earlier := self.sorts.setdefault(str(word), sort)) != sort:
            raise error_at(word, f"the variable {word} has the sort {sort.name} here, but {earlier.name} before")
        return str(word)

    def _choices(self, variables: Iterable[str]) -> int:
        return math.prod(self.sorts[variable].size for variable in variables)


def _arises(clash: _Clash, binding: Binding) -> bool:
    return all((a if isinstance(a, int) else binding[a]) == (b if isinstance(b, int) else binding[b]) for a, b in clash)


def _keywords(statement: AxiomStatement) -> dict[str, str]:
    """The quantifier of each variable."""
    keywords: dict[str, str] = {}
    for keyword, variables in statement.quantifiers:
        if keyword != "EXISTS" and "EXISTS" in keywords.values():
            raise error_at(keyword, f"{keyword} inside EXISTS is not a clause; name the inner part with a predicate")
        for variable in variables:
            if variable in keywords:
                raise error_at(variable, f"the variable {variable} is quantified twice")
            if len(keywords) == MAX_QUANTIFIED:
                raise error_at(variable, f"an axiom may quantify at most {MAX_QUANTIFIED} variables")
            keywords[str(variable)] = str(keyword)
    return keywords
