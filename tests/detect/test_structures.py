"""Structures, checked against the clauses and against how the formulas were built."""

from itertools import combinations, permutations, product

import pytest
from support import brute
from support.families import channel, pigeonhole, random_3sat, shuffled

from symbreak import breaking_clauses, detect_symmetries
from symbreak.base.clock import Clock
from symbreak.native.problems import Cnf
from symbreak.prepare.whole_group import find_symmetries
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem

SEEDS = range(3)


def numbered(keys):
    return {key: number for number, key in enumerate(keys, start=1)}


def colouring(colours):
    """Of a graph without automorphisms."""
    x = numbered(product(range(6), range(colours)))
    edges = [(0, 1), (1, 2), (2, 3), (3, 4), (2, 5), (3, 5)]
    some = [[x[v, c] for c in range(colours)] for v in range(6)]
    return some + [[-x[v, c], -x[w, c]] for v, w in edges for c in range(colours)]


def ramsey(vertices):
    x = numbered(combinations(range(vertices), 2))
    sets = [(sign, each) for sign, size in ((-1, 3), (1, 4)) for each in combinations(range(vertices), size)]
    return [[sign * x[edge] for edge in combinations(each, 2)] for sign, each in sets]


def ordering(elements):
    x = numbered(permutations(range(elements), 2))
    clauses = [[-x[a, b], -x[b, c], x[a, c]] for a, b, c in permutations(range(elements), 3)]
    return clauses + [[x[a, b] for a in range(elements) if a != b] for b in range(elements)]


def partition_into_triples(elements):
    x = numbered(combinations(range(elements), 3))
    clauses = [[x[triple] for triple in x if element in triple] for element in range(elements)]
    return clauses + [[-x[a], -x[b]] for a, b in combinations(x, 2) if set(a) & set(b)]


def is_symmetry(clauses, matrix, *, rows=(), columns=()):
    """Whether exchanging two rows, two columns or both keeps the clauses."""
    to_row, to_column = (dict(zip(pair, pair[::-1], strict=True)) for pair in (rows, columns))
    permutation = {}
    for i, j in product(range(len(matrix)), range(len(matrix[0]))):
        if literal := matrix[i][j]:
            image = matrix[to_row.get(i, i)][to_column.get(j, j)]
            permutation[abs(literal)] = image if literal > 0 else -image
    return brute.is_symmetry(permutation, clauses)


def the_structure(clauses, kind, degrees):
    """The matrix of the largest structure, which must hold every variable."""
    structure = detect_symmetries(clauses).structures[0]
    assert (structure.kind, structure.degrees) == (kind, degrees)
    assert {abs(x) for row in structure.matrix for x in row if x} == set(brute.variables_of(clauses))
    return structure.matrix


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("colours", [3, 5])
def test_colours_are_rows(colours, seed):
    clauses = shuffled(colouring(colours), seed)
    matrix = the_structure(clauses, "rows", (colours,))
    assert all(is_symmetry(clauses, matrix, rows=pair) for pair in combinations(range(colours), 2))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("pigeons", "holes"), [(5, 4), (4, 3), (6, 6)])
def test_pigeons_and_holes_are_rows_and_columns(pigeons, holes, seed):
    clauses = shuffled(pigeonhole(pigeons, holes), seed)
    matrix = the_structure(clauses, "rows and columns", (pigeons, holes))
    assert all(is_symmetry(clauses, matrix, rows=pair) for pair in combinations(range(pigeons), 2))
    assert all(is_symmetry(clauses, matrix, columns=pair) for pair in combinations(range(holes), 2))
    # Whatever the signs, a cell says that the pigeon is in the hole.
    lines = {frozenset(line) for line in [*matrix, *zip(*matrix, strict=True)]}
    assert sum(frozenset(clause) in lines for clause in clauses) == pigeons


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("family", "undirected"), [(ramsey, True), (ordering, False)])
def test_edges_are_pairs(family, undirected, seed):
    clauses = shuffled(family(7), seed)
    matrix = the_structure(clauses, "pairs", (7,))
    assert [matrix[i][i] for i in range(7)] == [0] * 7
    assert all((matrix[i][j] == matrix[j][i]) == undirected for i, j in combinations(range(7), 2))
    assert all(is_symmetry(clauses, matrix, rows=pair, columns=pair) for pair in combinations(range(7), 2))


@pytest.mark.parametrize("seed", SEEDS)
def test_triples_are_tuples(seed):
    matrix = the_structure(shuffled(partition_into_triples(8), seed), "tuples", (8,))
    assert [sum(map(bool, row)) for row in matrix] == [21, 15, 10, 6, 3, 1]


def test_an_involution_of_two_columns_makes_rows_and_columns():
    rows = [{v: v + 2, v + 2: v, v + 1: v + 3, v + 3: v + 1} for v in (1, 3, 5)]
    columns = {v: v + 1 if v % 2 else v - 1 for v in range(1, 9)}
    options = Options(generators=[*rows, columns], describe=True)
    (structure,) = find_symmetries(Problem(Cnf(pigeonhole(4, 2))), options, Clock()).structures
    assert structure[:2] == ("rows and columns", (4, 2))
    assert sorted(map(sorted, structure.matrix)) == [[1, 2], [3, 4], [5, 6], [7, 8]]


def test_twins_within_interchangeable_blocks_leave_the_matrices_whole():
    x = numbered(product(range(6), range(3), range(5)))
    clauses = [[x[block, twin, c] for c in range(5)] for block in range(6) for twin in range(3)]
    clauses += [[-x[a], -x[b]] for a, b in combinations(x, 2) if a[0] != b[0] and a[2] == b[2]]
    assert [each[:2] for each in detect_symmetries(clauses).structures] == [("rows and columns", (6, 5))] * 3


def test_matrices_side_by_side_stay_apart():
    structures = detect_symmetries(channel(4, 5)).structures
    grids = [sorted(x for row in each.matrix for x in row) for each in structures if each.kind == "rows and columns"]
    assert sorted(grids) == [list(range(1, 21)), list(range(21, 41))]


def test_frozen_variables_are_in_no_structure():
    (structure,) = detect_symmetries(pigeonhole(5, 4), frozen=range(1, 5)).structures
    assert (structure.kind, structure.degrees) == ("rows", (4,))
    assert sorted(map(sorted, structure.matrix)) == pigeonhole(5, 4)[1:5]


def test_no_symmetry_is_no_structure():
    assert detect_symmetries(random_3sat(30, 130)).structures == []


@pytest.mark.parametrize("mode", ["auto", "lex", "fix"])
def test_breaking_tells_each_structure_once(mode):
    structures = breaking_clauses(ramsey(7), mode=mode).structures
    assert structures[0][:2] == ("pairs", (7,))
    keys = [(*each[:2], frozenset(abs(x) for row in each.matrix for x in row)) for each in structures]
    assert len(set(keys)) == len(keys)
