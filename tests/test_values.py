"""The public values travel: between entry points, through files, to other processes and onto the screen."""

import copy
import math
import pickle

import pytest
from hypothesis import given
from pysat.examples.genhard import PHP
from pysat.formula import CNF, WCNF, Atom, CNFPlus
from support import brute
from support.problems import KINDS, symmetric_problem
from support.strategies import RANDOMS

import symbreak
import zapsolver
from symbreak import Constraints, InputError, InputWarning, read_formula, write_formula
from zapsolver import AugmentedClause, Group, Solver, parse_zap


def hard(clauses):
    formula = WCNF()
    formula.extend(clauses)
    return formula


ANSWERS = {
    "break_symmetries": lambda f: symbreak.solve(symbreak.break_symmetries(f)).status != "UNSATISFIABLE",
    "breaking_clauses": lambda f: [] not in symbreak.breaking_clauses(f).clauses,
    "detect_symmetries": lambda f: symbreak.detect_symmetries(f).complete,
    "symmetry_graph": lambda f: len(symbreak.symmetry_graph(f)) > 0,
    "Solver": lambda f: Solver(f).solve(),
    "find_stable_set": lambda f: zapsolver.find_stable_set(f).satisfiable,
}


@pytest.mark.parametrize("entry", ANSWERS)
@pytest.mark.parametrize(
    "formula",
    [
        Atom("x") | Atom("y"),
        CNF(from_clauses=[[1, 2]]),
        CNFPlus(from_string="p cnf+ 2 1\n1 2 0\n"),
        hard([[1, 2]]),
        Constraints(clauses=[[1, 2]]),
        ((1, 2),),
    ],
    ids=lambda formula: type(formula).__name__,
)
def test_all_entry_points_take_the_same_kinds(entry, formula):
    assert ANSWERS[entry](formula) is True


@pytest.mark.parametrize("entry", ANSWERS)
@pytest.mark.parametrize("formula", [{(1, 2): 5}, [[1], {2: False}], [[1], [2.5]]], ids=str)
def test_no_entry_point_takes_a_mapping_for_a_list_or_cuts_a_fraction(entry, formula):
    with pytest.raises((TypeError, InputError), match=r"dict|float"):
        ANSWERS[entry](formula)


@pytest.mark.parametrize(
    "call",
    [
        lambda given: symbreak.solve([[1, 2]], start=given),
        lambda given: symbreak.count_models([[1, 2]], project=given),
        lambda given: symbreak.break_symmetries([[1, 2]], frozen=given),
        lambda given: Solver().solve(given),
        lambda given: Solver().add_atmost(given, 1),
        AugmentedClause,
        Group.symmetric,
    ],
)
def test_a_mapping_is_no_list_of_literals(call):
    with pytest.raises(TypeError, match="not dict"):
        call({1: False, 2: True})


def test_a_boolean_formula_keeps_its_meaning():
    x, y, z = map(Atom, "xyz")
    assert symbreak.solve((x | y) & ~x & (~y | z) & ~z).status == "UNSATISFIABLE"
    formula = (x & y) | z
    formula.clausify()
    assert symbreak.count_models(formula, project=[x.name, y.name, z.name]).models == 5
    assert type(symbreak.break_symmetries(PHP(3))) is CNF


def test_a_satlib_file_is_read(tmp_path):
    path = tmp_path / "uf.cnf"
    path.write_text("c SATLIB\np cnf 4  2 \n 1 -2 0\n2 3 0\n%\n0\n\n")
    assert read_formula(path) == Constraints(
        clauses=[[1, -2], [2, 3]], linear=[], parities=[], minimise=[], soft=[], variables=4
    )
    path.write_text("p cnf 2 5\n1 2 0\n")
    with pytest.warns(InputWarning):
        assert read_formula(path).clauses == [[1, 2]]
    with pytest.raises(InputError, match="missing"):
        read_formula(tmp_path / "missing.cnf")


def costs_of(formula):
    relations = {">=": int.__ge__, "<=": int.__le__, "=": int.__eq__}
    return {
        model: sum(w for w, x in formula.minimise if x in model)
        + sum(w for w, clause in formula.soft if not brute.satisfies(model, [clause]))
        for model in brute.models(formula.clauses, formula.variables)
        if all(relations[r](sum(w for w, x in terms if x in model), bound) for terms, r, bound in formula.linear)
        and all(sum(x in model for x in row) % 2 for row in formula.parities)
    }


@given(rng=RANDOMS)
def test_a_written_file_has_the_same_models_and_costs(tmp_path_factory, rng):
    stated = symmetric_problem(rng, rng.sample(KINDS, rng.randint(1, 3)), 6)._replace(maximise=False)
    formula = Constraints(
        clauses=[row.literals for row in stated.of_kind("clause")],
        linear=[row[1:] for row in stated.of_kind("count", "sum")],
        parities=[row.literals for row in stated.of_kind("parity")],
        minimise=[(row.value, -row.literals[0]) for row in stated.of_kind("cost")],
        soft=[(row.value, row.literals) for row in stated.of_kind("soft")],
        variables=stated.variables,
    )
    path = tmp_path_factory.mktemp("written") / rng.choice(["f", "f.gz", "f.txt", "f.cnf", "f.wcnf.xz", "f.opb"])
    try:
        write_formula(formula, path)
    except InputError as error:
        assert "state" in str(error)  # noqa: PT017
        assert not path.exists()
    else:
        assert costs_of(read_formula(path)) == stated.costs()


def test_an_objective_to_maximise_is_negated(tmp_path):
    path = tmp_path / "most.opb"
    path.write_text("max: +2 x1 -3 x2 ;\n+1 x1 +1 x2 >= 1 ;\n")
    assert costs_of(read_formula(path)) == {(1, -2): -2, (-1, 2): 3, (1, 2): 1}


@pytest.mark.parametrize("protocol", [0, pickle.DEFAULT_PROTOCOL])
def test_values_pickle(protocol):
    def again(value):
        return pickle.loads(pickle.dumps(value, protocol))

    for group in Group.symmetric([1, -2, 3]), Group.even_flips([1, 2, 3]), Group([{1: 2, 2: 3, 3: 1}]), Group():
        assert (again(group), again(group).kind) == (group, group.kind)
        assert again(AugmentedClause([1, 2], group)).instances() == AugmentedClause([1, 2], group).instances()
    text = "SORT p 4 ; SORT h 3 ; PREDICATE in(p h) ; FORALL(x) EXISTS(y) in[x y] ; FORALL(y) EXISTS(x) in[x y] <= 1 ;"
    theory = again(parse_zap(text))
    assert (list(theory.names()), theory.violated_line([])) == (list(parse_zap(text).names()), 1)
    with Solver() as solver:
        for clause in theory.clauses:
            solver.add_clause(clause.literals, clause.group)
        assert solver.solve() is False
    clauses = [[1, 2, 3]]
    results = symbreak.detect_symmetries(clauses), symbreak.breaking_clauses(clauses), symbreak.count_models(clauses)
    for value in [*results, symbreak.solve(clauses), zapsolver.Settings(), zapsolver.find_stable_set([[1], [-1]])]:
        assert again(value) == value


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, pickle.dumps])
def test_a_solver_is_never_copied_in_silence(duplicate):
    with pytest.raises(TypeError, match="neither copied nor pickled"):
        duplicate(Solver([[1]]))


def test_numbers_of_any_length_print():
    group = symbreak.detect_symmetries([[v] for v in range(1, 1701)], order=True)
    assert group.order == math.factorial(1700) == pickle.loads(pickle.dumps(group)).order
    assert len(f"{group.order}") == 4756
    assert str(group.order) in str(group)
    assert len(str(symbreak.count_models(Constraints(variables=20_000)).models)) == 6021
    assert len(str(Group.symmetric(range(1, 1701)).order())) == 4756


def test_too_many_instances_are_refused_without_listing_them():
    with pytest.raises(InputError, match="more than 1,000,000 instances"):
        AugmentedClause(range(1, 51), Group.symmetric(range(1, 101))).instances()
    clause = AugmentedClause(range(1, 5), Group.symmetric(range(1, 16)))
    assert len(clause.instances(1365)) == math.comb(15, 4)
    with pytest.raises(InputError, match="more than 1,364"):
        clause.instances(1364)
