"""The problems on which each technique is switched off in turn."""

from typing import NamedTuple

from pysat.card import CardEnc, EncType

from scaling.strays import dimacs_with_strays, with_strays
from symbreak.native.problems import Cnf
from zapsolver.compare.families import FAMILIES
from zapsolver.solver.settings import TECHNIQUES

#: The name of each setting in runs.csv, and its switches for the runner.
SETTINGS = {"all on": ""} | {f"without {word}": f":no-{word}" for word in TECHNIQUES}
SETTINGS |= {word: f":{word}" for word in ("as-written", "as-in-paper")}


class Problem(NamedTuple):
    """An instance of a family, or of `capacities`: pigeons, holes and how many fit into each, by totalizers."""

    family: str
    sizes: tuple[int, ...]
    form: str = "cnf"
    #: How many random clauses of two or three literals are added.
    strays: int = 0

    def text(self) -> bytes:
        """A whole file. DIMACS is shuffled."""
        if self.family != "capacities":
            return with_strays(FAMILIES[self.family].instance(self.sizes), self.form, self.strays, (2, 3), 0)
        pigeons, holes, capacity = self.sizes
        clauses = [list(range(first, first + holes)) for first in range(1, pigeons * holes, holes)]
        top = pigeons * holes
        for hole in zip(*clauses, strict=True):
            encoded = CardEnc.atmost(list(hole), capacity, top_id=top, encoding=EncType.totalizer)
            clauses, top = clauses + encoded.clauses, encoded.nv
        return dimacs_with_strays(Cnf(clauses), pigeons * holes, self.strays, (2, 3), 0)


PROBLEMS = {
    "pigeons": Problem("pigeonhole", (16,), "zap"),
    "clique": Problem("clique-colouring", (10,)),
    "Tseitin": Problem("tseitin-complete", (20,), "zap"),
    "channels": Problem("channel", (15, 17)),
    "Ramsey": Problem("ramsey", (4, 4, 17)),
    "colouring": Problem("graph-colouring", (50, 9, 650)),
    "capacities": Problem("capacities", (25, 12, 2)),
    "pigeons+": Problem("pigeonhole", (20,), strays=10),
    "Tseitin+": Problem("tseitin-regular", (50,), strays=10),
    "seating": Problem("capacities", (48, 24, 2)),
}
