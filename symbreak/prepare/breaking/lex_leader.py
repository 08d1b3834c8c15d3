"""Chooses the permutations for lex-leader predicates (Sakallah 10.7).

All clauses added here hold in one model: the one that makes the earliest literals of the order true. Literals that
fixing has chosen stand first in the order, and since some model has them all, that one does.
"""

from collections.abc import Sequence

from symbreak.base.clock import Clock
from symbreak.groups.subgroup import Subgroup
from symbreak.native import symmetry as native
from symbreak.native.problems import MAX_VARIABLE, Cnf
from symbreak.native.symmetry import Additions, Formula, InferenceLog, LexLeader, Permutation
from symbreak.prepare.breaking.order import Order
from symbreak.problem import budgets
from symbreak.problem.literals import variable
from symbreak.problem.steps import Counters, Ordered, Predicates

#: Outside the swaps of a factor, bits past this many almost never decide a comparison.
LOOSE_CHAIN_LENGTH = 50
#: The generators outside factors, and products of them up to this many in all, get predicates.
PRODUCTS = 48
#: The generators share a bit for each so much of the formula's size, and so do the products. A bit takes three
#: clauses, which have a size of about 20.
SIZE_PER_BIT = 40
#: The generators may always have so many bits, since a few constraints can be a hard problem.
FREE_BITS = 5000
SHORTEST_CHAIN = 8
#: The most permutations that are learned, and the bits of each. They were found for the start of the order.
LEARNED = 100
LEARNED_CHAIN_LENGTH = 30
#: The cells of all counters together. Each is a variable and two clauses.
COUNTER_CELLS = 20_000


def predicates(
    additions: Additions,
    formula: Formula,
    group: Subgroup,
    order: Order,
    chain_length: int,
    clock: Clock,
    learn: bool = False,
) -> Predicates:
    """A predicate for each generator and for some products: with `learn`, for those that are seen to prune."""
    encoder = LexLeader(additions, order.fixed, order.own, order.gates)
    flips = native.echelon_form(group.flips, order.fixed + order.free(), budgets.FLIPS.of(formula, clock))
    swaps = [swap for factor in group.large_factors() for swap in factor.swaps]
    loose = _loose(group)
    bits = formula.size // SIZE_PER_BIT
    chain_length = _longest_within(max(bits, FREE_BITS), [*swaps, *loose], chain_length)
    loose_length = min(chain_length, LOOSE_CHAIN_LENGTH)
    if learn:
        budget = budgets.LEARNING.of(formula, clock)
        products = native.find_pruning(formula, group.generators(), order.own, LEARNED, budget)
        product_length = min(chain_length, LEARNED_CHAIN_LENGTH)
    else:
        wanted = min(PRODUCTS, len(loose) + bits // SHORTEST_CHAIN)
        products = native.with_products(loose, wanted, budgets.GENERATORS.of(formula, clock))[len(loose) :]
        product_length = min(loose_length, bits // max(1, len(products)))
    for permutations, length in ([*flips, *swaps], chain_length), (loose, loose_length), (products, product_length):
        for g in permutations:
            encoder.add(g, length)
    literals = formula.in_dimacs(order.fixed + order.free())
    return Predicates(additions.take(), literals, encoder.permutations(), encoder.bits())


def binary_clauses(
    additions: Additions, formula: Formula, group: Subgroup, order: Order, alone: bool, proving: bool, clock: Clock
) -> Ordered:
    """The binary clauses of a stabiliser chain along the order.

    Unless they stand `alone`, they are left out where all generators are a factor's, whose predicates imply them.
    """
    log = InferenceLog(formula, proving)
    if wanted := order.free() if alone else [move[0] for g in _loose(group) for move in g.moves()]:
        stabiliser = group.stabiliser(formula)
        for literal in order.fixed:
            stabiliser.fix(literal)
        variables, budget = list(map(variable, wanted)), budgets.BINARY_CLAUSES.of(formula, clock)
        native.add_binary_clauses(additions, log, stabiliser, order.free() if alone else order.own, variables, budget)
    return Ordered(additions.take(), log.inferences())


def counters(formula: Formula, order: Order, top: int) -> Counters:
    """Counters for the cardinality constraints on most own variables, the longest first, with variables after `top`.

    They follow from the formula, so any model extends to them.
    """
    from symbreak.sat.encoding import counter

    places = {abs(literal): place for place, literal in enumerate(formula.in_dimacs(order.own))}
    cells, counts, parts = COUNTER_CELLS, [], []
    for terms, _, least in sorted(native.constraints_of(formula)[1].rows(), key=lambda row: -len(row[0])):
        most = len(terms) - least
        is_long_count = 2 * len(terms) > len(places) and all(weight == 1 and abs(x) in places for weight, x in terms)
        if is_long_count and min(least, most) > 1 and least * most <= min(cells, MAX_VARIABLE - top):
            literals = sorted((-literal for _, literal in terms), key=lambda literal: places[abs(literal)])
            counts.append((literals, most, top))
            parts.append(counter(len(literals), most).renamed(literals, top))
            cells, top = cells - least * most, parts[-1].variables
    return Counters(Cnf.joined(parts), counts)


def _longest_within(bits: int, generators: Sequence[Permutation], longest: int) -> int:
    """The chain length up to `longest` at which these predicates take about so many bits in all."""
    lengths = sorted(len(g.moves()) // 2 for g in generators)
    for done, length in enumerate(lengths):
        if length > (share := bits // (len(lengths) - done)):
            return min(longest, max(share, SHORTEST_CHAIN))
        bits -= length
    return longest


def _loose(group: Subgroup) -> list[Permutation]:
    return [*(factor.swaps[0] for factor in group.factors if factor.degree == 2), *group.others]
