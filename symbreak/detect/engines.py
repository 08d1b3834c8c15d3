"""The general graph automorphism engines, nauty and bliss, behind one interface."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from symbreak.base.libraries import load
from symbreak.options import Engine

#: Dense nauty is quicker to load than igraph, and slower to search from about this many vertices.
NAUTY_IS_QUICK = 600
#: Past this many vertices dense nauty's bit matrix needs over 50 MB, and it would not finish.
NAUTY_LIMIT = 20_000

#: The moves of the even vertices among a graph's literals.
Moves = list[tuple[int, int]]


class ColouredGraph(NamedTuple):
    """A graph in plain values."""

    literals: int
    colours: list[int]
    #: Native integers, two for each edge.
    edges: bytes

    def edge_list(self) -> list[tuple[int, int]]:
        """The edges as pairs."""
        ends = memoryview(self.edges).cast("i").tolist()
        return list(zip(ends[::2], ends[1::2], strict=True))


class Automorphisms(NamedTuple):
    """Generators of a graph's group, and its exact order if that was asked for."""

    generators: list[Moves]
    order: int | None


def engines_for(graph: ColouredGraph, wanted: Engine) -> list[Engine]:
    """The engines that can take the graph. The first is the one that suits its size, unless one is named."""
    size = len(graph.colours)
    if size > NAUTY_LIMIT:
        return ["bliss"]
    return (
        ["nauty", "bliss"] if wanted == "nauty" or (wanted == "auto" and size <= NAUTY_IS_QUICK) else ["bliss", "nauty"]
    )


def automorphisms(graph: ColouredGraph, engine: Engine, count: bool) -> Automorphisms:
    """Search with nauty or bliss, in this process."""
    return (_nauty if engine == "nauty" else _bliss)(graph, count)


def _on_literals(graph: ColouredGraph, generators: Iterable[Sequence[int]]) -> list[Moves]:
    return [[(v, images[v]) for v in range(0, graph.literals, 2) if images[v] != v] for images in generators]


def _nauty(graph: ColouredGraph, count: bool) -> Automorphisms:
    load("pynauty")
    import pynauty

    adjacent: dict[int, list[int]] = {}
    for v, w in graph.edge_list():
        adjacent.setdefault(v, []).append(w)
    cells: list[set[int]] = [set() for _ in range(max(graph.colours) + 1)]
    for v, colour in enumerate(graph.colours):
        cells[colour].add(v)
    dense = pynauty.Graph(len(graph.colours), adjacency_dict=adjacent, vertex_coloring=cells)
    generators, mantissa, exponent, orbits, _ = pynauty.autgrp(dense)
    found = _on_literals(graph, generators)
    if not count:
        return Automorphisms(found, None)
    # nauty's order is a float. While that is inexact, take off an orbit's size and go to a stabiliser.
    order = 1
    while exponent > 0:
        point = next(least for v, least in enumerate(orbits) if least != v)
        order *= orbits.count(point)
        cells = [*(cell - {point} for cell in cells), {point}]
        dense.set_vertex_coloring(cells)
        _, mantissa, exponent, orbits, _ = pynauty.autgrp(dense)
    return Automorphisms(found, order * round(mantissa))


def _bliss(graph: ColouredGraph, count: bool) -> Automorphisms:
    load("igraph")
    import igraph

    sparse = igraph.Graph(len(graph.colours), graph.edge_list())
    generators = sparse.automorphism_group(sh="fsm", color=graph.colours)
    order = sparse.count_automorphisms(sh="fsm", color=graph.colours) if count else None
    return Automorphisms(_on_literals(graph, generators), order)
