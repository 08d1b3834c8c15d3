"""Uniform random formulas, which almost never have a symmetry."""

from random import Random

from zapsolver.compare.families.family import CNF_LIMITS, Clauses, Counts, Family, Form, Size

#: Clauses per variable at which about half of the formulas are satisfiable.
_THRESHOLD = 4.26


def _clauses(random: Random, variables: int, clauses: int) -> Clauses:
    """CNFgen's generator would reseed the `random` module for the whole process."""
    everyone = range(1, variables + 1)
    return [[random.choice((each, -each)) for each in random.sample(everyone, 3)] for _ in range(clauses)]


FAMILIES = [
    Family(
        "random-3sat",
        "Independent random clauses of three literals, by default near the threshold of satisfiability.",
        (
            Size("variables", 200, least=3, most=1_000_000),
            Size("clauses", lambda variables: round(_THRESHOLD * variables), most=CNF_LIMITS.clauses),
        ),
        Form(lambda variables, clauses: Counts(variables, clauses, 3 * clauses), _clauses),
    )
]
