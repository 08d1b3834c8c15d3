"""Breaking keeps a best model under sums, parities and costs, and uses what they say."""

from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.problems import KINDS, Row, Stated, check_breaking, symmetric_problem
from support.runs import preprocess
from support.strategies import RANDOMS

from symbreak.base.clock import Clock
from symbreak.prepare.whole_group import find_symmetries
from symbreak.problem import budgets
from symbreak.problem.options import Options

MODES = ["auto", "fix", "lex"]


def some_frozen(rng, stated):
    return rng.sample(range(1, stated.variables + 1), rng.choice([0, 0, 1, 2]))


@pytest.mark.parametrize("kind", KINDS[1:])
@given(rng=RANDOMS)
def test_each_kind_alone_keeps_the_guarantees(kind, rng):
    stated = symmetric_problem(rng, [kind], most=7)
    for mode in MODES:
        check_breaking(stated, some_frozen(rng, stated), mode=mode)


@pytest.mark.parametrize("count", [2, 3, 5])
@given(rng=RANDOMS, symmetries=st.sampled_from(["mixed", "mixed", "variable", "value"]))
def test_mixed_kinds_keep_the_guarantees(count, rng, symmetries):
    stated = symmetric_problem(rng, rng.sample(KINDS, count))
    for mode in MODES:
        check_breaking(stated, some_frozen(rng, stated), mode=mode, symmetries=symmetries)


@given(rng=RANDOMS, mode=st.sampled_from(MODES))
def test_given_generators_keep_the_guarantees(rng, mode):
    stated = symmetric_problem(rng, rng.sample(KINDS, 3))
    generators = find_symmetries(stated.problem(), Options(), Clock()).generators
    check_breaking(stated, some_frozen(rng, stated), mode=mode, generators=generators)


def line(kind, literals, relation=">=", value=1):
    return Row(kind, tuple((1, literal) for literal in literals), relation, value)


def matrix(height, width):
    rows = [range(1 + i * width, 1 + (i + 1) * width) for i in range(height)]
    return rows, list(zip(*rows, strict=True))


@pytest.fixture(params=["as pairs", "as they are"])
def at_most_one(request, monkeypatch):
    if request.param == "as they are":
        monkeypatch.setattr(budgets, "PAIRS", budgets.BudgetRule(0, 0))


@given(rng=RANDOMS, mode=st.sampled_from(MODES))
def test_matrices_under_any_lines_keep_the_guarantees(rng, mode):
    rows, columns = matrix(*rng.choice([(3, 3), (2, 4), (4, 2)]))
    stated = Stated(len(rows) * len(columns), [])
    for lines in rng.choices([rows, columns], k=3):
        kind, sign = rng.choice(["clause", "count", "count", "parity", "soft"]), rng.choice([1, 1, -1])
        bound = rng.choice([">=", "<=", "="]), rng.choice([1, 1, 2])
        stated.rows.extend(line(kind, [sign * v for v in each], *bound) for each in lines)
    for each in rng.sample(rows, rng.randint(0, 2)):
        cost = rng.choice([-1, 1, 2])
        stated.rows.extend(line("cost", [v], value=cost) for v in each)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(budgets, "PAIRS", rng.choice([budgets.PAIRS, budgets.BudgetRule(0, 0)]))
        check_breaking(stated, some_frozen(rng, stated), mode=mode)


@pytest.mark.usefixtures("at_most_one")
@pytest.mark.parametrize("shape", [(12, 11), (7, 7), (5, 9)])
def test_at_most_one_gets_the_fixing_of_pairs(shape):
    rows, columns = matrix(*shape)
    pigeons = [line("clause", row) for row in rows]
    counts = [line("count", column, "<=", 1) for column in columns]
    pairs = [line("clause", [-a, -b]) for column in columns for a, b in combinations(column, 2)]
    one, other = (
        preprocess(Stated(shape[0] * shape[1], pigeons + holes).problem(), Options(without=["counting"]))
        for holes in (counts, pairs)
    )
    assert one.counts["clique fixing"] > 0
    assert (one.refuted, one.counts) == (other.refuted, other.counts)


def test_parities_are_refuted_by_their_flips():
    edges = {edge: v for v, edge in enumerate(combinations(range(14), 2), start=1)}
    stars = [[v for edge, v in edges.items() if vertex in edge] for vertex in range(14)]
    stars[0][0] *= -1
    assert preprocess(Stated(91, [line("parity", star) for star in stars]).problem(), Options()).refuted


@pytest.mark.parametrize("mode", MODES)
def test_a_variable_with_a_cost_is_still_permuted(mode):
    stated = Stated(6, [line("count", range(1, 7), ">=", 3), *(line("cost", [-v], value=5) for v in range(1, 7))])
    kept = check_breaking(stated, [], mode=mode)
    assert sum(stated.costs()[model] == 15 for model in kept) == 1
