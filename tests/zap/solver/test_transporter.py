"""Searches among the instances of a clause, against the list of them all."""

import pytest
from support.seeds import seeded
from support.zap_groups import KINDS, SEARCH_SETTINGS, instances, random_group, random_literals

from zapsolver import AugmentedClause, Group, Settings
from zapsolver.groups.group import unwrap
from zapsolver.native import zap as native
from zapsolver.solver.settings import switches

each_kind = pytest.mark.parametrize("kind", KINDS)


def sample(rng, kind):
    """A clause, its instances and the number of variables. Half of the clauses have symmetries of their own."""
    group, generators, count = random_group(rng, kind, rng.choice((5, 8, 12, 16, 25, 36)))
    literals = random_literals(rng, count, rng.randint(0, 7))
    if rng.random() < 0.5:
        closed = set().union(*instances(literals[:3], rng.sample(generators, len(generators) // 2)))
        literals = sorted(x for x in closed if x > 0 or -x not in closed)
        literals = rng.sample(literals, max(0, len(literals) - rng.randint(0, 2)))
    return AugmentedClause(literals, group), instances(literals, generators), count


def random_assignment(rng, everything, count):
    """It comes close to falsifying a few instances, and says little else, so that it keeps some symmetry."""
    values = {abs(x): x for x in random_literals(rng, count, rng.choice((0, 1, 2, count // 2, count)))}
    for instance in rng.choices(everything, k=rng.randint(1, 3)):
        values.update({abs(x): -x for x in instance})
        for x in rng.sample(sorted(instance), min(len(instance), rng.randint(0, 2))):
            del values[abs(x)]
    return rng.sample(sorted(values.values()), len(values))


@each_kind
@seeded(60)
def test_instances_are_listed_and_counted(rng, kind):
    clause, everything, _ = sample(rng, kind)
    assert clause.count_instances() == len(everything)
    assert clause.instances() == sorted(sorted(each, key=abs) for each in everything)


@each_kind
@seeded(50)
def test_transport(rng, kind):
    clause, everything, count = sample(rng, kind)
    literals = [x for x in range(-count, count + 1) if x]
    for _ in range(4):
        if rng.random() < 0.5:
            satisfied = set(random_assignment(rng, everything, count))
            unvalued = {x for x in literals if x not in satisfied and -x not in satisfied}
        else:
            satisfied, unvalued = (set(rng.sample(literals, rng.randint(0, most))) for most in (count // 2, 2 * count))
        containing = rng.choice([None, None, rng.choice(literals), *rng.choice(everything)][:5])
        costs = {
            each: len(each & unvalued)
            for each in everything
            if not each & satisfied and (containing is None or containing in each)
        }
        least = min(costs.values(), default=99)
        for bound in {0, max(0, least - 1), least, least + 1}:
            for settings in SEARCH_SETTINGS:
                found = clause.transport(satisfied, unvalued, bound, containing=containing, settings=settings)
                if costs and bound >= least:
                    assert len(found) == len(clause.literals)
                    assert costs[frozenset(found)] <= bound
                else:
                    assert found is None


@each_kind
@seeded(60)
def test_unit_consequences(rng, kind):
    clause, everything, count = sample(rng, kind)
    for _ in range(4):
        true = set(random_assignment(rng, everything, count))
        false = {-x for x in true}
        rest = {each: each - false for each in everything if not each & true}
        for settings in SEARCH_SETTINGS:
            conflict, units, _ = clause.unit_consequences(true, settings=settings)
            if frozenset() in rest.values():
                assert (rest[frozenset(conflict)], units) == (set(), {})
            else:
                assert conflict is None
                assert set(units) == {x for each in rest.values() if len(each) == 1 for x in each}
                assert all(rest[frozenset(reason)] == {unit} for unit, reason in units.items())


@each_kind
@seeded(40)
def test_overlap_is_a_lower_bound_and_no_weaker_than_orbits_give(rng, kind):
    clause, everything, count = sample(rng, kind)
    orbits = {frozenset(clause.group.orbit(x)) for x in clause.literals}
    for _ in range(5):
        some = set(rng.sample([x for x in range(-count, count + 1) if x], rng.randint(count, 2 * count)))
        by_orbits = sum(max(0, len(each & some) - len(each - set(clause.literals))) for each in orbits)
        found = native.overlap(clause.literals, unwrap(clause.group), list(some))
        assert by_orbits <= found <= min(len(each & some) for each in everything)


@each_kind
@seeded(60)
def test_each_unsettled_instance_has_two_free_watched_literals(rng, kind):
    clause, everything, count = sample(rng, kind)
    trail = random_assignment(rng, everything, count)
    settings = rng.choice(SEARCH_SETTINGS)
    for length in range(len(trail) + 1):
        true = set(trail[:length])
        false = {-x for x in true}
        unsettled = [each - false for each in everything if not each & true]
        if any(len(each) < 2 for each in unsettled):
            break  # a solver would propagate before it decides again
        watched = set(native.watching_set(clause.literals, unwrap(clause.group), trail[:length], switches(settings)))
        # The set serves after any backtrack too.
        for kept in {0, length // 2, length}:
            true, false = set(trail[:kept]), {-x for x in trail[:kept]}
            assert all(len(each & watched - false) >= 2 for each in everything if not each & true)


@pytest.mark.parametrize("fast_paths", [False, True])
@pytest.mark.parametrize("size", [5, 10, 20, 40])
@seeded(6)
def test_proposition_6_9_cardinality_takes_a_linear_number_of_nodes(rng, size, fast_paths):
    literals = random_literals(rng, size, size)
    length = rng.randint(1, size)
    clause = AugmentedClause(literals[:length], Group.symmetric(literals))
    for false in (rng.randint(0, size), max(0, length - 2), length - 1, length - 1, length):
        rng.shuffle(literals)
        assigned = rng.choice((false, rng.randint(false, size)))
        assignment = [-x for x in literals[:false]] + literals[false:assigned]
        conflict, units, nodes = clause.unit_consequences(assignment, settings=Settings(fast_paths=fast_paths))
        assert (conflict is not None) == (false >= length)
        assert set(units) == set(literals[assigned:] if false == length - 1 else ())
        assert nodes <= 3 * size
