"""All that one run is asked to do, and the combinations that the command and the functions both refuse."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from symbreak.base.clock import Clock
from symbreak.errors import InputError
from symbreak.problem.options import Goal, Options, Spread
from symbreak.problem.problem import Problem
from symbreak.results import Symmetries
from symbreak.sat.solvers import LEADER_SOLVER

if TYPE_CHECKING:
    from symbreak.proofs.instance import Instance
else:
    Instance = object  # Most runs never load that module.

NO_PROOF_OF_FIXED = "a proof is about the input, and says nothing of its symmetric models alone"


class RefusalError(InputError):
    """An option does not go with the others or with the problem."""

    def __init__(self, reason: str, option: str = "") -> None:
        """`option` is its name in Python."""
        super().__init__(f"{option}: {reason}" if option else reason)
        self.reason, self.option = reason, option


class ProofFile(NamedTuple):
    """Where a proof goes."""

    path: str
    #: For VeriPB: the problem as the checker sees it, and whether the checker can read the output of breaking.
    instance: Instance | None = None
    has_readable_output: bool = False


class Query(NamedTuple):
    """A problem, a goal, and how to reach it."""

    problem: Problem
    goal: Goal = Goal()
    options: Options = Options()
    spread: Spread = Spread()
    #: A PySAT solver's full name, or None for the best.
    solver: str | None = None
    #: Literals that the first model is to have.
    start: Sequence[int] | None = None
    #: For all the work. With None, only the work on symmetries has a limit: that of the options.
    time_limit: float | None = None
    proof: ProofFile | None = None
    #: Whether the caller needs the prepared problem even if the answer comes without it.
    needs_prepared: bool = False
    #: A search for the whole group, which follows the preparation within the same limit.
    find_group: Callable[[Options, Clock], Symmetries] | None = None
    #: How many times each model counts.
    multiplier: int = 1

    def check(self) -> None:
        """Raise RefusalError for the first option that cannot be served. docs/reference/options.md has the rules."""
        problem, goal = self.problem, self.goal
        for option, place in ("checkpoint", self.spread.checkpoint), ("scheduler", self.spread.scheduler):
            if place == "":
                raise RefusalError("it cannot be empty", option)
        if goal.lists and problem.costs is not None:
            raise RefusalError("the problem has an objective; remove it to list or count all models")
        if goal.lists and self.options.mode == "fix":
            raise RefusalError("fixing keeps a model, but not one of every class", "mode")
        if self.options.condition is not None:
            self._check_condition()
        if goal.proof == "dsr" and goal.lists:
            raise RefusalError("a DSR proof cannot show that no class is missing; choose veripb", "proof_format")
        if goal.proof == "dsr" and not problem.is_cnf():
            raise RefusalError("a DSR proof is only for clauses, and cannot state other constraints or costs", "proof")

    def _check_condition(self) -> None:
        if self.goal.proof is not None:
            raise RefusalError("no checker can verify the verdicts of a condition", "proof")
        if self.options.mode == "fix":
            raise RefusalError("fixing keeps a model, but maybe none that the condition accepts", "mode")
        if self.start is not None:
            raise RefusalError("it does not go with a condition, which is asked only about leaders", "start")
        if self.solver not in (None, LEADER_SOLVER):
            raise RefusalError(f"only {LEADER_SOLVER} can ask a condition", "solver")
