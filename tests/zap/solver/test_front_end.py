"""Problems that reach the solver through the front end keep all their models."""

from itertools import combinations, product

import pytest
from pysat.card import CardEnc, EncType
from pysat.formula import CNF, WCNF, CNFPlus
from pysat.solvers import Minisat22
from support.brute import assignments, satisfies
from support.encoded import DAMAGES, FAMILIES, encoded
from support.families import pigeonhole, shuffled, tseitin
from support.matrices import matrix_case
from support.problems import Row, Stated, symmetric_problem
from support.seeds import seeded
from support.zap_groups import ALL_SETTINGS, instances, random_literals
from support.zap_solving import augmented, solved

from symbreak import Constraints
from symbreak.native.problems import Cnf
from zapsolver import Group, InputError, Settings, Solver, parse_zap
from zapsolver.language.theory import ground_problem
from zapsolver.solver.scheduler import Scheduler
from zapsolver.solver.sums import Sum


def as_constraints(stated):
    problem = stated.problem()
    parts = {"clauses": problem.cnf.clauses(), "linear": problem.sums.rows(), "parities": problem.parities.clauses()}
    return Constraints(**parts, variables=stated.variables)


def some_settings(rng):
    return rng.choice([Settings(), Settings(grounding=False), rng.choice(ALL_SETTINGS)])


def assert_same_models(rng, solver, models, count):
    """Under assumptions, and while clauses with and without groups take the models away. At last, one by one."""
    for _ in range(5):
        assumed = random_literals(rng, count, rng.randint(0, 3))
        fitting = {model for model in models if set(assumed) <= set(model)}
        assert solver.solve(assumed) is bool(fitting)
        if not fitting:
            assert set(solver.get_core()) <= set(assumed)
            assert not any(set(solver.get_core()) <= set(model) for model in models)
        clause, swapped = random_literals(rng, count, 3), random_literals(rng, count, rng.choice((0, 2)))
        solver.add_clause(clause, group := Group.symmetric(swapped))
        models = {model for model in models if satisfies(model, instances(clause, group.generators))}
    solver.add_clause([count, -count])
    while solver.solve():
        models.remove(tuple(model := solver.get_model()))
        solver.add_clause([-literal for literal in model])
    assert not models


def assert_agrees_with_pysat(rng, clauses):
    count = max(abs(literal) for clause in clauses for literal in clause)
    with Minisat22(bootstrap_with=clauses) as oracle:
        answer, model, _ = solved(augmented(clauses), some_settings(rng))
        assert answer is oracle.solve()
        assert not answer or satisfies(model, clauses)
        solver, clauses = Solver(clauses, settings=some_settings(rng)), list(clauses)
        for _ in range(12):
            assumed = random_literals(rng, count, rng.randint(0, 3))
            if oracle.solve(assumed) and rng.random() < 0.3:
                assumed = oracle.get_model()
            assert solver.solve(assumed) is oracle.solve(assumed)
            if (model := solver.get_model()) is None:
                assert not oracle.solve(solver.get_core())
                continue
            assert satisfies(model, clauses + [[literal] for literal in assumed])
            clauses.append([-literal for literal in rng.sample(model, min(3, len(model)))])
            solver.add_clause(clauses[-1])
            oracle.add_clause(clauses[-1])


@pytest.mark.parametrize("kinds", ["count", "sum", "parity", "clause count parity", "clause sum"])
@seeded(25)
def test_constraints_keep_their_models(rng, kinds):
    stated = symmetric_problem(rng, kinds.split())
    solver = Solver(as_constraints(stated), settings=some_settings(rng))
    assert_same_models(rng, solver, set(stated.costs()), stated.variables)


@seeded(25)
def test_auxiliaries_of_heavy_sums_make_way_for_later_variables(rng):
    def heavy(count):
        terms = tuple((rng.randint(50, 99), literal) for literal in random_literals(rng, count, count))
        return Row("sum", terms, rng.choice([">=", "<=", "="]), sum(weight for weight, _ in terms[:3]))

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Sum, "is_heavy", lambda self: len(self.classes) > 2)
        parts = [Stated(6, [heavy(6)]), Stated(7, [heavy(7), Row("parity", ((1, 7), (1, 2), (1, -3)))])]
        solver = Solver()
        solver.add_clause([1, 2], Group.symmetric([2, 8]))
        for part in parts:
            solver.append_formula(as_constraints(part))
    rows = [row for part in parts for row in part.rows]
    models = {m for m in Stated(9, rows).costs() if satisfies(m, [[1, 2], [1, 8]])}

    def check_learned(clause):
        assert all(satisfies(model, clause.instances()) for model in models)

    solver.solve([-1, 9], on_learning=check_learned)
    assert_same_models(rng, solver, models, 9)


@seeded(40)
def test_a_sum_is_its_clauses(rng):
    terms = [(rng.choice([1, 1, 2, 3, 7]), literal) for literal in random_literals(rng, 7, 7)]
    bound = rng.randint(1, sum(weight for weight, _ in terms) + 1)
    constraint = Sum.of(terms, bound)
    clauses = [each for clause in constraint.clauses() for each in instances(clause, constraint.group().generators())]
    for model in assignments(range(1, 8)):
        assert satisfies(model, clauses) == (sum(weight for weight, literal in terms if literal in model) >= bound)


def test_a_sum_of_many_weights_is_encoded():
    terms = [(1000 + v * v, v) for v in range(1, 25)]
    bound = sum(weight for weight, _ in terms[::2])
    solver = Solver(Constraints(linear=[(terms, "<=", bound)]))
    assert solver.solve(range(1, 25, 2))
    assert solver.get_model() == [v if v % 2 else -v for v in range(1, 25)]
    assert solver.solve(range(2, 25, 2)) is False


@pytest.mark.parametrize("family", FAMILIES)
@seeded(10)
def test_later_clauses_and_assumptions_may_name_auxiliaries(rng, family):
    assert_agrees_with_pysat(rng, encoded(rng, family, [rng.choice(["none", rng.choice(DAMAGES)])]).clauses)


@pytest.mark.parametrize("family", FAMILIES)
@seeded(4)
def test_the_plain_search_may_answer(rng, family):
    clauses = encoded(rng, family, ["slip"]).clauses
    with pytest.MonkeyPatch.context() as patch, Minisat22(bootstrap_with=clauses) as oracle:
        patch.setattr(Scheduler, "_due_plain", lambda self: self._plain)
        formula = augmented(clauses)
        answer, model, statistics = solved(formula)
        assert answer is oracle.solve()
    assert not answer or satisfies(model, clauses)
    assert not formula.revealed or statistics["decisions"] == 0


@seeded(30)
def test_stray_clauses(rng):
    graph = list(combinations(range(5), 2))
    clauses = rng.choice([pigeonhole(6, 6), pigeonhole(6, 5), tseitin(graph, []), matrix_case(rng).clauses])
    count = max(abs(literal) for clause in clauses for literal in clause)
    strays = [random_literals(rng, count, rng.randint(1, 3)) for _ in range(rng.randint(1, 4))]
    assert_agrees_with_pysat(rng, shuffled([*clauses, *strays], rng.random()))


@seeded(40)
def test_parities_that_are_spelt_out_whole_or_in_part(rng):
    clauses = []
    for _ in range(rng.randint(2, 5)):
        literals = random_literals(rng, 8, rng.randint(2, 6))
        signs = [each for each in product((1, -1), repeat=len(literals)) if each.count(-1) % 2]
        whole = [[sign * literal for sign, literal in zip(each, literals, strict=True)] for each in signs]
        clauses += whole[rng.random() < 0.2 :]
    models = {model for model in assignments(range(1, 9)) if satisfies(model, clauses)}
    assert_same_models(rng, Solver(clauses, settings=some_settings(rng)), models, 8)


def test_spelt_out_parities_keep_their_flips_beside_strays():
    edges = [(v, (v + step) % 40) for v in range(40) for step in (1, 9)]
    solver = Solver(shuffled([*tseitin(edges, [0]), [1, 30, -55], [-7, 62], [44]]))
    assert solver.solve(progress=lambda statistics: statistics["conflicts"] > 2000) is False


def capacity_forms(pigeons, holes, capacity):
    rows = [[p * holes + h + 1 for h in range(holes)] for p in range(pigeons)]
    columns = list(map(list, zip(*rows, strict=True)))
    text = "".join(" ".join(f"x{v}" for v in row) + " >= 1 ;" for row in rows)
    text += "".join(" ".join(f"x{v}" for v in column) + f" < {capacity + 1} ;" for column in columns)
    totalizers = CNF(from_clauses=rows)
    for column in columns:
        totalizers.extend(CardEnc.atmost(column, capacity, top_id=totalizers.nv, encoding=EncType.totalizer))
    linear = [([(-2, v) for v in column], ">=", -2 * capacity - 1) for column in columns]
    stated = Stated(pigeons * holes, [Row("clause", tuple((1, v) for v in row)) for row in rows])
    stated.rows.extend(Row("sum", tuple(terms), *rest) for terms, *rest in linear)
    return [ground_problem(parse_zap(text)), stated.problem(), Cnf(shuffled(totalizers.clauses))]


@pytest.mark.parametrize("capacity", [1, 2, 3])
def test_each_form_of_capacities_is_two_augmented_clauses(capacity):
    for problem in capacity_forms(3 * capacity + 1, 3, capacity):
        answer, _, statistics = solved(augmented(problem))
        assert (answer, statistics["augmented_clauses"]) == (False, 2)


def test_pysat_formulas_and_what_is_refused():
    counted, hard = CNFPlus(), WCNF()
    counted.append([[1, 2, 3], 1], is_atmost=True)
    hard.append([2, 3])
    solver = Solver(counted)
    solver.append_formula(hard)
    assert (solver.solve([-2]), solver.get_model()) == (True, [-1, -2, 3])
    hard.append([1], weight=2)
    for formula in (hard, Constraints(minimise=[(1, 1)])):
        with pytest.raises(InputError, match="does not optimise"):
            Solver(formula)
    with pytest.raises(InputError, match="nothing but clauses"):
        solver.append_formula(counted, Group())
    with pytest.raises(InputError, match="the limit is 10,000,000"):
        Solver(Constraints(parities=[[20_000_000]]))
