"""The predicate of one permutation, against the comparison that it stands for."""

from hypothesis import given
from hypothesis import strategies as st
from support import brute
from support.kernels import free_formula, to_native
from support.strategies import RANDOMS, signed_permutations

from symbreak import break_symmetries
from symbreak.native.symmetry import Additions, LexLeader
from symbreak.prepare.breaking import lex_leader


def predicate(permutation, order, bits=100):
    formula = free_formula(len(order))
    additions = Additions(formula)
    LexLeader(additions, [], [formula.literal(x) for x in order], []).add(to_native(permutation, formula), bits)
    return additions.take()


def leaders(permutation, order):
    """The assignments that make earlier literals of the order true than their images do, or the same ones."""
    images = [brute.image(permutation, literal) for literal in order]
    points = brute.assignments(range(1, len(order) + 1))
    return {point for point in points if [x in point for x in order] >= [x in point for x in images]}


def allowed(cnf, count):
    return brute.extendable(cnf.clauses(), range(1, count + 1))


@given(permutation=signed_permutations(6), rng=RANDOMS, bits=st.integers(1, 3))
def test_a_predicate_is_the_comparison_and_a_short_one_is_weaker(permutation, rng, bits):
    order = [rng.choice((v, -v)) for v in rng.sample(range(1, 7), 6)]
    assert allowed(predicate(permutation, order), 6) == leaders(permutation, order)
    assert allowed(predicate(permutation, order, bits), 6) >= leaders(permutation, order)


def test_a_cycle_through_its_own_negation_keeps_its_last_bit():
    assert allowed(predicate({1: 2, 2: -1}, [-1, -2]), 2) == {(-1, -2), (-1, 2)}


def test_figure_10_9_has_three_irredundant_bits():
    """Sakallah's bits 9, 7 and 5 are left of (x9 x6)(x7 x2)(x5 x5') and a later cycle. His x0 is 10 here."""
    permutation = {9: 6, 6: 9, 7: 2, 2: 7, 5: -5, 4: 1, 1: 10, 10: 4}
    order = [-v for v in (9, 8, 7, 6, 5, 4, 3, 2, 1, 10)]
    p9, p7 = 11, 12
    expected = [[-9, 6], [-9, p9], [6, p9], [-p9, -7, 2], [-p9, -7, p7], [-p9, 2, p7], [-p7, -5]]
    cnf = predicate(permutation, order)
    assert sorted(map(sorted, cnf.clauses())) == sorted(map(sorted, expected))
    assert allowed(cnf, 10) == leaders(permutation, order)


def test_the_generators_share_a_number_of_bits(monkeypatch):
    """Four equal paths of 300 variables have three swaps of 300 bits each."""
    starts = range(0, 1200, 300)
    paths = [[-(start + v), start + v + 1] for start in starts for v in range(1, 300)]
    clauses = [*paths, [start + 1 for start in starts], [-(start + 300) for start in starts]]

    def new_variables():
        stronger = break_symmetries(clauses, mode="lex", symmetries="variable", as_written=True)
        return max(abs(literal) for clause in stronger for literal in clause) - 1200

    assert new_variables() == 3 * 299
    monkeypatch.setattr(lex_leader, "FREE_BITS", 300)
    assert new_variables() == 3 * 99
