"""Twins in long rows, which get their factors and their checks without a look at the whole row."""

from math import factorial

import pytest
from support.brute import image
from support.kernels import to_native
from support.seeds import seeded

from symbreak import Constraints, breaking_clauses, detect_symmetries, solve
from symbreak.api.conversion import to_problem
from symbreak.native.symmetry import Checker
from symbreak.problem.graph import build_graph
from symbreak.problem.options import Options

SIZE = 70
ALL = list(range(1, SIZE + 1))
ONES = [(1, v) for v in ALL]
HALVES = ALL[: SIZE // 2], ALL[SIZE // 2 :]


@pytest.mark.parametrize(
    ("formula", "order"),
    [
        (Constraints(clauses=[ALL]), factorial(SIZE)),
        (Constraints(clauses=HALVES), 2 * factorial(SIZE // 2) ** 2),
        (Constraints(linear=[(ONES, "=", SIZE // 2)]), 2 * factorial(SIZE)),
        (Constraints(linear=[(ONES, ">=", 7)], minimise=ONES), factorial(SIZE)),
        (Constraints(linear=[(ONES, ">=", 7)], minimise=[(1 + v % 2, v) for v in ALL]), factorial(SIZE // 2) ** 2),
        (Constraints(parities=[ALL]), factorial(SIZE) << SIZE - 1),
    ],
)
def test_the_order_counts_twins_once(formula, order):
    assert detect_symmetries(formula, order=True).order == order


def test_twins_leave_one_model():
    formula = Constraints(linear=[(ONES, ">=", 7)], minimise=ONES)
    fixed = breaking_clauses(formula).fixed
    assert (len(fixed), sum(literal > 0 for literal in fixed)) == (SIZE, 7)
    assert solve(formula).cost == 7


@seeded(300)
def test_the_check_of_long_rows_agrees_with_their_images(rng):
    rows = [rng.sample(range(1, 21), 18) for _ in range(rng.randint(1, 2))]
    kind, moved = rng.choice(["clauses", "parities", "linear"]), rng.sample(range(1, 21), rng.randint(1, 3))
    g = {v: w * rng.choice([1, 1, -1]) for v, w in zip(moved, rng.sample(moved, len(moved)), strict=True)}
    weighted = [[(1 + (v < 4), v) for v in row] for row in rows]

    def meaning(g):
        if kind == "parities":
            return {(frozenset(abs(image(g, v)) for v in row), sum(image(g, v) < 0 for v in row) % 2) for row in rows}
        return {frozenset((w if kind == "linear" else 1, image(g, v)) for w, v in row) for row in weighted}

    parts = {kind: [(row, ">=", 6) for row in weighted] if kind == "linear" else rows}
    # A tautology gives each variable a number.
    parts["clauses"] = [*parts.get("clauses", []), [*range(1, 21), -1]]
    formula = build_graph(to_problem(Constraints(**parts)), Options())
    assert Checker(formula).is_symmetry(to_native(g, formula)) == (meaning(g) == meaning({}))
