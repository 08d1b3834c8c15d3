"""From a formula to its symmetries, and to the clauses that break them (Sakallah 10.6 and 10.7)."""

from symbreak.breaking import lex_leader
from symbreak.clock import Clock
from symbreak.detect import given
from symbreak.detect.given import first_non_symmetry
from symbreak.detect.graph import build_graph, coloured_graph
from symbreak.detect.group import Group
from symbreak.detect.search import Search
from symbreak.native.dimacs import Cnf
from symbreak.native.symmetry import Additions
from symbreak.options import Options
from symbreak.results import Breaking, Symmetries

__all__ = ["coloured_graph", "find_symmetries", "first_non_symmetry", "preprocess"]


def find_symmetries(cnf: Cnf, options: Options, clock: Clock, *, order: bool = False) -> Symmetries:
    """The input's whole group. Given generators stand for it, but the order always comes from a search."""
    clock.limit(options.time_limit)
    with clock.phase("graph"):
        formula = build_graph(cnf, options)
    generators = None if options.generators is None else given.load(cnf, formula, options)
    if generators is not None and not order:
        return Symmetries([given.in_dimacs(g, formula) for g in generators], None, True)
    search = Search(formula, options.engine, clock)
    whole = search.complete(search.structures(), count=order)
    if generators is None:
        generators = whole.group.generators()
    return Symmetries([given.in_dimacs(g, formula) for g in generators], whole.order, whole.complete)


def preprocess(cnf: Cnf, options: Options, clock: Clock) -> Breaking:
    """Clauses that break the formula's symmetries."""
    clock.limit(options.time_limit)
    with clock.phase("graph"):
        formula = build_graph(cnf, options)
    if options.generators is None:
        group = Search(formula, options.engine, clock).group()
    else:
        group = Group().extended(given.load(cnf, formula, options))
    with clock.phase("break"):
        additions = Additions(formula)
        fixed = lex_leader.flip_pivots(formula, group, clock) if lex_leader.flips_are_local(group.flips) else []
        order = lex_leader.Order(fixed, lex_leader.order_for(formula, group))
        additions.add_units(fixed)
        cuts = lex_leader.add_cuts(additions, formula, group, order, everywhere=options.mode == "fix", clock=clock)
        counts = {"flips fixed": len(fixed), "binary clauses": cuts}
        if options.mode != "fix":
            chains = lex_leader.add_predicates(additions, formula, group, order, options.chain_length, clock)
            counts["lex-leader predicates"] = chains
    clock.expired()
    return Breaking(additions.cnf(), False, group.generator_count(), counts)
