"""How much work each step may do. A unit is about one visit of an edge of the formula's graph."""

from typing import NamedTuple

from symbreak.base.clock import Clock
from symbreak.native.symmetry import Budget, Formula

MILLION = 1_000_000


class Allowance(NamedTuple):
    """A flat amount of work, and so many passes over the formula on top."""

    flat: int
    passes: int

    def of(self, formula: Formula, clock: Clock) -> Budget:
        """A fresh budget, which also ends with the time limit."""
        return Budget(self.flat + self.passes * formula.size, min(clock.remaining(), 1e9))


FLIPS = Allowance(200 * MILLION, 20)
FACTORS = Allowance(400 * MILLION, 100)
FACTOR_MISSES = Allowance(5 * MILLION, 8)
KNOWN_ORBITS = Allowance(100 * MILLION, 20)
PROBING = Allowance(20 * MILLION, 0)
GENERATORS = Allowance(10 * MILLION, 0)
CUTS = Allowance(10 * MILLION, 10)
SUBSUMPTION = Allowance(2 * MILLION, 5)
RELAYS = Allowance(4 * MILLION, 8)
PIVOTS = Allowance(10 * MILLION, 10)
CLIQUES = Allowance(30 * MILLION, 4)
ORBITS = Allowance(30 * MILLION, 10)
#: For all rounds together, each of which costs what its detection did.
ROUNDS = Allowance(60 * MILLION, 150)
#: For the rounds that count only if they settle the formula. Where the first does not, later ones seldom do.
TRIAL = Allowance(5 * MILLION, 0)
