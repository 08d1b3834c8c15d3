"""Generate_SSC (Goldberg, Figure 2), with the starts of 5.5 and 5.6 and the improvements of 5.7."""

import math

from pysat.solvers import Solver

from zapsolver.stable.formula import Clause, Formula, clause_of, unsat
from zapsolver.stable.index import Cube, CubeIndex, lowest
from zapsolver.stable.outcome import Model, StableCubes, Tally
from zapsolver.stable.settings import CubeSettings


def stable_cubes(formula: Formula, settings: CubeSettings, tally: Tally) -> Model | StableCubes:
    """Split, merge and explore cubes until each falsifies a clause and has its neighbourhood covered."""
    if not formula.clauses:
        return Model(frozenset())
    # MiniSat looks at its budget before every decision; the newer solvers do so only now and then.
    with Solver(name="minisat22") as solver:
        if settings.undecided == "generate":
            solver.append_formula(formula.clauses)
        return _Search(formula, settings, solver).run(tally)


class _Search:
    """Total is the body and the boundary. Its union never shrinks, and holds the neighbourhood of the body.

    Unlike in Figure 2, a cube that is split leaves Total, where it would pass for a cover of its own parts. The search
    ends since no cube is added twice as a neighbour, parts get smaller, and a merged cube goes straight to the body.
    """

    def __init__(self, formula: Formula, settings: CubeSettings, solver: Solver) -> None:
        self._formula = formula
        self._settings = settings
        self._solver = solver
        self._branchings = settings.branchings if settings.bounded_coverage else math.inf
        self._total = CubeIndex(formula.variables)
        self._body: dict[Cube, Clause] = {}
        #: The members of Total that are in the body.
        self._explored = 0
        #: By their numbers in Total.
        self._boundary: dict[int, Cube] = {}
        self._offered: set[Cube] = set()
        #: Whether Total is known to hold every neighbour that may come.
        self._closed = False
        self._generated: dict[Clause, None] = {}

    def run(self, tally: Tally) -> Model | StableCubes:
        self._start(tally)
        while self._boundary:
            tally(len(self._body) + len(self._boundary))
            number, cube = self._boundary.popitem()
            self._total.remove(number)
            falsifying = self._formula.falsifying.nearest(cube)
            if falsifying is None:
                return Model(cube)
            clause = clause_of(falsifying) if falsifying <= cube else self._generate(cube)
            if isinstance(clause, Model):
                return clause
            if clause is None:
                self._split(cube, falsifying - cube)
            else:
                self._explore(self._merged(cube, clause) if self._settings.merging else cube, clause)
        tally(len(self._body))
        return StableCubes(self._body, list(self._generated))

    def _start(self, tally: Tally) -> None:
        formula, start = self._formula, self._settings.start
        if start == "neighbourhoods":
            for clause in formula.clauses:
                self._settle(unsat(clause), clause)
            for clause in formula.clauses:
                tally(len(self._body) + len(self._boundary))
                self._offer_neighbours(unsat(clause), clause)
        else:
            self._offer({"point": formula.start, "clause": unsat(formula.clauses[0]), "space": Cube()}[start])
        self._closed = start in ("space", "neighbourhoods")

    def _generate(self, cube: Cube) -> Model | Clause | None:
        """A model in the cube or an implied clause that the cube falsifies, if the budget suffices for either."""
        if self._settings.undecided == "split":
            return None
        self._solver.conf_budget(self._settings.conflicts)
        answer = self._solver.solve_limited(assumptions=sorted(cube, key=abs))
        if answer is None:
            return None
        if answer:
            return Model(frozenset(self._solver.get_model()))
        core = frozenset(self._solver.get_core() or ())
        clause = clause_of(core)
        self._generated[clause] = None
        if self._settings.keeping:
            self._formula.falsifying.add(core)
            self._solver.add_clause(clause)
        return clause

    def _split(self, cube: Cube, lacking: Cube) -> None:
        """Split in the one of these literals that is in the most open clauses."""
        index = self._formula.falsifying
        unsatisfied = index.meeting(cube)
        literal = max(sorted(lacking), key=lambda x: ((index.having[x] | index.having[-x]) & unsatisfied).bit_count())
        for half in (cube | {-literal}, cube | {literal}):
            self._add_if_uncovered(half)

    def _merged(self, cube: Cube, clause: Clause) -> Cube:
        """The smallest cube around this one and those of the boundary that falsify the clause. It replaces them."""
        others = self._total.inside(unsat(clause)) & ~self._explored
        while others:
            number = lowest(others)
            others ^= 1 << number
            cube &= self._boundary.pop(number)
            self._total.remove(number)
        return cube

    def _explore(self, cube: Cube, clause: Clause) -> None:
        if cube not in self._body:
            self._settle(cube, clause)
            if not self._closed:
                self._offer_neighbours(cube, clause)

    def _settle(self, cube: Cube, clause: Clause) -> None:
        self._body[cube] = clause
        self._explored |= 1 << self._total.add(cube)

    def _offer_neighbours(self, cube: Cube, clause: Clause) -> None:
        for literal in clause:
            self._offer(cube ^ {literal, -literal})

    def _offer(self, cube: Cube) -> None:
        if cube not in self._offered:
            self._offered.add(cube)
            self._add_if_uncovered(cube)

    def _add_if_uncovered(self, cube: Cube) -> None:
        if not self._total.covers(cube, self._branchings):
            self._boundary[self._total.add(cube)] = cube
