"""How much work each step may do. A unit is about one visit of an edge of the formula's graph."""

from typing import NamedTuple

from symbreak.base.clock import Clock
from symbreak.native.symmetry import Budget, Formula

MILLION = 1_000_000


class BudgetRule(NamedTuple):
    """The size of a budget: a flat amount of work, and so many passes over the formula on top."""

    flat: int
    passes: int

    def work(self, size: int) -> int:
        """The work that it allows on a formula of this size."""
        return self.flat + self.passes * size

    def of(self, formula: Formula, clock: Clock) -> Budget:
        """A fresh budget, which adds its work to the clock's, and also ends with the time limit."""
        return Budget(self.work(formula.size), min(clock.remaining(), 1e9), clock.ledger)

    def cap(self, formula: Formula, clock: Clock) -> Budget:
        """The same for a limit on a part of the work that other budgets have counted already."""
        return Budget(self.work(formula.size), min(clock.remaining(), 1e9))


#: For all stages together. Past it, they take turns with a plain solver (`search/turns.py`).
ALLOWANCE = BudgetRule(55 * MILLION, 8)
#: What a propagation of a solver costs.
WORK_PER_PROPAGATION = 30
#: What it costs to build a graph, or to propagate on it and build what is left, in passes.
PASSES_TO_BUILD = 2
FLIPS = BudgetRule(200 * MILLION, 20)
FACTORS = BudgetRule(400 * MILLION, 100)
FACTOR_MISSES = BudgetRule(5 * MILLION, 8)
KNOWN_ORBITS = BudgetRule(100 * MILLION, 20)
PROBING = BudgetRule(20 * MILLION, 0)
GENERATORS = BudgetRule(10 * MILLION, 0)
#: For telling symmetries from automorphisms that negate parities: for breaking, and for the whole group.
PARITIES = BudgetRule(10 * MILLION, 10)
ALL_PARITIES = BudgetRule(1000 * MILLION, 100)
ELIMINATION = BudgetRule(10 * MILLION, 0)
PAIRS = BudgetRule(MILLION, 2)
BINARY_CLAUSES = BudgetRule(10 * MILLION, 10)
#: For finding the permutations that prune.
LEARNING = BudgetRule(5 * MILLION, 4)
SUBSUMPTION = BudgetRule(2 * MILLION, 5)
#: For revealing encodings, whose finds pay back into it, and the most that one module may take beyond it.
REVEALING = BudgetRule(4 * MILLION, 12)
OVERDRAFT = BudgetRule(200 * MILLION, 10)
#: For finding the bits of integers.
WORDS = BudgetRule(MILLION // 2, 1)
#: ZAP's overdraft, whose search has to wait for the outcome.
SMALL_OVERDRAFT = BudgetRule(15 * MILLION, 5)
#: For revealing under a projection, where all other variables are known to be auxiliaries.
PROJECTING = BudgetRule(60 * MILLION, 20)
PIVOTS = BudgetRule(10 * MILLION, 10)
CLIQUES = BudgetRule(30 * MILLION, 4)
#: For the cliques that count only if they refute.
CLIQUES_OF_GATES = BudgetRule(3 * MILLION, 2)
ORBITS = BudgetRule(30 * MILLION, 10)
#: For counting over orbits: the inequalities with their cliques, the look for a fractional solution, and the exact
#: search. More is spent on bounds, which only a run that goes on to solve asks for.
INEQUALITIES = BudgetRule(3 * MILLION, 0)
INEQUALITIES_FOR_BOUNDS = BudgetRule(30 * MILLION, 0)
PROJECTIONS = BudgetRule(3 * MILLION, 0)
PIVOTING = BudgetRule(3 * MILLION, 0)
PIVOTING_FOR_BOUNDS = BudgetRule(60 * MILLION, 0)
#: For finding the order in which gates are computed.
GATES = BudgetRule(10 * MILLION, 100)
#: For ranking the choices that a neighbourhood frees.
CHOICES = BudgetRule(30 * MILLION, 10)
#: For all rounds together, each of which costs what its detection did.
ROUNDS = BudgetRule(60 * MILLION, 150)
#: For the rounds that count only if they settle the formula. Where the first does not, later ones seldom do.
TRIAL = BudgetRule(5 * MILLION, 0)
#: For steps that only the time limit ends.
ENDLESS = BudgetRule(2**60, 0)
