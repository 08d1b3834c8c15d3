"""A text in the ZAP language as a value. Importing this does not load the parser."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from symbreak.errors import InputError
from zapsolver.language.limits import MAX_TEXT

if TYPE_CHECKING:
    from symbreak.problem.problem import Problem
    from zapsolver.language.axiom import Axiom
    from zapsolver.language.signature import Signature


class Theory:
    """Augmented clauses over named atoms. `parse_zap` makes one."""

    def __init__(self, signature: "Signature", axioms: "list[Axiom]") -> None:
        self._signature = signature
        self._axioms = axioms
        #: The number of atoms. They are the variables from 1 up.
        self.variables = signature.variables
        distinct = {(frozenset(c.literals), id(c.group)): c for axiom in axioms for c in axiom.clauses}
        self.clauses = list(distinct.values())

    def names(self) -> Iterator[str]:
        """The name of each variable, from 1 up."""
        return self._signature.names()

    def violated_line(self, model: Iterable[int]) -> int | None:
        """The line of the first axiom that the model falsifies, if any. Variables that it lacks are false."""
        from zapsolver.language.axiom import first_violated

        given = set(model)
        axiom = first_violated(self._axioms, {v if v in given else -v for v in range(1, self.variables + 1)})
        return None if axiom is None else axiom.line


def axioms_of(theory: Theory) -> "list[Axiom]":
    """The axioms as they were written."""
    return theory._axioms


def ground_problem(theory: Theory) -> "Problem | None":
    """The axioms for symbreak's front end, or None if one has a quantifier, a GROUP or `!=`."""
    from zapsolver.language.axiom import as_problem

    return as_problem(theory._axioms, theory.variables)


def parse_zap(text: str) -> Theory:
    """Compile a text in the ZAP language. Raises InputError with the line, the column and the cause.

    >>> theory = parse_zap("SORT s 2 ; PREDICATE p(s) ; FORALL(x) -p[x] q ;")
    >>> list(theory.names()), theory.clauses[0].instances()
    (['p[1]', 'p[2]', 'q'], [[-2, 3], [-1, 3]])
    """
    from zapsolver.language.compiler import compile_statements
    from zapsolver.language.parser import parse_statements

    if not isinstance(text, str):
        raise TypeError(f"the text must be a str, not {type(text).__name__}")
    if len(text) > MAX_TEXT:
        raise InputError(f"the text has {len(text):,} characters; the limit is {MAX_TEXT:,}")
    if not (statements := parse_statements(text)):
        raise InputError("the input is empty: no declarations, no axioms")
    return Theory(*compile_statements(statements))
