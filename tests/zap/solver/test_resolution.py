"""Stable extensions against Definition 2.13, and minimal resolvents against Definition 8.2."""

import pytest
from support.brute import image
from support.seeds import seeded
from support.zap_groups import (
    KINDS,
    SEARCH_SETTINGS,
    elements,
    instances,
    random_group,
    random_literals,
    related_groups,
)

from zapsolver import AugmentedClause, Group, Settings

GENERAL = Settings(fast_paths=False)


def clashing(rng, samples, most=3):
    """A clause for each of two groups. They clash in one variable."""
    pivot, *rest = random_literals(rng, samples[0].count, 2 * most)
    sides = [[x, *rng.sample(rest, rng.randint(0, most - 1))] for x in (pivot, -pivot)]
    return [AugmentedClause(side, sample.group) for side, sample in zip(sides, samples, strict=True)]


def closure(literals, generators):
    return sorted({abs(x) for literal in literals for each in instances([literal], generators) for x in each})


def stable_extensions(clauses, samples):
    """Each as a dict on both closures: a pair of elements that agree where those meet, and keep that part."""
    closures = [closure(clause.literals, s.generators) for clause, s in zip(clauses, samples, strict=True)]
    shared = sorted(set(closures[0]) & set(closures[1]))
    sides = [{}, {}]
    for side, variables, sample in zip(sides, closures, samples, strict=True):
        for images in {tuple(g[v - 1] for v in variables) for g in elements(sample.generators, sample.count)}:
            g = dict(zip(variables, images, strict=True))
            side.setdefault(tuple(g[v] for v in shared), []).append(g)
    return [g | h for key, some in sides[0].items() for g in some for h in sides[1].get(key, ())], closures


def compare(clauses, samples, settings):
    """What the resolvent's group and the stable extensions do to the closure of the resolvent, and the closures."""
    resolvent = clauses[0].resolve(clauses[1], settings=settings)
    assert set(resolvent.literals) == {*clauses[0].literals[1:], *clauses[1].literals[1:]}
    extensions, closures = stable_extensions(clauses, samples)
    variables = sorted({abs(image(g, x)) for g in extensions for x in resolvent.literals})
    assert set(closure(resolvent.literals, resolvent.group.generators)) <= set(variables)
    found = elements(resolvent.group.restriction(closure(variables, resolvent.group.generators)).generators, 20)
    expected = {tuple(g[v] for v in variables) for g in extensions}
    return {tuple(g[v - 1] for v in variables) for g in found}, expected, closures


def two_groups(rng, kinds):
    count = rng.randint(6, 9)
    return [random_group(rng, rng.choice(kinds), count) for _ in range(2)]


@seeded(300)
def test_the_general_path_is_exact(rng):
    samples = two_groups(rng, KINDS) if rng.random() < 0.6 else related_groups(rng, 6, 16)[:2]
    found, expected, _ = compare(clashing(rng, samples), samples, GENERAL)
    assert found <= expected if samples[0].group == samples[1].group else found == expected


@pytest.mark.parametrize("kind", ["flips", "symmetric"])
@seeded(200)
def test_the_fast_paths_for_constraints_are_exact(rng, kind):
    samples = two_groups(rng, [kind] * 5 + ["trivial"])
    found, expected, _ = compare(clashing(rng, samples), samples, Settings())
    assert found <= expected if samples[0].group == samples[1].group else found == expected


@seeded(300)
def test_the_fast_path_for_products_is_exact_on_equal_closures(rng):
    samples = related_groups(rng, 6, 16)[:2]
    found, expected, closures = compare(clashing(rng, samples), samples, Settings())
    assert found <= expected
    if closures[0] == closures[1]:
        assert found == expected


@seeded(300)
def test_any_two_groups_give_stable_extensions(rng):
    samples = two_groups(rng, KINDS)
    found, expected, _ = compare(clashing(rng, samples), samples, Settings())
    assert found <= expected


@pytest.mark.parametrize("kind", KINDS)
@seeded(10)
def test_equal_groups_are_kept(rng, kind):
    sample = random_group(rng, kind, 8)
    one, other = clashing(rng, [sample, sample])
    assert one.resolve(other, settings=rng.choice(SEARCH_SETTINGS)).group == sample.group


def test_closures_meet_in_variables_not_in_literals():
    one, other = AugmentedClause([1, 3], Group([{1: 2, 2: 1, 3: 4, 4: 3}])), AugmentedClause([-1])
    for settings in (Settings(), GENERAL):
        assert one.resolve(other, settings=settings).instances() == [[3]]


@pytest.mark.parametrize("kind", KINDS)
@seeded(60)
def test_minimal_resolvents(rng, kind):
    count = rng.randint(8, 16)
    samples = [random_group(rng, each, count) for each in (kind, rng.choice(KINDS))]
    one, other = clashing(rng, samples, 4)
    pivot = one.literals[0]
    values = {abs(x): x for x in random_literals(rng, count, rng.choice((count // 2, count)))}
    values |= {abs(x): -x for x in one.literals + other.literals}
    del values[abs(pivot)]
    trail = rng.sample(sorted(values.values()), len(values))
    weights = {-x: 1 << depth for depth, x in enumerate(trail)}
    reasons = [
        [each - {x} for each in instances(clause.literals, s.generators) if x in each and each - {x} <= set(weights)]
        for x, clause, s in zip((pivot, -pivot), (one, other), samples, strict=True)
    ]
    best = min((a | b for a in reasons[0] for b in reasons[1]), key=lambda each: sum(map(weights.get, each)))
    for settings in rng.sample(SEARCH_SETTINGS, 4):
        assert set(one.resolve(other, trail, settings=settings).literals) == best
