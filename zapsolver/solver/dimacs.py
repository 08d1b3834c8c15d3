"""A problem as augmented clauses, with the constraints and the groups that the front end finds."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

from symbreak.base.clock import Clock
from symbreak.frontend import Assignment, Formula, Options, Orbitope, Permutation, Subgroup, budgets, given
from symbreak.problem.graph import build_graph
from symbreak.problem.literals import variable
from symbreak.problem.problem import Problem
from zapsolver.groups.group import TRIVIAL, unwrap
from zapsolver.native import zap as native
from zapsolver.solver.rows import Rows, rows_of, signed, unsigned
from zapsolver.solver.scheduler import Reading
from zapsolver.solver.search import Entry
from zapsolver.solver.settings import Settings
from zapsolver.solver.sums import Sum, check_certifiable, covering_sums, without_heavy_sums
from zapsolver.solver.views import View, best_view

_NO_GROUP = unwrap(TRIVIAL)


class AugmentedFormula:
    """A problem without an objective, and its groups.

    Of the options, it uses the generators, the engine and the time limit. With generators, the group is one of
    the whole input. When `proving`, only counts are revealed and nothing is encoded.
    """

    def __init__(
        self, problem: Problem, options: Options, clock: Clock, settings: Settings, proving: bool = False
    ) -> None:
        self._settings, self._proving = settings, proving
        self._clock = clock
        clock.limit(options.time_limit)
        #: The step that a proof has ruled out, if any, in words.
        self.left_out = ""
        with clock.phase("graph"):
            written = _as_written(problem, options)
            is_heavy = any(map(Sum.is_heavy, written.rows.sums))
            if is_heavy and proving:
                check_certifiable(written.rows.sums)
                self.left_out = "the encoding of heavy sums"
            if encoded := is_heavy and not proving:
                problem = without_heavy_sums(problem)
                written = _as_written(problem, options)
        if options.generators is not None:
            # Symmetries of a heavy sum need not be those of its encoding.
            kept = [g for g in options.generators if not encoded or given.first_non_symmetry(problem, [g]) is None]
            loaded = given.load(problem, written.part, options._replace(generators=kept))
            view = written._replace(group=Subgroup().extended(loaded))
        elif settings.detection:
            settings = settings._replace(revealing=settings.revealing and not is_heavy)
            view = best_view(written, options, clock, settings, lambda rows: self._admits(rows, problem))
        else:
            view = written
        self._view = view
        self._written = written
        #: The problem's variables, and then the auxiliaries of its heavy sums.
        self.variables = problem.variables
        #: How often each constraint was found behind an encoding.
        self.revealed = view.revealed or {}
        with clock.phase("groups"):
            self._group = native.GroupHandle.detected(view.group.generators())

    def generators(self) -> list[Permutation]:
        """The generators, in the input's numbers."""
        return [given.in_dimacs(g, self._view.part) for g in self._view.group.generators()]

    def representatives(self) -> list[list[int]]:
        """A clause of each orbit, in the input's numbers. They are all there is to a CNF that was taken as written."""
        return [self.in_dimacs(clause) for clause in native.clause_orbits(self._view.part, self._group)]

    def in_dimacs(self, literals: Sequence[int]) -> list[int]:
        """The input's form of the solver's literals."""
        return [self._view.part.dimacs(unsigned(literal)) for literal in literals]

    def names(self) -> list[int]:
        """The input's number for each of the solver's variables."""
        return self.in_dimacs(range(1, self._view.part.variables + 1))

    def log2_order(self) -> float:
        """Added up over the formula's group and those of the constraints that the front end has found."""
        is_rewritten = self._view.rows is not self._written.rows
        groups = {entry.own for entry in self._entries} if is_rewritten else set()
        return sum(group.log2_order() for group in groups | {self._group})

    def reading(self) -> Reading:
        """The augmented clauses, in the solver's numbers."""
        preferred = self._cliques() if self._settings.cliques else []
        if not self.revealed and self._group.kind == "trivial":
            return Reading(self._entries, preferred, [], None)
        written = self._written
        entries = [Entry(written.part, _NO_GROUP, _NO_GROUP)]
        entries += [entry for each in written.rows.sums for entry in _sum_entries(each, _NO_GROUP)]
        entries += [_parity_entry(parity, _NO_GROUP) for parity in written.rows.parities]
        return Reading(self._entries, preferred, entries, self.auxiliaries() if self.revealed else None)

    def auxiliaries(self) -> set[int]:
        """The solver's variables that revealing has taken away. Any model of the rest extends to them."""
        return {v + 1 for v in range(self._view.part.variables) if self._written.occurs(v) and not self._view.occurs(v)}

    def counts(self) -> Iterator[tuple[list[int], int]]:
        """Each revealed count as its literals and how many must be true, in the input's numbers.

        Literals that are near each other in the encoding stay so, which makes the count much easier to check.
        """
        places: dict[int, list[dict[int, int]]] = {}
        for step in self._view.steps:
            for boundary in (boundary for each in step.passes for boundary in each.boundaries.clauses()):
                order = {v: place for place, v in enumerate(boundary)}
                for v in boundary:
                    places.setdefault(v, []).append(order)
        for each in self._view.rows.sums:
            literals = self.in_dimacs(sorted(each.literals(), key=abs))
            variables = set(map(abs, literals))
            order = max(places.get(abs(literals[0]), [{}]), key=lambda order: len(variables.intersection(order)))
            yield [literal for _, literal in sorted((order.get(abs(x), 0), x) for x in literals)], each.bound

    def _admits(self, revealed: Rows, problem: Problem) -> bool:
        """A heavy sum would have to be encoded again, and a refutation can only derive counts from clauses."""
        if any(map(Sum.is_heavy, revealed.sums)):
            return False
        are_counts = not revealed.parities and all(each.classes[0][0] == 1 for each in revealed.sums)
        if self._proving and not (are_counts and problem.is_cnf()):
            self.left_out = "revealing"
            return False
        return True

    @cached_property
    def _entries(self) -> list[Entry]:
        view = self._view
        if view.is_mostly_parities() and self._group.kind == "trivial":
            entries = list(_with_equivalences(view.part))
        else:
            entries = [Entry(view.part, self._group, self._group)]
        if any(view.rows):
            entries += self._constraints()
        if view.strays is not None:
            entries.append(Entry(view.strays, _NO_GROUP, _NO_GROUP))
        return entries

    def _constraints(self) -> Iterator[Entry]:
        """Each propagates with its own group, and resolves with the formula's if that promises more."""
        rows, group = self._view.rows, self._view.group
        generators = [{signed(a): signed(b) for a, b in g.moves()} for g in group.generators()]
        moved = {v for g in generators for v in g}
        sums = rows.sums
        if self._group.kind in ("symmetric", "product"):
            covering, sums = covering_sums(sums, generators)
            yield from (Entry(clause, self._group, self._group) for each in covering for clause in each.clauses())
        for each in sums:
            yield from _sum_entries(each, None if moved.isdisjoint(map(abs, each.literals())) else self._group)
        log2_order = sum(math.log2(math.factorial(factor.degree)) for factor in group.large_factors())
        eliminate = self._view.is_mostly_parities() or rows.parities_overlap()
        for parity in rows.parities:
            is_permuted = log2_order > len(group.flips) and not moved.isdisjoint(map(abs, parity))
            yield _parity_entry(parity, None if eliminate and not is_permuted else self._group)

    def _cliques(self) -> list[int]:
        """Variables of a largest set of conflicting columns. Branching on those uses up least symmetry."""
        assignment = Assignment(self._view.part, False)
        budget = budgets.CLIQUES.of(self._view.part, self._clock)
        orbitopes = [Orbitope(assignment, factor) for factor in self._view.group.large_factors()]
        cliques = [each.leading()[:size] for each in orbitopes if each.is_free() and (size := each.find_clique(budget))]
        return [variable(literal) + 1 for literal in max(cliques, key=len, default=[])]


def _as_written(problem: Problem, options: Options) -> View:
    formula = build_graph(problem, options)
    return View(formula, rows_of(formula))


def _sum_entries(constraint: Sum, shared: native.GroupHandle | None) -> Iterator[Entry]:
    own = constraint.group()
    return (Entry(clause, own, shared or own) for clause in constraint.clauses())


def _parity_entry(odd: Sequence[int], shared: native.GroupHandle | None) -> Entry:
    own = native.GroupHandle.even_flips(sorted(map(abs, odd)))
    return Entry(odd, own, shared or own)


def _with_equivalences(formula: Formula) -> Iterator[Entry]:
    """The front end keeps a parity of two variables as two clauses, which need their flip too."""
    clauses = native.clause_orbits(formula, _NO_GROUP)
    binaries = {frozenset(clause) for clause in clauses if len(clause) == 2}
    for clause in clauses:
        if len(clause) != 2 or frozenset(-literal for literal in clause) not in binaries:
            yield Entry(clause, _NO_GROUP, _NO_GROUP)
        elif min(clause, key=abs) > 0:
            yield _parity_entry(clause, None)
