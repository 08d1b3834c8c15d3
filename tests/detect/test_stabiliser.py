"""The orbits of the native stabiliser, against SymPy's."""

from hypothesis import given
from hypothesis import strategies as st
from support.kernels import free_formula, native_formula, to_native
from support.matrices import pairs, pigeons
from support.strategies import RANDOMS, signed_permutations
from sympy.combinatorics import Permutation, PermutationGroup

from symbreak.groups.subgroup import Subgroup


def orbits_down_a_chain(group, formula, rng):
    """The native orbits and SymPy's, for the whole group and as three literals are fixed in turn."""
    literals = range(2 * formula.variables)
    exact = PermutationGroup([Permutation([g(x) for x in literals]) for g in group.generators()])
    stabiliser = group.stabiliser(formula)
    for literal in rng.sample(literals, 4):
        yield [(set(stabiliser.orbit(x)), exact.orbit(x)) for x in literals]
        stabiliser.fix(literal)
        exact = exact.pointwise_stabilizer([literal]) if not exact.is_trivial else exact


@given(generators=st.lists(signed_permutations(6).filter(bool), min_size=1, max_size=3), rng=RANDOMS)
def test_any_generators_give_the_orbits_of_a_subgroup(generators, rng):
    formula = free_formula(6)
    group = Subgroup().extended([to_native(g, formula) for g in generators])
    whole, *stabilisers = orbits_down_a_chain(group, formula, rng)
    assert all(found == exact for found, exact in whole)
    assert all(found <= exact for orbits in stabilisers for found, exact in orbits)


@given(rng=RANDOMS)
def test_flips_give_the_whole_stabiliser(rng):
    formula = free_formula(7)
    flips = [{v: -v for v in rng.sample(range(1, 8), rng.randint(1, 7))} for _ in range(4)]
    group = Subgroup(flips=[to_native(flip, formula) for flip in flips])
    assert all(found == exact for orbits in orbits_down_a_chain(group, formula, rng) for found, exact in orbits)


@given(family=st.sampled_from([pigeons, pairs]), rng=RANDOMS)
def test_factors_give_the_stabiliser_of_a_cell_or_an_edge(family, rng):
    clauses, swaps = family(rng)
    formula = native_formula(clauses)
    group = Subgroup().extended([to_native({v: x for v, x in swap.items() if v != x}, formula) for swap in swaps])
    whole, first, *later = orbits_down_a_chain(group, formula, rng)
    assert all(found == exact for found, exact in whole + first)
    assert all(found <= exact for orbits in later for found, exact in orbits)
