"""The public API on constraints and costs."""

import copy
import pickle
from dataclasses import replace
from decimal import Decimal
from itertools import product

import pytest
from networkx.algorithms.isomorphism import GraphMatcher, categorical_node_match
from pysat.examples.genhard import PHP
from pysat.examples.rc2 import RC2
from pysat.formula import CNF, WCNF, CNFPlus, WCNFPlus
from pysat.solvers import Solver
from support import brute
from support.families import pigeonhole

import zapsolver
from symbreak import Constraints, InputError, break_symmetries, breaking_clauses, detect_symmetries, symmetry_graph

FUNCTIONS = [break_symmetries, breaking_clauses, detect_symmetries, symmetry_graph]
MODES = ["auto", "lex", "fix"]


def ones(*literals):
    return [(1, literal) for literal in literals]


#: Each with the order of its group.
EXAMPLES = {
    "cardinality": (Constraints(linear=[(ones(1, 2, 3, 4), ">=", 2)]), 24),
    "equation": (Constraints(linear=[(ones(1, 2, 3), "=", 1)], minimise=[(2, 1), (2, 2), (3, 3)]), 2),
    "weights": (Constraints(linear=[([(2**70, 1), (2**70, 2), (-(2**69), -3), (2**69, 4)], ">=", 2**70)]), 4),
    "parity": (Constraints(parities=[[1, 2, -3]]), 24),
    "gains": (Constraints(clauses=[[-1, -2, -3]], minimise=[(-1, 1), (-1, 2), (1, -3)]), 6),
    "repeats": (Constraints(clauses=[[-1, -2, -3]], soft=[(1, [1, 4]), (1, [1, 4]), (2, [2, 4]), (1, [3, 4])]), 2),
    "mixed": (
        Constraints(linear=[(ones(1, 2, 3), "<=", 1)], parities=[[1, 2, 3]], minimise=[(4, 1)], soft=[(1, [-2, -3])]),
        2,
    ),
}


def least_cost(formula, variables):
    """By enumeration of the first variables, or None if there is no model."""
    costs = []
    with Solver(bootstrap_with=formula.clauses) as solver:
        for model in product(*((v, -v) for v in range(1, variables + 1))):
            sums = [(sum(w for w, x in terms if x in model) - bound, way) for terms, way, bound in formula.linear]
            if (
                all({">=": excess >= 0, "<=": excess <= 0, "=": excess == 0}[way] for excess, way in sums)
                and all(sum(x in model for x in row) % 2 for row in formula.parities)
                and solver.solve(assumptions=model)
            ):
                missed = sum(w for w, clause in formula.soft if set(clause).isdisjoint(model))
                costs.append(missed + sum(w for w, x in formula.minimise if x in model))
    return min(costs, default=None)


def optimum(formula):
    with RC2(formula, solver="minicard") as solver:
        return None if solver.compute() is None else solver.cost


def seating(kind, guests, seats):
    """Each guest wants a seat, and a seat takes one guest."""
    formula, weighted = kind(), issubclass(kind, WCNF)
    for guest in range(guests):
        formula.append([guest * seats + seat + 1 for seat in range(seats)], **({"weight": 3} if weighted else {}))
    for seat in range(seats):
        column = [guest * seats + seat + 1 for guest in range(guests)]
        if kind is WCNF:
            formula.extend([-a, -b] for a in column for b in column if a < b)
        else:
            formula.append([column, 1], is_atmost=True)
    return formula


@pytest.mark.parametrize(("formula", "order"), EXAMPLES.values(), ids=EXAMPLES)
def test_the_group_and_the_graph(formula, order):
    graph = symmetry_graph(formula)
    matcher = GraphMatcher(graph, graph, node_match=categorical_node_match("color", None))
    assert detect_symmetries(formula, order=True).order == len(list(matcher.isomorphisms_iter())) == order


def test_the_kinds_of_nodes():
    formula = replace(EXAMPLES["weights"][0], clauses=[[1, 2, 3]], parities=[[1, 2, 3]], minimise=[(1, 1)])
    kinds = {"literal", "variable", "clause", "sum", "weight", "soft", "parity", "pattern"}
    assert {kind for kind, _ in symmetry_graph(formula)} == kinds
    assert "pattern" not in {kind for kind, _ in symmetry_graph(Constraints(parities=[range(1, 10)]))}


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("name", EXAMPLES)
def test_constraints_come_back_with_clauses_and_the_same_least_cost(name, mode):
    formula = EXAMPLES[name][0]
    before = copy.deepcopy(formula)
    output, added = break_symmetries(formula, mode=mode), breaking_clauses(formula, mode=mode)
    assert formula == before
    assert output.clauses == [*formula.clauses, *added.clauses]
    assert added.clauses or mode == "fix"
    assert output.variables == added.variables >= max(brute.variables_of(output.clauses), default=0)
    for part in ("linear", "parities", "minimise", "soft"):
        assert getattr(output, part) == list(getattr(formula, part))
    variables = max(v for kind, v in symmetry_graph(formula) if kind == "variable")
    assert least_cost(output, variables) == least_cost(formula, variables) is not None
    assert pickle.loads(pickle.dumps(output)) == output


@pytest.mark.parametrize(
    "part",
    [
        {"variables": 30},
        {"linear": [(ones(30), ">=", 0)]},
        {"parities": [[30]]},
        {"minimise": [(0, 30)]},
        {"soft": [(1, [30])]},
    ],
)
def test_new_variables_are_above_those_of_every_part(part):
    added = breaking_clauses(Constraints(clauses=pigeonhole(4, 4), **part), mode="lex")
    assert added.variables > 30
    assert set(brute.variables_of(added.clauses)).isdisjoint(range(17, 30))


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("kind", [CNFPlus, WCNF, WCNFPlus])
def test_pysat_formulas_come_back_as_new_ones(kind, mode):
    formula = seating(kind, 3 if kind is CNFPlus else 4, 3)
    formula.comments = ["c seats"]
    before = copy.deepcopy(vars(formula))
    output, added = break_symmetries(formula, mode=mode), breaking_clauses(formula, mode=mode)
    hard = "clauses" if kind is CNFPlus else "hard"
    assert type(output) is kind
    assert added.clauses
    assert vars(output) == before | {hard: before[hard] + added.clauses, "nv": added.variables}
    if kind is CNFPlus:
        with Solver(name="minicard", bootstrap_with=output) as solver:
            assert solver.solve()
        output.atmosts[0][0].clear()
    else:
        assert optimum(output) == 3
        output.soft[0].clear()
    assert vars(formula) == before


def test_weighted_atmosts():
    formula = CNFPlus(from_string="p cnf+ 4 1\nw 2*1 2*2 1*3 1*4 <= 2\n")
    assert detect_symmetries(formula, order=True).order == 4
    assert break_symmetries(formula).atmosts == formula.atmosts


def test_fractional_weights_and_counts_that_are_out_of_date():
    formula = WCNF()
    formula.hard, formula.soft = [[-1, -2, -3, -4]], [[1], [2], [3], [4], [5]]
    formula.wght = [Decimal("1.5"), 1.5, 1.25, 1, 1]
    assert detect_symmetries(formula).generators == [{1: 2, 2: 1}]
    formula.wght[0] = 1.5
    output = break_symmetries(formula)
    assert (output.wght, output.topw, output.nv) == (formula.wght, 7.25, 5)


def test_a_subclass_comes_back_as_its_base():
    assert type(break_symmetries(PHP(3))) is CNF


def test_refuted_formulas_stay_usable():
    decision = break_symmetries(seating(CNFPlus, 5, 4))
    assert (decision.clauses, decision.atmosts) == ([[]], [])
    with Solver(name="minicard", bootstrap_with=decision) as solver:
        assert not solver.solve()
    weighted = WCNF()
    weighted.extend(pigeonhole(5, 4))
    weighted.append([21], weight=2)
    output = break_symmetries(weighted)
    assert (output.hard, output.soft, output.wght, output.topw, output.nv) == ([[]], [[21]], [2], 3, 21)
    assert optimum(output) is None
    stated = Constraints(linear=[(ones(1, 2), ">=", 3)], parities=[[1, 2, 3]], minimise=[(1, 1)])
    assert break_symmetries(stated) == replace(stated, clauses=[[]], linear=[], parities=[], soft=[], variables=3)


def test_generators_must_keep_the_cost():
    formula = EXAMPLES["equation"][0]
    assert breaking_clauses(formula, generators=[{1: 2, 2: 1}], mode="lex").clauses
    with pytest.raises(InputError, match="not a symmetry"):
        break_symmetries(formula, generators=[{1: 3, 3: 1}])


@pytest.mark.parametrize("formula", [EXAMPLES["parity"][0], seating(CNFPlus, 2, 2), seating(WCNF, 2, 2)], ids=type)
def test_what_takes_only_clauses_refuses_more(formula):
    with pytest.raises(InputError, match="a DSR proof is only for clauses"):
        breaking_clauses(formula, proof=True)
    with pytest.raises(InputError, match="not supported"):
        zapsolver.find_stable_set(formula)


def test_constraints_with_only_clauses_have_a_proof():
    assert breaking_clauses(Constraints(clauses=pigeonhole(3, 2)), proof=True).proof


@pytest.mark.parametrize(
    ("part", "error", "message"),
    [
        ({"clauses": [[0]]}, InputError, "clause at index 0: 0 is not a literal"),
        ({"linear": [(ones(1), "==", 1)]}, InputError, "linear: constraint at index 0: the relation must be"),
        ({"linear": [([1, 2], "<=", 1)]}, InputError, "linear: .* a weight and a literal"),
        ({"linear": [([(0.5, 1)], "<=", 1)]}, InputError, "linear: .* must be an integer"),
        ({"linear": iter([])}, TypeError, "linear must be a list"),
        ({"parities": [[1], 2]}, InputError, "parities: .* index 1"),
        ({"minimise": [(1, 1), 2]}, InputError, "minimise: cost at index 1: expected a weight and a literal"),
        ({"minimise": [(1, [1])]}, InputError, "minimise: .* a weight and a literal"),
        ({"minimise": [(1, True)]}, InputError, "minimise: .* must be an integer"),
        ({"minimise": None}, TypeError, "minimise must be a list"),
        ({"soft": [(-1, [1, 2])]}, InputError, "soft: .* cannot be a gain"),
        ({"minimise": {(1, 2): 5}}, TypeError, "minimise must be a list, not dict"),
        ({"minimise": [{1: 5, 2: 5}]}, InputError, "minimise: expected a list, found dict"),
        ({"clauses": [{1: False}]}, InputError, "expected a list, found dict"),
        ({"parities": [{1: False}]}, InputError, "parities: expected a list, found dict"),
        ({"soft": [(1, {1: False})]}, InputError, "soft: expected a list, found dict"),
        ({"linear": [({(1, 2): 5}, "<=", 1)]}, InputError, "linear: expected a list, found dict"),
        ({"linear": [([{1: 5, 2: 5}], "<=", 1)]}, InputError, "linear: expected a list, found dict"),
        ({"variables": -1}, InputError, "variables must be from 0"),
    ],
)
@pytest.mark.parametrize("function", FUNCTIONS)
def test_bad_constraints(function, part, error, message):
    with pytest.raises(error, match=message):
        function(Constraints(**part))


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        *(({"atms": [each]}, "atms: constraint at index 0") for each in (1, [], [1, 2], [[1, 2], 1, [1]], [[0], 1])),
        ({"atms": [[{1: 2, 2: 3}, 1]]}, "atms: constraint at index 0: expected a list, found dict"),
        ({"soft": [[1]], "wght": {1: 5}}, "soft: expected a list of weights, found dict"),
        ({"soft": [{1: False}], "wght": [5]}, "soft: expected a list, found dict"),
        ({"hard": [{1: False}]}, "expected a list, found dict"),
        ({"soft": [[1]]}, "one weight in wght"),
        *(({"soft": [[1]], "wght": [each]}, "finite number") for each in ("1", float("inf"), float("nan"))),
    ],
)
def test_bad_pysat_formulas(parts, message):
    formula = WCNFPlus()
    vars(formula).update(parts)
    with pytest.raises(InputError, match=message):
        break_symmetries(formula)
