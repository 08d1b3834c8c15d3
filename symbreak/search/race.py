"""The referee of a race: it checks each model, keeps the best, and ends the race at the first complete answer."""

from collections.abc import Callable, Sequence
from functools import partial

from symbreak.base.child import Children, Event
from symbreak.base.failures import failure
from symbreak.prepare.prepared import Breaking
from symbreak.problem.problem import Problem
from symbreak.results import Answer
from symbreak.sat.objective import Estimate, Report
from symbreak.sat.solvers import ranked_solvers
from symbreak.search.racers import Racer

#: Gets the model to start from and where to report, and returns whether it came to an end.
Work = Callable[[Sequence[int] | None, Report], bool]


class WrongAnswerError(ChildProcessError):
    """A racer has said what the check refutes."""


class Race:
    """Racers on one problem. Each runs in a child process, since CaDiCaL and Kissat cannot be interrupted."""

    def __init__(
        self,
        problem: Problem,
        children: Children,
        on_cost: Callable[[int], None],
        on_bound: Callable[[int], None] = lambda _: None,
    ) -> None:
        self._problem, self._children, self._on_cost, self._on_bound = problem, children, on_cost, on_bound
        #: The best that any racer, or counting, has shown.
        self.bound: int | None = None
        self._racers: dict[str, Racer] = {}
        #: The cost of each racer's last model, which is None without an objective.
        self._costs: dict[str, int | None] = {}
        #: The best so far. A model has none of the new variables, and has been checked.
        self.answer = Answer("UNKNOWN", [])
        self.decided = False
        #: The processor time that cubes expect to need still, and who hears of that.
        self.seconds_left: float | None = None
        self.on_estimate: Callable[[float], None] = lambda _: None
        #: Why racers dropped out, in order.
        self.failures: list[Exception] = []

    def enter(self, racer: Racer, work: Work | None = None) -> None:
        """Start a racer, from the best model and bound so far. `work` takes the place of its own."""
        racer = racer._replace(bound=self.bound)
        if self.answer.status == "SATISFIABLE":
            racer = racer._replace(start=self.answer.model)
        self._racers[racer.name] = racer
        self._costs.pop(racer.name, None)
        try:
            self._children.start(racer.name, partial(work, racer.start) if work else partial(racer.run, self._problem))
        except OSError as error:
            self.failures.append(failure(racer.name, error))

    def run(self, racer: Racer, seconds: float, work: Work | None = None) -> None:
        """Let one racer run alone."""
        self.enter(racer, work)
        for event in self._children.events(seconds):
            self.hear(event)
        self._stop(racer.name)

    def hear(self, event: Event) -> None:
        """Take a racer's model, its end or its failure."""
        racer = self._racers[event.name]
        if event.kind == "news" and isinstance(event.value, int):
            self.take_bound(event.value)
        elif event.kind == "news" and isinstance(event.value, Estimate):
            self.seconds_left = event.value.seconds
            self.on_estimate(event.value.seconds)
        elif event.kind == "news":
            self._offer(racer, event.value)
        elif event.kind == "raised":
            self.failures.append(event.value)
        elif event.value:
            self.finish(racer)

    def finish(self, racer: Racer) -> None:
        """The racer has shown that no model is better than its last, or that there is none."""
        if self.answer.status == "UNKNOWN":
            self.answer = Answer("UNSATISFIABLE", [])
        elif racer.name not in self._costs or self._costs[racer.name] != self.answer.cost:
            self._disqualify(racer, f"the answer from {racer.name} is contradicted by a checked model")
            return
        elif self._problem.costs is not None:
            self.answer = self.answer._replace(status="OPTIMUM FOUND")
        self.answer = self.answer._replace(winner=racer.kind, solver=racer.solver)
        self.bound = self.answer.cost
        self._end()

    def take_bound(self, bound: int) -> None:
        """No model is better than this."""
        if not self.decided and (self.bound is None or self._is_better(self.bound, bound)):
            self.bound = bound
            self._on_bound(bound)
            self._meet_bound()

    def _is_better(self, cost: int, other: int) -> bool:
        return cost > other if self._problem.costs is not None and self._problem.costs.maximise else cost < other

    def _meet_bound(self) -> None:
        if (cost := self.answer.cost) is None or self.bound is None:
            return
        if self._is_better(cost, self.bound):
            raise WrongAnswerError(f"the bound {self.bound} is contradicted by a checked model")
        if cost == self.bound:
            self.answer = self.answer._replace(status="OPTIMUM FOUND")
            self._end()

    def _end(self) -> None:
        self.decided = True
        for name in self._racers:
            self._stop(name)

    def _offer(self, racer: Racer, model: list[int]) -> None:
        problem, best = self._problem, self.answer.cost
        if fault := problem.first_fault(model):
            self._disqualify(racer, f"the model from {racer.name} falsifies {fault}")
        elif problem.costs is None:
            self._costs[racer.name] = None
            self.answer = Answer("SATISFIABLE", model)
            self.finish(racer)
        else:
            cost = self._costs[racer.name] = problem.costs.value(model)
            if best is None or self._is_better(cost, best):
                self.answer = Answer("SATISFIABLE", model, cost, racer.kind, racer.solver)
                self._on_cost(cost)
                self._meet_bound()

    def _disqualify(self, racer: Racer, reason: str) -> None:
        self.failures.append(WrongAnswerError(f"{reason}; try another solver" if racer.solver else reason))
        self._stop(racer.name)

    def _stop(self, name: str) -> None:
        if name in self._children.names():
            self._children.stop(name)


def solve(
    problem: Problem, breaking: Breaking, solver: str, seconds: float, on_cost: Callable[[int], None] = lambda _: None
) -> Answer:
    """Run one solver on the problem with its breaking clauses. `on_cost` hears the cost of each better model.

    Raises InputError if the solver cannot optimise and has to, and ChildProcessError if it fails.
    """
    ranked_solvers(solver, problem.costs is not None)
    with Children() as children:
        race = Race(problem, children, on_cost)
        race.run(Racer("broken" if breaking.added else "input", solver, breaking.added), seconds)
    if race.failures:
        raise race.failures[0]
    return race.answer
