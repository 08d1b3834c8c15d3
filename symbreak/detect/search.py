"""The search for a formula's symmetries, in stages from cheap to dear."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from symbreak.base.clock import Clock
from symbreak.detect.engines import ColouredGraph
from symbreak.detect.parities import keeping_parities
from symbreak.detect.worker import search_all
from symbreak.groups.subgroup import Subgroup
from symbreak.native import symmetry as native
from symbreak.native.symmetry import Checker, Factor, Formula, Part, Partition, Permutation
from symbreak.problem import budgets
from symbreak.problem.literals import is_negative, positive, variable
from symbreak.problem.options import Engine

#: A remainder of this many vertices and ends of edges is worth shrinking at the risk of missing a symmetry.
LARGE_REMAINDER = 50_000
#: Breaking does without the symmetries of a part that is larger than this.
LARGEST_PART = 600_000
#: Symmetries that move less than this share of the variables do not help a search, unless so many literals are alike
#: that they may be a hard core of their own.
MARGINAL_SHARE = 0.03
LARGE_CELL = 64
#: Estimates for the steps that do not count their own work: the first refinement with the flips, and an engine.
PASSES_TO_START = 8
PASSES_OF_AN_ENGINE = 200


class WholeGroup(NamedTuple):
    """The result of a search that spares no effort."""

    group: Subgroup
    order: int | None
    complete: bool


class Search:
    """Each stage runs when it is first asked for, so that a formula that one stage settles skips the rest."""

    def __init__(self, formula: Formula, engine: Engine, clock: Clock) -> None:
        self.formula = formula
        self._engine = engine
        self._clock = clock
        #: What the stages that have run have cost, in the units of the budgets.
        self.work = PASSES_TO_START * formula.size
        self._stand_ins = _stand_ins(formula)
        self._start()

    def _start(self) -> None:
        """Start the stages on the next stand-in for the formula."""
        clock = self._clock
        with clock.phase("refine"):
            searched, colours = next(self._stand_ins)
        #: The formula, or a part of it for as long as the part's symmetries all turn out to be the formula's.
        self._searched = searched
        self._twins: list[Factor] = []
        self._structures: Subgroup | None = None
        self._group: Subgroup | None = None
        with clock.phase("refine"):
            self._partition = Partition(searched, timer := budgets.ENDLESS.of(searched, clock), colours)
            self._is_cut = not timer.left
            self._cell_sizes = self._partition.open_sizes()
        with clock.phase("structures"):
            flips = native.find_flips(searched, self._partition, False, budgets.FLIPS.of(searched, clock))
        self._knows_all_flips = flips is not None
        #: A basis of the value symmetries, in echelon form.
        self.flips: Sequence[Permutation] = flips or []
        self._holds(Subgroup(flips=self.flips))

    def _holds(self, found: Subgroup) -> bool:
        """Whether these are symmetries of the whole formula. If they are not, the search starts again on more of it."""
        with self._clock.phase("structures"):
            others = [*found.flips, *found.others]
            holds = self._searched is self.formula or native.are_symmetries(self.formula, found.factors, others)
        if not holds:
            self._start()
        return holds

    def is_marginal(self) -> bool:
        """Whether all symmetry there may be lies in a few small corners, such as some dangling gates."""
        sizes = self._cell_sizes
        return max(sizes, default=0) < LARGE_CELL and sum(sizes) < MARGINAL_SHARE * 2 * self.formula.occurring

    def may_be_matrices(self) -> bool:
        """Whether most literals have two others or more that refinement does not tell from them."""
        return sum(size for size in self._cell_sizes if size > 2) > self.formula.occurring

    def structures(self) -> Subgroup:
        """The flips, the twins, and the factors that individualisation and refinement find."""
        while self._structures is None:
            formula, clock = self._searched, self._clock
            with clock.phase("structures"):
                work, misses = budgets.FACTORS.of(formula, clock), budgets.FACTOR_MISSES.cap(formula, clock)
                before = work.left
                self._twins = native.separate_twins(formula, self._partition)
                factors = native.find_factors(formula, self._partition, self.flips, work, misses)
            self.work += before - work.left
            if self._holds(Subgroup([*self._twins, *factors])):
                self._structures = Subgroup([*self._twins, *factors], self.flips)
        return self._structures

    def group(self) -> Subgroup:
        """The structures, and what an engine finds in the rest for a bounded effort."""
        if self._group is None:
            self._group = self.complete(exact=False).group
        return self._group

    def found(self) -> Subgroup:
        """What the stages that have run have found."""
        return self._group or self._structures or Subgroup(flips=self.flips)

    def complete(self, *, exact: bool = True, count: bool = False) -> WholeGroup:
        """Add to the structures what they leave to an engine."""
        known = self.structures()
        if self._clock.expired() and self._partition.open_sizes():
            self._clock.shortened.add("detection")
            return WholeGroup(known, None, False)
        with self._clock.phase("refine"):
            # The partition tells twins apart already.
            parts, order, is_whole = self._remainder(known._replace(factors=known.factors[len(self._twins) :]), exact)
        order *= math.prod(math.factorial(factor.degree) for factor in self._twins) if count else 1
        flips = self._graph_flips() if parts else None
        in_parts = {v for part in parts for v in part.variables} if self._searched.has_parities() else set()
        if flips is not None:
            # Linear algebra has found all there is in these parts, where an engine can take exponential time.
            settled = {v for part in parts if part.only_flips for v in part.variables}
            order <<= len(_flips_within(flips, settled)) if count and settled else 0
            parts = [part for part in parts if not part.only_flips]
        # Flips that were too many for linear algebra are no easier for an engine.
        largest = LARGEST_PART if self._knows_all_flips or not self._searched.has_parities() else LARGE_REMAINDER
        is_whole &= exact or all(part.size <= largest for part in parts)
        parts = [part for part in parts if exact or part.size <= largest]
        self.work += (estimate := PASSES_OF_AN_ENGINE * sum(part.size for part in parts))
        with self._clock.phase("engine"):
            self._clock.charge(estimate)
            graphs = [ColouredGraph(2 * len(part.variables), part.colours, part.edges) for part in parts]
            results = search_all(graphs, self._engine, count, self._clock)
            complete = is_whole and None not in results and not self._is_cut
            found: list[Permutation] = []
            for part, result in zip(parts, results, strict=True):
                if result is not None:
                    variables = part.variables
                    found += [_on_formula(variables, moves) for moves in result.generators]
                    order *= result.order or 1
            if in_parts and (found or count):
                budget = (budgets.ALL_PARITIES if exact else budgets.PARITIES).of(self._searched, self._clock)
                found, index = keeping_parities(
                    Checker(self._searched), found, _flips_within(flips or [], in_parts), budget
                )
                complete &= index is not None
                order //= index or 1
            checked = list(filter(Checker(self._searched).is_symmetry, found)) if found else []
            complete &= len(checked) == len(found)
            generators = [g for g in checked if not (self._knows_all_flips and g.is_flip())]
            generators = native.shrink_supports(generators, budgets.GENERATORS.of(self._searched, self._clock))
        if not self._holds(Subgroup(others=generators)):
            return self.complete(exact=exact, count=count)
        if not complete:
            self._clock.shortened.add("detection")
        return WholeGroup(known.extended(generators), order if count and complete else None, complete)

    def _graph_flips(self) -> Sequence[Permutation] | None:
        """A basis of the flips that keep the graph, which are more than the formula's if it has parities."""
        if not self._knows_all_flips:
            return None
        if not self._searched.has_parities():
            return self.flips
        return native.find_flips(self._searched, self._partition, True, budgets.FLIPS.of(self._searched, self._clock))

    def _remainder(self, known: Subgroup, exact: bool) -> tuple[list[Part], int, bool]:
        """The parts for an engine, the index of their group in the formula's, and whether no symmetry was given up."""
        formula, partition, clock = self._searched, self._partition, self._clock
        root = partition.cells
        stabiliser = known.stabiliser(formula)
        native.split_by_probing(partition, stabiliser, budgets.PROBING.of(formula, clock))
        sizes = native.descend_known_orbits(partition, stabiliser, budgets.KNOWN_ORBITS.of(formula, clock))
        parts = native.split_into_parts(formula, partition)
        is_whole = True
        if not exact and known.factors and sum(part.size for part in parts) > LARGE_REMAINDER:
            cells = partition.cells
            native.colour_by_indices(formula, partition, stabiliser)
            is_whole = partition.cells == cells
            native.descend_known_orbits(partition, stabiliser, budgets.KNOWN_ORBITS.of(formula, clock))
            parts = native.split_into_parts(formula, partition)
        partition.undo(root)
        return parts, math.prod(sizes) if exact else 1, is_whole


def _stand_ins(formula: Formula) -> Iterator[tuple[Formula, list[int]]]:
    """Formulas whose groups hold that of this one, with colours for their literals. The last is the formula itself."""
    if (light := native.light_part(formula)) is not None:
        yield light, []
    if (rare := native.rare_part(formula)) is not None:
        yield rare
    yield formula, []


def _flips_within(flips: Sequence[Permutation], variables: set[int]) -> list[Permutation]:
    """A basis of those products of the flips that move only these variables."""
    moved = sorted({move[0] for flip in flips for move in flip.moves()})
    order = sorted(moved, key=lambda literal: variable(literal) in variables)
    basis = native.echelon_form(flips, order, native.Budget(2**62, 1e9))
    return [flip for flip in basis if all(variable(move[0]) in variables for move in flip.moves())]


def _on_formula(variables: list[int], moves: list[tuple[int, int]]) -> Permutation:
    def lifted(literal: int) -> int:
        return positive(variables[variable(literal)]) + is_negative(literal)

    return Permutation([(lifted(source), lifted(image)) for source, image in moves])
