"""Automorphisms and canonical labellings of one graph under changing colours, by nauty or by bliss."""

from collections.abc import Sequence

from symbreak.base.libraries import load

_Edges = Sequence[tuple[int, int]]


class Nauty:
    """Dense nauty, through pynauty."""

    def __init__(self, size: int, edges: _Edges) -> None:
        import pynauty

        adjacent: dict[int, list[int]] = {}
        for one, other in edges:
            adjacent.setdefault(one, []).append(other)
        self._library = pynauty
        self._graph = pynauty.Graph(size, adjacency_dict=adjacent)

    def colour(self, cells: list[set[int]]) -> None:
        """Give each cell its own colour."""
        self._graph.set_vertex_coloring(cells)

    def generators(self) -> list[list[int]]:
        """The images of the vertices under each generator of the group."""
        return list(self._library.autgrp(self._graph)[0])

    def labelling(self) -> list[int]:
        """The vertices in canonical order, cell by cell."""
        return list(self._library.canon_label(self._graph))


class Bliss:
    """The same methods by bliss, through igraph."""

    def __init__(self, size: int, edges: _Edges) -> None:
        load("igraph")
        import igraph

        self._graph = igraph.Graph(size, edges, vertex_attrs={"vertex": list(range(size))})
        self._colours = [0] * size

    def colour(self, cells: list[set[int]]) -> None:
        for colour, cell in enumerate(cells):
            for vertex in cell:
                self._colours[vertex] = colour

    def generators(self) -> list[list[int]]:
        return list(self._graph.automorphism_group(sh="fsm", color=self._colours))

    def labelling(self) -> list[int]:
        # Versions of igraph differ in the direction of this permutation, but each applies its own correctly.
        canonical = self._graph.permute_vertices(self._graph.canonical_permutation(sh="fsm", color=self._colours))
        return sorted(canonical.vs["vertex"], key=self._colours.__getitem__)
