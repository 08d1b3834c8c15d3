"""Augmented clauses over numbered variables as a text in the language."""

import re
from collections.abc import Iterator, Sequence

from symbreak.files.cycles import format_cycles
from symbreak.frontend import Permutation


def zap_lines(variables: int, generators: Sequence[Permutation], clauses: Sequence[Sequence[int]]) -> Iterator[str]:
    """The clauses under one group. Variable n is the atom x[n], which has the number n again when it is read."""
    yield f"SORT variable {max(variables, 1)} ;"
    if variables or clauses:
        yield "PREDICATE x(variable) ;"
    if generators:
        yield "GROUP G <"
        yield from (f"  ({_cycles(generator)})" for generator in generators)
        yield "> ;"
    for clause in clauses:
        if clause:
            yield f"{' '.join(map(_literal, clause))}{' GROUP G' if generators else ''} ;"
        else:
            yield "x[1] > 1 ; // the empty clause"


def _cycles(generator: Permutation) -> str:
    # The cycles that start with a negative literal are the mirror images, which go without saying.
    cycles = re.findall(r"\( (\d[^)]*)\)", format_cycles(generator))
    return " ".join(f"({' '.join(_literal(int(word)) for word in cycle.split())})" for cycle in cycles)


def _literal(literal: int) -> str:
    return f"x[{literal}]" if literal > 0 else f"-x[{-literal}]"
