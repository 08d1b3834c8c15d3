"""Searches one cube after another, with a solver that keeps what it learns."""

import math
import time
from collections.abc import Callable, Sequence
from functools import cached_property

from symbreak.groups.leader_test import Ranking
from symbreak.native.problems import Cnf
from symbreak.native.symmetry import Formula, light_part, split_cube
from symbreak.problem.graph import build_graph
from symbreak.problem.literals import negation
from symbreak.problem.options import Options
from symbreak.sat.encoding import along, as_cnf
from symbreak.sat.objective import Objective
from symbreak.sat.oracle import Numbering, Oracle
from symbreak.sat.solvers import LEADER_SOLVER
from symbreak.search.strategies.descent import encode_limits
from symbreak.search.work import Cube, Delivery, Effort, Errand, Job, Result

#: A solver keeps every clause that the leader test gives it. After so many, a fresh one takes its place.
CLAUSES_PER_SOLVER = 60_000
#: A worker starts on no further cube of an errand after this time, which is long beside that of a message.
ERRAND_SECONDS = 1.0
_ALL_WORK = 2**62

OnLeader = Callable[[list[int], int], None]


class Worker:
    """The result for a cube does not depend on the cubes that came before, so any cube may be run again."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._ranking = Ranking(job.order, job.generators, job.size, exact=job.aim != "solve")
        # Without a group the order is only for splitting, and that of the input often follows its geometry.
        problem = along(job.problem, job.order if job.generators else ())
        parts, others = as_cnf(problem, job.added), list(job.order)
        self._objective = None
        if problem.costs is not None:
            self._objective = Objective(problem.costs, max(part.variables for part in parts))
            parts.append(self._objective.clauses)
            others += [literal for _, literal in self._objective.terms]
        self._numbering = Numbering(parts, others)
        self._on_leader: OnLeader = lambda _literals, _size: None
        #: The clauses of the leader test that came with errands.
        self._shared: list[tuple[int, ...]] = []
        self._start_solver()

    def run(self, errand: Errand, on_leader: OnLeader | None = None) -> Delivery:
        """`on_leader` hears of each leader at once, in the place of the result."""
        deadline = time.monotonic() + ERRAND_SECONDS
        self._add_shared(errand.pruning[len(self._shared) :])
        results: dict[int, Result | None] = dict.fromkeys(errand.cubes)
        pruning: list[tuple[int, ...]] = []
        for number, cube in errand.cubes.items():
            results[number] = result = self.conquer(cube, errand.effort, errand.best, on_leader)
            pruning += map(tuple, self._propagator.take_short_clauses())
            if result.model is not None or time.monotonic() >= deadline:
                break
        return Delivery(results, pruning)

    def conquer(
        self, cube: Cube, effort: Effort, best: Sequence[int] | None, on_leader: OnLeader | None = None
    ) -> Result:
        """`best` is the best model so far."""
        began = time.process_time()
        if self._propagator.clauses >= CLAUSES_PER_SOLVER:
            self._oracle.solver.delete()
            self._start_solver()
        work = self._oracle.work()
        found: list[tuple[list[int], int]] = []

        def take(literals: list[int], size: int) -> None:
            found.append((literals, size))
            if on_leader is not None:
                on_leader(literals, size)

        self._on_leader = take

        def rest() -> Cube:
            return cube._replace(counted=[*cube.counted, *(each for each, _ in found)])

        is_done, model = self._search(cube, effort, best)
        parts = [] if is_done else self._split(rest(), effort)
        if [list(part.literals) for part in parts] == [list(cube.literals)]:
            # A cube that cannot be split must be searched to its end.
            parts, model = [], self._search(rest(), Effort(None, _ALL_WORK, 1), model or best)[1] or model
        found = found if on_leader is None else []
        leaders = found if self._job.aim == "list" else ()
        spent = time.process_time() - began, self._oracle.work() - work
        return Result(parts, len(found), sum(size for _, size in found), leaders, model, *spent)

    def _add_shared(self, clauses: Sequence[tuple[int, ...]]) -> None:
        self._shared += clauses
        for codes in clauses:
            self._oracle.add([self._numbering.inner(self._ranking.literals[code]) for code in codes])

    def _start_solver(self) -> None:
        self._oracle = Oracle(LEADER_SOLVER, self._numbering)
        self._propagator = self._oracle.keep_to_leaders(
            self._ranking, None if self._job.aim == "solve" else self._judge
        )
        self._limit: tuple[int, Callable[[int], list[int]]] | None = None
        shared, self._shared = self._shared, []
        self._add_shared(shared)

    def _search(self, cube: Cube, effort: Effort, best: Sequence[int] | None) -> tuple[bool, list[int] | None]:
        """Whether the cube is done, and a better model. What holds only for this cube goes under a guard."""
        oracle, inner, model = self._oracle, self._numbering.inner, None
        (guard,) = oracle.encoder.fresh(1)
        oracle.solver.observe(guard)
        self._propagator.start_task(guard, effort.clauses)
        for leader in cube.counted:
            oracle.add([-guard, *(-inner(literal) for literal in leader)])
        while (limit := self._below(model or best)) is not None:
            assumptions = [guard, *map(inner, cube.literals), *limit]
            if not (answer := oracle.attempt(assumptions, effort.conflicts or -1)):
                is_done = answer is False and not self._propagator.has_stopped
                break
            if self._job.aim != "solve":
                raise RuntimeError("the solver accepted a model that had been rejected")
            model = oracle.outer_model(self._job.problem.variables)
        else:
            is_done = True
        oracle.add([-guard])
        return is_done, model

    def _below(self, model: Sequence[int] | None) -> list[int] | None:
        """The assumptions that ask for a better model than this, or None if there can be none."""
        if model is None:
            return []
        if self._objective is None or not (cost := self._objective.value(list(model))):
            return None
        if self._limit is None or self._limit[0] < cost - 1:
            terms = [(weight, self._numbering.inner(literal)) for weight, literal in self._objective.terms]
            self._limit = cost - 1, encode_limits(self._oracle, terms, cost - 1, for_good=False)
        return self._limit[1](cost - 1)

    def _judge(self, codes: list[int]) -> list[int]:
        """The clause that rejects a model, which is taken first if it is a leader."""
        ranking = self._ranking
        clause = ranking.leaders.refute([code for code in codes if code < ranking.moved], _ALL_WORK, False)
        if clause is not None:
            return clause
        size = ranking.order // math.prod(ranking.leaders.stabiliser_sizes())
        self._on_leader([ranking.literals[code] for code in codes], size)
        return [negation(code) for code in codes]

    @cached_property
    def _formula(self) -> Formula:
        """For splitting. Where long clauses are nearly all of it, they would take nearly all the time."""
        problem = self._job.problem
        formula = build_graph(problem._replace(cnf=Cnf.joined([problem.cnf, self._job.added])), Options())
        return light_part(formula) or formula

    def _split(self, cube: Cube, effort: Effort) -> list[Cube]:
        ranking = self._ranking
        parts = split_cube(
            self._formula, ranking.leaders, self._job.order, ranking.moved // 2, cube.literals, effort.parts
        )
        return list(map(Cube, parts, _dealt(cube.counted, parts, len(cube.literals))))


def _dealt(leaders: Sequence[Sequence[int]], parts: list[list[int]], common: int) -> list[list[Sequence[int]]]:
    """The leaders in each part. Past their `common` literals, the parts are the leaves of a binary tree."""
    places = {tuple(part[common:]): place for place, part in enumerate(parts)}
    branches = {path[:depth]: abs(path[depth]) for path in places for depth in range(len(path))}
    dealt: list[list[Sequence[int]]] = [[] for _ in parts]
    for leader in leaders:
        true = set(leader)
        path: tuple[int, ...] = ()
        while (v := branches.get(path)) is not None:
            path += (v if v in true else -v,)
        dealt[places[path]].append(leader)
    return dealt
