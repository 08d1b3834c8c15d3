"""What a group's factors look like on the variables: matrices, graphs, and tuples of indices."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, product

from symbreak.groups.subgroup import Subgroup
from symbreak.native.symmetry import Factor, Formula, Permutation
from symbreak.problem.literals import negation, positive, variable
from symbreak.results import Structure

#: Literals in the kernels' numbers.
Matrix = list[list[int]]
_NO_LITERAL = -1


def describe(formula: Formula, group: Subgroup) -> list[Structure]:
    """The structures of the group's factors, in the user's numbers and with the largest first."""
    factors = sorted(group.factors, key=lambda factor: -factor.degree)
    found: list[Structure] = []
    indexing = _indexing(factors)
    for owners, indices in _classes(indexing).items():
        members, arities = [indexing[i] for i, _ in owners], [arity for _, arity in owners]
        degrees = tuple(factor.degree for factor in members)
        if sum(arities) > 2:
            found.append(Structure("tuples", degrees, _tuples(formula, indices)))
        elif arities == [2]:
            found += [Structure("pairs", degrees, graph) for graph in _graphs(formula, members[0], indices)]
        elif arities == [1, 1]:
            corners = [v for v, index in indices.items() if index == (0, 0)]
            grids = _grids(formula, members[0].swaps, members[1].swaps, corners)
            found += [Structure("rows and columns", degrees, grid) for grid in grids]
    found += _rows(formula, factors, {variable(literal) for each in found for literal in chain(*each.matrix)})
    in_dimacs = [
        each._replace(matrix=[[0 if x == _NO_LITERAL else formula.dimacs(x) for x in row] for row in each.matrix])
        for each in found
    ]
    return sorted(in_dimacs, key=lambda each: -len(variables_of(each)))


def variables_of(structure: Structure) -> frozenset[int]:
    """The variables in the structure's matrix."""
    return frozenset(abs(literal) for row in structure.matrix for literal in row if literal)


def without_repeats(structures: Iterable[Structure]) -> list[Structure]:
    """The first of those that have the same shape on the same variables."""
    first: dict[object, Structure] = {}
    for each in structures:
        first.setdefault((each.kind, each.degrees, variables_of(each)), each)
    return list(first.values())


def _indexing(factors: Sequence[Factor]) -> list[Factor]:
    """The factors that give variables an index, in the same order.

    Left out are involutions, and factors that act within a block that a wider factor moves elsewhere.
    """
    supports = {i: set(factor.support()) for i, factor in enumerate(factors) if factor.degree > 2}
    images: dict[int, set[int]] = defaultdict(set)
    chosen = []
    for i in sorted(supports, key=lambda i: -len(supports[i])):
        if all(images[v] <= supports[i] for v in supports[i]):
            chosen.append(i)
            for literal, image in chain.from_iterable(swap.moves() for swap in factors[i].swaps):
                images[variable(literal)].add(variable(image))
    return [factors[i] for i in sorted(chosen)]


def _classes(factors: Sequence[Factor]) -> dict[tuple[tuple[int, int], ...], dict[int, tuple[int, ...]]]:
    """Each variable's indices, under a key that says which factors they come from and how many from each."""
    owned: dict[int, list[tuple[int, list[int]]]] = defaultdict(list)
    for number, factor in enumerate(factors):
        for v, indices in zip(factor.support(), factor.indices(), strict=True):
            # A variable that every swap moves, such as the parity of an order, belongs to no index.
            if len(indices) < factor.degree:
                owned[v].append((number, indices))
    classes: dict[tuple[tuple[int, int], ...], dict[int, tuple[int, ...]]] = defaultdict(dict)
    for v, parts in owned.items():
        key = tuple((number, len(indices)) for number, indices in parts)
        classes[key][v] = tuple(index for _, indices in parts for index in indices)
    return classes


def _rows(formula: Formula, factors: Sequence[Factor], described: set[int]) -> Iterator[Structure]:
    """The whole matrix of each factor that has a column outside the other structures."""
    # Any involution is a factor of degree two, so it counts as columns only where that is all it does.
    involutions = {tuple(factor.support()): factor.swaps for factor in factors if factor.degree == 2}
    paired = set()
    for factor in factors:
        columns, swaps = factor.columns(), factor.swaps
        if all(variable(column[0]) in described for column in columns):
            continue
        support = tuple(factor.support())
        if factor.degree == 2 and support in paired:
            continue
        partner = involutions.get(support) if factor.degree > 2 and len(columns) == 2 else None
        if partner and (grid := next(_grids(formula, swaps, partner, [variable(columns[0][0])]), None)):
            paired.add(support)
            yield Structure("rows and columns", (factor.degree, 2), grid)
        else:
            oriented = [_line(_rarer_literal(formula, variable(column[0])), swaps) for column in columns]
            yield Structure("rows", (factor.degree,), [list(row) for row in zip(*oriented, strict=True)])


def _grids(
    formula: Formula, down: list[Permutation], across: list[Permutation], corners: list[int]
) -> Iterator[Matrix]:
    """The matrices that start at these variables, where one factor permutes the rows and the other the columns."""
    for corner in corners:
        grid = [_line(first, across) for first in _line(_rarer_literal(formula, corner), down)]
        distinct = len({variable(literal) for literal in chain(*grid)}) == len(grid) * len(grid[0])
        if distinct and _permutes(grid, down, rows=True) and _permutes(grid, across, columns=True):
            yield grid


def _graphs(formula: Formula, factor: Factor, indices: dict[int, tuple[int, ...]]) -> Iterator[Matrix]:
    """An adjacency matrix for each orbit of variables with two indices."""
    swaps, seen = factor.swaps, set()
    for v, index in indices.items():
        if index != (0, 1) or v in seen:
            continue
        graph = [[_NO_LITERAL, *_line(_rarer_literal(formula, v), swaps[1:])]]
        for i, swap in enumerate(swaps):
            row = [literal if literal == _NO_LITERAL else swap(literal) for literal in graph[-1]]
            row[i], row[i + 1] = row[i + 1], row[i]
            graph.append(row)
        seen.add(variable(graph[1][0]))
        if _permutes(graph, swaps, rows=True, columns=True):
            yield graph


def _tuples(formula: Formula, indices: dict[int, tuple[int, ...]]) -> Matrix:
    """A row for each first index, in the order of the other indices."""
    rows: dict[int, list[int]] = defaultdict(list)
    for v in sorted(indices, key=indices.__getitem__):
        rows[indices[v][0]].append(_rarer_literal(formula, v))
    width = max(map(len, rows.values()))
    return [row + [_NO_LITERAL] * (width - len(row)) for row in rows.values()]


def _permutes(matrix: Matrix, swaps: list[Permutation], *, rows: bool = False, columns: bool = False) -> bool:
    """Whether swap k acts on the matrix as the exchange of k and k + 1 in its rows, its columns, or both."""
    height, width = len(matrix), len(matrix[0])
    variables = {variable(literal) for literal in chain(*matrix)}
    for k, swap in enumerate(swaps):
        exchange = {k: k + 1, k + 1: k}
        to_row, to_column = exchange if rows else {}, exchange if columns else {}
        cells = chain(product(to_row, range(width)), product(range(height), to_column))
        images = [(matrix[i][j], matrix[to_row.get(i, i)][to_column.get(j, j)]) for i, j in cells]
        exchanged = {variable(literal) for literal, _ in images}
        if any(literal != _NO_LITERAL and swap(literal) != image for literal, image in images):
            return False
        if any(variable(literal) in variables and variable(literal) not in exchanged for literal, _ in swap.moves()):
            return False
    return True


def _line(first: int, swaps: Sequence[Permutation]) -> list[int]:
    """The literal, and where one swap after another carries it."""
    line = [first]
    for swap in swaps:
        line.append(swap(line[-1]))
    return line


def _rarer_literal(formula: Formula, v: int) -> int:
    """The literal in fewer clauses. In the usual encodings it says that a choice is made, whatever its sign."""
    return min(positive(v), negation(positive(v)), key=lambda literal: len(formula.neighbours(literal)))
