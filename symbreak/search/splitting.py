"""Splits a cube along the order. The parts are the leaves of a binary tree."""

from collections.abc import Sequence

from symbreak.groups.leader_test import LeaderTest
from symbreak.native.symmetry import light_part, split_cube
from symbreak.problem.graph import build_graph
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem
from symbreak.search.work import Cube


class Splitter:
    """Unit propagation and the leader test drop the parts that hold no leader."""

    def __init__(self, problem: Problem, test: LeaderTest) -> None:
        # Where long clauses are nearly all of the formula, they would take nearly all the time.
        formula = build_graph(problem, Options())
        self._formula, self._test = light_part(formula) or formula, test

    def split(self, cube: Cube, count: int) -> tuple[list[Cube], list[Cube]]:
        """About so many parts, and the largest cubes that make up what they leave of this one."""
        test, common = self._test, len(cube.literals)
        parts = split_cube(self._formula, test.leaders, test.literals[::2], test.moved // 2, cube.literals, count)
        places = {tuple(part[common:]): place for place, part in enumerate(parts)}
        nodes = dict.fromkeys(path[:depth] for path in places for depth in range(1, len(path) + 1))
        branches = {path[:-1]: abs(path[-1]) for path in nodes}
        counted: list[list[Sequence[int]]] = [[] for _ in parts]
        for leader in cube.counted:
            true = set(leader)
            path: tuple[int, ...] = ()
            while (v := branches.get(path)) is not None:
                path += (v if v in true else -v,)
            counted[places[path]].append(leader)
        siblings = ((*path[:-1], -path[-1]) for path in nodes)
        return list(map(Cube, parts, counted)), [
            Cube([*cube.literals, *path]) for path in siblings if path not in nodes
        ]
