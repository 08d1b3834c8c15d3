"""The order of an unrolled plan follows its steps, whatever the numbering."""

from random import Random

import pytest
from support.families import gripper, pigeonhole

from symbreak.base.clock import Clock
from symbreak.native.problems import Cnf
from symbreak.prepare.pipeline import prepare
from symbreak.problem.options import Goal, Options
from symbreak.problem.problem import Problem


def prepared(clauses):
    return prepare(Problem(Cnf(clauses)), Goal(), Options(), Clock())


@pytest.mark.parametrize("seed", range(3))
def test_the_order_goes_from_one_end_of_the_plan_to_the_other(seed):
    clauses, steps = gripper(12, 20)
    rng, count = Random(seed), max(max(map(abs, each)) for each in clauses)
    names = [0, *(rng.choice([v, -v]) for v in rng.sample(range(1, count + 1), count))]
    result = prepared([[names[x] if x > 0 else -names[-x] for x in each] for each in clauses])
    step_of, fixed = {abs(names[v]): step for v, step in steps.items()}, set(result.fixed)
    # The plan may also be run backwards, so each orbit has two steps that are equally far from the middle.
    times = [abs(step_of[abs(x)] - 10) for x in result.order if abs(x) in step_of and x not in fixed]
    ascending = times if times[0] < times[-1] else times[::-1]
    assert max(abs(a - b) for a, b in zip(ascending, sorted(times), strict=True)) <= 2
    assert "orbitopal fixing" not in result.counts


def test_a_matrix_without_steps_is_fixed_as_ever():
    assert prepared(pigeonhole(9, 9)).counts.keys() & {"clique fixing", "orbitopal fixing"}
