"""Decides which of ZAP's searches has the next turn, and what its answer means for the problem.

The *whole* problem is always searched. Beside it may run a relaxation, a sweep and searches by rows of either, and a
*plain* search of the problem as it was written, with its encodings and without the front end's groups.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple

from zapsolver.groups.group import TRIVIAL, unwrap
from zapsolver.native import zap as native
from zapsolver.solver.policy import POLICY, Policy
from zapsolver.solver.relaxations import Relaxation
from zapsolver.solver.search import Entry, Learning, Search, Statistics
from zapsolver.solver.settings import Settings, switches
from zapsolver.solver.sides import Relaxing, Side, search_counts


class Reading(NamedTuple):
    """A formula as the searches take it."""

    #: These follow from the formula.
    entries: list[Entry]
    #: Where symmetry leaves a choice of branches, clauses with these variables come first.
    preferred: list[int]
    #: The formula as it was written, with no group for resolution. It is empty if the entries are no different.
    written: list[Entry]
    #: If encodings were revealed, their auxiliaries, of which the entries say nothing. Otherwise the entries say all.
    auxiliaries: set[int] | None


class Scheduler:
    """An incremental solver. With a proof, every search records its steps there."""

    def __init__(self, settings: Settings, proof: native.Proof | None = None, policy: Policy = POLICY) -> None:
        self._switches, self._settings, self._proof, self._policy = switches(settings), settings, proof, policy
        #: After the answer True, a literal for each variable from 1 up. After False, assumptions that cannot all hold.
        self.model: list[int] = []
        self.core: list[int] = []
        #: The work of all turns so far.
        self.work = 0
        self._past: Counter[str] = Counter(dict.fromkeys(("sweeps", "relaxations", "refuted_relaxations"), 0))
        #: Whether `should_stop` ended the latest call.
        self.stopped = False
        self._should_stop: Callable[[], object] = bool
        self._on_learning: Learning | None = None
        #: The number of entries and the assumptions of a call that has had no answer yet.
        self._question: tuple[int, list[int]] | None = None
        self._begin()

    def add(self, entries: Iterable[Entry]) -> None:
        """Add entries between calls of `solve`."""
        entries = list(entries)
        if self._plain:
            self._plain.entries += entries
        self._entries += entries
        self._load()

    def add_reading(self, reading: Reading) -> None:
        """Add a formula between calls of `solve`."""
        self._note_reading(reading)
        self._load()

    def start_again(self, readings: Iterable[Reading], entries: Iterable[Entry]) -> None:
        """Put an equivalent problem in the place of all entries. What was learned is lost, but the statistics stay."""
        self._past.update(self._relaxing.past)
        self._past.update(search_counts(self._searches()))
        self._begin()
        self._entries += entries
        for reading in readings:
            self._note_reading(reading)
        self._load()

    def solve(
        self,
        assumptions: list[int],
        should_stop: Callable[[], object],
        on_learning: Learning | None = None,
        until_work: float = math.inf,
    ) -> bool | None:
        """Whether a model has the assumptions. None if it was stopped, or has paused because `work` is high enough.

        `should_stop` is asked at the start and every few thousandths of a second. The next call with the same
        assumptions goes on with the same turns.
        """
        self._should_stop, self._on_learning, self.stopped = should_stop, on_learning, bool(should_stop())
        try:
            self._take_lemmas()
            answer = None
            while answer is None and not self.stopped and self.work < until_work:
                answer = self._take_turn(assumptions, int(min(self._policy.turn, until_work - self.work)))
        finally:
            self._should_stop, self._on_learning = bool, None
        if answer is not None:
            self._question = None
            self._refuted = not answer and not self.core
        return answer

    def variables(self) -> int:
        """The highest variable that the searches know."""
        return self._whole.ordinary.solver.variables()

    def statistics(self) -> Statistics:
        """The counts of all searches but the plain one."""
        counts = Counter(self._whole.ordinary.solver.statistics())
        for others in search_counts(self._searches()[1:]), self._past, self._relaxing.past:
            counts.update(others)
        counts["augmented_clauses"] -= self._lemmas_taken
        return dict(sorted(counts.items()))

    def _begin(self) -> None:
        self._entries: list[Entry] = []
        self._preferred: list[int] = []
        self._whole = self._new_side(self._entries)
        self._relaxing = Relaxing(self._entries, self._new_side, self._policy)
        self._loading_work = self._lemmas_taken = 0
        self._question = None
        self._refuted = False
        self._plain: Search | None = None
        self._encodings: list[Entry] = []
        self._auxiliaries: set[int] = set()

    def _start(self, entries: list[Entry], order: native.Order) -> Search:
        solver = native.Solver(self._switches, order, self._proof)
        solver.prefer(self._preferred)
        return Search(solver, entries)

    def _new_side(self, entries: list[Entry]) -> Side:
        settings = self._settings
        may_sweep = settings.sweep and settings.symmetric_branching and settings.fast_paths
        return Side(entries, self._start, self._policy, may_sweep)

    def _searches(self) -> list[Search]:
        part = self._relaxing.side
        return self._whole.searches() + (part.searches() if part else [])

    def _note_reading(self, reading: Reading) -> None:
        if reading.written and not self._plain:
            self._plain = self._start(list(self._entries), native.Order.ORDINARY)
        if self._plain:
            self._plain.entries += reading.written or reading.entries
        self._entries += reading.entries
        if reading.auxiliaries is not None:
            self._encodings += reading.written
            self._auxiliaries |= reading.auxiliaries
        self._preferred = reading.preferred
        self._whole.ordinary.solver.prefer(reading.preferred)

    def _load(self) -> None:
        """If a signal cuts this short, the next turn loads the rest."""
        ordinary = self._whole.ordinary
        before = ordinary.work()
        ordinary.load()
        self._loading_work += ordinary.work() - before

    def _take_turn(self, assumptions: list[int], work: int) -> bool | None:
        """Give one search a turn, and return the answer to the whole problem if that is now known."""
        if self._refuted:
            self.core = []
            return False
        if self._question != (question := (len(self._entries), assumptions)):
            self._question = question
            self._relaxing.begin(assumptions, self._whole.work() + self._policy.head_start + self._loading_work)
        if plain := self._due_plain():
            return self._conclude(plain, self._run(plain, assumptions, work, None))
        if relaxation := self._due_relaxation():
            return self._try_relaxation(relaxation, work)
        search = self._next_search(self._whole)
        answer = self._conclude(search, self._run(search, assumptions, work, self._on_learning))
        if answer:
            self._relaxing.satisfiable_entries = len(self._entries)
        return self._extend_model(self._plain, assumptions) if answer and self._plain and self._encodings else answer

    def _due_plain(self) -> Search | None:
        """Symmetry can slow down a problem that is easy without it. Transporters are then busy, and conflicts few."""
        plain, policy = self._plain, self._policy
        if not plain or not self._settings.plain_search:
            return None
        own = plain.solver.statistics()
        earned, own_lag = (
            counts["transporter_nodes"] // policy.nodes_per_conflict - counts["conflicts"]
            for counts in (search_counts(self._searches()), own)
        )
        # The transporters of its own constraints may be just as busy, and then it promises nothing.
        if not own_lag < policy.first_plain_conflicts <= earned or 2 * plain.work() >= self.work:
            return None
        return plain if own["conflicts"] < min(earned, policy.most_plain_conflicts) else None

    def _due_relaxation(self) -> Relaxation | None:
        return self._relaxing.due(self._whole.work()) if self._settings.relaxations else None

    def _next_search(self, side: Side) -> Search:
        search = side.next_search()
        self._past["sweeps"] += search is not side.ordinary
        return search

    def _run(self, search: Search, assumptions: list[int], work: int, on_learning: Learning | None) -> bool | None:
        """One turn. A step that would keep another search waiting is broken off, later each time."""
        before = search.work()
        search.load()
        end = search.work() + work + max(self._policy.least_overrun, search.work())

        def should_break_off() -> bool:
            self.stopped = bool(self._should_stop())
            if self.stopped or search.work() < end:
                return self.stopped
            return search is not self._whole.ordinary or bool(self._due_plain() or self._due_relaxation())

        answer = search.solver.solve(assumptions, work, should_break_off, on_learning)
        self.work += search.work() - before
        return answer

    def _conclude(self, search: Search, answer: bool | None) -> bool | None:
        if answer is not None:
            self.model, self.core = search.solver.model(), search.solver.core()
        return answer

    def _try_relaxation(self, relaxation: Relaxation, work: int) -> bool | None:
        relaxing, before = self._relaxing, self.work
        search = self._next_search(relaxing.side_for(relaxation))
        answer = self._run(search, relaxation.assumptions, work, self._on_learning)
        relaxing.note_turn(search, self.work - before)
        if answer:
            relaxing.note_model()
            self._take_lemmas()
        if answer is not False:
            return None
        self._past["refuted_relaxations"] += 1
        self._conclude(search, False)
        if len(set(map(abs, self.core))) == len(self.core):
            relaxing.note_lemma(Entry([-literal for literal in self.core], unwrap(TRIVIAL), unwrap(TRIVIAL)))
        return False

    def _take_lemmas(self) -> None:
        while self._relaxing.lemmas:
            self._whole.ordinary.take(self._relaxing.lemmas.pop())
            self._lemmas_taken += 1

    def _extend_model(self, plain: Search, assumptions: list[int]) -> bool | None:
        """Let the plain search give the auxiliaries their values.

        That can fail only if assumptions or other entries speak of auxiliaries. The whole problem then takes the
        encodings too, for good, and is searched again.
        """
        settled = [*assumptions, *(literal for literal in self.model if abs(literal) not in self._auxiliaries)]
        answer = None
        while answer is None and not self.stopped:
            answer = self._conclude(plain, self._run(plain, settled, self._policy.turn, None))
        if answer is False:
            self._entries += self._encodings
            self._encodings, self._auxiliaries = [], set()
        return answer or None
