"""Hypothesis strategies for formulas that have symmetry."""

from typing import NamedTuple

from hypothesis import strategies as st

from support.brute import closure, models, variables_of


class Symmetric(NamedTuple):
    clauses: list[list[int]]
    #: The count of variables, not all of which need occur.
    variables: int
    #: Symmetries of the clauses on the variables that occur. The whole group may be larger than theirs.
    generators: list[dict[int, int]]


@st.composite
def signed_permutations(draw, count):
    """Flips, variable permutations and mixtures, often of small support so that the groups are not all huge."""
    support = draw(st.lists(st.integers(1, count), min_size=1, max_size=count, unique=True))
    shape = draw(st.sampled_from(["swaps", "cycle", "any", "flip"]))
    if shape == "swaps":
        targets = [support[min(index ^ 1, len(support) - 1)] for index in range(len(support))]
    elif shape == "cycle":
        targets = support[1:] + support[:1]
    else:
        targets = draw(st.permutations(support)) if shape == "any" else [-variable for variable in support]
    if draw(st.booleans()):
        targets = [draw(st.sampled_from((target, -target))) for target in targets]
    return {variable: target for variable, target in zip(support, targets, strict=True) if variable != target}


@st.composite
def clauses_over(draw, count):
    width = min(count, draw(st.sampled_from([3, 2, 2, 3, 4, 1])))
    variables = draw(st.lists(st.integers(1, count), min_size=width, max_size=width, unique=True))
    return [draw(st.sampled_from((variable, -variable))) for variable in variables]


@st.composite
def symmetric_formulas(draw, max_variables=7):
    """Unions of orbits of clauses under a random group.

    Most are kept satisfiable, since no amount of wrong breaking shows on an unsatisfiable formula.
    """
    count = draw(st.sampled_from(range(max_variables, 1, -1)))
    generators = draw(st.lists(signed_permutations(count), min_size=1, max_size=3))
    may_be_unsatisfiable = draw(st.sampled_from([False] * 7 + [True]))
    clauses = []
    for seed in draw(st.lists(clauses_over(count), min_size=2, max_size=8)):
        larger = closure([*clauses, seed], generators)
        if may_be_unsatisfiable or models(larger, count):
            clauses = larger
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
