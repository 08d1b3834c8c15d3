"""Fast paths are found from any generators of their groups, and from those of no other group."""

import math

import pytest
from support.seeds import seeded
from support.zap_groups import Atoms, compose, cycle, random_element, random_flips, random_literals, renamed, scrambled

from zapsolver import Group

PRODUCTS = {
    "literals": Atoms([9], [("all", [0])]),
    "two sets of literals": Atoms([4, 6], [("all", [0]), ("all", [1])]),
    "rows": Atoms([7], [("all", [0])] * 3),
    "rows and columns": Atoms([7, 5], [("all", [0, 1])]),
    "square": Atoms([5, 5], [("all", [0, 1])]),
    "three sorts": Atoms([3, 4, 5], [("all", [0, 1, 2])]),
    "pairs": Atoms([5], [("all", [0, 0])]),
    "ordered pairs": Atoms([7], [("ordered", [0, 0])]),
    "unordered pairs": Atoms([7], [("unordered", [0, 0])]),
    "antisymmetric pairs": Atoms([7], [("antisymmetric", [0, 0])]),
    "clique colouring": Atoms([7, 4, 5], [("unordered", [0, 0]), ("all", [0, 1]), ("all", [2, 0])]),
}


def disguised(rng, generators, count, steps):
    return Group(scrambled(rng, renamed(generators, random_literals(rng, count, count)), steps))


@pytest.mark.parametrize("steps", [0, 30])
@pytest.mark.parametrize("name", PRODUCTS)
@seeded(4)
def test_products_are_recognised(rng, name, steps):
    atoms = PRODUCTS[name]
    group = disguised(rng, atoms.generators(), atoms.count, steps)
    assert group.order() == math.prod(map(math.factorial, atoms.sorts))
    assert group.kind == ("symmetric" if "literals" in name else "product")


@pytest.mark.parametrize("name", PRODUCTS)
@seeded(4)
def test_random_elements_are_recognised_if_they_generate_the_product(rng, name):
    atoms = PRODUCTS[name]
    generators = atoms.generators()
    group = disguised(rng, [random_element(rng, generators) for _ in range(8)], atoms.count, 0)
    if group.order() == math.prod(map(math.factorial, atoms.sorts)):
        assert group.kind in ("symmetric", "product")
    else:
        assert group.kind == "general"


@seeded(20)
def test_flips_are_recognised(rng):
    assert disguised(rng, random_flips(rng, 12), 12, 10).kind == "flips"


GRID, SQUARE = Atoms([5, 4], [("all", [0, 1])]), Atoms([4, 4], [("all", [0, 1])])
ROW_SWAP, ROW_CYCLE, COLUMN_SWAP, _ = GRID.generators()
TRANSPOSE = {v: SQUARE.literal(0, atom[::-1]) for (_, atom), v in SQUARE.variables.items()}
NO_PRODUCTS = {
    "alternating": ([cycle(1, 2, 3), cycle(*range(1, 8))], 2520),
    "alternating rows": ([GRID.cycle(0, [0, 1, 2]), ROW_CYCLE, *GRID.generators()[2:]], 60 * 24),
    "cyclic": ([cycle(*range(1, 7))], 6),
    "dihedral": ([cycle(*range(1, 6)), {1: 5, 5: 1, 2: 4, 4: 2}], 10),
    "wreath": ([cycle(1, 2), cycle(1, 2, 3), {1: 4, 4: 1, 2: 5, 5: 2, 3: 6, 6: 3}], 72),
    "signed": ([cycle(1, 2), cycle(1, 2, 3, 4), {1: -1}], 384),
    "swaps with both signs": ([cycle(1, 2), cycle(2, 3), cycle(1, -3)], 24),
    "transposed square": ([*SQUARE.generators(), TRANSPOSE], 2 * 24 * 24),
    "rows and columns of equal parity": (
        [GRID.cycle(0, [0, 1, 2]), ROW_CYCLE, GRID.cycle(1, [1, 2, 3]), compose(ROW_SWAP, COLUMN_SWAP)],
        120 * 24 // 2,
    ),
    "odd elements flip": ([{**cycle(1, 2), 6: -6}, cycle(1, 2, 3, 4, 5)], 120),
    "odd elements swap": ([{**cycle(1, 2), **cycle(6, 7)}, cycle(1, 2, 3, 4, 5)], 120),
}


@pytest.mark.parametrize("name", NO_PRODUCTS)
@seeded(6)
def test_other_groups_are_not_taken_for_products(rng, name):
    generators, order = NO_PRODUCTS[name]
    group = disguised(rng, generators, 20, rng.choice((0, 20)))
    assert group.order() == order
    assert group.kind == "general"


@seeded(10)
def test_a_diagonal_subgroup_is_one_symmetric_group(rng):
    diagonal = Atoms([5], [("all", [0]), ("all", [0])])
    group = disguised(rng, diagonal.generators(), diagonal.count, 10)
    assert (group.kind, group.order()) == ("product", 120)
