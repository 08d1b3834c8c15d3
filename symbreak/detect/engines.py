"""The general graph automorphism engines, nauty and bliss, behind one interface."""

from collections.abc import Sequence
from typing import NamedTuple

from symbreak.base.libraries import load
from symbreak.problem.options import Engine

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
    cells: list[set[int]] = [set() for _ in range(max(graph.colours) + 1)]
    for v, colour in enumerate(graph.colours):
        cells[colour].add(v)
    loaded = load_graph(engine, len(graph.colours), graph.edge_list())
    loaded.colour(cells)
    generators, order = loaded.group(count)
    on_literals = [[(v, images[v]) for v in range(0, graph.literals, 2) if images[v] != v] for images in generators]
    return Automorphisms(on_literals, order)


def load_graph(engine: Engine, size: int, edges: Sequence[tuple[int, int]]) -> "_Nauty | _Bliss":
    """A graph in one of the engines, in this process. Its colours may change."""
    return (_Nauty if engine == "nauty" else _Bliss)(size, edges)


class _Nauty:
    """Dense nauty, through pynauty."""

    def __init__(self, size: int, edges: Sequence[tuple[int, int]]) -> None:
        load("pynauty")
        import pynauty

        adjacent: dict[int, list[int]] = {}
        for v, w in edges:
            adjacent.setdefault(v, []).append(w)
        self._library = pynauty
        self._graph = pynauty.Graph(size, adjacency_dict=adjacent)
        self._cells = [set(range(size))]

    def colour(self, cells: list[set[int]]) -> None:
        """Give each cell its own colour."""
        self._cells = cells
        self._graph.set_vertex_coloring(cells)

    def group(self, count: bool = False) -> tuple[list[list[int]], int | None]:
        """The images of the vertices under each generator, and with `count` the exact order."""
        generators, mantissa, exponent, orbits, _ = self._library.autgrp(self._graph)
        if not count:
            return generators, None
        # nauty's order is a float. While that is inexact, take off an orbit's size and go to a stabiliser.
        order, cells = 1, self._cells
        while exponent > 0:
            point = next(least for v, least in enumerate(orbits) if least != v)
            order *= orbits.count(point)
            cells = [*(cell - {point} for cell in cells), {point}]
            self._graph.set_vertex_coloring(cells)
            _, mantissa, exponent, orbits, _ = self._library.autgrp(self._graph)
        self.colour(self._cells)
        return generators, order * round(mantissa)

    def labelling(self) -> list[int]:
        """The vertices in canonical order, cell by cell."""
        return list(self._library.canon_label(self._graph))


class _Bliss:
    """The same methods by bliss, through igraph."""

    def __init__(self, size: int, edges: Sequence[tuple[int, int]]) -> None:
        load("igraph")
        import igraph

        self._graph = igraph.Graph(size, edges)
        self._colours = [0] * size

    def colour(self, cells: list[set[int]]) -> None:
        for colour, cell in enumerate(cells):
            for vertex in cell:
                self._colours[vertex] = colour

    def group(self, count: bool = False) -> tuple[list[list[int]], int | None]:
        generators = self._graph.automorphism_group(sh="fsm", color=self._colours)
        return generators, self._graph.count_automorphisms(sh="fsm", color=self._colours) if count else None

    def labelling(self) -> list[int]:
        # Versions of igraph differ in the direction of this permutation, but each applies its own correctly.
        self._graph.vs["vertex"] = range(len(self._colours))
        canonical = self._graph.permute_vertices(self._graph.canonical_permutation(sh="fsm", color=self._colours))
        return sorted(canonical.vs["vertex"], key=self._colours.__getitem__)
