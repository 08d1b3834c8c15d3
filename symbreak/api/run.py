"""One run, from a query to its results. The command and the public functions both call it.

What only a search or a proof needs is imported where it is used: on small files, start-up is most of the time.
"""

import math
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeVar

from symbreak.api.query import Query
from symbreak.base.clock import Clock
from symbreak.base.digits import printable
from symbreak.base.failures import failure, warn_of
from symbreak.prepare.pipeline import prepare
from symbreak.prepare.prepared import Prepared
from symbreak.problem.options import Goal, Options
from symbreak.problem.problem import Problem
from symbreak.results import Answer, Counts, ModelClass, Symmetries
from symbreak.search.settling import in_turns, settle

if TYPE_CHECKING:
    from symbreak.proofs.files import Certified, Proof
    from symbreak.proofs.frames import Frame
    from symbreak.search.coordinator import Coordinator
    from symbreak.search.portfolio import Portfolio
    from symbreak.search.work import Member, Result

_T = TypeVar("_T")
#: The shares of a time limit for the try on the input, and for all that comes before the main search.
_TRY_SHARE = 0.1
_SYMMETRY_SHARE = 0.5


class Event(NamedTuple):
    """What a caller may show at once. After "answer", the answer or the totals stay, and only a proof may follow."""

    kind: Literal["phase", "cost", "bound", "class", "progress", "answer"]
    value: Any = None


class Run:
    """`events` does the work. The attributes tell how far it has come, also after a signal or a failure."""

    def __init__(self, query: Query, clock: Clock) -> None:
        """Raises InputError for a query that cannot be served."""
        query.check()
        if query.goal.lists or query.options.condition is not None:
            from symbreak.prepare.classes.view import shown_variables

            shown_variables(query.problem, query.options)
        if query.goal.kind == "solve":
            from symbreak.sat.solvers import ranked_solvers

            #: The first choice of solver.
            self.solver = ranked_solvers(query.solver, query.problem.costs is not None)[0]
        self._query, self._clock = query, clock
        self._limit, self._for_symmetries = Clock(), Clock()
        self._limit.limit(math.inf if query.time_limit is None else query.time_limit)
        share = 1 if query.goal.kind == "break" else _SYMMETRY_SHARE
        self._for_symmetries.limit(query.options.time_limit if query.time_limit is None else query.time_limit * share)
        self._coordinator: Coordinator | None = None
        self._proof: Proof | None = None
        self._answer = Answer("UNKNOWN", [])
        self._classes = self._models = 0
        #: As in the statistics.
        self.phase = "start"
        self.prepared: Prepared | None = None
        #: The whole group, if the query asked for it.
        self.group: Symmetries | None = None
        self.certified: Certified | None = None
        #: Whether the answer or the totals are complete.
        self.is_complete = False
        #: Whether the time limit has stopped a search.
        self.is_stopped = False

    @property
    def answer(self) -> Answer:
        """The best answer so far. A model has been checked against the problem."""
        return self._answer

    @property
    def counts(self) -> Counts:
        """The totals so far."""
        classes = self.prepared and self.prepared.classes
        order = printable(classes.order) if classes else None
        return Counts(printable(self._classes), printable(self._models), order, self.is_complete)

    @property
    def seconds_left(self) -> float | None:
        """An estimate of the processor time that the open cubes will take."""
        return None if self._coordinator is None else self._coordinator.seconds_left()

    @property
    def breaking(self) -> Prepared:
        """The prepared problem, or that of a run which did nothing if the run has ended without it."""
        return self.prepared or Prepared()

    def where(self) -> str:
        """The phase that the run is in, for a message."""
        return f"in the phase '{self.phase}'"

    def to_end(self) -> "Run":
        """Do all the work, for a caller that shows no events."""
        with closing(self.events()) as events:
            for _ in events:
                pass
        return self

    def events(self) -> Generator[Event, None, None]:
        """Break, solve or count, and write the proof."""
        query = self._query
        if query.goal.lists:  # A caller may ask for the first class long after the call.
            self._limit.limit(math.inf if query.time_limit is None else query.time_limit)
        with ExitStack() as stack:
            if query.proof is not None:
                from symbreak.proofs.files import Proof

                self._proof = stack.enter_context(Proof(query.goal, *query.proof))
            if query.goal.kind == "break":
                self._break()
            else:
                if query.options.condition is not None:
                    from symbreak.search.condition import own_exceptions

                    stack.enter_context(own_exceptions())
                yield from self._count() if query.goal.lists else self._solve()
        if self._proof is not None:
            self.certified = self._proof.certified
            if self.certified is None:
                warn_of(self._proof.why_missing())

    def _break(self) -> None:
        query, clock = self._query, self._clock
        if self._proof is None:
            self.prepared = self._prepared(query.goal, clock, has_turns=query.goal.proof is None)
            if query.goal.proof is None:
                self.prepared = settle(query.problem, self.prepared, query.options, clock)
        else:
            self.prepared = self._proof.prove_breaking(query.problem, self._options(), clock)
        self.group = query.find_group and query.find_group(self._options(), clock)

    def _prepared(self, goal: Goal, clock: Clock, *, has_turns: bool) -> Prepared:
        problem, options = self._query.problem, self._options()
        work = partial(prepare, problem, goal, options, clock)
        return in_turns(work, problem, options, clock) if has_turns else work()

    def _solve(self) -> Iterator[Event]:
        """With a proof, a decision is left to the search that logs it, unless that would be the weaker one."""
        query = self._query
        try:
            yield from self._find_answer() if query.options.condition is None else self._find_accepted()
        except (MemoryError, ChildProcessError) as error:
            from symbreak.search.incumbent import WrongAnswerError

            # A wrong answer is an error, and so is a failure of the preparation that other outputs wait for.
            if isinstance(error, WrongAnswerError) or self.is_complete or self._answer.status == "UNKNOWN":
                raise
            warn_of(str(failure("the run", error)))
            yield Event("answer")
            return
        if is_known := self.is_complete or self._proof is None or query.problem.costs is not None:
            yield Event("answer")
        if self._proof is not None and (self.is_complete or not is_known):
            yield from self._prove_answer(self._proof, is_known)

    def _find_answer(self) -> Iterator[Event]:
        from symbreak.search import portfolio

        query, problem, spread = self._query, self._query.problem, self._query.spread
        logs_search = query.goal.proof is not None and problem.costs is None and query.solver is None
        with self._searching("solve", problem) as coordinator:
            if query.start is not None:
                yield from self._search(portfolio.for_start(problem, query.start), share=_SYMMETRY_SHARE)
                if self._answer.status == "UNKNOWN":
                    warn_of("no model was found that has the start's values, so the search began without it")
            is_alone = spread.jobs == 1 or spread.goes_by_cubes or logs_search
            if is_alone:
                yield from self._search(portfolio.for_try(problem), share=_TRY_SHARE)
            is_needed = query.needs_prepared and (query.goal.proof is None or not logs_search)
            if (self.is_complete and not is_needed) or (logs_search and query.goal.proof == "veripb"):
                return
            early = [] if is_alone else portfolio.monolithic(problem, query.solver, None, spread.jobs)
            has_turns = not (early or self.is_complete or query.goal.proof)
            try:
                work = partial(self._prepared, Goal("solve"), has_turns=has_turns)
                prepared = yield from self._prepare(work, early, is_needed)
            except ChildProcessError as error:
                if is_needed:
                    raise
                warn_of(f"{error}; the search goes on without breaking")
                prepared = Prepared()
            else:
                self.prepared = prepared
            if prepared is None or self.is_complete:
                return
            if self._proof is not None and not self._proof.is_weaker_than(prepared) and logs_search:
                return
            yield from self._told(coordinator.take_prepared(prepared))
            yield from self._search(portfolio.for_answer(problem, prepared, query.solver, spread), "cubes")

    def _find_accepted(self) -> Iterator[Event]:
        """Breaking may drop the classes that a condition accepts, so the problem is prepared as for a count."""
        from symbreak.search import portfolio

        query, problem = self._query, self._query.problem
        options = query.options._replace(time_limit=math.inf)
        assert options.condition is not None
        with self._searching("solve", problem) as coordinator:
            self.prepared = yield from self._prepare(partial(prepare, problem, Goal("count"), options))
            if self.prepared is not None:
                yield from self._told(coordinator.take_prepared(self.prepared))
            if self.prepared is not None and not self.prepared.refuted:
                members = portfolio.for_condition(problem, self.prepared, options.condition, query.spread)
                yield from self._search(members, "cubes")

    def _prove_answer(self, proof: "Proof", is_known: bool) -> Iterator[Event]:
        """An optimum is proved by refuting the problem of finding a cheaper model."""
        query, answer, frame = self._query, self._answer, None
        if not proof.is_model_enough(answer) or (query.needs_prepared and self.prepared is None):
            problem = proof.to_refute(query.problem, answer)
            with self._searching("prove", problem, is_final=not is_known) as coordinator:
                frame = yield from self._prepare(lambda clock: proof.begin_refutation(problem, self._options(), clock))
                if frame is not None:
                    self.prepared = frame.prepared if answer.cost is None else self.prepared
                    if answer.status != "SATISFIABLE":
                        yield from self._search_logged(coordinator, problem, frame, proof)
            found = coordinator.incumbent.answer.status
            if is_known and found == "SATISFIABLE":
                raise ChildProcessError("the search for a proof has found a model that contradicts the answer")
            if not is_known:
                yield Event("answer")
            if frame is None or (found == "UNKNOWN" and answer.status != "SATISFIABLE"):
                return
        with self._clock.phase("prove"):
            proof.end_answer(self._answer, frame)

    def _search_logged(
        self, coordinator: "Coordinator", problem: Problem, frame: "Frame", proof: "Proof"
    ) -> Iterator[Event]:
        from symbreak.search import portfolio

        yield from self._told(coordinator.take_prepared(frame.prepared))
        if proof.left_out and not frame.prepared.refuted:
            warn_of(f"a DSR proof goes without {' and '.join(proof.left_out)}, so the format veripb may be far quicker")
        members = portfolio.for_proof(problem, frame, self._query.spread)
        yield from self._search(members, f"proof-{self._query.goal.proof}", frame.digest)

    def _count(self) -> Iterator[Event]:
        from symbreak.search import portfolio

        query, proof, problem = self._query, self._proof, self._query.problem
        # Classes need the exact group, so only the limit of the whole run ends the work on it.
        options = query.options._replace(time_limit=math.inf)

        def work(clock: Clock) -> "tuple[Prepared, Frame | None]":
            prepared = prepare(problem, query.goal, options, clock)
            return prepared, None if proof is None else proof.begin_list(problem, prepared, options, clock)

        with self._searching("classes", problem):
            self.prepared, frame = (yield from self._prepare(work)) or (None, None)
            if self.prepared is not None and (self.prepared.refuted or (proof is not None and frame is None)):
                self.is_complete = True
            elif self.prepared is not None:
                members = portfolio.for_classes(
                    problem, self.prepared, query.goal.kind == "list", frame, options.condition
                )
                yield from self._search(members, *(("proof-veripb", frame.digest) if frame else ("cubes",)))
        yield Event("answer")
        if proof is None or not self.is_complete:
            return
        if frame is None:
            prepared, self._answer = self.prepared, Answer("UNSATISFIABLE", [])
            yield from self._prove_answer(proof, True)
            self.prepared = prepared
        else:
            with self._clock.phase("prove"):
                proof.end_list(frame)

    @contextmanager
    def _searching(self, phase: str, problem: Problem, is_final: bool = True) -> "Iterator[Coordinator]":
        """A coordinator, whose time counts for the phase. With `is_final`, what it finds is the run's answer."""
        from symbreak.base.pools import Workers
        from symbreak.search.coordinator import Coordinator

        clock, before = self._clock, dict(self._clock.seconds)
        self.phase, self._search_phase, self._is_final = phase, phase, is_final
        try:
            with clock.phase(phase), Workers() as workers:
                self._coordinator = Coordinator(problem, workers, self._query.spread, self._limit)
                yield self._coordinator
            is_over = self.is_complete if is_final else self._coordinator.incumbent.is_decided
            self.is_stopped = not is_over and not self._limit.remaining()
            clock.cut_short |= self.is_stopped
        finally:
            # The preparation's phases lie within this one, and must not count twice.
            inner = sum(spent - before.get(name, 0.0) for name, spent in clock.seconds.items() if name != phase)
            clock.seconds[phase] = max(0.0, clock.seconds.pop(phase) - inner)

    def _prepare(
        self, work: Callable[[Clock], _T], beside: "Sequence[Member]" = (), is_needed: bool = False
    ) -> Generator[Event, None, _T | None]:
        """Even with one job this is a child's work, so that its engines and solvers end with the run."""
        assert self._coordinator is not None
        find_group = None if self.group else self._query.find_group

        def in_child(report: Callable[[str], None]) -> tuple[_T, Symmetries | None, Clock]:
            clock = Clock(report)
            return work(clock), find_group and find_group(self._options(), clock), clock

        if (done := (yield from self._told(self._coordinator.prepare(in_child, beside, is_needed)))) is None:
            return None
        result, group, own = done
        self.group = self.group or group
        self._clock.take_over(own)
        for name, spent in own.seconds.items():
            if name != self._search_phase:
                self._clock.seconds[name] = self._clock.seconds.get(name, 0.0) + spent
        return result

    def _search(self, members: "Portfolio", log: str = "", digest: str = "", share: float = 1) -> Iterator[Event]:
        """With a checkpoint, `log` names the journal there, and `digest` the proof that its fragments belong to."""
        assert self._coordinator is not None
        query = self._query
        if self._coordinator.incumbent.is_decided:
            return
        self.phase = self._search_phase
        yield Event("phase", self.phase)
        with ExitStack() as stack:
            journal = None
            if log and query.spread.checkpoint is not None:
                from symbreak.search.journal import opened

                journal = stack.enter_context(opened(query.spread.checkpoint, log, query.options, digest))
            yield from self._told(self._coordinator.search(members, journal, share))

    def _told(self, news: "Generator[Result | str, None, _T]") -> Generator[Event, None, _T]:
        """Take what the coordinator yields, and pass on what it returns."""
        try:
            while True:
                try:
                    item = next(news)
                except StopIteration as end:
                    result: _T = end.value
                    return result
                finally:
                    self._note_answer()
                if isinstance(item, str):
                    self.phase = item
                    yield Event("phase", item)
                else:
                    yield from self._take(item)
        finally:
            news.close()

    def _note_answer(self) -> None:
        assert self._coordinator is not None
        if self._is_final:
            incumbent = self._coordinator.incumbent
            model = [literal for literal in incumbent.answer.model if abs(literal) <= self._query.problem.variables]
            self._answer = incumbent.answer._replace(model=model).with_bound(incumbent.bound)
            self.is_complete = incumbent.is_decided

    def _take(self, result: "Result") -> Iterator[Event]:
        if self._proof is not None:
            self._proof.take(result.proof, result.is_final, [leader for leader, _ in result.leaders])
        if result.model is not None and self._answer.cost is not None and self._is_final:
            yield Event("cost", self._answer.cost)
        if result.bound is not None:
            yield Event("bound", result.bound)
        if self.prepared is not None and (classes := self.prepared.classes) is not None:
            multiplier = self._query.multiplier
            if self._query.goal.kind == "count":
                times, assignments = classes.unused.totals()
                self._classes += result.classes * times
                self._models += result.models * assignments * multiplier
            for leader, size in result.leaders if self._query.goal.kind == "list" else ():
                for values, factor in classes.unused.classes():
                    if not self._limit.remaining():
                        self._is_final = self.is_complete = False
                        return
                    self._classes += 1
                    self._models += (whole := size * factor * multiplier)
                    literals = sorted({*leader, *classes.constants, *values}, key=abs)
                    yield Event("class", ModelClass(literals, printable(whole)))
        yield Event("progress")

    def _options(self) -> Options:
        return self._query.options._replace(time_limit=self._for_symmetries.remaining())
