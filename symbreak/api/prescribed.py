"""Restricts a problem to the models that have a prescribed symmetry."""

from collections.abc import Sequence
from itertools import combinations, pairwise

from symbreak.native.problems import Cnf
from symbreak.prepare.classes.action import orbits_of
from symbreak.problem.options import Permutation
from symbreak.problem.problem import Problem

#: Each two literals of an orbit up to this size are made equal, so that the new clauses keep every symmetry that
#: permutes the orbits. A longer orbit gets a chain of equalities.
LONGEST_COMPLETE = 200


def only_fixed(problem: Problem, generators: Sequence[Permutation]) -> Problem:
    """The problem with clauses by which each generator takes a model to itself."""
    orbits: dict[int, list[int]] = {}
    for literal, first in orbits_of(generators).items():
        orbits.setdefault(first, []).append(literal)
    clauses = []
    for first, members in orbits.items():
        if -first in members:
            clauses += [[first], [-first]]
        elif first > 0:
            pairs = combinations(members, 2) if len(members) <= LONGEST_COMPLETE else pairwise(members)
            clauses += [clause for one, other in pairs for clause in ([-one, other], [one, -other])]
    return problem._replace(cnf=Cnf.joined([problem.cnf, Cnf(clauses)]))
