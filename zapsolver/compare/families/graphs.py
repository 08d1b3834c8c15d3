"""Cliques and colourings."""

from itertools import combinations, permutations
from math import comb, log
from random import Random

from zapsolver.compare.families.family import Clauses, Counts, Family, Form, Size
from zapsolver.compare.families.listing import EDGE, atom, declarations, with_groups

_EDGES = {EDGE: ("node", "node")}
_CLIQUE = {**_EDGES, "clique": ("member", "node"), "colour": ("node", "colour")}


def _clique_counts(members: int, nodes: int, colours: int) -> Counts:
    pairs, triples = nodes * comb(members, 2), comb(nodes, 2) * (colours + members * (members - 1))
    choices = nodes * (members + colours)
    return Counts(comb(nodes, 2) + choices, nodes + members + pairs + triples, choices + 2 * pairs + 3 * triples)


def _clique_clauses(_: Random, members: int, nodes: int, colours: int) -> Clauses:
    """Axioms 26 to 30 of Dixon et al. CNFgen's formula has more: one node for a member, and one colour for a node."""
    edges = list(enumerate(combinations(range(nodes), 2), 1))
    clique = [[len(edges) + member * nodes + node + 1 for node in range(nodes)] for member in range(members)]
    colour = [[clique[-1][-1] + node * colours + each + 1 for each in range(colours)] for node in range(nodes)]
    return [
        *colour,
        *clique,
        *([-edge, -colour[a][each], -colour[b][each]] for edge, (a, b) in edges for each in range(colours)),
        *([-one[node], -other[node]] for one, other in combinations(clique, 2) for node in range(nodes)),
        *([edge, -one[a], -other[b]] for edge, (a, b) in edges for one, other in permutations(clique, 2)),
    ]


def _clique_quantified(_: Random, members: int, nodes: int, colours: int) -> list[str]:
    """Quantifiers cannot say that an edge has no direction, so this form has more atoms, and the same answer."""
    return [
        *declarations({"node": nodes, "member": members, "colour": colours}, _CLIQUE),
        "FORALL(n) EXISTS(c) colour[n c] ;",
        "FORALL(m) EXISTS(n) clique[m n] ;",
        "NOTEQ(a b c) -edge[a b] -colour[a c] -colour[b c] ;",
        "NOTEQ(k m n) -clique[k n] -clique[m n] ;",
        "NOTEQ(k m a b) -clique[k a] -clique[m b] edge[a b] ;",
    ]


def _clique_grouped(_: Random, members: int, nodes: int, colours: int) -> list[str]:
    clauses = [
        " ".join(atom("colour", 1, colour + 1) for colour in range(colours)),
        " ".join(atom("clique", 1, node + 1) for node in range(nodes)),
        "-edge[1 2] -colour[1 1] -colour[2 1]",
        "-clique[1 1] -clique[2 1]",
        "-clique[1 1] -clique[2 2] edge[1 2]",
    ]
    return with_groups({"node": nodes, "member": members, "colour": colours}, _CLIQUE, clauses)


def _colouring_counts(vertices: int, colours: int, edges: int) -> Counts:
    return Counts(vertices * colours, vertices + edges * colours, (vertices + 2 * edges) * colours)


def _colouring_clauses(random: Random, vertices: int, colours: int, edges: int) -> Clauses:
    import networkx
    from cnfgen import GraphColoringFormula

    graph = networkx.gnm_random_graph(vertices, edges, seed=random)
    return list(GraphColoringFormula(graph, colours, functional=False).clauses())


def _threshold_edges(vertices: int, colours: int) -> int:
    """About as many as a large random graph can have and still be colourable."""
    degree = max(0, (2 * colours - 1) * log(colours) - 1)
    return min(round(vertices * degree / 2), comb(vertices, 2))


def _ramsey_counts(red: int, blue: int, vertices: int) -> Counts:
    literals = sum(comb(vertices, size) * comb(size, 2) for size in (red, blue))
    return Counts(comb(vertices, 2), comb(vertices, red) + comb(vertices, blue), literals)


def _ramsey_clauses(_: Random, red: int, blue: int, vertices: int) -> Clauses:
    from cnfgen import RamseyNumber

    return list(RamseyNumber(red, blue, vertices).clauses())


def _ramsey_grouped(_: Random, red: int, blue: int, vertices: int) -> list[str]:
    clauses = [
        " ".join(sign + atom(EDGE, *pair) for pair in combinations(range(1, size + 1), 2))
        for sign, size in (("", red), ("-", blue))
    ]
    return with_groups({"node": vertices}, _EDGES, clauses)


FAMILIES = [
    Family(
        "clique-colouring",
        "A graph has a clique and a colouring. Satisfiable if there is a node and a colour for each member.",
        (
            Size("members", 6, least=2),
            Size("nodes", lambda members: members + 1, least=2),
            Size("colours", lambda members, _: members - 1),
        ),
        Form(_clique_counts, _clique_clauses),
        {
            "zap": Form(lambda m, n, c: Counts(n * (n + m + c), 5, 10), _clique_quantified),
            "groups": Form(lambda m, n, c: Counts(n * (n + m + c), 5, 4 * n * (n + m + c)), _clique_grouped),
        },
    ),
    Family(
        "graph-colouring",
        "A random graph has a colouring. By default, it has so many edges that either answer may be right.",
        (Size("vertices", 50), Size("colours", 4), Size("edges", _threshold_edges, least=0, most=1_000_000)),
        Form(_colouring_counts, _colouring_clauses),
        objection=lambda v, _, edges: f"at most {comb(v, 2):,} edges fit" if edges > comb(v, 2) else None,
    ),
    Family(
        "ramsey",
        "The edges of a complete graph are red or blue, with no red clique and no blue clique of the given sizes.",
        (
            Size("red", 4, least=2),
            Size("blue", lambda red: red, least=2),
            # The bound of Erdős and Szekeres, at which the formula is unsatisfiable.
            Size("vertices", lambda red, blue: comb(red + blue - 2, red - 1), least=2),
        ),
        Form(_ramsey_counts, _ramsey_clauses),
        {"zap": Form(lambda red, blue, vertices: Counts(vertices**2, 2, 2 * vertices**2), _ramsey_grouped)},
        lambda red, blue, vertices: "a clique is larger than the graph" if max(red, blue) > vertices else None,
    ),
]
