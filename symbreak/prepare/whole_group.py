"""The whole group of a problem, and the structures of groups, as users are told of them."""

from collections.abc import Sequence

from symbreak.base.clock import Clock
from symbreak.base.digits import printable
from symbreak.detect import given
from symbreak.detect.search import Search
from symbreak.groups.subgroup import Subgroup
from symbreak.native.symmetry import Formula
from symbreak.prepare.reveal.stage import Scope, reveal_models
from symbreak.prepare.simplify import Reduction
from symbreak.problem.graph import set_apart
from symbreak.problem.options import Goal, Options
from symbreak.problem.problem import Problem
from symbreak.results import Structure, Symmetries


def find_symmetries(
    problem: Problem, options: Options, clock: Clock, *, order: bool = False, revealed: bool = False
) -> Symmetries:
    """The input's whole group, or with `revealed` that of the constraints behind its encodings.

    Given generators stand for the first, but the order always comes from a search.
    """
    clock.limit(options.time_limit)
    start = Reduction.start(problem, Goal("group"), options._replace(mode="auto"), clock)
    formula = start.formula
    generators = None if options.generators is None else given.load(problem, formula, options)
    if generators is not None and not order:
        structures = structures_of(formula, [Subgroup().extended(generators)], options, clock)
        return Symmetries([given.in_dimacs(g, formula) for g in generators], None, True, structures)
    behind = reveal_models(start, clock, Scope.of(formula, options)) if revealed else start
    formula = behind.formula
    if options.atoms is not None:
        formula = set_apart(formula, range(1, options.atoms + 1))
    search = Search(formula, options.engine, clock)
    whole = search.complete(count=order)
    if generators is None:
        generators = whole.group.generators()
    structures = structures_of(formula, [whole.group], options, clock)
    size = None if whole.order is None else printable(whole.order)
    # The variables for the values of revealed integers, or for the bodies of rules, are not the user's.
    last = options.atoms or problem.variables
    own = [{v: w for v, w in given.in_dimacs(g, formula).items() if v <= last} for g in generators]
    group = Symmetries([g for g in own if g], size, whole.complete, structures)
    group.revealed = behind.findings
    return group


def structures_of(formula: Formula, groups: Sequence[Subgroup], options: Options, clock: Clock) -> list[Structure]:
    """The matrices of these groups, if the options ask for a description."""
    if not options.describe:
        return []
    from symbreak.groups.structures import describe, without_repeats

    with clock.phase("describe"):
        return without_repeats(structure for group in groups for structure in describe(formula, group))
