"""Techniques that turn symmetry into units (Anders, Codel and Heule, "Orbitopal Fixing in SAT").

Each takes an assignment that the symmetries keep, adds to it, and says how many literals it chose.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from symbreak.base.clock import Clock
from symbreak.groups.subgroup import Detection, Subgroup
from symbreak.native.symmetry import Assignment, Factor, Orbitope, fix_orbits
from symbreak.prepare.breaking.flips import pivoted_flips
from symbreak.prepare.breaking.order import lone_factors
from symbreak.problem import budgets


class Choice(NamedTuple):
    """What a technique did."""

    chosen: int
    #: Clauses that follow from the formula before the step, by an argument that needs the symmetry it uses up.
    covers: Sequence[Sequence[int]] = ()


Technique = Callable[[Assignment, Detection, Clock], Choice]


def fix_flips(assignment: Assignment, detection: Detection, clock: Clock) -> Choice:
    """Negation fixing of many flips at once, which leaves none of them."""
    with clock.phase("fix"):
        return Choice(assignment.fix_flips(pivoted_flips(detection.formula, detection.flips, clock)))


def fix_twins(assignment: Assignment, detection: Detection, clock: Clock) -> Choice:
    """Keep one of several literals that are interchangeable by themselves and of which one is enough."""
    factors = detection.structures().factors
    with clock.phase("fix"):
        orbitopes = (Orbitope(assignment, factor) for factor in factors if factor.width == 1)
        return Choice(sum(each.fix_triangle() for each in orbitopes if each.is_free()))


def fix_cliques(assignment: Assignment, detection: Detection, clock: Clock, *, tight: bool = False) -> Choice:
    """Give each of a set of conflicting columns a row of its own, in the matrices where that fixes most.

    With `tight`, two kinds of clique are passed over, since they use up much of the group for few own literals: one of
    gates, unless it refutes, and a single column of a matrix whose columns are interchangeable too.
    """
    # An exchange of two rows only halves the search, and fixing it may cost the rest of the group.
    useful = detection.structures().large_factors() or detection.group().large_factors()
    with clock.phase("fix"):
        budget = budgets.CLIQUES.of(detection.formula, clock)
        orbitopes = [Orbitope(assignment, factor) for factor in useful]
        for_gates = budgets.CLIQUES_OF_GATES.of(detection.formula, clock) if tight else budget
        merits = [
            (each.find_clique(for_gates if each.starts_with_gates() else budget), factor.degree)
            for each, factor in zip(orbitopes, useful, strict=True)
        ]
        ranked = sorted(range(len(useful)), key=merits.__getitem__, reverse=True)
        if tight and len(detection.found().factors) > 1:
            lone = lone_factors(detection.found())

            def is_tight(i: int) -> bool:
                size, rows = merits[i]
                is_enough = size >= (1 if useful[i] in lone else 2)
                return size > rows or (is_enough and not orbitopes[i].starts_with_gates())

            ranked = list(filter(is_tight, ranked))
        # A matrix next to fixed literals waits for the next round, when it may have a larger clique.
        chosen = sum(orbitopes[i].fix_clique() for i in ranked if merits[i][0] and orbitopes[i].is_undisturbed())
        return Choice(chosen, () if assignment.refuted else [c for each in orbitopes for c in each.covers(budget)])


def fix_triangles(assignment: Assignment, detection: Detection, clock: Clock) -> Choice:
    """Orbitopal fixing proper: column j may use only the rows up to j."""
    factors = detection.group().factors
    with clock.phase("fix"):
        return Choice(triangles(assignment, sorted(factors, key=lambda factor: -factor.degree)))


def triangles(assignment: Assignment, factors: list[Factor]) -> int:
    """Fix the triangle of each factor that earlier ones have left alone."""
    orbitopes = [Orbitope(assignment, factor) for factor in factors]
    return sum(each.fix_triangle() for each in orbitopes if each.is_free())


def fix_clauses(assignment: Assignment, detection: Detection, clock: Clock) -> Choice:
    """Clausal fixing: a clause within one orbit may be satisfied by any of its literals."""
    return _fix_orbits(assignment, detection, clock, negations=False)


def fix_negations(assignment: Assignment, detection: Detection, clock: Clock) -> Choice:
    """Negation fixing: a literal with its negation in its orbit may be true."""
    return _fix_orbits(assignment, detection, clock, negations=True)


def _fix_orbits(assignment: Assignment, detection: Detection, clock: Clock, *, negations: bool) -> Choice:
    def fix(group: Subgroup) -> int:
        with clock.phase("fix"):
            budget = budgets.ORBITS.of(detection.formula, clock)
            return fix_orbits(assignment, group.stabiliser(detection.formula), not negations, negations, budget)

    return Choice(fix(detection.structures()) or fix(detection.group()))


#: By their names in the summary. A round takes the first that fixes anything.
TECHNIQUES: dict[str, Technique] = {
    "flip fixing": fix_flips,
    "twin fixing": fix_twins,
    "clique fixing": fix_cliques,
    "clausal fixing": fix_clauses,
    "negation fixing": fix_negations,
    "orbitopal fixing": fix_triangles,
}
#: These prune about as much as the part of the group that they use up, so no predicate could do better.
TIGHT: dict[str, Technique] = {
    "flip fixing": fix_flips,
    "twin fixing": fix_twins,
    "clique fixing": partial(fix_cliques, tight=True),
}
