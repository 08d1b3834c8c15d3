"""Tables of an operation are counted up to isomorphism as in the OEIS, also with an identity that stays in place."""

from itertools import combinations, product

import pytest
from pysat.formula import IDPool

import symbreak


def table(size, laws):
    """The clauses of an operation with these laws, and the names of its variables. `op(a, b, c)` says that ab = c."""
    pool, elements = IDPool(), range(size)

    def op(*indices):
        return pool.id(("op", *indices))

    def each(count):
        return product(elements, repeat=count)

    lines = [[op(a, b, c) for c in elements] for a, b in each(2)]
    lines += [[op(a, b, c) for b in elements] for a, c in each(2) if "rows" in laws]
    lines += [[op(a, b, c) for a in elements] for b, c in each(2) if "columns" in laws]
    clauses = lines + [[-x, -y] for line in lines for x, y in combinations(line, 2)]
    if "associative" in laws:
        clauses += [[-op(a, b, x), -op(b, c, y), -op(x, c, v), op(a, y, v)] for a, b, c, x, y, v in each(6)]
    if "distributive" in laws:
        clauses += [
            [-op(b, c, x), -op(a, b, y), -op(a, c, z), -op(a, x, v), op(y, z, v)] for a, b, c, x, y, z, v in each(7)
        ]
    clauses += [[-op(a, b, c), op(b, a, c)] for a, b, c in each(3) if "commutative" in laws]
    clauses += [[op(a, a, a)] for a in elements if "idempotent" in laws]
    clauses += [unit for a in elements if "identity" in laws for unit in ([op(0, a, a)], [op(a, 0, a)])]
    return clauses, pool


def classes(size, laws):
    clauses, pool = table(size, laws)
    fixed = {"element": [0] if "identity" in laws else []}
    generators = symbreak.index_symmetries(pool, {"op": ["element"] * 3}, fixed=fixed)
    return symbreak.count_models(clauses, generators=generators, time_limit=100).classes


#: By their numbers in the OEIS: the laws, and the counts from order 1 on.
KINDS = {
    "A057991 quasigroups": ({"rows", "columns"}, [1, 1, 5, 35, 1411]),
    "A057771 loops": ({"rows", "columns", "identity"}, [1, 1, 1, 2, 6, 109, 23746]),
    "A058129 monoids": ({"associative", "identity"}, [1, 2, 7, 35, 228, 2237]),
    "A001426 commutative semigroups": ({"associative", "commutative"}, [1, 3, 12, 58, 325, 2143]),
    "A058112 bands": ({"associative", "idempotent"}, [1, 3, 10, 46, 251, 1682]),
    "A181770 racks": ({"rows", "distributive"}, [1, 2, 6, 19, 74, 353]),
}


@pytest.mark.parametrize("kind", KINDS)
def test_the_first_five_orders(kind):
    laws, counts = KINDS[kind]
    assert [classes(size, laws) for size in range(1, 6)] == counts[:5]
