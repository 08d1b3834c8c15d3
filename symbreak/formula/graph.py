"""The coloured graph of a formula (Sakallah 10.6), for the kernels and for users."""

from symbreak.formula.literals import is_negative, negation, variable
from symbreak.native.problems import Cnf
from symbreak.native.symmetry import Formula, Kind
from symbreak.options import Options

Label = tuple[str, int]


def build_graph(cnf: Cnf, options: Options) -> Formula:
    """The clauses as a set, with literals coloured by the kind of symmetry and by what is frozen."""
    return Formula(cnf, Kind[options.symmetries.upper()], list(options.frozen))


def coloured_graph(cnf: Cnf, options: Options) -> tuple[list[Label], list[int], list[tuple[int, int]]]:
    """Labels, colours and edges of a graph that has the formula's symmetries as its automorphisms.

    Binary clauses are edges, and a vertex for each variable joins its literals. The other distinct clauses are
    numbered from 0 in the order of the input.
    """
    formula = build_graph(cnf, options)
    literals = 2 * formula.variables
    kept = [v for v in range(formula.vertices) if v >= literals or formula.occurs(variable(v))]
    index = {v: i for i, v in enumerate(kept)}
    palette: dict[object, int] = {"clause": 0, "variable": 1}
    labels = [("literal", formula.dimacs(v)) if v < literals else ("clause", v - literals) for v in kept]
    colours = [palette.setdefault(formula.colour(v), len(palette)) if v < literals else 0 for v in kept]
    edges = [(index[v], index[w]) for v in kept for w in formula.neighbours(v) if v < w]
    for v in kept:
        if v < literals and not is_negative(v):
            edges += [(index[v], len(labels)), (index[negation(v)], len(labels))]
            labels.append(("variable", formula.dimacs(v)))
            colours.append(1)
    return labels, colours, edges
