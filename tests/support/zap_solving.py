"""ZAP's scheduler, driven as the command drives it, and with a policy under which small problems meet every search."""

from pysat.card import CardEnc, EncType

from symbreak.base.clock import Clock
from symbreak.native.problems import Cnf
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem
from zapsolver import Settings
from zapsolver.groups.group import unwrap
from zapsolver.solver.dimacs import AugmentedFormula
from zapsolver.solver.policy import POLICY, Policy
from zapsolver.solver.scheduler import Scheduler
from zapsolver.solver.search import Entry

#: Turns are short, relaxations go first, and a sweep follows the first decisions.
EAGER = Policy(turn=100, head_start=-30_000, work_before_sweep=100)


def entry(literals, group):
    return Entry(literals, unwrap(group), unwrap(group))


def never():
    return False


def counted_pigeons(pigeons, holes, capacity=1, encoding=EncType.seqcounter):
    """First a clause for each pigeon, and then the encodings of the holes' capacities."""
    clauses = [list(range(pigeon * holes + 1, (pigeon + 1) * holes + 1)) for pigeon in range(pigeons)]
    top = pigeons * holes
    for hole in zip(*clauses, strict=True):
        encoded = CardEnc.atmost(list(hole), capacity, top_id=top, encoding=encoding)
        clauses, top = clauses + encoded.clauses, encoded.nv
    return clauses


def augmented(problem, settings=None, *, proof=False, **options):
    """The front end's result for a problem, or for a list of clauses."""
    if not isinstance(problem, Problem):
        problem = Problem(problem if isinstance(problem, Cnf) else Cnf(problem))
    return AugmentedFormula(problem, Options(**options), Clock(), settings or Settings(), proof)


def solved(formula, settings=None, policy=POLICY, most_conflicts=1_000_000):
    """The answer, the model in the input's numbers, and the statistics."""
    scheduler = Scheduler(settings or Settings(), policy=policy)
    scheduler.add_reading(formula.reading())
    answer = scheduler.solve([], lambda: scheduler.statistics()["conflicts"] > most_conflicts)
    return answer, formula.in_dimacs(scheduler.model), scheduler.statistics()
