"""The public Python API."""

import copy
import doctest
import subprocess
import sys
from pathlib import Path

import pytest
from networkx.algorithms.isomorphism import GraphMatcher, categorical_node_match
from pysat.formula import CNF, CNFPlus
from pysat.solvers import Solver
from support import brute, command
from support.families import pigeonhole, shuffled

import symbreak
from symbreak import (
    InputError,
    InputWarning,
    break_symmetries,
    breaking_clauses,
    detect_symmetries,
    symmetry_graph,
)
from symbreak.api import counting, functions
from symbreak.problem import constraints


def test_the_import_is_light_and_every_public_name_resolves():
    script = "import symbreak, sys; print(*(name for name in sys.modules if name.startswith('symbreak.')"
    script += " and sys.modules[name] is not symbreak))"
    assert subprocess.check_output([sys.executable, "-c", script]).strip() == b""
    assert [getattr(symbreak, name).__name__ for name in symbreak.__all__] == symbreak.__all__
    assert not hasattr(symbreak, "preprocess")


def test_the_examples_in_docstrings_run():
    results = [doctest.testmod(module) for module in (symbreak, functions, constraints, counting)]
    assert all(result.attempted and not result.failed for result in results)


def test_lists_come_back_as_new_lists():
    clauses = pigeonhole(3, 3)
    output = break_symmetries(clauses, mode="lex")
    assert output[: len(clauses)] == clauses != output
    output[0].append(99)
    assert clauses == pigeonhole(3, 3)


def test_any_iterables_will_do():
    clauses = pigeonhole(3, 3)
    assert break_symmetries((iter(c) for c in clauses), frozen=iter([1])) == break_symmetries(clauses, frozen=[1])


@pytest.mark.parametrize("kind", [CNF, CNFPlus])
def test_a_pysat_formula_comes_back_as_a_new_one(kind):
    formula = kind()
    formula.extend(pigeonhole(3, 3))
    formula.nv, formula.comments = 20, ["c pigeons"]
    before = copy.deepcopy(vars(formula))
    output = break_symmetries(formula, mode="lex")
    assert vars(formula) == before
    assert (type(output), output.comments) == (kind, ["c pigeons"])
    assert output.clauses == break_symmetries(formula.clauses, mode="lex", variables=20)
    assert output.nv == max(20, *brute.variables_of(output.clauses))


@pytest.mark.parametrize("mode", ["auto", "lex", "fix"])
def test_the_breaking_clauses_are_what_breaking_adds(mode):
    clauses = shuffled(pigeonhole(3, 4))
    result = breaking_clauses(clauses, mode=mode, variables=20)
    assert clauses + result.clauses == break_symmetries(clauses, mode=mode, variables=20)
    assert result.variables == max(20, *brute.variables_of(result.clauses))
    assert result.fixed or mode == "lex"
    assert all([literal] in result.clauses for literal in result.fixed)
    assert (result.structures[0].kind, result.proof) == ("rows and columns", None)
    with Solver(bootstrap_with=clauses) as solver:
        assert solver.solve(assumptions=result.fixed)


def test_a_refutation_keeps_its_fixed_literals():
    result = breaking_clauses(pigeonhole(5, 4))
    assert (result.clauses, result.variables) == ([[]], 20)
    assert result.fixed


def test_the_proof_is_that_of_the_command(tmp_path):
    clauses = shuffled(pigeonhole(5, 4))
    assert command.symbreak("-", "--proof", tmp_path / "proof", stdin=command.dimacs(clauses)).returncode == 0
    assert breaking_clauses(clauses, proof=True).proof == (tmp_path / "proof").read_text().splitlines() != []


def test_formulas_without_variables():
    assert break_symmetries([]) == []
    assert break_symmetries([[]]) == [[]]
    assert detect_symmetries([], order=True) == ([], 1, True, [])


def test_the_order_is_computed_on_request():
    assert detect_symmetries(pigeonhole(3, 2)).order is None


def test_generators_may_name_negative_literals_and_fixed_points():
    plain, wordy = {1: 2, 2: 1}, {-1: -2, 1: 2, -2: -1, 3: 3}
    assert break_symmetries([[1, 2, 3]], generators=[wordy, {}]) == break_symmetries([[1, 2, 3]], generators=[plain])


def test_a_generator_that_moves_a_frozen_variable_is_left_out_with_a_warning():
    with pytest.warns(InputWarning, match="1 of the 1 generators"):
        assert break_symmetries([[1, 2]], generators=[{1: 2, 2: 1}], frozen=[1], mode="lex") == [[1, 2]]


@pytest.mark.parametrize("formula", ["in.cnf", Path("in.cnf"), None], ids=type)
def test_other_things_are_no_formulas(formula):
    with pytest.raises(TypeError, match="iterable of clauses"):
        detect_symmetries(formula)


@pytest.mark.parametrize("formula", [[[1, 0]], [[2**40]], [[1.5]], [1, 2]])
def test_bad_clauses(formula):
    with pytest.raises(InputError, match="clause"):
        break_symmetries(formula)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"mode": "best"}, InputError, "mode must be one of 'auto', 'lex', 'fix'"),
        ({"symmetries": None}, InputError, "symmetries must be one of"),
        ({"engine": "saucy"}, InputError, "engine must be one of"),
        ({"frozen": 3}, TypeError, "iterable of variables"),
        ({"frozen": [-1]}, InputError, "frozen variable must be from 1"),
        ({"frozen": [(1, 2)]}, TypeError, "must be an integer"),
        ({"variables": -1}, InputError, "variables must be from 0"),
        ({"chain_length": 0}, InputError, "chain_length must be from 1"),
        ({"time_limit": "1"}, TypeError, "number of seconds"),
        ({"time_limit": float("nan")}, InputError, "zero or more"),
        ({"generators": [[1, 2]]}, TypeError, "must be a dict"),
        ({"generators": [{1: 2}]}, InputError, "not a permutation"),
        ({"generators": [{1: 3, 3: 1}]}, InputError, "variables are 1 to 2"),
        ({"generators": [{1: 2, -1: 2}]}, InputError, "but not 1 to -2"),
    ],
)
@pytest.mark.parametrize("function", [break_symmetries, breaking_clauses])
def test_bad_options(function, options, error, message):
    with pytest.raises(error, match=message):
        function([[1, 2]], **options)


@pytest.mark.parametrize("options", [{}, {"symmetries": "variable"}, {"symmetries": "value"}, {"frozen": [1]}])
@pytest.mark.parametrize("clauses", [[[1, 2], [-1, -2], [3]], [[-1, 2], [-2, 3], [-3, 1]], [[1, 2, 3], [-1, -2, -3]]])
def test_the_graph_has_the_group_of_the_formula(clauses, options):
    graph = symmetry_graph(clauses, **options)
    matcher = GraphMatcher(graph, graph, node_match=categorical_node_match("color", None))
    elements = brute.group(clauses, options.get("symmetries", "mixed"), options.get("frozen", ()))
    assert len(list(matcher.isomorphisms_iter())) == len(elements)
    assert graph.has_edge(("variable", 1), ("literal", -1))
