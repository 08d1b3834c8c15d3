"""The worked examples of sections 4 to 8 of ZAP III."""

import pytest
from support.zap_groups import SEARCH_SETTINGS, cycle

from zapsolver import AugmentedClause, Group, Settings
from zapsolver.groups.group import unwrap
from zapsolver.native import zap as native
from zapsolver.solver.settings import switches

a, b, c, d, e, f, g, x, y = range(1, 10)
#: Clause (20), the running example of sections 6 and 7.
RUNNING = AugmentedClause([a, b, e], Group([cycle(a, b), cycle(a, b, c, d), cycle(e, f)]))


@pytest.fixture(params=[Settings(), Settings(fast_paths=False)], ids=["fast paths", "chains"])
def settings(request):
    return request.param


def overlap(clause, literals):
    return native.overlap(clause.literals, unwrap(clause.group), literals)


def watched(clause, assignment):
    return set(native.watching_set(clause.literals, unwrap(clause.group), assignment, switches(Settings())))


def test_section_4_stable_extensions(settings):
    one, other = Group([cycle(a, d), cycle(b, e), cycle(b, f), cycle(x, y)]), Group([cycle(b, e), cycle(b, g)])
    assert one.closure([a, b]) == [a, b, d, e, f]
    assert other.closure([c, b]) == [b, c, e, g]
    restricted = one.restriction([a, b, d, e, f])
    assert restricted == Group([cycle(a, d), cycle(b, e), cycle(b, f)])
    stabilisers = restricted.set_stabiliser([b, e]), other.set_stabiliser([b, e])
    assert stabilisers == (Group([cycle(a, d), cycle(b, e)]), Group([cycle(b, e)]))
    assert stabilisers[0].restriction([b, e]).intersection(stabilisers[1]) == Group([cycle(b, e)])
    assert stabilisers[0].lift(cycle(b, e), [b, e]) in (cycle(b, e), cycle(b, e) | cycle(a, d))
    found = native.stable_extensions([([a, b], unwrap(one)), ([c, b], unwrap(other))], switches(settings))
    assert Group(found.generators()) == Group([cycle(a, d), cycle(b, e)])


def test_section_5_3_orbit_pruning(settings):
    for group, satisfied in [
        (Group.symmetric(range(1, 7)), [1, 2, 3, 4]),
        (Group([cycle(1, 4), cycle(2, 5), cycle(3, 6)]), [1, 4]),
    ]:
        clause = AugmentedClause([1, 2, 3], group)
        assert overlap(clause, satisfied) == 1
        assert clause.transport(satisfied, settings=settings) is None


def test_section_5_4_block_pruning():
    halves = {v: (v + 3) % 8 + 1 for v in range(1, 9)}
    clause = AugmentedClause([1, 2, 3], Group([cycle(1, 2) | cycle(5, 6), cycle(2, 3, 4) | cycle(6, 7, 8), halves]))
    assert clause.group.minimal_blocks(clause.literals) == [[1, 2, 3, 4], [5, 6, 7, 8]]
    assert overlap(clause, [2, 3, 4, 6, 7, 8]) == 2
    assert clause.unit_consequences([-1, -5], settings=Settings(fast_paths=False)) == (None, {}, 0)


@pytest.mark.parametrize("settings", SEARCH_SETTINGS)
def test_section_5_5_pruning_keeps_the_solution(settings):
    clause = AugmentedClause([a, b], Group.symmetric([a, b, c, d]))
    assert clause.group.set_stabiliser([a, b]) == Group([cycle(a, b), cycle(c, d)])
    assert sorted(clause.transport([a, b], settings=settings)) == [c, d]


@pytest.mark.parametrize("lemma", ["lemma_24", "lemma_25", "lemma_26"])
def test_section_5_5_each_lemma_prunes(lemma):
    clause = AugmentedClause(range(1, 5), Group.symmetric(range(1, 8)))
    none = Settings(lemma_24=False, lemma_25=False, lemma_26=False, fast_paths=False)
    plain, pruned = (clause.unit_consequences([-1, -3, -5], settings=s) for s in (none, none._replace(**{lemma: True})))
    assert set(plain.units) == set(pruned.units) == {2, 4, 6, 7}
    assert pruned.nodes < plain.nodes


def test_section_6_unit_consequences(settings):
    conflict, units, _ = RUNNING.unit_consequences([-a, -b, -c], settings=settings)
    assert (conflict, set(units)) == (None, {e, f})
    assert RUNNING.group.set_stabiliser([d, e, f]) == Group([cycle(a, b), cycle(a, b, c), cycle(e, f)])
    assert c in RUNNING.transport([], [d, e, f], 1, containing=c, settings=settings)
    assert RUNNING.transport([], [d, e, f], 1, containing=d, settings=settings) is None


def test_section_7_watching_starts_with_the_closure():
    assert watched(RUNNING, []) == {a, b, c, d, e, f}


def test_section_7_a_false_literal_is_dropped_only_if_all_its_instances_are_guarded():
    assert watched(RUNNING, [-a]) == {b, c, d, e, f}
    assert watched(RUNNING, [-e, -a]) == {a, b, c, d, f}
    assert a in watched(RUNNING, [e, -a])


def test_section_7_a_quantified_clause_watches_its_free_literals():
    q, r, s = [1, 2, 3], [4, 5, 6, 7], 8
    clause = AugmentedClause([-1, -4, s], Group([cycle(1, 2), cycle(*q), cycle(4, 5), cycle(*r)]))
    assert watched(clause, r) == {-1, -2, -3, s}


def test_section_8_another_instance_gives_a_shorter_resolvent(settings):
    group = Group([cycle(a, b)])
    one, other = AugmentedClause([a, c], group), AugmentedClause([b, -c], group)
    assert one.resolve(other, settings=settings).instances() == [[a, b]]
    assert one.resolve(other, [-a, -b], settings=settings).instances() == [[a], [b]]


def test_section_8_the_resolvent_is_minimal_though_a_premise_is_not(settings):
    one, other = AugmentedClause([-c, -d, x], Group([cycle(c, a) | cycle(d, e)])), AugmentedClause([-b, -e, -x])
    assert one.resolve(other, settings=settings).literals == (-b, -c, -d, -e)
    assert one.resolve(other, [a, b, c, d, e], settings=settings).literals == (-a, -b, -e)
