"""From a formula to its symmetries, and to the clauses that break them (Sakallah 10.6 and 10.7)."""

from collections.abc import Sequence

from symbreak.base.clock import Clock
from symbreak.base.digits import printable
from symbreak.breaking.modes import break_formula
from symbreak.breaking.reduction import Reduction
from symbreak.breaking.rounds import Rounds
from symbreak.detect import given
from symbreak.detect.given import first_non_symmetry
from symbreak.detect.search import Search
from symbreak.formula.graph import build_graph, coloured_graph
from symbreak.formula.problem import Problem
from symbreak.groups.subgroup import Detection, Subgroup
from symbreak.native.symmetry import Formula
from symbreak.options import Options
from symbreak.results import Breaking, Structure, Symmetries
from symbreak.reveal.exact import reveal_exactly

__all__ = ["coloured_graph", "find_symmetries", "first_non_symmetry", "preprocess"]


def find_symmetries(
    problem: Problem, options: Options, clock: Clock, *, order: bool = False, revealed: bool = False
) -> Symmetries:
    """The input's whole group, or with `revealed` that of the constraints behind its encodings.

    Given generators stand for the first, but the order always comes from a search.
    """
    clock.limit(options.time_limit)
    with clock.phase("graph"):
        formula = build_graph(problem, options)
    generators = None if options.generators is None else given.load(problem, formula, options)
    if generators is not None and not order:
        structures = _structures(formula, [Subgroup().extended(generators)], options, clock)
        return Symmetries([given.in_dimacs(g, formula) for g in generators], None, True, structures)
    formula, findings = reveal_exactly(formula, clock) if revealed else (formula, {})
    search = Search(formula, options.engine, clock)
    whole = search.complete(search.structures(), count=order)
    if generators is None:
        generators = whole.group.generators()
    structures = _structures(formula, [whole.group], options, clock)
    size = None if whole.order is None else printable(whole.order)
    group = Symmetries([given.in_dimacs(g, formula) for g in generators], size, whole.complete, structures)
    group.revealed = findings
    return group


def preprocess(problem: Problem, options: Options, clock: Clock) -> Breaking:
    """Clauses that break the formula's symmetries."""
    clock.limit(options.time_limit)
    with clock.phase("graph"):
        formula = build_graph(problem, options)
    generators = None if options.generators is None else given.load(problem, formula, options)

    def detect(rest: Formula) -> Detection:
        return Search(rest, options.engine, clock) if generators is None else given.Given(rest, generators)

    rounds = Rounds(formula, detect, clock)
    added, reduction, counts = break_formula(Reduction(formula, options.proof), rounds, options, clock)
    clock.expired()
    groups = rounds.groups()
    return Breaking(
        added,
        reduction.refuted,
        generators=max((group.generator_count() for group in groups), default=0),
        counts={name: count for name, count in counts.items() if count},
        fixed=[formula.dimacs(literal) for literal in reduction.fixed],
        proof=reduction.proof if options.proof else (),
        structures=_structures(formula, groups, options, clock),
        revealed=reduction.findings or {},
    )


def _structures(formula: Formula, groups: Sequence[Subgroup], options: Options, clock: Clock) -> list[Structure]:
    if not options.describe:
        return []
    from symbreak.groups.structures import describe, without_repeats

    with clock.phase("describe"):
        return without_repeats(structure for group in groups for structure in describe(formula, group))
