"""Auxiliary variables that stand only in binary clauses hide no symmetry, and cost no model."""

from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pysat.card import CardEnc, EncType
from pysat.formula import IDPool
from support import brute
from support.families import shuffled
from support.matrices import Case
from support.projection import check_projection, remaining
from support.soundness import checked_breaking
from support.strategies import RANDOMS

from symbreak import break_symmetries
from symbreak.base.clock import Clock
from symbreak.native.problems import Cnf
from symbreak.prepare.reveal.modules import Scope, replace_modules
from symbreak.problem import budgets
from symbreak.problem.graph import build_graph
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem

ENCODINGS = [EncType.seqcounter, EncType.bitwise, EncType.totalizer, EncType.ladder]


def encoded_pigeons(pigeons, holes, encoding):
    """Each pigeon has exactly one hole and each hole at most one pigeon, as PySAT encodes that."""
    pool = IDPool()
    rows = [[pool.id((pigeon, hole)) for hole in range(holes)] for pigeon in range(pigeons)]
    lines = [*rows, *map(list, zip(*rows, strict=True))]
    return rows + [c for line in lines for c in CardEnc.atmost(line, 1, vpool=pool, encoding=encoding).clauses]


def with_auxiliaries(rng):
    """Long clauses on the first four or five variables, and random binary clauses that bring in up to five more."""
    main, count = rng.randint(4, 5), rng.randint(6, 9)
    clauses = [list(clause) for clause in combinations(range(1, main + 1), rng.randint(3, 4))]
    for _ in range(rng.randint(3, 12)):
        auxiliary = rng.randint(main + 1, count)
        other = rng.choice([v for v in range(1, count + 1) if v != auxiliary])
        clauses.append([rng.choice((auxiliary, -auxiliary)), rng.choice((other, -other, -other))])
    return Case(clauses, sorted(rng.sample(range(1, count + 1), rng.choice([0, 0, 1, 2]))))


@given(rng=RANDOMS)
def test_what_is_left_has_the_projected_models(rng):
    case = with_auxiliaries(rng)
    formula = build_graph(Problem(Cnf(case.clauses)), Options(frozen=[(v, v) for v in case.frozen]))
    if found := replace_modules(formula, [], Scope(), Clock()):
        check_projection(found[0], case.clauses, case.frozen)


@given(rng=RANDOMS, mode=st.sampled_from(["auto", "fix", "lex"]), proof=st.booleans())
def test_random_auxiliaries_keep_the_guarantees(rng, mode, proof):
    checked_breaking(with_auxiliaries(rng), mode=mode, proof=proof)


@given(
    rng=RANDOMS, encoding=st.sampled_from(ENCODINGS), mode=st.sampled_from(["auto", "fix", "lex"]), proof=st.booleans()
)
def test_encoded_matrices_keep_the_guarantees(rng, encoding, mode, proof):
    clauses = shuffled(encoded_pigeons(rng.randint(3, 4), rng.randint(3, 5), encoding), rng.random())
    frozen = sorted(rng.sample(brute.variables_of(clauses), rng.choice([0, 0, 1, 3])))
    checked_breaking(Case(clauses, frozen), mode=mode, proof=proof)


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_the_symmetry_behind_an_encoding_is_broken(encoding):
    assert break_symmetries(shuffled(encoded_pigeons(12, 11, encoding))) == [[]]
    assert break_symmetries(shuffled(encoded_pigeons(16, 8, encoding))) == [[]]
    assert len(brute.extendable(break_symmetries(encoded_pigeons(4, 4, encoding)), range(1, 17))) == 1


@pytest.mark.parametrize("budget", ["REVEALING", "OVERDRAFT"])
def test_a_budget_may_end_anywhere(monkeypatch, budget):
    clauses = encoded_pigeons(4, 5, EncType.seqcounter)
    formula = build_graph(Problem(Cnf(clauses)), Options())
    for work in [0, *(2**power for power in range(7, 22))]:
        monkeypatch.setattr(budgets, budget, budgets.BudgetRule(work, 0))
        if found := replace_modules(formula, [], Scope(overdraft=budgets.OVERDRAFT), Clock()):
            check_projection(found[0], clauses)
    assert remaining(found[0]) == list(range(1, 21))
