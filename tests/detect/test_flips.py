"""Value symmetries by linear algebra, against enumeration."""

import networkx
from hypothesis import given
from support import brute
from support.families import shuffled, tseitin
from support.kernels import ample_budget, free_formula, native_formula, to_native
from support.strategies import RANDOMS, untidy_formulas

from symbreak import break_symmetries
from symbreak.detect.given import in_dimacs
from symbreak.native.symmetry import Budget, Partition, echelon_form, find_flips


def span(flips):
    """Every product of the flips, as the set of variables that it negates."""
    products = {frozenset()}
    for flip in flips:
        products |= {product ^ frozenset(flip) for product in products}
    return products


def flips_of(clauses, budget):
    formula = native_formula(clauses)
    flips = find_flips(formula, Partition(formula), False, budget)
    return None if flips is None else [in_dimacs(flip, formula) for flip in flips]


@given(formula=untidy_formulas(), rng=RANDOMS)
def test_the_flips_found_are_a_basis_of_all(formula, rng):
    variables = brute.variables_of(formula.clauses)
    planted = [{v: -v for v in variables if rng.random() < 0.4} for _ in range(rng.randint(0, 3))]
    clauses = [c for c in brute.closure(formula.clauses, planted) if not any(-x in c for x in c)]
    basis = flips_of(clauses, ample_budget())
    assert span(basis) == set(map(frozenset, brute.group(clauses, "value")))
    assert len(span(basis)) == 2 ** len(basis)


@given(rng=RANDOMS)
def test_echelon_form_keeps_the_span_and_gives_each_flip_a_first_variable_of_its_own(rng):
    formula, order = free_formula(8), rng.sample(range(1, 9), 8)
    flips = [{v: -v for v in rng.sample(order, rng.randint(1, 8))} for _ in range(rng.randint(1, 7))]
    literals = [formula.literal(rng.choice((v, -v))) for v in order]
    basis = echelon_form([to_native(flip, formula) for flip in flips], literals, ample_budget())
    basis = [in_dimacs(flip, formula) for flip in basis]
    firsts = [min(map(order.index, flip)) for flip in basis]
    assert span(basis) == span(flips)
    assert firsts == sorted(set(firsts))


def test_a_large_parity_formula_is_left_with_one_model():
    edges = list(networkx.random_regular_graph(4, 100, seed=1).edges)
    clauses = shuffled(tseitin(edges, odd={0, 1}))
    assert len(flips_of(clauses, ample_budget())) == 200 - 100 + 1
    assert flips_of(clauses, Budget(0, 1e6)) is None
    units = [clause[0] for clause in break_symmetries(clauses) if len(clause) == 1]
    assert sorted(map(abs, units)) == list(range(1, 201))
    assert brute.satisfies(units, clauses)
