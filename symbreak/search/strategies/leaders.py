"""The search among leaders, cube by cube: for a model, a better model, or every class. It can log its proof."""

import math
import os
import time
from collections import deque
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING

from symbreak.errors import InputError
from symbreak.native.problems import Cnf
from symbreak.native.symmetry import witness_of
from symbreak.problem.literals import negation
from symbreak.sat.objective import encode_limits
from symbreak.sat.oracle import Oracle
from symbreak.sat.solvers import LEADER_SOLVER
from symbreak.search.condition import Asker
from symbreak.search.formulation import Formulation
from symbreak.search.splitting import Splitter
from symbreak.search.tally import Tally
from symbreak.search.work import Batch, Cube, Effort, Job, Pruning, Reply, Report, Result

if TYPE_CHECKING:
    from symbreak.proofs.fragments import Log

#: A solver keeps every clause that the leader test gives it. After so many, a fresh one takes its place.
CLAUSES_PER_SOLVER = 60_000
#: The search starts on no further cube of a batch after this work, which is about a second's.
BATCH_WORK = 5_000_000
#: With fewer clauses from the leader test than one for so many conflicts, a solver without the test does better.
CONFLICTS_PER_CLAUSE = 1_000
#: A fresh solver starts with so many of the condition's latest clauses.
KEPT_OF_CONDITION = 20_000
_ALL_WORK = 2**62
_NO_MOVES: Sequence[tuple[int, int]] = ()


class LeaderSearch:
    """The result for a cube does not depend on the cubes that came before, so any cube may be run again.

    A job with an objective is not restated, since each cube starts from the best model of the input.
    """

    def __init__(self, job: Job) -> None:
        self._job = job
        self._formulation = Formulation(job, [job.logging.listed] if job.logging and job.logging.listed else [])
        self._test, self._inner = self._formulation.test, self._formulation.numbering.inner
        self._tally, self._negations = Tally(job), list(map(negation, range(len(self._test.literals))))
        self._asker = None if job.condition is None else Asker(job.condition, job.group)
        self._learned: deque[list[int]] = deque(maxlen=KEPT_OF_CONDITION)
        #: What the condition has raised. A solver's callback must not raise, so this waits until the solver returns.
        self._fault: InputError | None = None
        self._log: Log | None = None
        if job.logging is not None:
            from symbreak.proofs import fragments

            self._log = fragments.Log(job.logging, job.group, self._formulation.parts, self._formulation.numbering)
        #: Tells the present solver from all others. It is empty while there is none.
        self._life = b""
        #: How many shared clauses the solver has, and how many fragments it has given.
        self._shared = self._fragments = 0

    def search(self, batch: Batch, report: Report) -> Reply:
        """The last cubes are left undone if the first take long. With a proof, the first result has the fragment."""
        if not self._life or self._life in batch.broken:
            self._start_solver()
        self._add_shared(batch.shared)
        self._tally.stream_to(report if batch.streams else None)
        work, clauses = self._oracle.work(), self._propagator.clauses
        results: dict[int, Result | None] = dict.fromkeys(batch.cubes)
        for number, cube in batch.cubes.items():
            result = results[number] = self._result_for(cube, batch.effort, batch.best, report)
            if result is None or result.model is not None or self._oracle.work() - work >= BATCH_WORK:
                break
        seldom = (self._propagator.clauses - clauses) * CONFLICTS_PER_CLAUSE < (batch.effort.conflicts or 0)
        reply = Reply(results, self._oracle.work() - work, seldom, self._take_clauses())
        is_old = batch.effort.parts > 1 and self._propagator.clauses >= CLAUSES_PER_SOLVER
        first = next(iter(results))
        if self._log is not None and (result := results[first]) is not None and result.proof is not None:
            is_last = is_old or self._log.is_long or not (first or result.parts)
            fragment = self._log.fragment(first, is_last)
            results[first] = result._replace(proof=fragment._replace(closing=result.proof.closing))
            self._fragments += 1
            reply = reply._replace(life=self._life, place=self._fragments)
            if is_last:
                self._life = b""
        elif self._log is None and is_old:
            self._oracle.solver.delete()
            self._life = b""
        return reply

    def _start_solver(self) -> None:
        self._oracle = self._log.start_solver() if self._log else Oracle(LEADER_SOLVER, self._formulation.numbering)
        takes_any = self._job.aim == "solve" and self._asker is None
        self._propagator = self._oracle.keep_to_leaders(self._test, None if takes_any else self._judge)
        for clause in self._learned:
            self._oracle.add(list(map(self._inner, clause)))
        if self._log is not None:
            self._propagator.keep_reasons()
        self._limit: tuple[int, Callable[[int], list[int]]] | None = None
        self._shared = self._fragments = 0
        self._life = os.urandom(8)

    def _log_pruning(self, codes: Sequence[int], coded_moves: Callable[[], Sequence[tuple[int, int]]]) -> None:
        literals = self._test.literals

        def moves() -> list[int]:
            pairs = ((literals[code], literals[image]) for code, image in coded_moves())
            return [each if source > 0 else -each for source, image in pairs for each in (source, image)]

        if self._log is not None:
            self._log.prune([literals[code] for code in codes], moves)

    def _add_shared(self, shared: Sequence[Pruning]) -> None:
        for codes, moves in shared[self._shared :]:
            self._oracle.add([self._inner(self._test.literals[code]) for code in codes])
            self._log_pruning(codes, partial(list, moves))
        self._shared = max(self._shared, len(shared))

    def _take_clauses(self) -> list[Pruning]:
        """Log the propagator's new clauses, and return the short ones."""
        short = dict.fromkeys(map(tuple, self._propagator.take_short_clauses()), _NO_MOVES)
        for codes, witness in self._propagator.take_reasons() if self._log else ():
            self._log_pruning(codes, witness.moves)
            if tuple(codes) in short:
                short[tuple(codes)] = witness.moves()
        return list(short.items())

    def _result_for(self, cube: Cube, effort: Effort, best: Sequence[int] | None, report: Report) -> Result | None:
        """A proof needs a reason for each part that a split drops, so there the solver refutes those too."""
        began, work, model = time.process_time(), self._oracle.work(), None
        dropped, parts, splits = [cube], list[Cube](), list[Sequence[int]]()
        while dropped:
            each, known = dropped.pop(), len(self._tally.found)
            is_done, model = self._search(each, effort, best if model is None else model, model, report)
            if is_done:
                if model is not None and self._job.problem.costs is None:
                    break
                continue
            if effort.parts == 1:
                return None
            each = each._replace(counted=[*each.counted, *(leader for leader, _ in self._tally.found[known:])])
            kept, others = self._splitter.split(each, effort.parts)
            if [list(part.literals) for part in kept] == [list(each.literals)] or (self._log and not kept):
                # A cube that cannot be split is searched to its end.
                model = self._search(each, Effort(), best if model is None else model, model, report)[1]
                continue
            parts += kept
            if self._log is not None:
                dropped += others
                splits += [
                    part.literals[:size] for part in kept for size in range(len(each.literals), len(part.literals))
                ]
        result = self._tally.take()._replace(parts=parts, seconds=time.process_time() - began)
        proof = None if self._log is None or model is not None else self._log.closing(splits)
        lifted = None if model is None else self._formulation.lifted(model)
        return result._replace(model=lifted, work=self._oracle.work() - work, proof=proof)

    def _search(
        self, cube: Cube, effort: Effort, best: Sequence[int] | None, model: list[int] | None, report: Report
    ) -> tuple[bool, list[int] | None]:
        """Whether the cube is done, and the last model that was better than `best`, or else `model`."""
        oracle, inner = self._oracle, self._inner
        guard, most_work = self._guard(effort), oracle.work() + effort.work
        for leader in cube.counted:
            oracle.add([-guard, *(-inner(literal) for literal in leader)])
        if self._log is not None:
            self._log.exclude(cube.counted)
        while (limit := self._below(best)) is not None:
            assumptions = [guard, *map(inner, cube.literals), *limit]
            answer = oracle.attempt(assumptions, effort.conflicts or -1)
            if self._fault is not None:
                raise self._fault
            if answer is None and oracle.work() < most_work < math.inf:
                continue
            if not answer:
                is_done = answer is False and not self._propagator.has_stopped
                break
            if self._job.aim != "solve":
                raise RuntimeError("the solver accepted a model that had been rejected")
            best = model = oracle.outer_model(self._formulation.problem.variables)
            report(Result(model=self._formulation.lifted(model)))
        else:
            is_done = True
        if self._log is None:
            oracle.add([-guard])
        elif is_done and model is None:
            self._log.refuted(cube.literals)
        return is_done, model

    def _guard(self, effort: Effort) -> int:
        """The literal under which the clauses hold that exclude leaders. Its negation stops the search of a cube.

        A proof has no reason for that negation, so there only conflicts stop a search, and one guard serves all cubes.
        """
        if (logging := self._job.logging) is None:
            (guard,) = self._oracle.encoder.fresh(1)
        else:
            guard = self._inner(-logging.listed) if logging.listed else self._oracle.true
        if guard != self._oracle.true:
            self._oracle.solver.observe(abs(guard))
        self._propagator.start_task(guard, effort.clauses if logging is None else _ALL_WORK)
        return guard

    def _below(self, model: Sequence[int] | None) -> list[int] | None:
        """The assumptions that ask for a better model than this, or None if there can be none."""
        if model is None:
            return []
        if (objective := self._formulation.objective) is None or not (cost := objective.value(list(model))):
            return None
        if self._limit is None or self._limit[0] < cost - 1:
            terms = [(weight, self._inner(literal)) for weight, literal in objective.terms]
            self._limit = cost - 1, encode_limits(self._oracle, terms, cost - 1, for_good=False)
        return self._limit[1](cost - 1)

    def _judge(self, codes: list[int]) -> list[int] | None:
        """The clause that rejects a model, or None for one that solves. A wanted leader of a count is counted first."""
        test = self._test
        moved = codes if test.moved == len(test.literals) else [code for code in codes if code < test.moved]
        clause = test.leaders.refute(moved, _ALL_WORK, False)
        if clause is not None:
            if self._log is not None:
                self._log_pruning(clause, witness_of(test.leaders).moves)
            return clause
        leader = list(map(test.literals.__getitem__, codes))
        if self._asker is not None and (clause := self._against(self._asker, leader)) is not None:
            return clause
        if self._job.aim == "solve":
            return None
        self._tally.add(leader, test.size // math.prod(test.leaders.stabiliser_sizes()))
        if self._log is not None:
            self._log.exclude([leader])
        return list(map(self._negations.__getitem__, codes))

    def _against(self, asker: Asker, leader: list[int]) -> list[int] | None:
        """A clause of codes that rejects a leader, unless the condition accepts it. The empty one ends the search."""
        try:
            clauses = [[]] if self._fault else asker.clauses_against(leader)
        except InputError as error:
            self._fault, clauses = error, [[]]
        if clauses is None:
            return None
        self._learned += clauses
        true, codes = set(leader), self._test.codes
        clauses = clauses or [[-literal for literal in leader]]
        for clause in filter(None, clauses):
            self._propagator.queue([codes[literal] for literal in clause])
        return [codes[literal] for literal in min(filter(true.isdisjoint, clauses), key=len)]

    @cached_property
    def _splitter(self) -> Splitter:
        problem = self._formulation.problem
        return Splitter(problem._replace(cnf=Cnf.joined([problem.cnf, self._job.added])), self._test)
