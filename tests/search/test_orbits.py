"""The classes are the orbits that brute force finds: none missing, none twice, and each with its size."""

import random
from itertools import combinations
from unittest.mock import patch

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import brute
from support.encoded import DAMAGES, FAMILIES, Encoded, encoded
from support.encoders import COUNTERS, Writer
from support.problems import symmetric_problem
from support.runs import run_of, values_of
from support.strategies import RANDOMS

import symbreak
from symbreak.prepare.generators import first_rejected
from symbreak.problem.options import Options

KINDS = st.sampled_from(["mixed", "mixed", "variable", "value"])


def orbits(models, generators):
    """The orbit of each model. The generators must keep the set of models."""
    graph = nx.empty_graph(models)
    for g in generators:
        graph.add_edges_from((m, tuple(sorted((brute.image(g, x) for x in m), key=abs))) for m in models)
    assert set(graph) == models
    return {model: orbit for orbit in map(frozenset, nx.connected_components(graph)) for model in orbit}


def check(problem, models, **settings):
    """Against the orbits under the group that the search reports. Returns that group's generators and order."""
    found = values_of(run := run_of(problem, "list", Options(**settings)), "class")
    generators = run.prepared.classes.generators
    orbit_of = orbits(models, generators)
    assert len({orbit_of[tuple(model)] for model, _ in found}) == len(found) == len(set(orbit_of.values()))
    assert all(size == len(orbit_of[tuple(model)]) for model, size in found)
    assert run.counts == (len(found), len(models), brute.sympy_order(generators), True)
    return generators, run.counts.order


def ranges(variables):
    return [(v, v) for v in sorted(variables)]


def decision_problem(rng, most):
    stated = symmetric_problem(
        rng, rng.choice([["clause"], ["clause"], ["count"], ["sum", "clause"], ["parity"]]), most
    )
    return stated._replace(variables=stated.variables + rng.choice([0, 0, 1, 2]))


def cut(models, shown):
    return {tuple(model[v - 1] for v in sorted(shown)) for model in models}


@given(rng=RANDOMS, kind=KINDS)
def test_without_a_projection_the_group_is_the_whole_group_of_the_clauses(rng, kind):
    stated = symmetric_problem(rng, ["clause"], 4)
    count = stated.variables + rng.choice([0, 1])
    clauses = [row.literals for row in stated.rows if len(set(map(abs, row.literals))) == len(row.literals)]
    frozen = rng.sample(range(1, count + 1), rng.choice([0, 0, 1]))
    tautologies = [[v, -v] for v in range(1, count + 1)]
    group = brute.group(clauses + tautologies, kind, frozen)
    formula = symbreak.Constraints(clauses=clauses, variables=count)
    orbit_of = orbits(brute.models(clauses, count), group)
    found = list(symbreak.enumerate_models(formula, symmetries=kind, frozen=frozen))
    assert sorted(size for _, size in found) == sorted(map(len, set(orbit_of.values())))
    assert {orbit_of[tuple(model)] for model, _ in found} == set(orbit_of.values())
    assert symbreak.count_models(formula, symmetries=kind, frozen=frozen) == (
        len(found),
        len(orbit_of),
        len(group),
        True,
    )


@given(rng=RANDOMS, kind=KINDS, room=st.sampled_from([1, 3, 1000]), chain_length=st.sampled_from([1, 500]))
def test_constraints_with_projections_and_frozen_and_unused_variables(rng, kind, room, chain_length):
    stated = decision_problem(rng, 9)
    variables = range(1, stated.variables + 1)
    shown = rng.sample(variables, rng.randint(0, len(variables))) if rng.random() < 0.6 else None
    frozen = rng.sample(variables, rng.choice([0, 0, 1, 2]))
    with patch("symbreak.search.strategies.leaders.CLAUSES_PER_SOLVER", room):
        generators, _ = check(
            stated.problem(),
            cut(stated.costs(), variables if shown is None else shown),
            projection=None if shown is None else ranges(shown),
            frozen=ranges(frozen),
            symmetries=kind,
            chain_length=chain_length,
            as_written=rng.random() < 0.3,
        )
    assert all(brute.is_of_kind(g, kind) and g.keys().isdisjoint(frozen) for g in generators)


@given(rng=RANDOMS)
def test_given_generators_make_the_group(rng):
    stated = decision_problem(rng, 8)
    variables = range(1, stated.variables + 1)
    shown = rng.sample(variables, len(variables) - rng.choice([0, 0, 1, 2]))
    problem, models = stated.problem(), cut(stated.costs(), shown)
    whole, _ = check(problem, models, projection=ranges(shown))
    chosen = [g for g in whole if rng.random() < 0.6]
    assert first_rejected(problem, chosen, Options(projection=ranges(shown))) is None
    assert check(problem, models, projection=ranges(shown), generators=chosen) == (chosen, brute.sympy_order(chosen))


@given(rng=RANDOMS)
def test_a_generator_that_is_accepted_keeps_the_models(rng):
    stated = decision_problem(rng, 5)
    variables = range(1, stated.variables + 1)
    shown = rng.sample(variables, rng.randint(2, len(variables)))
    a, b = rng.sample(shown, 2)
    guess = rng.choice([{a: b, b: a}, {a: -b, b: -a}, {a: -a}])
    if first_rejected(stated.problem(), [guess], Options(projection=ranges(shown))) is None:
        check(stated.problem(), cut(stated.costs(), shown), projection=ranges(shown), generators=[guess])


@given(rng=RANDOMS, family=st.sampled_from(FAMILIES), damage=st.sampled_from(DAMAGES[:-1]))
def test_encodings_whole_or_damaged(rng, family, damage):
    case = encoded(rng, family, [damage])
    shown = case.main[:11]
    check(case.problem(), brute.extendable(case.clauses, shown), projection=ranges(shown), frozen=ranges(case.frozen))


@pytest.mark.parametrize("encoding", [*COUNTERS, "ADDER", "DECISION_DIAGRAM"])
def test_the_cubic_graphs_do_not_depend_on_the_encoding(encoding):
    writer = Writer()
    (variables,), _ = writer.matrix(1, 28)
    edges = dict(zip(combinations(range(8), 2), variables, strict=True))
    for vertex in range(8):
        writer.sum(encoding, [x for pair, x in edges.items() if vertex in pair], "=", 3)
    case = Encoded(writer.clauses, variables).shuffled(random.Random(1))
    assert symbreak.count_models(case.clauses, project=case.main) == (6, 19355, 40320, True)
