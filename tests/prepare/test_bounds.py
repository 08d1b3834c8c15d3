"""Counting arguments refute nothing that has a model, and no bound passes the optimum."""

import math
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, product
from random import Random

import pytest
from support import encoded
from support.families import shuffled
from support.problems import KINDS, symmetric_problem
from support.runs import preprocess

import symbreak
from symbreak import Constraints
from symbreak.native.symmetry import Budget
from symbreak.prepare.bounds import stage
from symbreak.prepare.bounds.exact import argue
from symbreak.prepare.bounds.highs import suggest
from symbreak.problem.programme import Argument, Cut, Leaf, Programme, least_cost


def random_programme(rng):
    sizes = [rng.randint(1, 4) for _ in range(rng.randint(1, 4))]
    rows = []
    for _ in range(rng.randint(0, 4)):
        terms = [(i, rng.choice([-5, -2, -1, 1, 2, 2, 3, 7])) for i in range(len(sizes)) if rng.random() < 0.8]
        rows.append((terms, bound := rng.randint(-6, 6)))
        rows += [([(i, -each) for i, each in terms], -bound)] * (rng.random() < 0.3)
    return Programme(sizes, rows, [rng.randint(-9, 9) for _ in sizes])


def optimum(programme):
    points = product(*(range(size + 1) for size in programme.sizes))
    allowed = (x for x in points if all(sum(a * x[i] for i, a in terms) >= least for terms, least in programme.rows))
    return min((sum(a * b for a, b in zip(x, programme.costs, strict=True)) for x in allowed), default=math.inf)


def test_small_programmes_are_solved_exactly_and_any_budget_gives_a_bound():
    for seed in range(400):
        programme = random_programme(Random(seed))
        assert least_cost(programme, argue(programme, Budget(10**9, 60))) == optimum(programme), seed
        assert least_cost(programme, argue(programme, Budget(seed * 10, 60))) <= optimum(programme), seed


def test_what_highs_suggests_is_a_bound_and_mostly_the_optimum():
    pytest.importorskip("highspy")  # Loaded here, it is loaded in each child.
    programmes = [random_programme(Random(seed)) for seed in range(60)]
    pairs = [(least_cost(each, Argument([], suggest(each, 10**8, 60))), optimum(each)) for each in programmes]
    assert all(bound <= best for bound, best in pairs)
    assert sum(bound == best for bound, best in pairs) >= 50


def test_highs_works_in_a_program_that_has_used_it_on_several_threads():
    highspy = pytest.importorskip("highspy")

    def is_refuted():
        own = highspy.Highs()
        own.setOptionValue("threads", 3)
        own.addVar(0, 1)
        assert own.run() == highspy.HighsStatus.kOk
        return symbreak.breaking_clauses(chessboard(10, [(0, 0), (3, 5)])).clauses == [[]]

    with ThreadPoolExecutor(1) as pool:  # HiGHS's threads end with this one.
        assert pool.submit(is_refuted).result()


def test_a_failure_of_highs_is_a_warning(monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)
    with pytest.warns(RuntimeWarning, match="HiGHS ended without an answer: .*highspy.*; a counting argument is left"):
        assert symbreak.breaking_clauses(chessboard(10, [(0, 0), (3, 5)])).clauses != [[]]


def test_the_check_refuses_a_faulty_argument():
    programme = Programme([3], [([(0, 2)], 1)], [1])
    assert least_cost(programme, Argument([Cut({0: 1}, 2)], Leaf({3: 1}, 1))) == 1
    assert least_cost(programme, Argument([], Leaf({0: 1}, 0))) == -math.inf
    for argument in Argument([Cut({0: 1}, 3)], Leaf({}, 1)), Argument([], Leaf({0: -1}, 0)):
        with pytest.raises(RuntimeError):
            least_cost(programme, argument)


@pytest.mark.parametrize(("unknowns", "seeds"), [(stage.EXACT_UNKNOWNS, 400), (-1, 40)], ids=["exact", "highs"])
def test_no_bound_passes_the_optimum(monkeypatch, unknowns, seeds):
    monkeypatch.setattr(stage, "EXACT_UNKNOWNS", unknowns)
    tight = 0
    for seed in range(seeds):
        rng = Random(seed)
        stated = symmetric_problem(rng, [rng.choice(KINDS[:4]), rng.choice(KINDS[1:3]), rng.choice(KINDS[4:])])
        breaking, costs = preprocess(stated.problem(), kind="solve"), stated.costs()
        assert not (costs and breaking.refuted), seed
        bounds = [-bound if stated.maximise else bound for bound in breaking.bounds]
        assert not costs or all(bound <= min(costs.values()) for bound in bounds), seed
        tight += bool(costs) and min(costs.values()) in bounds
    assert tight >= seeds // 10


def count(literals, relation, bound):
    return [(1, literal) for literal in literals], relation, bound


def regular(degrees):
    edge = {pair: number for number, pair in enumerate(combinations(range(len(degrees)), 2), start=1)}
    return Constraints(linear=[count([x for p, x in edge.items() if v in p], "=", d) for v, d in enumerate(degrees)])


def roster(nurses, shifts, most):
    plans = [range(1 + n * shifts, 1 + (n + 1) * shifts) for n in range(nurses)]
    rows = [count(plan, "<=", most) for plan in plans]
    return Constraints(linear=rows + [count(column, ">=", 1) for column in zip(*plans, strict=True)])


def chessboard(size, missing):
    squares = set(product(range(size), repeat=2)) - set(missing)
    pairs = [(a, b) for a in sorted(squares) for b in ((a[0] + 1, a[1]), (a[0], a[1] + 1)) if b in squares]
    covers = [[number for number, pair in enumerate(pairs, start=1) if square in pair] for square in sorted(squares)]
    return shuffled(covers + [[-a, -b] for cover in covers for a, b in combinations(cover, 2)])


@pytest.mark.parametrize(
    ("infeasible", "feasible"),
    [
        (regular([3] * 15), regular([3] * 14)),
        (regular([3] * 5 + [4] * 6), regular([3] * 6 + [4] * 5)),
        (roster(11, 56, 5), roster(11, 55, 5)),
        (chessboard(14, [(0, 0), (13, 13)]), chessboard(14, [(0, 0), (0, 13)])),
        (chessboard(10, [(0, 0), (3, 5)]), chessboard(10, [(0, 0), (3, 4)])),
    ],
    ids=["degrees", "two degrees", "roster", "chessboard", "asymmetric chessboard"],
)
def test_counts_refute_and_leave_the_satisfiable_neighbour(infeasible, feasible):
    assert symbreak.breaking_clauses(infeasible).clauses == [[]]
    assert symbreak.solve(feasible, time_limit=60).status == "SATISFIABLE"


@pytest.mark.parametrize("encoding", ["ADDER", "mtotalizer", "kmtotalizer"])
@pytest.mark.parametrize(
    ("family", "infeasible", "feasible"),
    [(encoded.regular, (15, 3), (14, 3)), (encoded.roster, (10, 7, 4), (11, 7, 4))],
    ids=["degrees", "roster"],
)
def test_counts_are_seen_through_encodings(family, infeasible, feasible, encoding):
    none, some = (family(*sizes, encoding).shuffled(Random(encoding)).clauses for sizes in (infeasible, feasible))
    assert symbreak.breaking_clauses(none).clauses == [[]]
    assert symbreak.solve(symbreak.break_symmetries(some), as_written=True, time_limit=60).status == "SATISFIABLE"


@pytest.mark.parametrize("seed", range(5))
def test_a_hole_that_only_two_pigeons_can_take_is_counted(seed):
    rng, holes = Random(seed), 24
    # Each hole is open to two neighbouring pigeons, and three holes in four to some others too.
    takers = [{h, h + 1, *rng.sample(range(holes + 1), 5 if h % 4 else 0)} for h in range(holes)]
    sits = {pair: v for v, pair in enumerate(((p, h) for h in range(holes) for p in sorted(takers[h])), start=1)}
    placed = [[v for (p, _), v in sits.items() if p == pigeon] for pigeon in range(holes + 1)]
    apart = [[-sits[p, h], -sits[q, h]] for h in range(holes) for p, q in combinations(takers[h], 2)]
    assert symbreak.breaking_clauses(placed + apart, as_written=True).clauses == [[]]
    assert symbreak.breaking_clauses(placed[1:] + apart, as_written=True).clauses != [[]]
