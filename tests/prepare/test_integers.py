"""Integers that have no variable for each value get one, and nothing else about the problem changes."""

from itertools import combinations, count, pairwise
from math import factorial

import pytest
from support.encoders import Writer
from support.kernels import ample_budget
from support.projection import check_projection, solver_for
from support.runs import run_of
from support.seeds import NotApplicable, seeded

from symbreak import Constraints, break_symmetries, breaking_clauses, detect_symmetries
from symbreak.api.conversion import to_problem
from symbreak.native.problems import Cnf
from symbreak.native.symmetry import find_words, with_values
from symbreak.problem.graph import build_graph
from symbreak.problem.options import Options
from symbreak.sat.encoding import as_cnf, clauses_of
from symbreak.search import portfolio


def in_bits(vertices, colours, edges):
    """A colouring in binary, where two colours differ if an exclusive or of their bits holds."""
    writer = Writer()
    words, _ = writer.matrix(vertices, width := (colours - 1).bit_length())
    for word in words:
        for code in range(colours, 2**width):
            writer.clauses.append([-bit if code >> i & 1 else bit for i, bit in enumerate(word)])
    for u, v in edges:
        writer.clauses.append([writer.gate("xor", a, b) for a, b in zip(words[u], words[v], strict=True)])
    return Constraints(clauses=writer.clauses, linear=[], variables=writer.top)


def in_order(vertices, colours, edges):
    """A colouring in the order encoding, where a big-M sum on either side of a sign bit makes two colours differ."""
    writer, linear = Writer(), []
    words, _ = writer.matrix(vertices, colours - 1)
    writer.clauses += [[low, -high] for word in words for low, high in pairwise(word)]
    for u, v in edges:
        (sign,) = writer.new(1)
        for one, other, unless in (u, v, sign), (v, u, -sign):
            terms = [*((1, bit) for bit in words[one]), *((-1, bit) for bit in words[other]), (colours, unless)]
            linear.append((terms, ">=", 1))
    return Constraints(clauses=writer.clauses, linear=linear, variables=writer.top)


each_code = pytest.mark.parametrize("code", [in_bits, in_order])


@pytest.fixture
def without_a_try(monkeypatch):
    monkeypatch.setattr(portfolio, "_TRY_MOST_LITERALS", -1)


def as_clauses(formula):
    return list(clauses_of(as_cnf(to_problem(formula), Cnf())))


def is_satisfiable(formula, assumptions=()):
    with solver_for(as_clauses(formula)) as (_, model):
        return model(assumptions) is not None


def damaged(rng, code):
    """A colouring of a dense graph, perhaps with some stray clauses."""
    vertices, colours = rng.randint(6, 8), rng.randint(5, 7)
    formula = code(vertices, colours, [pair for pair in combinations(range(vertices), 2) if rng.random() < 0.9])
    for _ in range(rng.choice([0, 0, 1, 2])):
        variables = rng.sample(range(1, rng.choice([12, formula.variables])), rng.randint(2, 3))
        formula.clauses.append([rng.choice((v, -v)) for v in variables])
    return formula


@each_code
@pytest.mark.parametrize("colours", [5, 7])
def test_the_group_is_that_of_the_model(code, colours):
    formula = code(9, colours, list(combinations(range(9), 2)))
    group = detect_symmetries(formula, order=True, revealed=True)
    assert (group.order, group.revealed[f"an integer of {colours} values"]) == (factorial(9) * factorial(colours), 9)
    assert all(v <= formula.variables for generator in group.generators for v in generator)
    assert breaking_clauses(formula).clauses == [[]]
    assert breaking_clauses(formula, mode="fix").variables == formula.variables


@each_code
@seeded(15)
def test_the_values_have_the_models_of_the_bits(rng, code):
    problem = to_problem(damaged(rng, code))
    formula = build_graph(problem, Options())
    if (valued := with_values(formula, find_words(formula, False, ample_budget()), ample_budget())) is None:
        raise NotApplicable
    check_projection(valued.formula, list(clauses_of(as_cnf(problem, valued.definitions))))


@each_code
@seeded(25)
def test_breaking_keeps_a_model_for_each_value_of_a_frozen_variable(rng, code):
    formula = damaged(rng, code)
    frozen = [rng.randint(1, formula.variables)] * rng.randint(0, 1)
    broken = break_symmetries(formula, mode=rng.choice(["auto", "lex"]), frozen=frozen)
    for values in frozen, [-v for v in frozen]:
        assert is_satisfiable(broken, values) == is_satisfiable(formula, values)


@pytest.mark.usefixtures("without_a_try")
@seeded(6)
def test_a_maximum_of_unordered_bits_keeps_the_optimum(rng):
    vertices, colours = 8, 8
    edges = [pair for pair in combinations(range(vertices), 2) if rng.random() < 0.7 or pair[0] == 0]
    formula = in_order(vertices, colours, edges)
    bits = [formula.variables + 1 + i for i in range(colours - 1)]
    for start in range(1, vertices * (colours - 1), colours - 1):
        word = [(-1, bit) for bit in range(start, start + colours - 1)]
        formula.linear.extend(([*word, *((1, bit) for bit in bits)], ">=", -slack) for slack in (0, 1))
    # Unless the bits cost the same, they are not interchangeable.
    costs = [rng.choice([1, 2]) for _ in bits] if rng.getrandbits(1) else [1] * len(bits)
    objective = list(zip(costs, bits, strict=True))
    problem = to_problem(Constraints(clauses=formula.clauses, linear=formula.linear, minimise=objective))
    highest = next(k - 1 for k in count(2) if is_satisfiable(in_order(vertices, k, edges)))
    words = find_words(build_graph(problem, Options()), True, ample_budget())
    assert len(words) == vertices + (len(set(costs)) == 1)
    assert run_of(problem, "solve").to_end().answer.cost == sum(sorted(costs)[:highest])
