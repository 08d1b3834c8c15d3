"""Cubes as a racer."""

from collections import Counter
from collections.abc import Sequence

from symbreak.prepare.prepared import Breaking
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem
from symbreak.sat.encoding import clauses_of
from symbreak.sat.objective import Estimate, Report
from symbreak.search.conquest import Conquest
from symbreak.search.work import Job, Spread

#: Without a group for the leader test, cubes are on so many of the variables that occur most.
_BUSIEST = 200


def solve_by_cubes(
    problem: Problem, breaking: Breaking, options: Options, spread: Spread, start: Sequence[int] | None, report: Report
) -> bool:
    """Report ever better models and estimates of the seconds left. Return True when there is no better model."""
    if (ranked := breaking.ranked) is not None:
        job = Job("solve", problem, breaking.added, ranked.order, ranked.generators)
    else:
        counts = Counter(abs(literal) for clause in clauses_of([problem.cnf, problem.parities]) for literal in clause)
        counts.update(abs(literal) for terms, _, _ in problem.sums.rows() for _, literal in terms)
        job = Job("solve", problem, breaking.added, [v for v, _ in counts.most_common(_BUSIEST)], [])
    conquest = Conquest(job, spread, options)
    for result in conquest.results(start):
        if result.model is not None:
            report(list(result.model))
        if (seconds := conquest.seconds_left()) is not None:
            report(Estimate(seconds))
    return True
