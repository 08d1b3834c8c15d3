"""The modes on matrices, with and without a proof."""

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from pysat.solvers import Solver
from support import brute
from support.families import shuffled
from support.matrices import colouring, pairs, pigeons, rows
from support.runs import preprocess
from support.soundness import checked_breaking
from support.strategies import RANDOMS, satisfiable_matrices, small_cases, unsatisfiable_matrices

from symbreak.base.clock import Clock
from symbreak.native.problems import Cnf
from symbreak.prepare.whole_group import find_symmetries
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem

every_mode = pytest.mark.parametrize("mode", ["auto", "lex", "fix"])
kinds = st.sampled_from(["mixed", "mixed", "variable", "value"])


@every_mode
@given(case=satisfiable_matrices, kind=kinds, chain_length=st.sampled_from([500, 500, 1, 3]))
def test_matrices_keep_a_model(case, kind, chain_length, mode):
    checked_breaking(case, mode=mode, symmetries=kind, chain_length=chain_length)


@every_mode
@given(case=satisfiable_matrices, kind=kinds)
def test_proofs_for_matrices(case, kind, mode):
    checked_breaking(case, mode=mode, symmetries=kind, proof=True)


@every_mode
@given(case=small_cases | unsatisfiable_matrices, kind=kinds)
def test_proofs_for_any_group_and_for_refutations(case, kind, mode):
    checked_breaking(case, mode=mode, symmetries=kind, proof=True)


@every_mode
@given(case=satisfiable_matrices, proof=st.booleans(), keep=st.sampled_from([slice(None), slice(1, None)]))
def test_given_generators_of_matrices(case, proof, keep, mode):
    generators = find_symmetries(Problem(Cnf(case.clauses)), Options(), Clock()).generators
    checked_breaking(case, mode=mode, proof=proof, generators=generators[keep])


@given(family=st.sampled_from([colouring, pigeons, rows, pairs]), rng=RANDOMS, proof=st.booleans())
def test_lex_mode_keeps_a_model_of_each_orbit(family, rng, proof):
    clauses = shuffled(family(rng)[0], rng.random())
    variables = brute.variables_of(clauses)
    cnf, options = Cnf(clauses), Options(mode="lex")
    group = find_symmetries(Problem(cnf), options, Clock(), order=True)
    assume(group.order <= 3000)
    output = clauses + preprocess(Problem(cnf), options, proof=proof).added.clauses()
    with Solver(bootstrap_with=clauses) as before, Solver(bootstrap_with=output) as after:
        for _ in range(3):
            before.set_phases([rng.choice((v, -v)) for v in variables])
            if before.solve():
                model = [literal for literal in before.get_model() if abs(literal) in variables]
                assert any(after.solve(image) for image in brute.closure([model], group.generators))
