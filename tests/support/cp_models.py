"""Random CPMpy models that are small enough to enumerate, and mostly symmetric. CPMpy's own evaluation is the truth."""

from itertools import permutations, product
from typing import NamedTuple

import cpmpy as cp
from cpmpy.expressions.utils import argval
from cpmpy.transformations.get_variables import get_variables_model


def _number(rng, xs, bs, depth):
    """A function from the integers and the Booleans to an expression, so that it can be applied to their images."""
    if depth == 0:
        i = rng.randrange(xs)
        return lambda x, b: x[i]
    f, g = (_number(rng, xs, bs, rng.randrange(depth)) for _ in range(2))
    t, k, table = _truth(rng, xs, bs, depth - 1), rng.randint(-2, 3), [rng.randint(-1, 2) for _ in range(3)]
    return rng.choice(
        [
            lambda x, b: f(x, b) + g(x, b),
            lambda x, b: f(x, b) - g(x, b),
            lambda x, b: (k or 2) * f(x, b) + t(x, b),
            lambda x, b: k - f(x, b),
            lambda x, b: f(x, b) * g(x, b),
            lambda x, b: t(x, b) * f(x, b),
            lambda x, b: abs(f(x, b) - g(x, b)),
            lambda x, b: f(x, b) ** 2,
            lambda x, b: f(x, b) // (k or 2),
            lambda x, b: f(x, b) % (k or 2),
            lambda x, b: f(x, b) // x[0] if x[0].ub > 0 else f(x, b),
            lambda x, b: cp.max([f(x, b), g(x, b)]),
            lambda x, b: cp.min(x),
            lambda x, b: cp.sum(x),
            lambda x, b: cp.sum(b),
            lambda x, b: cp.Count(x, k),
            lambda x, b: cp.Count(x, f(x, b)),
            lambda x, b: cp.NValue(x),
            lambda x, b: cp.Among(x, table),
            lambda x, b: cp.Element(table, x[0]),
            lambda x, b: cp.Element([*x[1:], k], x[0]),
        ]
    )


def _truth(rng, xs, bs, depth):
    i, j, k = *rng.sample(range(xs), 2), rng.randint(-1, 3)
    if depth == 0:
        n = rng.randrange(bs)
        atoms = [lambda x, b: b[n], lambda x, b: ~b[n], lambda x, b: x[i] == k, lambda x, b: x[i] >= k]
        return rng.choice([*atoms, lambda x, b: x[i] != x[j], lambda x, b: x[i] != x[j], lambda x, b: x[i] == x[j]])
    f, g = (_number(rng, xs, bs, rng.randrange(depth + 1)) for _ in range(2))
    s, t = (_truth(rng, xs, bs, rng.randrange(depth)) for _ in range(2))
    rows = [[rng.randint(-1, 2) for _ in range(2)] for _ in range(5)]
    moves = [(state, value, rng.randrange(2)) for state in range(2) for value in range(-1, 3)]
    return rng.choice(
        [
            lambda x, b: f(x, b) == g(x, b),
            lambda x, b: f(x, b) != g(x, b),
            lambda x, b: f(x, b) <= g(x, b),
            lambda x, b: f(x, b) > k,
            lambda x, b: f(x, b) != k,
            lambda x, b: f(x, b) < g(x, b) + k,
            lambda x, b: s(x, b) | t(x, b),
            lambda x, b: s(x, b) & t(x, b),
            lambda x, b: s(x, b).implies(t(x, b)),
            lambda x, b: s(x, b) == t(x, b),
            lambda x, b: cp.Xor([s(x, b), t(x, b), b[0]]),
            lambda x, b: ~s(x, b),
            lambda x, b: cp.AllDifferent(x),
            lambda x, b: cp.AllDifferent([f(x, b), g(x, b), x[i]]),
            lambda x, b: ~cp.AllEqual(x),
            lambda x, b: cp.AllDifferentExcept0(x),
            lambda x, b: cp.Circuit(x),
            lambda x, b: cp.Table([x[i], x[j]], rows),
            lambda x, b: cp.NegativeTable([x[i], x[j]], rows),
            lambda x, b: cp.InDomain(f(x, b), rows[0]),
            lambda x, b: cp.Regular(x, moves, 0, [0]),
            lambda x, b: cp.NoOverlap(x, [1] * len(x)),
            lambda x, b: cp.Cumulative(x, [2] * len(x), demand=1, capacity=2),
            lambda x, b: cp.IfThenElse(b[0], s(x, b), t(x, b)),
        ]
    )


class Drawn(NamedTuple):
    model: cp.Model
    variables: list
    #: The objective's value, or 0, for the values of the variables in each solution.
    solutions: dict

    def best(self, solutions):
        return (min if self.model.objective_is_min else max)((self.solutions[each] for each in solutions), default=None)


def satisfying(variables, assignments, constraints):
    for values in assignments:
        for each, value in zip(variables, values, strict=True):
            each._value = bool(value) if each.is_bool() else value
        if all(map(argval, constraints)):
            yield values


def draw_model(rng):
    """Each constraint comes with its images under some permutations of the variables."""
    count, low = rng.choice([2, 3, 3, 4]), rng.choice([-2, -1, 0, 0, 0, 1])
    x = list(cp.intvar(low, low + rng.choice([1, 2, 2, 3] if count < 4 else [1, 2]), shape=count, name="x"))
    b = list(cp.boolvar(shape=2, name="b"))
    orders = rng.choice([list(permutations(x))[:6], [x[i:] + x[:i] for i in range(count)], [x, x[::-1]], [x]])
    images = [(list(each), b[::-1] if rng.random() < 0.2 else b) for each in orders]
    model = cp.Model(b[0] | b[1])
    for _ in range(rng.randint(1, 2)):
        rule = _truth(rng, count, 2, rng.choice([0, 1, 1, 2]))
        model += [rule(*each) for each in images]
    if rng.random() < 0.4:
        cost = _number(rng, count, 2, 1)
        parts = [cost(*each) for each in images]
        if not any(word in str(parts[0]) for word in (" div ", "][", "]]")):  # An objective must always have a value.
            model.objective(cp.sum(parts), minimize=rng.random() < 0.5)
    variables = get_variables_model(model)
    everything = product(*(range(each.lb, each.ub + 1) for each in variables))
    found = satisfying(variables, everything, cp.expressions.utils.flatlist(model.constraints))
    return Drawn(model, variables, {each: argval(model.objective_) if model.has_objective() else 0 for each in found})
