"""A PySAT solver that breaks the symmetry of each call that turns out to be hard."""

import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import pysat.solvers

from symbreak.base import validation
from symbreak.errors import InputError
from symbreak.native.problems import Sums
from symbreak.problem.lists import at_most_terms, checking, nested_lists
from symbreak.sat.solvers import ONLY_DECIDE, check_solver

if TYPE_CHECKING:
    from symbreak.api.second_solver import SecondSolver

#: The conflicts after which a call counts as hard: so many, and one more for each so many clauses.
_EASY_CONFLICTS = 2_000
_CLAUSES_PER_CONFLICT = 5
#: Each look for symmetry that finds none raises that by this factor, and one that decides a call lowers it.
_PATIENCE = 4
_LEAST_PATIENCE = 1 / 8
#: The second solver's turns are so many times as long as those on the plain formula.
_SECOND_SHARE = 4
#: These solvers look at their budget only when they restart, which may be many turns later.
_LATE_TO_STOP = ("glucose", "gluecard")


class Solver(pysat.solvers.Solver):  # type: ignore[misc]
    """Has the constructor and the methods of `pysat.solvers.Solver`, and gives the answers of the plain formula.

    The plain formula is in a solver of PySAT's, which has every model, core and statistic. When a call is hard, a
    second solver works on the clauses and the assumptions with their symmetry broken, and hands its result over.

    >>> with Solver(bootstrap_with=[[1, 2], [-1, 3]]) as solver:
    ...     solver.solve(assumptions=[-2, -3]), sorted(solver.get_core())
    (False, [-3, -2])
    """

    def new(self, name: str = "m22", bootstrap_with: Any = None, use_timer: bool = False, **kwargs: Any) -> None:
        """Start the solver, unless it is there."""
        if self.solver:
            return
        super().new(name, None, False, **kwargs)
        self._name = check_solver(name)
        self._clauses: list[list[int]] = []
        self._sums: list[tuple[list[tuple[int, int]], str, int]] = []
        #: False if breaking would hide steps from a proof, or if the solver has no budgets or holds unseen constraints.
        self._may_break = not kwargs.get("with_proof") and not self._name.startswith(ONLY_DECIDE)
        self._second: SecondSolver | None = None
        self._phases: dict[int, int] = {}
        self._patience = 1.0
        #: Whether the next call is the first, or follows one that the second solver decided.
        self._may_be_hard = True
        self._conflicts: int | None = None
        self._has_other_budget = self._is_interrupted = False
        self._times = [0.0, 0.0] if use_timer else None
        if bootstrap_with:
            if getattr(bootstrap_with, "atmosts", None) and kwargs.get("native_card") and not self.supports_atmost():
                self.activate_atmost()
            self.append_formula(bootstrap_with)

    def delete(self) -> None:
        """Free both solvers."""
        self._second = None
        super().delete()

    def add_clause(self, clause: Iterable[Any], no_return: bool = True) -> bool | None:
        """Add a clause, on any variables."""
        if isinstance(clause, (list, tuple)) and len(clause) in (2, 3) and hasattr(clause[0], "__iter__"):
            return self.add_atmost(clause[0], clause[1], clause[2] if len(clause) > 2 else (), no_return)
        literals = validation.literals("a clause", clause)
        result: bool | None = self.solver.add_clause(literals, no_return) if self.solver else None
        self._clauses.append(literals)
        return None if no_return else result

    def append_formula(self, formula: Iterable[Any], no_return: bool = True) -> bool | None:
        """Add clauses, and the at-most constraints of a `CNFPlus`."""
        results = [self.add_clause(clause, no_return) for clause in nested_lists(formula, 1)]
        return None if no_return else all(results)

    def add_atmost(
        self, lits: Iterable[int], k: int, weights: Sequence[int] | Mapping[int, int] = (), no_return: bool = True
    ) -> bool | None:
        """Add an at-most constraint. Raises NotImplementedError for a solver that has none."""
        with checking("add_atmost"):
            ((terms, _, bound),) = Sums([(at_most_terms(lits, () if weights is None else weights), "<=", k)]).rows()
        if any(weight < 0 for weight, _ in terms):
            raise InputError("add_atmost: PySAT's solvers take no negative weights")
        own = [weight for weight, _ in terms] if any(weight != 1 for weight, _ in terms) else []
        result: bool | None = super().add_atmost([literal for _, literal in terms], bound, own, no_return)
        self._sums.append((terms, "<=", bound))
        return result

    def set_phases(self, literals: Iterable[int] = (), *args: Any, **kwargs: Any) -> None:
        """Have both solvers prefer these literals."""
        phases = validation.literals("the phases", literals)
        super().set_phases(phases, *args, **kwargs)
        self._phases.update((abs(each), each) for each in phases)
        self._second = None

    def connect_propagator(self, propagator: Any) -> None:
        """Connect a propagator. Its constraints are unknown, so no symmetry is broken from now on."""
        super().connect_propagator(propagator)
        self._may_break = False

    def solve(self, assumptions: Iterable[int] = ()) -> bool | None:
        """Whether there is a model with these literals."""
        if not self._may_break:
            return self._timed(super().solve, assumptions)
        self._conflicts, self._has_other_budget = None, False
        return self._timed(self._decide, assumptions, False)

    def solve_limited(self, assumptions: Iterable[int] = (), expect_interrupt: bool = False) -> bool | None:
        """The same, or None once a budget is spent or `interrupt` is called. Conflicts count in both solvers."""
        if not self._may_break or self._has_other_budget:
            self._has_other_budget &= not self._forgets_budgets()
            return self._timed(super().solve_limited, assumptions, expect_interrupt)
        try:
            return self._timed(self._decide, assumptions, expect_interrupt)
        finally:
            self._conflicts = None if self._forgets_budgets() else self._conflicts

    def conf_budget(self, budget: int = -1) -> None:
        """Limit the conflicts of `solve_limited`. Without a positive number, lift the limits."""
        super().conf_budget(budget)
        self._conflicts = budget if budget > 0 else None
        self._has_other_budget &= budget > 0

    def prop_budget(self, budget: int = -1) -> None:
        """Limit its propagations. Under that limit it works on the plain formula alone."""
        super().conf_budget(self._conflicts or -1)
        super().prop_budget(budget)
        self._has_other_budget = budget > 0
        self._conflicts = self._conflicts if budget > 0 else None

    def dec_budget(self, budget: int) -> None:
        """Limit its decisions. Under that limit it works on the plain formula alone."""
        super().dec_budget(budget)
        self._has_other_budget = budget > 0

    def interrupt(self) -> None:
        """End `solve_limited` from another thread. A look for symmetry that has begun is finished first."""
        super().interrupt()
        self._is_interrupted = True
        if (second := self._second) is not None:
            second.interrupt()

    def clear_interrupt(self) -> None:
        """Allow calls again."""
        super().clear_interrupt()
        self._second, self._is_interrupted = None, False

    def enum_models(self, assumptions: Iterable[int] = (), projection: Iterable[int] = ()) -> Iterator[list[int]]:
        """Yield every model, not only one of each class. Each is blocked by a clause on `projection`, or on all."""
        literals = validation.literals("the assumptions", assumptions)
        shown = dict.fromkeys(map(abs, validation.literals("the projection", projection)))
        while self.solve(literals):
            model = self.get_model()
            if max(shown, default=0) > len(model):
                raise InputError(f"the projection has the variable {max(shown)}, which the solver has not seen")
            model = [model[variable - 1] for variable in shown] or model
            self.add_clause([-each for each in model])
            yield model

    def time(self) -> float:
        """The processor seconds of the last call, with `use_timer`."""
        return self._times[0] if self._times else 0.0

    def time_accum(self) -> float:
        """Those of all calls."""
        return self._times[1] if self._times else 0.0

    def _forgets_budgets(self) -> bool:
        return self._name.startswith("cadical")

    def _timed(self, call: Any, assumptions: Iterable[int], *arguments: object) -> bool | None:
        if not self.solver:
            return None
        start = time.process_time() if self._times else 0.0
        answer: bool | None = call(validation.literals("the assumptions", assumptions), *arguments)
        if self._times:
            seconds = time.process_time() - start
            self._times = [seconds, self._times[1] + seconds]
        return answer

    def _decide(self, assumptions: list[int], expect_interrupt: bool) -> bool | None:
        """The plain solver and the second solver take ever longer turns."""
        turn = int((_EASY_CONFLICTS + len(self._clauses) // _CLAUSES_PER_CONFLICT) * self._patience)
        skips = self._is_hard_for_minisat(assumptions, turn)
        while skips or (answer := self._turn(self.solver, assumptions, turn, expect_interrupt)) is None:
            if not skips and not self._may_go_on():
                return None
            if (second := self._second_for(assumptions)).is_refuted:
                return self._take(None, assumptions)
            if second.solver is not None and self._may_go_on():
                answer = self._turn(second.solver, [], _SECOND_SHARE * turn, expect_interrupt)
                if answer is not None:
                    return self._take(second.model() if answer else None, assumptions)
            skips, turn = False, 2 * turn
        return answer

    def _is_hard_for_minisat(self, assumptions: list[int], turn: int) -> bool:
        """Whether to skip the first turn of a solver that would overrun it. Runs of easy calls are not tried twice."""
        may_be_hard, self._may_be_hard = self._may_be_hard, False
        if not may_be_hard or not self._name.startswith(_LATE_TO_STOP) or self._conflicts is not None:
            return False
        with pysat.solvers.Solver("minisat22", self._clauses) as minisat:
            return self._turn(minisat, assumptions, turn, True) is None

    def _may_go_on(self) -> bool:
        return self._conflicts != 0 and not self._is_interrupted

    def _turn(self, solver: Any, assumptions: list[int], conflicts: int, expect_interrupt: bool) -> bool | None:
        if self._conflicts is not None:
            conflicts, before = max(1, min(conflicts, self._conflicts)), solver.accum_stats()["conflicts"]
        solver.conf_budget(min(conflicts, 2**31 - 1))
        answer: bool | None = solver.solve_limited(assumptions, expect_interrupt)
        if self._conflicts is not None:
            spent = conflicts if answer is None else solver.accum_stats()["conflicts"] - before
            self._conflicts = max(0, self._conflicts - spent)
        return answer

    def _second_for(self, assumptions: list[int]) -> "SecondSolver":
        """The last one is kept, with what it has learned, for as long as the question is the same."""
        from symbreak.api.second_solver import SecondSolver

        question = len(self._clauses), len(self._sums), frozenset(assumptions)
        if self._second is None or self._second.question != question:
            self._second = SecondSolver(self._name, self._clauses, self._sums, question, self._phases.values())
            if self._second.solver is None and not self._second.is_refuted:
                self._patience *= _PATIENCE
        return self._second

    def _take(self, model: list[int] | None, assumptions: list[int]) -> bool | None:
        """The plain solver confirms a model, or learns for good that the assumptions fail together."""
        self._second, self._patience = None, max(_LEAST_PATIENCE, min(1, self._patience) / _PATIENCE)
        self._may_be_hard = True
        if model is None:
            # Some solvers crash on the empty clause.
            for clause in [[-each for each in dict.fromkeys(assumptions)]] if assumptions else [[1], [-1]]:
                self.solver.add_clause(clause)
        elif self._phases:
            # Breaking may have ruled out the preferred values, so the plain solver decides those variables again.
            self.solver.conf_budget(_EASY_CONFLICTS)
            kept = [each for each in model if self._phases.get(abs(each)) != -each]
            if self.solver.solve_limited(list(dict.fromkeys(assumptions + kept))):
                return True
        # After an interrupt, `solve` would return False without a core, and `solve_limited` returns None.
        self.solver.conf_budget(-1)
        answer: bool | None = self.solver.solve_limited(assumptions if model is None else model)
        if answer == (model is None):
            raise RuntimeError("the plain solver contradicts the one with broken symmetry")
        return answer
