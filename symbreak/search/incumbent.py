"""The best answer so far. No model is taken before it has been checked against the problem."""

from collections.abc import Sequence

from symbreak.problem.problem import Problem
from symbreak.results import Answer
from symbreak.search.work import Member


class WrongAnswerError(ChildProcessError):
    """A strategy has said what the check refutes."""


class Incumbent:
    """Its methods raise WrongAnswerError for a claim that a check refutes."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        #: The cost of the last model of each member, by name. It is None without an objective.
        self._costs: dict[str, int | None] = {}
        #: A model has none of the new variables.
        self.answer = Answer("UNKNOWN", [])
        self.bound: int | None = None
        #: Whether the answer is complete.
        self.is_decided = False

    @property
    def model(self) -> list[int] | None:
        """The best model, which may have no literal."""
        return self.answer.model if self.answer.status in ("SATISFIABLE", "OPTIMUM FOUND") else None

    def offer(self, member: Member, model: Sequence[int]) -> bool:
        """Keep a model if it is the best so far, and return whether it is."""
        problem, best = self._problem, self.answer.cost
        if fault := problem.first_fault(model):
            raise _wrong(member, f"the model from {member.name} falsifies {fault}")
        cost = self._costs[member.name] = None if problem.costs is None else problem.costs.value(model)
        if self.model is not None and (cost is None or best is None or not self._is_better(cost, best)):
            return False
        self.answer = Answer("SATISFIABLE", list(model), cost, member.kind, member.solver)
        self.is_decided = cost is None
        return True

    def take_bound(self, bound: int) -> bool:
        """No model is better than this cost. Returns whether that is news."""
        if is_news := self.bound is None or self._is_better(self.bound, bound):
            self.bound = bound
        return is_news

    def meet_bound(self) -> None:
        """A model that meets the bound is a best one."""
        if (cost := self.answer.cost) is None or self.bound is None:
            return
        if self._is_better(cost, self.bound):
            raise WrongAnswerError(f"the bound {self.bound} is contradicted by a checked model")
        if cost == self.bound:
            self.answer, self.is_decided = self.answer._replace(status="OPTIMUM FOUND"), True

    def finish(self, member: Member, *, knows_best: bool = False) -> None:
        """The member has shown that no model is better than its own last one, or with `knows_best` than the best."""
        if self.model is None:
            self.answer = Answer("UNSATISFIABLE", [])
        elif not knows_best and (member.name, self.answer.cost) not in self._costs.items():
            raise _wrong(member, f"the answer from {member.name} is contradicted by a checked model")
        elif self.answer.cost is not None:
            self.answer = self.answer._replace(status="OPTIMUM FOUND")
        self.answer = self.answer._replace(winner=member.kind, solver=member.solver)
        self.bound, self.is_decided = self.answer.cost, True

    def _is_better(self, cost: int, other: int) -> bool:
        return cost > other if self._problem.costs is not None and self._problem.costs.maximise else cost < other


def _wrong(member: Member, reason: str) -> WrongAnswerError:
    return WrongAnswerError(f"{reason}; try another solver" if member.solver else reason)
