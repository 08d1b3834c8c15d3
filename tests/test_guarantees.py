"""The guarantees of the README, against enumeration."""

import warnings

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from support import brute
from support.families import pigeonhole, shuffled
from support.strategies import frozen_sets, signed_permutations, symmetric_formulas, untidy_formulas

from symbreak import InputError, InputWarning, break_symmetries, detect_symmetries

every_mode = pytest.mark.parametrize("mode", ["auto", "lex", "fix"])
every_kind = pytest.mark.parametrize("kind", ["mixed", "variable", "value"])
both_engines = pytest.mark.parametrize("engine", ["nauty", "bliss"])
kinds = st.sampled_from(["mixed", "variable", "value"])


def check_breaking(clauses, count, *, frozen=(), **options):
    """Guarantees 1 to 3. Returns the models that are left."""
    output = break_symmetries(clauses, variables=count, frozen=frozen, **options)
    before, after = brute.models(clauses, count), brute.extendable(output, range(1, count + 1))
    assert bool(after) == bool(before)
    assert after <= before
    assert {tuple(model[v - 1] for v in frozen) for model in after} == {
        tuple(model[v - 1] for v in frozen) for model in before
    }
    if options.get("mode") == "fix":
        assert max(brute.variables_of(output), default=0) <= count
    if options.get("mode") == "lex" and before:
        assert output[: len(clauses)] == clauses
    return after


@every_mode
@every_kind
@both_engines
@given(formula=untidy_formulas())
def test_satisfiability_is_kept_and_no_model_is_new(formula, mode, kind, engine):
    check_breaking(formula.clauses, formula.variables, mode=mode, symmetries=kind, engine=engine)


@every_mode
@both_engines
@given(formula=untidy_formulas(), kind=kinds, data=st.data())
def test_assignments_to_frozen_variables_are_kept(formula, kind, data, mode, engine):
    frozen = data.draw(frozen_sets(formula.variables))
    check_breaking(formula.clauses, formula.variables, frozen=frozen, mode=mode, symmetries=kind, engine=engine)


@every_mode
@given(formula=untidy_formulas(), kind=kinds, data=st.data())
def test_given_generators_keep_the_guarantees(formula, kind, data, mode):
    frozen = data.draw(st.just([]) | frozen_sets(formula.variables))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        check_breaking(
            formula.clauses, formula.variables, frozen=frozen, mode=mode, symmetries=kind, generators=formula.generators
        )


@every_mode
@given(formula=symmetric_formulas(), chain_length=st.integers(1, 3), time_limit=st.sampled_from([None, 0]))
def test_small_budgets_keep_the_guarantees(formula, chain_length, time_limit, mode):
    check_breaking(formula.clauses, formula.variables, mode=mode, chain_length=chain_length, time_limit=time_limit)


@every_mode
@given(shape=st.sampled_from([(2, 2), (2, 3), (3, 3), (2, 4), (3, 2)]), seed=st.integers(0, 1000), data=st.data())
def test_shuffled_matrices_keep_the_guarantees(shape, seed, data, mode):
    count = shape[0] * shape[1]
    frozen = data.draw(st.just([]) | frozen_sets(count))
    check_breaking(shuffled(pigeonhole(*shape), seed), count, frozen=frozen, mode=mode)


@every_mode
def test_models_are_in_fact_removed(mode):
    assert len(check_breaking(pigeonhole(3, 3), 9, mode=mode)) < 6


@every_mode
@given(formula=symmetric_formulas(), spare=st.integers(1, 5))
def test_new_variables_start_above_the_declared_ones(formula, spare, mode):
    output = break_symmetries(formula.clauses, variables=formula.variables + spare, mode=mode)
    assert not set(brute.variables_of(output)) & set(range(formula.variables + 1, formula.variables + spare + 1))


@every_mode
def test_frozen_variables_that_do_not_occur_stay_free(mode):
    output = break_symmetries(pigeonhole(3, 3), frozen=[10, 11, 12], mode=mode)
    assert len(brute.extendable(output, [10, 11, 12])) == 8
    assert not set(brute.variables_of(output)) & {10, 11, 12}


@given(formula=symmetric_formulas(), data=st.data())
def test_a_permutation_that_is_no_symmetry_is_refused(formula, data):
    wrong = data.draw(signed_permutations(formula.variables))
    assume(not brute.is_symmetry(wrong, formula.clauses))
    with pytest.raises(InputError, match=rf"generators\[{len(formula.generators)}\] is not a symmetry"):
        break_symmetries(formula.clauses, variables=formula.variables, generators=[*formula.generators, wrong])


@every_mode
@both_engines
@given(formula=untidy_formulas())
def test_the_same_input_gives_the_same_output(formula, mode, engine):
    first, second = (break_symmetries(formula.clauses, mode=mode, engine=engine) for _ in range(2))
    assert first == second


@every_kind
@both_engines
@given(formula=symmetric_formulas(max_variables=5), data=st.data())
def test_the_group_is_that_of_enumeration(formula, data, kind, engine):
    frozen = data.draw(st.just([]) | frozen_sets(formula.variables))
    found = detect_symmetries(formula.clauses, symmetries=kind, engine=engine, frozen=frozen, order=True)
    elements = brute.group(formula.clauses, kind, frozen)
    assert found.complete
    assert all(generator in elements for generator in found.generators)
    assert found.order == len(elements) == brute.sympy_order(found.generators)


@both_engines
@given(formula=symmetric_formulas(max_variables=9))
def test_larger_groups_hold_the_planted_one_and_have_sympys_order(formula, engine):
    found = detect_symmetries(formula.clauses, engine=engine, order=True)
    assert all(brute.is_symmetry(generator, formula.clauses) for generator in found.generators)
    assert found.order == brute.sympy_order(found.generators)
    assert found.order == brute.sympy_order(found.generators + formula.generators)
