"""Names whose indices act with signs, as in tournaments and orientations, and indices that stay in place."""

from itertools import combinations, permutations

import pytest
from pysat.formula import IDPool
from support.command import dimacs
from support.command import symbreak as command

import symbreak


def oriented(pool, word, *indices):
    inversions = sum(a > b for a, b in combinations(indices, 2))
    return pool.id((word, *sorted(indices))) * (-1) ** inversions


def tournaments(players):
    """Those in which nobody beats all others."""
    pool = IDPool()
    return [[oriented(pool, "beats", b, a) for b in range(players) if b != a] for a in range(players)], pool


def orientations(points):
    """No point lies left of all three sides of a triangle that turns right."""
    pool = IDPool()
    turns = ((p, q, r, t) for p, q, r, t in permutations(range(points), 4))
    sides = ([(t, q, r), (p, t, r), (p, q, t), (q, p, r)] for p, q, r, t in turns)
    return [[-oriented(pool, "ccw", *each) for each in four] for four in sides], pool


def as_file(clauses, pool):
    return "".join(f"c {v} {word}{indices}\n" for (word, *indices), v in pool.obj2id.items()) + dimacs(clauses)


def test_tournaments_without_a_winner_are_counted():
    clauses, pool = tournaments(6)
    generators = symbreak.index_symmetries(pool, {"beats": ["p", "p"]}, signed=["beats"])
    # Of the 56 tournaments on six players, as many have a winner as there are tournaments on five.
    assert symbreak.count_models(clauses, generators=generators) == (56 - 12, 2**15 - 6 * 2**10, 720, True)
    assert "c classes 44\n" in command("-", "--count", "--sorts", "beats=p,p", stdin=as_file(clauses, pool)).stdout


@pytest.mark.parametrize(("make", "word", "stars"), [(tournaments, "beats", "*,*"), (orientations, "ccw", "*,*,*")])
def test_descriptions_tell_of_the_signs(make, word, stars):
    fact = f"in {word}[{stars}], 0 to 4 are interchangeable; to reverse two indices of {word} is to negate it"
    assert symbreak.describe_symmetries(*make(5)).facts[0] == fact


def test_an_index_may_stay_in_place():
    pool = IDPool()
    clauses = [[pool.id(("x", 0))], [pool.id(("x", i)) for i in range(1, 4)]]
    assert symbreak.index_symmetries(pool, {"x": ["i"]}, fixed={"i": [0]}) == [{2: 3, 3: 2}, {3: 4, 4: 3}]
    words = "-", "--count", "--sorts", "x=i"
    assert "c classes 3\n" in command(*words, "--fixed-indices", "i=0", stdin=as_file(clauses, pool)).stdout
    assert "is not a symmetry" in command(*words, stdin=as_file(clauses, pool)).stderr


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"signed": ["x"]}, "signed word 'x'"),
        ({"fixed": {"i": [9]}}, "no index 9"),
        ({"fixed": {"j": [0]}}, "'j' has no"),
    ],
)
def test_mistakes_are_named(options, words):
    with pytest.raises(symbreak.InputError, match=words):
        symbreak.index_symmetries({("x", 0): 1, ("x", 1): 2}, {"x": ["i"]}, **options)
