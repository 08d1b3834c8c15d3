"""The operations on groups, against the list of all elements and against SymPy."""

import math

import pytest
from support.brute import image, sympy_order
from support.seeds import seeded
from support.zap_groups import (
    KINDS,
    as_dict,
    as_tuple,
    compose,
    cycle,
    elements,
    instances,
    random_element,
    random_group,
    random_literals,
    related_groups,
)

from zapsolver import Group

each_kind = pytest.mark.parametrize("kind", KINDS)


def sample(rng, kind):
    group, generators, count = random_group(rng, kind, rng.randint(4, 18))
    return group, generators, count, elements(generators, count)


def assert_has_elements(group, expected, count):
    assert group.order() == len(expected)
    assert elements(group.generators, count) == expected


def moved(element, literals):
    return [element[x - 1] if x > 0 else -element[-x - 1] for x in literals]


@each_kind
@seeded(20)
def test_order_membership_and_orbits(rng, kind):
    group, generators, count, everything = sample(rng, kind)
    assert_has_elements(group, everything, count)
    for _ in range(8):
        member = random_element(rng, generators)
        assert member in group
        a, b, c = random_literals(rng, count, 3)
        for change in (cycle(a, b), cycle(a, b, c), {a: -a}, {a: -a, b: -b}, {v: -v for v in member}):
            near = compose(member, Group([change]).generators[0]) if change else member
            assert (near in group) == (as_tuple(near, count) in everything)
    assert {count + 1: -count - 1} not in group
    orbits = {x: frozenset(moved(g, [x])[0] for g in everything) for x in range(-count, count + 1) if x}
    assert all(set(group.orbit(x)) == expected for x, expected in orbits.items())
    assert sorted(map(sorted, group.orbits())) == sorted(sorted(o) for o in set(orbits.values()) if len(o) > 1)


@seeded(25)
def test_order_of_large_groups(rng):
    count = rng.randint(6, 11)
    generators = [cycle(*random_literals(rng, count, rng.randint(2, count))) for _ in range(rng.randint(2, 3))]
    assert Group(generators).order() == sympy_order(generators)


@each_kind
@seeded(20)
def test_minimal_blocks(rng, kind):
    group, generators, count, everything = sample(rng, kind)
    points = group.orbit(random_literals(rng, count, 1)[0])
    seed = rng.sample(points, min(len(points), rng.randint(1, 3)))
    block, images = set(seed), instances(seed, generators)
    while more := [each for each in images if each & block and not each <= block]:
        block = block.union(*more)
    expected = {frozenset(moved(g, block)) for g in everything}
    assert sorted(map(sorted, group.minimal_blocks(seed))) == sorted(map(sorted, expected))


@each_kind
@seeded(20)
def test_stabilisers(rng, kind):
    group, _, count, everything = sample(rng, kind)
    points = random_literals(rng, count, rng.randint(0, 2))
    assert_has_elements(group.point_stabiliser(points), {g for g in everything if moved(g, points) == points}, count)
    # A union of cycles of some element has a stabiliser worth finding.
    some = [as_dict(rng.choice(sorted(everything)))]
    sets = [set().union(*instances(random_literals(rng, count, rng.randint(0, 4)), some)) for _ in range(2)]
    sets = sets[: rng.randint(1, 2)]
    expected = {g for g in everything if all(set(moved(g, each)) == each for each in sets)}
    assert_has_elements(group.set_stabiliser(*sets), expected, count)


@each_kind
@seeded(20)
def test_intersection_and_comparison(rng, kind):
    group, generators, count, everything = sample(rng, kind)
    others = [random_element(rng, generators) for _ in range(2)]
    others[1] = compose(others[1], cycle(*random_literals(rng, count, rng.randint(1, 2))))
    other = Group(others)
    common = {g for g in everything if as_dict(g) in other}
    assert_has_elements(group.intersection(other), common, count)
    assert other.intersection(group) == group.intersection(other)
    assert (group <= other) == (common == everything)
    assert (group == other) == (len(common) == len(everything) == other.order())
    assert hash(group) == hash(Group(generators))


@seeded(40)
def test_intersection_of_groups_with_constants(rng):
    (one, generators, count), (other, others, _), *_ = related_groups(rng, 4, 20)
    assert_has_elements(one.intersection(other), elements(generators, count) & elements(others, count), count)


@each_kind
@seeded(20)
def test_restriction_and_lifting(rng, kind):
    group, generators, count, everything = sample(rng, kind)
    kept = {abs(x) for each in instances(random_literals(rng, count, 2), generators) for x in each}
    expected = {tuple(x if v in kept else v for v, x in enumerate(g, 1)) for g in everything}
    assert_has_elements(group.restriction(kept), expected, count)
    for _ in range(6):
        wanted = as_dict(rng.choice(sorted(expected)))
        if rng.random() < 0.5:
            wanted = compose(wanted, cycle(*random_literals(rng, count, 2)))
        lifted = group.lift(wanted, kept)
        if as_tuple(wanted, count) in expected:
            assert as_tuple(lifted, count) in everything
            assert all(image(lifted, v) == image(wanted, v) for v in kept)
        else:
            assert lifted is None


def test_orders_past_any_machine_integer():
    assert Group.symmetric(range(1, 101)).order() == math.factorial(100)
    assert Group.even_flips(range(1, 201)).order() == 2**199
    assert Group([cycle(1, 2), cycle(*range(1, 21)), {1: -1}]).order() == math.factorial(20) * 2**20


@pytest.mark.parametrize(
    "group", [Group(), Group([{}, {3: 3}]), Group.symmetric([]), Group.symmetric([4]), Group.even_flips([4])]
)
def test_trivial_groups(group):
    assert (group.kind, group.order(), group.generators, group.orbits()) == ("trivial", 1, [], [])
    assert group.minimal_blocks([-4]) == [[-4]]
    assert group.lift({}, [4]) == {}
