"""Hypothesis strategies for formulas that have symmetry."""

import random
from typing import NamedTuple

from hypothesis import strategies as st

from support.brute import closure, models, variables_of
from support.matrices import Case, matrix_case


class Symmetric(NamedTuple):
    clauses: list[list[int]]
    #: The count of variables, not all of which need occur.
    variables: int
    #: Symmetries of the clauses on the variables that occur. The whole group may be larger than theirs.
    generators: list[dict[int, int]]


# Drawn choice by choice, most formulas come out with one clause and no symmetry. A seed keeps them varied.
RANDOMS = st.integers(0, 2**32).map(random.Random)


def signed_permutation(rng, count):
    """Flips, variable permutations and mixtures, often of order 2 so that the groups are not all huge."""
    support = rng.sample(range(1, count + 1), rng.randint(2, count))
    shape = rng.choice(["swaps", "swaps", "cycle", "any", "flip"])
    if shape == "swaps":
        targets = [support[min(index ^ 1, len(support) - 1)] for index in range(len(support))]
    elif shape == "cycle":
        targets = support[1:] + support[:1]
    else:
        targets = rng.sample(support, len(support)) if shape == "any" else [-variable for variable in support]
    if rng.random() < 0.4:
        targets = [rng.choice((target, -target)) for target in targets]
    return {variable: target for variable, target in zip(support, targets, strict=True) if variable != target}


def _clause(rng, count):
    width = min(count, rng.choice([1, 2, 2, 2, 3, 3, 3, 3, 4, 4]))
    return [rng.choice((variable, -variable)) for variable in rng.sample(range(1, count + 1), width)]


def signed_permutations(count):
    return RANDOMS.map(lambda rng: signed_permutation(rng, count))


@st.composite
def symmetric_formulas(draw, max_variables=7):
    """Unions of orbits of clauses under a random group.

    Most are kept satisfiable, since no amount of wrong breaking shows on an unsatisfiable formula.
    """
    rng = draw(RANDOMS)
    count = rng.randint(3, max_variables)
    generators = [signed_permutation(rng, count) for _ in range(rng.choice([1, 1, 2, 2, 3]))]
    may_be_unsatisfiable = rng.random() < 0.1
    clauses = []
    orbits_left = rng.randint(1, 5)
    for _ in range(15):
        larger = closure([*clauses, _clause(rng, count)], generators)
        if may_be_unsatisfiable or (len(larger) <= 200 and models(larger, count)):
            clauses = larger
            orbits_left -= 1
        if not orbits_left:
            break
    used = variables_of(clauses)
    restricted = [{v: image for v, image in generator.items() if v in used} for generator in generators]
    return Symmetric(clauses, count, [generator for generator in restricted if generator])


@st.composite
def untidy_formulas(draw, max_variables=7):
    """Symmetric formulas with the repeated literals, repeated clauses and tautologies of real files."""
    formula = draw(symmetric_formulas(max_variables))
    clauses = list(formula.clauses)
    if clauses:
        for clause in draw(st.lists(st.sampled_from(formula.clauses), max_size=3)):
            clauses.append(clause[::-1] + draw(st.sampled_from([[], clause[:1]])))
            if draw(st.booleans()):
                clauses += closure([[*clause, -clause[0]]], formula.generators)
    return formula._replace(clauses=clauses)


def frozen_sets(count):
    return st.lists(st.integers(1, count), min_size=1, max_size=3, unique=True).map(sorted)


def _enumerable_case(formula, rng):
    return Case(formula.clauses, sorted(rng.sample(range(1, formula.variables + 1), rng.choice([0, 0, 1, 2]))))


satisfiable_matrices = RANDOMS.map(matrix_case)
unsatisfiable_matrices = RANDOMS.map(lambda rng: matrix_case(rng, satisfiable=False))
#: Formulas with any small group, and their frozen variables.
small_cases = st.builds(_enumerable_case, untidy_formulas(), RANDOMS)
