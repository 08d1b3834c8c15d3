"""Which strategies search a problem, and how they share the jobs.

A *monolithic* strategy keeps a job until it ends. The search among leaders can be split into cubes, which take any
number of jobs. A *companion* of the cubes can pause, and gets a share of their work.
"""

import math
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from symbreak.native.problems import Cnf
from symbreak.prepare.breaking.leader_test import FEWEST_SEARCHED
from symbreak.prepare.breaking.order import busiest
from symbreak.prepare.prepared import Prepared
from symbreak.problem.options import Condition, Spread
from symbreak.problem.problem import Problem
from symbreak.problem.steps import NO_GROUP, OrderedGroup
from symbreak.sat.solvers import (
    CP_SAT,
    LEADER_SOLVER,
    ONLY_DECIDE,
    TRY_SOLVER,
    has_cp_sat,
    is_exact_in_cp_sat,
    ranked_solvers,
)
from symbreak.search.work import Job, Member, Strategy

if TYPE_CHECKING:
    from symbreak.proofs.frames import Frame

#: For the try on the input.
_TRY_CONFLICTS = 2_000
#: There is no try with more literals or constraints than these, since they would be loaded or encoded twice.
_TRY_MOST_LITERALS = 2_000_000
_TRY_MOST_CONSTRAINTS = 500
#: For making a model of the start's literals.
_START_CONFLICTS = 100_000
#: With several jobs, cubes take over from a search among leaders that has done this work and still prunes.
_WHOLE_WORK = 50_000_000
#: With a checkpoint or a cluster, the optimiser gets this work before the cubes, which are worse at easy problems.
_OPTIMISER_LEAD = 10_000_000
#: A symmetric model is mostly found soon or never, so its search gets this share of a long run.
_SYMMETRIC_SHARE = 0.1
#: What that search pays in advance for each literal that it loads or draws, so that easy problems never start it.
_SYMMETRIC_START = 4
_SYMMETRIC_DRAWS = 400
#: Where there is no leader test: the work of the search for a symmetric model. The others beside it get a part of that.
_MODELS_LEAD = 20_000_000
_OTHERS_PART = 16
#: In the preprocessor: the work of the search for a symmetric model, that of any other strategy,
#: and that of the plain try.
_SETTLING_WORK = 3_000_000
_SHORT_WORK = 400_000
_SETTLING_TRY = 100_000


class Portfolio(NamedTuple):
    """The strategies of one search."""

    #: In the order in which they get a job.
    monolithic: Sequence[Member] = ()
    #: For the search among leaders.
    job: Job | None = None
    companions: Sequence[Member] = ()
    #: The work of that search before it is split. Until then it gives up if it prunes too seldom and may do so.
    whole_work: float = 0
    may_give_up: bool = False
    #: How many jobs the monolithic strategies keep after the split.
    reserved: int = 0
    #: Whether another search follows if this one comes to nothing.
    is_preliminary: bool = False


def for_start(problem: Problem, literals: Sequence[int]) -> Portfolio:
    """A search for a model that has these literals."""
    job = Job(problem._replace(costs=None))
    return Portfolio(
        [_member("start", TRY_SOLVER, "plain.Plain", job, TRY_SOLVER, _START_CONFLICTS, literals)],
        is_preliminary=True,
    )


def for_try(problem: Problem) -> Portfolio:
    """A short search on the input. Its budget counts work, so that one job gives the same answer in each run."""
    constraints = len(problem.sums) + len(problem.parities)
    if problem.cnf.literal_count > _TRY_MOST_LITERALS or constraints > _TRY_MOST_CONSTRAINTS:
        return Portfolio(is_preliminary=True)
    return Portfolio([solving("input", TRY_SOLVER, Job(problem), _TRY_CONFLICTS)], is_preliminary=True)


def for_turns(problem: Problem) -> Member:
    """The plain solver that takes turns with the preparation."""
    return solving("input", TRY_SOLVER, Job(problem), _TRY_CONFLICTS)


def for_settling(problem: Problem, prepared: Prepared) -> Portfolio:
    """One short turn for each strategy that uses the group, after a plain try on the broken formula."""
    job = _job_of(problem, prepared)
    plain = solving("broken", TRY_SOLVER, job._replace(group=NO_GROUP), _TRY_CONFLICTS)._replace(lead=_SETTLING_TRY)
    if prepared.group is None:
        symmetric, *_ = _for_models(Job(problem, group=prepared.symmetries))
        return Portfolio(companions=[plain, symmetric._replace(lead=_SETTLING_WORK)], is_preliminary=True)
    symmetric, *walk = _for_models(_unbroken(job, prepared))
    others = [each._replace(lead=_SHORT_WORK) for each in (*walk, solving("leaders", LEADER_SOLVER, job))]
    return Portfolio(companions=[plain, symmetric._replace(lead=_SETTLING_WORK), *others], is_preliminary=True)


def monolithic(problem: Problem, asked: str | None, prepared: Prepared | None, jobs: int) -> list[Member]:
    """The monolithic strategies for so many jobs. While `prepared` is None, those that need it are left out."""
    members, broken = [], None if prepared is None else _job_of(problem, prepared)._replace(group=NO_GROUP)
    for solver in ranked_solvers(asked, problem.costs is not None):
        if broken is None or broken.added:
            members.append(solving("broken", solver, broken or Job(problem)))
        members.append(solving("input", solver, Job(problem)))
    if asked == CP_SAT and (not is_exact_in_cp_sat(problem) or (broken and broken.restated)):
        # It may only be able to suggest models, so a solver whose claims hold must follow.
        members = [members[0], *(each for each in members if each.solver != CP_SAT)]
        jobs = max(jobs, 2)
    elif asked != CP_SAT and (problem.sums or problem.costs is not None) and has_cp_sat():
        members[1:1] = [solving("input", CP_SAT, Job(problem))] if is_exact_in_cp_sat(problem) else []
    if _has_dense_clauses(problem):
        members[2:2] = [_member("zap", None, "zap.Zap", Job(problem))]
    return [each for each in members[:jobs] if prepared is not None or each.kind != "broken"]


def for_answer(problem: Problem, prepared: Prepared, asked: str | None, spread: Spread) -> Portfolio:
    """A search for a model, a best model or a refutation."""
    job, ranked = _job_of(problem, prepared), monolithic(problem, asked, prepared, spread.jobs)
    has_test = bool(job.group.generators) and asked in (None, LEADER_SOLVER)
    if spread.goes_by_cubes:
        return _by_cubes(job, prepared, ranked, asked, spread)
    if not has_test:
        return Portfolio(ranked, companions=_before_solver(job, prepared, spread.jobs) if asked is None else ())
    if problem.costs is None:
        whole_work = math.inf if spread.jobs == 1 else _WHOLE_WORK
        return Portfolio(ranked, job, _symmetric(job, prepared), whole_work, True, spread.jobs // 4)
    optimiser = solving("leaders", LEADER_SOLVER, job)
    if spread.jobs == 1:
        return Portfolio([optimiser, *ranked])
    return Portfolio(
        ranked, job._replace(restated=None), [optimiser._replace(lead=_WHOLE_WORK)], reserved=spread.jobs // 4
    )


def for_condition(problem: Problem, prepared: Prepared, condition: Condition, spread: Spread) -> Portfolio:
    """A search for a leader that the condition accepts, or for a best one. No other strategy could ask it."""
    assert prepared.group is not None
    job = Job(problem, prepared.added, prepared.group, order=prepared.group.order, condition=condition)
    return Portfolio(job=job, whole_work=math.inf if spread == Spread() else 0)


def for_classes(
    problem: Problem, prepared: Prepared, is_listed: bool, frame: "Frame | None", condition: Condition | None = None
) -> Portfolio:
    """A search for every leader, which logs a proof if it has a `frame` for that."""
    assert prepared.group is not None
    assert prepared.classes is not None
    job = Job(problem, prepared.added, prepared.group, "list" if is_listed else "count", condition=condition)
    job = job._replace(constants=[*prepared.classes.constants, *next(prepared.classes.unused.classes())[0]])
    # Without a group the order is only for splitting, and that of the input often follows its geometry.
    job = job._replace(order=job.group.order if job.group.generators else ())
    return Portfolio(job=job if frame is None else _logged(job, frame))


def for_proof(problem: Problem, frame: "Frame", spread: Spread) -> Portfolio:
    """A search whose refutation has a proof. Strategies that log none only look for models."""
    prepared, logged = frame.prepared, _logged(Job(problem._replace(costs=None)), frame)
    companions = _symmetric(_job_of(logged.problem, prepared), prepared)
    if logged.group.generators:
        return Portfolio((), logged, companions, math.inf if spread == Spread() else 0)
    # Without a group, one long search often beats cubes.
    whole = _member("broken" if prepared.added else "input", LEADER_SOLVER, "leaders.LeaderSearch", logged)
    if spread == Spread():
        return Portfolio([whole])
    return Portfolio([whole], _on_busiest(logged), reserved=spread.jobs // 2)


def solving(kind: str, solver: str, job: Job, conflicts: int | None = None) -> Member:
    """A solver that decides the job's problem or optimises it, and with `conflicts` gives up after about so many."""
    if solver == CP_SAT:
        return _member(kind, solver, "cp_sat.CpSat", job)
    strategy = "plain.Plain" if job.problem.costs is None else "optimising.Optimiser"
    return _member(kind, solver, strategy, job, solver, conflicts)


def _by_cubes(job: Job, prepared: Prepared, ranked: list[Member], asked: str | None, spread: Spread) -> Portfolio:
    """With a checkpoint or a cluster. Stored cubes must hold for a later run, so they are not of a restated problem."""
    kind, problem = "broken" if job.added else "input", job.problem
    has_group = bool(job.group.generators)
    cubes = job._replace(restated=None) if has_group else _on_busiest(job._replace(restated=None))
    reserved = spread.jobs // (4 if has_group else 2)
    companions = _symmetric(job, prepared) if problem.costs is None else []
    if asked is not None and asked.startswith((*ONLY_DECIDE, CP_SAT)):
        return Portfolio(ranked, cubes, companions, reserved=max(1, reserved))
    if asked not in (None, LEADER_SOLVER):
        companions.append(solving(kind, asked, job._replace(group=NO_GROUP)))
    elif problem.costs is not None or not (has_group or reserved):
        companions.append(solving("leaders" if has_group else kind, LEADER_SOLVER, job))
    if problem.costs is not None:
        companions = [each._replace(lead=_OPTIMISER_LEAD) for each in companions]
    others = [each for each in ranked if each.name not in {companion.name for companion in companions}]
    return Portfolio(others if reserved else [], cubes, companions, reserved=reserved)


def _has_dense_clauses(problem: Problem) -> bool:
    """ZAP and the local search are handed only clauses, and their memory follows the highest variable."""
    return problem.is_cnf() and problem.variables <= problem.cnf.literal_count


def _unbroken(job: Job, prepared: Prepared) -> Job:
    return job._replace(added=Cnf(zip(prepared.fixed), job.added.variables))


def _job_of(problem: Problem, prepared: Prepared) -> Job:
    # A small group settles few of the first literals, and the order of the input often follows its geometry.
    order = () if prepared.group is None else prepared.order
    return Job(problem, prepared.added, prepared.group or NO_GROUP, order=order, restated=prepared.restated)


def _logged(job: Job, frame: "Frame") -> Job:
    return job._replace(added=frame.added, group=frame.group, order=(), restated=frame.left, logging=frame.logging)


def _on_busiest(job: Job) -> Job:
    return job._replace(
        group=OrderedGroup(busiest(job.problem if job.restated is None else Problem(*job.restated[:3])), [])
    )


def _symmetric(job: Job, prepared: Prepared) -> list[Member]:
    """The searches that only look for models, if the job has a group. Predicates would forbid most of their models."""
    if not job.group.generators:
        return []
    members = _for_models(_unbroken(job, prepared))
    literals = job.problem.cnf.literal_count + _SYMMETRIC_DRAWS * len(job.group.order)
    return [each._replace(lead=-_SYMMETRIC_START * literals, share=_SYMMETRIC_SHARE) for each in members]


def _for_models(job: Job) -> list[Member]:
    members = [_member("leaders", TRY_SOLVER, "symmetric.SymmetricSearch", job, _SYMMETRIC_DRAWS)]
    if _has_dense_clauses(job.problem) and job.restated is None:
        members.append(_member("walk", None, "walk.LocalSearch", job, _SYMMETRIC_DRAWS))
    return members


def _before_solver(job: Job, prepared: Prepared, jobs: int) -> list[Member]:
    """Without the leader test, the searches for models get one turn before a solver that cannot pause.

    With one job a solver that can pause goes first, so that they do not delay an easy answer.
    """
    problem, group = job.problem, prepared.symmetries
    lead = _MODELS_LEAD - _OTHERS_PART * problem.cnf.literal_count
    if len(group.order) < FEWEST_SEARCHED or problem.costs is not None or lead <= 0:
        return []
    first = [solving("broken" if job.added else "input", LEADER_SOLVER, job._replace(group=NO_GROUP))]
    symmetric, *walk = _for_models(Job(problem, group=group))
    members = [*(first if jobs == 1 else ()), symmetric, *walk]
    return [each._replace(lead=lead if each is symmetric else lead // _OTHERS_PART) for each in members]


def _member(kind: str, solver: str | None, strategy: str, *arguments: object) -> Member:
    return Member(kind, solver, partial(made, strategy, *arguments))


def made(strategy: str, *arguments: object) -> Strategy:
    """A strategy by the names of its module and its class. Only the process that runs it loads the module."""
    module, name = strategy.split(".")
    instance: Strategy = getattr(import_module(f"symbreak.search.strategies.{module}"), name)(*arguments)
    return instance
