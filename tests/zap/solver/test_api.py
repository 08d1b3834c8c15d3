"""The solver's Python API: stopping, the life of a solver, errors and the documented examples."""

import doctest
import re

import pytest
from pysat.formula import CNF
from pysat.solvers import Minisat22
from support.brute import satisfies
from support.families import pigeonhole, random_3sat
from support.seeds import seeded
from support.zap_groups import ALL_SETTINGS, Atoms, instances, random_literals

import zapsolver
from zapsolver import AugmentedClause, Group, InputError, Settings, Solver
from zapsolver.groups import group
from zapsolver.limits import MAX_DEGREE, MAX_VARIABLES
from zapsolver.solver import api, clause

SWAP = Group([{1: 2, 2: 1}])


def test_the_documented_examples():
    results = [doctest.testmod(module) for module in (zapsolver, api, clause, group)]
    assert all(result.attempted and not result.failed for result in results)


def test_empty_formulas_empty_clauses_and_tautologies():
    solver = Solver()
    assert (solver.get_model(), solver.get_core()) == (None, None)
    assert (solver.solve(), solver.get_model()) == (True, [])
    solver.add_clause([2, -2, 2], SWAP)
    assert (solver.solve([-1, -2]), solver.get_model()) == (True, [-1, -2])
    assert (solver.solve([3, 1, -3]), sorted(solver.get_core()), solver.get_model()) == (False, [-3, 3], None)
    solver.add_clause([], SWAP)
    assert (solver.solve([1]), solver.get_core()) == (False, [])


def test_a_pysat_formula():
    assert Solver(CNF(from_clauses=pigeonhole(4, 3))).solve() is False


@pytest.mark.parametrize("fast_paths", [False, True])
def test_a_two_by_two_matrix_is_no_cardinality_constraint(fast_paths):
    atoms = Atoms([2, 2], [("all", [0, 1])])
    assert atoms.layout().group().kind == "product"
    solver = Solver(settings=Settings(grounding=False, fast_paths=fast_paths))
    solver.add_clause([1, 4], atoms.layout().group())
    assert (solver.solve([-4, -3]), solver.get_model()) == (True, [1, 2, -3, -4])


def test_stopping_before_the_search():
    solver = Solver(pigeonhole(4, 4))
    assert (solver.solve(time_limit=0), solver.get_model(), solver.get_core()) == (None, None, None)
    assert solver.solve(progress=lambda _: True) is None
    solver.interrupt()
    assert solver.solve() is None
    assert solver.solve(time_limit=1000) is True


@pytest.mark.parametrize("stop", ["progress", "interrupt"])
def test_stopping_a_running_search(stop):
    solver = Solver()
    solver.append_formula(pigeonhole(9, 8), Group())
    if stop == "progress":
        assert solver.solve(progress=lambda statistics: statistics["conflicts"] > 0) is None
    else:
        assert solver.solve(on_learning=lambda _: solver.interrupt()) is None
    assert solver.accum_stats()["conflicts"] > 0
    assert solver.solve([1, 10, 19, 28]) is False


@seeded(2)
def test_a_search_that_is_stopped_again_and_again_ends_with_the_right_answer(rng):
    atoms = Atoms([4, 3], [("all", [0, 1])] * 3 + [("all", [0])] * 4 + [("all", [])] * 10)
    layout, solver = atoms.layout(), Solver(settings=rng.choice(ALL_SETTINGS))
    clauses = random_3sat(atoms.count, 2 * atoms.count, rng.random())
    solver.append_formula(clauses)
    with Minisat22(bootstrap_with=clauses) as oracle:
        while oracle.solve():
            fixed, literals = atoms.random_members(rng, rng.randint(0, 3)), random_literals(rng, atoms.count, 5)
            solver.add_clause(literals, layout.group(fixed))
            clauses += (added := instances(literals, atoms.generators(fixed)))
            oracle.append_formula(added)
            if rng.random() < 0.1 or not oracle.solve():
                while (answer := solver.solve(progress=lambda _: rng.random() < 0.5)) is None:
                    pass
                assert answer is oracle.solve()
                assert not answer or satisfies(solver.get_model(), clauses)


def test_a_searching_or_deleted_solver_refuses_calls():
    with Solver(pigeonhole(4, 3)) as solver:
        for call in (lambda _: solver.add_clause([1]), lambda _: solver.add_clause([1, -1]), lambda _: solver.solve()):
            with pytest.raises(RuntimeError, match="is searching"):
                solver.solve(progress=call)
        assert solver.solve() is False
    for call in (solver.solve, solver.accum_stats, lambda: solver.add_atmost([1, 2], 2)):
        with pytest.raises(RuntimeError, match="has been deleted"):
            call()


def test_a_refused_call_changes_nothing():
    solver = Solver([[1]])
    for call in (lambda: solver.add_clause([5], "group"), lambda: solver.add_atmost([6, 7], 0.5)):
        with pytest.raises(TypeError):
            call()
    assert (solver.solve(), solver.get_model()) == (True, [1])


def test_later_clauses_do_not_change_a_model():
    solver = Solver([[1]])
    assert solver.solve()
    solver.add_clause([2])
    assert solver.get_model() == [1]


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: Solver([[1, 0]]), InputError, "a clause has the literal 0"),
        (lambda: Solver([[MAX_VARIABLES + 1]]), InputError, "variables are 1 to 10,000,000"),
        (lambda: Solver([[1.0]]), TypeError, "must be an integer, not float"),
        (lambda: Solver([[True]]), TypeError, "must be an integer, not bool"),
        (lambda: Solver([1, 2]), TypeError, "a clause must be an iterable of literals, not int"),
        (lambda: Solver(["12"]), TypeError, "not str"),
        (lambda: Solver(settings={}), TypeError, "settings must be a Settings, not dict"),
        (lambda: Solver(settings=Settings(relevance=-1)), InputError, "relevance must be from 0"),
        (lambda: Solver().add_clause([1], [{1: -1}]), TypeError, "a Group is needed, not list"),
        (lambda: Solver().add_clause([1, -1], [{1: -1}]), TypeError, "a Group is needed, not list"),
        (lambda: Solver().add_atmost([1, -1], 1), InputError, "variable 1 stands twice in a constraint"),
        (lambda: Solver().add_atleast([1], "1"), TypeError, "k must be an integer, not str"),
        (lambda: Solver().add_xor_clause(range(1, MAX_DEGREE + 2)), InputError, "the limit is 10,000"),
        (lambda: Solver().solve([0]), InputError, "the assumptions has the literal 0"),
        (lambda: Solver().solve(time_limit=-1), InputError, "time_limit must be zero or more"),
        (lambda: Solver().solve(time_limit=float("nan")), InputError, "time_limit must be zero or more"),
        (lambda: Solver().solve(progress=True), TypeError, "progress must be a function or None, not bool"),
        (lambda: Solver().solve(on_learning=[]), TypeError, "on_learning must be a function or None, not list"),
        (lambda: Group([{1: 2}]), InputError, "generators[0] is not a permutation"),
        (lambda: Group([{1: 2, 2: 1, -1: -1}]), InputError, "generators[0] takes -1 to -1, but not 1 to 1"),
        (lambda: Group([[1, 2]]), TypeError, "generators[0] must be a dict"),
        (lambda: Group.symmetric([1, -1]), InputError, "variable 1 stands twice"),
        (lambda: Group.even_flips([2, 2]), InputError, "variable 2 stands twice"),
        (lambda: SWAP.minimal_blocks([1, 3]), InputError, "literals of one orbit"),
        (lambda: SWAP.minimal_blocks([]), InputError, "literals of one orbit"),
        (lambda: SWAP.restriction([1]), InputError, "to 2, which is not among them"),
        (lambda: SWAP.lift({}, [2]), InputError, "to 1, which is not among them"),
        (lambda: SWAP.intersection(None), TypeError, "a Group is needed, not NoneType"),
        (lambda: AugmentedClause([1, -1]), InputError, "a clause has both 1 and -1"),
        (lambda: AugmentedClause([1], SWAP).instances(1), InputError, "more than 1 instances"),
        (lambda: AugmentedClause([1]).transport([], [], -1), InputError, "bound must be from 0"),
        (lambda: AugmentedClause([1]).transport([], containing=0), InputError, "containing has the literal 0"),
        (lambda: AugmentedClause([1]).unit_consequences([2, -2]), InputError, "the assignment has both 2 and -2"),
        (lambda: AugmentedClause([1]).resolve([-1]), TypeError, "an AugmentedClause is needed, not list"),
        (lambda: AugmentedClause([1]).resolve(AugmentedClause([1])), InputError, "but do in 0"),
        (lambda: AugmentedClause([1, 2]).resolve(AugmentedClause([-1, -2])), InputError, "but do in 2"),
        (lambda: AugmentedClause([1, 2]).resolve(AugmentedClause([-1]), []), InputError, "does not falsify 2"),
    ],
)
def test_bad_arguments(call, error, message):
    with pytest.raises(error, match=re.escape(message)):
        call()
