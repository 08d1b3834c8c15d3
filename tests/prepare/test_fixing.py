"""Each fixing technique keeps a model and proves its units, alone and in any company."""

import random
from itertools import combinations
from math import factorial

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pysat.formula import IDPool
from support.families import pigeonhole, shuffled
from support.matrices import Case, matrix_case
from support.soundness import check_added, check_derivation
from support.strategies import satisfiable_matrices, small_cases, unsatisfiable_matrices

from symbreak.base.clock import Clock
from symbreak.detect.search import Search
from symbreak.native.problems import Cnf
from symbreak.prepare.breaking.fixing import TECHNIQUES
from symbreak.prepare.breaking.rounds import Rounds
from symbreak.prepare.simplify import Reduction, simplify
from symbreak.problem.graph import build_graph
from symbreak.problem.options import Goal, Options
from symbreak.problem.problem import Problem
from symbreak.problem.techniques import allowed

every_technique = pytest.mark.parametrize("technique", TECHNIQUES)


def checked_fixing(case, techniques):
    """Run rounds of the techniques, check what they fix, and return the reduction."""
    clock = Clock()
    formula = build_graph(Problem(Cnf(case.clauses)), Options(frozen=[(v, v) for v in case.frozen]))
    start = Reduction(formula, allowed(Goal("break", "dsr"), Options()), proving=True)
    rounds = Rounds(formula, lambda rest: Search(rest, "auto", clock), clock)
    reduction = rounds.fix(simplify(start, clock), {name: TECHNIQUES[name] for name in techniques})
    added = [[]] if reduction.refuted else [[formula.dimacs(literal)] for literal in reduction.fixed]
    check_added(case, added)
    check_derivation(case, added, reduction.steps)
    return reduction


@every_technique
@given(case=satisfiable_matrices)
def test_a_technique_alone_on_matrices(case, technique):
    checked_fixing(case, [technique])


@every_technique
@given(case=small_cases)
def test_a_technique_alone_on_any_group(case, technique):
    checked_fixing(case, [technique])


@given(case=satisfiable_matrices | unsatisfiable_matrices | small_cases, order=st.permutations(list(TECHNIQUES)))
def test_all_techniques_in_any_order(case, order):
    checked_fixing(case, order)


@every_technique
def test_the_random_matrices_give_each_technique_work(technique):
    assert any(checked_fixing(matrix_case(random.Random(seed)), [technique]).steps for seed in range(40))


@pytest.mark.parametrize("technique", ["clique fixing", "clausal fixing", "orbitopal fixing"])
@pytest.mark.parametrize("seed", range(3))
def test_fixing_alone_settles_pigeonhole_formulas(technique, seed):
    assert checked_fixing(Case(shuffled(pigeonhole(6, 5), seed), []), [technique]).refuted
    assert checked_fixing(Case(shuffled(pigeonhole(5, 5), seed), []), [technique]).settled


def code(words, length, distance):
    """Binary words that differ pairwise in so many places. Any column can be inverted."""
    pool = IDPool()
    clauses = []
    for pair in combinations(range(words), 2):
        differ = [pool.id((pair, place)) for place in range(length)]
        clauses += [list(some) for some in combinations(differ, length - distance + 1)]
        for place, flag in enumerate(differ):
            one, other = (pool.id((word, place)) for word in pair)
            clauses += [[-flag, one, other], [-flag, -one, -other]]
    return clauses


@pytest.mark.parametrize("seed", range(5))
def test_flip_fixing_leaves_the_other_words_and_the_columns_interchangeable(seed):
    reduction = checked_fixing(Case(shuffled(code(4, 6, 3), seed), []), ["flip fixing"])
    assert [(step.technique, step.chosen) for step in reduction.steps] == [("flip fixing", 6)]
    search = Search(reduction.formula, "auto", Clock())
    assert search.complete(count=True).order == factorial(3) * factorial(6)
