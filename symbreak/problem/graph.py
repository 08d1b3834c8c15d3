"""The coloured graph of a formula (Sakallah 10.6), for the kernels and for users."""

from collections.abc import Iterable, Iterator
from itertools import product

from symbreak.native.problems import Costs
from symbreak.native.symmetry import Formula, Kind
from symbreak.problem.literals import is_negative, negation, variable
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem

Label = tuple[str, int]

#: The most variables of a parity whose graph tells even from odd. It takes a vertex for half of all assignments.
LONGEST_EXACT_PARITY = 8


def build_graph(problem: Problem, options: Options) -> Formula:
    """The problem in normal form, with literals coloured by the kind of symmetry and by what is frozen."""
    kind, costs = Kind[options.symmetries.upper()], problem.costs or Costs()
    return Formula(problem.cnf, problem.sums, problem.parities, costs, kind, list(options.frozen))


def set_apart(formula: Formula, variables: Iterable[int], *, frozen: bool = False) -> Formula:
    """The formula whose symmetries keep these variables of the input among themselves, or with `frozen` fix each."""
    codes = map(formula.literal, variables)
    return formula.with_apart([variable(code) for code in codes if code >= 0], frozen)


def coloured_graph(problem: Problem, options: Options) -> tuple[list[Label], list[int], list[tuple[int, int]]]:
    """Labels, colours and edges of a graph that has the problem's symmetries as its automorphisms.

    Binary clauses are edges, and a vertex for each variable joins its literals. The other distinct clauses are
    numbered from 0 in the order of the input, and the vertices of constraints after them.
    """
    formula = build_graph(problem, options)
    literals = 2 * formula.variables
    kept = [v for v in range(formula.vertices) if v >= literals or formula.occurs(variable(v))]
    index = {v: i for i, v in enumerate(kept)}
    palette: dict[object, int] = {("clause", 0): 0, "variable": 1}
    labels = [("literal", formula.dimacs(v)) if v < literals else (formula.role(v), v - literals) for v in kept]
    colours = [
        palette.setdefault((role, formula.colour(v)), len(palette)) for v, (role, _) in zip(kept, labels, strict=True)
    ]
    edges = [(index[v], index[w]) for v in kept for w in formula.neighbours(v) if v < w]

    def add(label: Label, colour: int, neighbours: list[int]) -> None:
        edges.extend((index[v], len(labels)) for v in neighbours)
        labels.append(label)
        colours.append(colour)

    for v in kept:
        if v < literals and not is_negative(v):
            add(("variable", formula.dimacs(v)), 1, [v, negation(v)])
        elif labels[index[v]][0] == "parity":
            for pattern in _patterns(formula, v):
                add(("pattern", len(labels)), palette.setdefault("pattern", len(palette)), [v, *pattern])
    return labels, colours, edges


def _patterns(formula: Formula, parity: int) -> Iterator[tuple[int, ...]]:
    """The assignments that satisfy a parity, if it is short."""
    positives = [literal for literal in formula.neighbours(parity) if not is_negative(literal)]
    if len(positives) <= LONGEST_EXACT_PARITY:
        for pattern in product(*((literal, negation(literal)) for literal in positives)):
            if (len(pattern) - sum(map(is_negative, pattern))) % 2 == formula.is_odd(parity):
                yield pattern
