"""A PySAT solver whose calls can take turns with those of another."""

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from typing import Any, TypeVar

from symbreak.groups.leader_test import LeaderTest
from symbreak.native.problems import Cnf
from symbreak.native.symmetry import Propagator
from symbreak.problem.problem import Problem
from symbreak.sat.encoding import Encoder, as_cnf, clauses_of

_T = TypeVar("_T")
#: A computation that pauses now and then, so that another can go on.
Steps = Generator[None, None, _T]
#: The conflicts of a call's first turn. Later turns grow, since a solver starts its schedules anew at each.
_FIRST_TURN = 2_000
#: What adding a clause costs, in propagations.
_CLAUSE_WORK = 20
#: So many steps of the leader test take as long as a propagation, and a conflict under the test as so many of those.
_TEST_STEPS = 50
_TESTED_CONFLICT_WORK = 200
#: A propagation visits more clauses in a dense formula. It counts once more for so many literals per variable.
_DENSE = 100
#: The propagations that a budget allows for each of its conflicts.
CONFLICT_WORK = 500
#: For a search that makes many short calls. This solver starts one quickly.
SHORT_CALL_SOLVER = "glucose4"


class Numbering:
    """The variables as a solver sees them. Its memory follows the highest number, so wide gaps are closed."""

    def __init__(self, parts: Sequence[Cnf], others: Sequence[int] = ()) -> None:
        self._parts = parts
        highest = max(*(part.variables for part in parts), *map(abs, others), 0)
        #: The problem's variable for each of the solver's.
        self.variables: Sequence[int] = range(1, highest + 1)
        self._packed: dict[int, int] = {}
        self.literal_count = sum(part.literal_count for part in parts)
        if 2 * highest > self.literal_count + len(others):
            used = {abs(literal) for clause in clauses_of(parts) for literal in clause}
            self.variables = sorted(used.union(map(abs, others)))
            self._packed = {s * old: s * new for new, old in enumerate(self.variables, start=1) for s in (1, -1)}
        self.top = len(self.variables)

    def has(self, literal: int) -> bool:
        """Whether the solver has a variable for it."""
        return literal in self._packed if self._packed else abs(literal) <= self.top

    def inner(self, literal: int) -> int:
        """The solver's literal."""
        return self._packed.get(literal, literal)

    def known(self, literals: Iterable[int]) -> list[int]:
        """The solver's literals, for those of these whose variables it has."""
        return [self.inner(literal) for literal in literals if self.has(literal)]

    def clauses(self) -> Iterator[list[int]]:
        """The clauses in the solver's literals."""
        packed, clauses = self._packed, clauses_of(self._parts)
        return ([packed[literal] for literal in clause] for clause in clauses) if packed else clauses

    def outer(self, model: Iterable[int], highest: int) -> list[int]:
        """A solver's model in the problem's literals, up to the variable `highest`."""
        true = set(model)
        return [old if new in true else -old for new, old in enumerate(self.variables, start=1) if old <= highest]


class Oracle:
    """A solver that holds the clauses, takes further constraints through `encoder`, and counts its work."""

    def __init__(self, name: str, numbering: Numbering, *, with_proof: bool = False) -> None:
        from pysat.solvers import Solver

        self.solver: Any = Solver(name=name, with_proof=True) if with_proof else Solver(name=name)
        self.encoder = Encoder(numbering.top, self.add)
        self.numbering = numbering
        self.propagator: Propagator | None = None
        self._overhead = 0
        # Some solvers crash without a clause, on an empty one, or on a variable that they have not seen in one.
        (self.true,) = self.encoder.fresh(1)
        add = self.solver.solver.add_clause  # the back end's own method, which saves a call for each clause
        for clause in numbering.clauses():
            add(clause or [-self.true])
        add([self.true])

    def add(self, clause: list[int]) -> None:
        """Add a clause, which may be empty."""
        self._overhead += _CLAUSE_WORK
        self.solver.add_clause(clause or [-self.true])

    def keep_to_leaders(
        self, test: LeaderTest, judge: Callable[[list[int]], list[int] | None] | None = None
    ) -> Propagator:
        """Apply the leader test during search, which needs `LEADER_SOLVER`. `judge` may reject a model."""
        literals = [self.numbering.inner(literal) for literal in test.literals]
        self.propagator = propagator = Propagator(test.leaders, literals, test.moved, judge)
        self.solver.connect_propagator(propagator)
        for literal in literals[::2]:
            self.solver.observe(abs(literal))
        return propagator

    def charge(self, clauses: int) -> None:
        """Count the work of adding so many clauses."""
        self._overhead += _CLAUSE_WORK * clauses

    def work(self) -> int:
        """The time spent since loading, with that of the leader test, in propagations. It is equal in each run."""
        counts = self.solver.accum_stats()
        weight = 1 + self.numbering.literal_count // (_DENSE * self.true)
        work = self._overhead + weight * int(counts["propagations"])
        if self.propagator is None:
            return work
        return work + self.propagator.work // _TEST_STEPS + _TESTED_CONFLICT_WORK * int(counts["conflicts"])

    def satisfiable(self, conflicts: int | None = None) -> bool | None:
        """Whether there is a model, in one turn. Every solver can answer this once.

        With `conflicts`, which needs a solver of MiniSat's family, None if it takes more than about that much work.
        """
        if conflicts is not None:
            self.solver.conf_budget(conflicts)
            self.solver.prop_budget(conflicts * CONFLICT_WORK)
            limited: bool | None = self.solver.solve_limited()
            return limited
        if (answer := self.solver.solve()) is None:
            raise RuntimeError("it gave up")
        return bool(answer)

    def attempt(self, assumptions: Sequence[int], conflicts: int) -> bool | None:
        """Whether there is a model with these literals, or None if that takes more conflicts."""
        self.solver.conf_budget(conflicts)
        answer: bool | None = self.solver.solve_limited(assumptions)
        self._overhead += len(assumptions) + (self.encoder.top if answer else 0)
        return answer

    def decide(self, assumptions: Sequence[int] = ()) -> Steps[bool]:
        """Whether there is a model with these literals."""
        conflicts = _FIRST_TURN
        while True:
            yield
            if (answer := self.attempt(assumptions, conflicts)) is not None:
                return answer
            conflicts += conflicts // 2

    def model(self) -> list[int]:
        """The model of the last call."""
        return list(self.solver.get_model())

    def outer_model(self, highest: int) -> list[int]:
        """That model in the problem's literals, up to the variable `highest`."""
        return self.numbering.outer(self.solver.get_model()[: self.numbering.top], highest)

    def core(self) -> list[int]:
        """Assumptions of the last call that cannot all hold."""
        return list(self.solver.get_core() or ())

    def take(self, counter: Any) -> None:
        """Move the new clauses and variables of an incremental totalizer here."""
        for clause in counter.cnf.clauses:
            self.add(clause)
        counter.cnf.clauses.clear()
        self.encoder.top = max(self.encoder.top, counter.top_id)


class Extender:
    """Extends literals to a whole model of a problem, together with some clauses that define further variables."""

    def __init__(self, problem: Problem, definitions: Cnf | None = None) -> None:
        self._variables = problem.variables
        self._highest = max(problem.variables, definitions.variables if definitions is not None else 0)
        self._oracle = Oracle(SHORT_CALL_SOLVER, Numbering(as_cnf(problem, definitions or Cnf())))

    def extended(self, literals: Iterable[int], conflicts: int = -1) -> list[int] | None:
        """None if there is no such model, or if it takes more conflicts."""
        known = self._oracle.numbering.known(each for each in literals if abs(each) <= self._highest)
        return self._oracle.outer_model(self._variables) if self._oracle.attempt(known, conflicts) else None
