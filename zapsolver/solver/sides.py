"""The searches that take turns beside the ordinary search of the whole problem, and when each is due."""

from collections import Counter
from collections.abc import Callable

from zapsolver.native.zap import Order
from zapsolver.solver.policy import Policy
from zapsolver.solver.relaxations import Relaxation, Relaxations
from zapsolver.solver.search import Entry, Search

#: Makes a search of some entries, which decides in an order.
Start = Callable[[list[Entry], Order], Search]


class Side:
    """The ordinary search of some entries, a sweep if they count something, and searches by rows if they have any.

    These share nothing that they learn: a clause of one would propagate early in another, and lead to weaker
    resolvents.
    """

    def __init__(self, entries: list[Entry], start: Start, policy: Policy, may_sweep: bool) -> None:
        self.ordinary = start(entries, Order.ORDINARY)
        self.others: dict[Order, Search] = {}
        self._start, self._policy, self._may_sweep = start, policy, may_sweep
        self._planned_entries, self._next_plan = 0, policy.work_before_sweep
        self._sweep_advance = self._rows_advance = 0.0

    def searches(self) -> list[Search]:
        """Those that exist."""
        return [self.ordinary, *self.others.values()]

    def work(self) -> int:
        """Of all searches."""
        return sum(search.work() for search in self.searches())

    def next_search(self) -> Search:
        """The search whose turn it is. Those by rows wait until the ordinary one has had a sweep's advance."""
        policy, ordinary = self._policy, self.ordinary
        work = ordinary.solver.work_by_activity()
        if self._may_sweep and work >= self._next_plan and self._planned_entries != len(ordinary.entries):
            ordinary.load()
            self._sweep_advance = policy.sweep_advance * ordinary.solver.log2_counted_order()
            self._rows_advance = policy.rows_advance * ordinary.solver.log2_rows_order()
            self._planned_entries, self._next_plan = len(ordinary.entries), 2 * work
        later = work - self._sweep_advance
        rows = [(order, self._rows_advance, later) for order in (Order.ROWS, Order.NEGATED_ROWS)]
        for order, advance, earned in (Order.SWEEP, self._sweep_advance, work), *rows:
            allowed = min(policy.sweep_multiple * earned, advance + policy.sweep_share * earned)
            if advance and self._work_of(order) < allowed:
                if order not in self.others:
                    self.others[order] = self._start(ordinary.entries, order)
                return self.others[order]
        return ordinary

    def _work_of(self, order: Order) -> int:
        return self.others[order].work() if order in self.others else 0


class Relaxing:
    """Tries to refute one relaxation after another. Each has solvers of its own, which no stray reaches."""

    def __init__(self, entries: list[Entry], new_side: Callable[[list[Entry]], Side], policy: Policy) -> None:
        self._entries, self._new_side, self._policy = entries, new_side, policy
        self._known: Relaxations | None = None
        #: The places of entries that are known to have a model: the first so many, and those of one relaxation.
        self.satisfiable_entries = 0
        self._satisfiable_places: set[int] = set()
        self.side: Side | None = None
        self._places: list[int] = []
        #: The counts of the searches that have ended.
        self.past: Counter[str] = Counter()
        #: The clauses that the searches have found and the whole problem has yet to take.
        self.lemmas: list[Entry] = []
        self.begin([], 0)

    def begin(self, assumptions: list[int], start: int) -> None:
        """Take up a new question. The turns start once the whole problem's work has reached `start`."""
        self._assumptions, self._start = assumptions, start
        self._open: list[Relaxation] | None = None
        self._spent = 0

    def due(self, whole_work: int) -> Relaxation | None:
        """The relaxation whose turn it is."""
        if (work := whole_work - self._start) <= 0 or not (waiting := self._waiting()):
            return None
        policy = self._policy
        advance = min(policy.relaxation_advance * waiting[0].log2_orders, policy.largest_relaxation_advance)
        return waiting[0] if self._spent < min(work, advance + policy.relaxation_share * work) else None

    def side_for(self, relaxation: Relaxation) -> Side:
        """The solvers of an earlier call are kept if entries have only been added since."""
        places = relaxation.places
        if places is not self._places and places[: len(self._places)] != self._places:
            self._drop_side()
        if self.side is None:
            self.side = self._new_side([])
            self.past["relaxations"] += 1
        self.side.ordinary.entries += [self._entries[i] for i in places[len(self._places) :]]
        self._places = places
        return self.side

    def note_turn(self, search: Search, work: int) -> None:
        """Charge the work of a turn, and keep the units that were learned."""
        self._spent += work
        for literal, group in search.solver.take_units():
            self.note_lemma(Entry([literal], group, group))

    def note_lemma(self, lemma: Entry) -> None:
        """A whole problem without strays can learn it as well, and would lose by a clause with another group."""
        if len(self._places) < len(self._entries):
            self.lemmas.append(lemma)

    def note_model(self) -> None:
        """The relaxation gives way to the next, whose search the saved values of a smaller one would mislead."""
        waiting = self._waiting()
        self._satisfiable_places = set(waiting.pop(0).places)
        if waiting and waiting[0].places != self._places:
            self._drop_side()

    def _waiting(self) -> list[Relaxation]:
        if self._open is None:
            if self._known is None or self._known.size != len(self._entries):
                self._known = Relaxations(self._entries)
            self._open = [each for each in self._known.under(self._assumptions) if not self._has_model(each)]
        return self._open

    def _has_model(self, relaxation: Relaxation) -> bool:
        places = relaxation.places
        is_known = places[-1] < self.satisfiable_entries or self._satisfiable_places.issuperset(places)
        return is_known and not relaxation.assumptions

    def _drop_side(self) -> None:
        self.past.update(search_counts(self.side.searches() if self.side else []))
        self.side, self._places = None, []


def search_counts(searches: list[Search]) -> Counter[str]:
    """The statistics of some searches added up, without those that describe their input."""
    counts: Counter[str] = Counter()
    for search in searches:
        counts.update(search.solver.statistics())
    del counts["augmented_clauses"], counts["input_orbits"]
    return counts
