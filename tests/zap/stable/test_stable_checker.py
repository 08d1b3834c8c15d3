"""The checker accepts a certificate only if the formula is unsatisfiable."""

import copy
import json
import subprocess
import sys

import pytest
from support.brute import assignments, closure, image, is_symmetry, models
from support.families import pigeonhole, shuffled
from support.seeds import seeded

from zapsolver import CertificateError, CubeSettings, check_certificate, find_stable_set
from zapsolver.stable.checker import reading

KINDS = ["points", "cubes", "orbits"]
HEAD = {"format": "zap-stable-set", "version": 1}
FORMULA = [[1], [2], [-1, -2]]
#: Version 1 as it was first released. Every later release must accept these.
VERSION_1 = {
    "points": """{"format": "zap-stable-set", "version": 1, "kind": "points", "variables": [2, 1], "clusters": [
        {"point": "10", "clause": [1]}, {"point": "01", "clause": [2]}, {"point": "11", "clause": [-1, -2]}]}""",
    "cubes": """{"format": "zap-stable-set", "version": 1, "kind": "cubes", "generated": [[-1]], "clusters": [
        {"cube": [-1], "clause": [1]}, {"cube": [1, 2], "clause": [-2, -1]}, {"cube": [1, -2], "clause": [-1]}]}""",
    "orbits": """{"format": "zap-stable-set", "version": 1, "kind": "orbits", "variables": [1, 2],
        "permutations": [[[1, 2]]], "clusters": [{"point": "10", "clause": [2], "moves": [[]]},
        {"point": "11", "clause": [-1, -2], "moves": [[0], []]}]}""",
}
JUNK = [None, True, 0, 1, -1, 2, 10**18, 1.0, float("nan"), "", "01", "\n\ud800", [], [[]], [1], [0], {}, {"a": 1}]


def accepted(clauses, certificate):
    try:
        return check_certificate(clauses, json.dumps(certificate)) > 0
    except CertificateError as error:
        reason = str(error)
    assert reason.isprintable()
    return False


def certificate_of(clauses, kind, undecided="split"):
    return json.loads(find_stable_set(clauses, kind, cubes=CubeSettings("clause", undecided, 2)).certificate)


def places(value):
    """Every list or object inside, with each of its keys."""
    for key in range(len(value)) if isinstance(value, list) else value if isinstance(value, dict) else ():
        yield value, key
        yield from places(value[key])


@pytest.mark.parametrize("kind", KINDS)
def test_version_1_stays_readable(kind):
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-32-be"):
        assert check_certificate(FORMULA, VERSION_1[kind].encode(encoding)) == (2 if kind == "orbits" else 3)
    assert check_certificate([[-2, -1, -2], [2], [1], [3, -3]], "\ufeff" + VERSION_1[kind])


@pytest.mark.parametrize("kind", KINDS)
def test_each_needed_cluster_is_missed(kind):
    clauses = pigeonhole(3, 2)
    certificate = json.loads(find_stable_set(clauses, kind, cubes=CubeSettings("point", "split", 1, False)).certificate)
    clusters = certificate["clusters"]
    assert len(clusters) >= 5
    for index in range(1, len(clusters)):  # nothing need lead back to the first
        with pytest.raises(CertificateError, match="is not covered"):
            check_certificate(clauses, json.dumps(certificate | {"clusters": clusters[:index] + clusters[index + 1 :]}))


@pytest.mark.parametrize("kind", KINDS)
@seeded(150)
def test_no_mutant_refutes_a_satisfiable_formula(rng, kind):
    clauses = shuffled(pigeonhole(3, 2), rng.random())
    certificate = certificate_of(clauses, kind, rng.choice(["split", "generate"]))
    lost = clauses.pop()
    assert models(clauses, 6)
    assert not accepted(clauses, certificate)
    # Hide the use of the lost clause, so that later stages of the check are reached.
    if kind == "cubes" and rng.random() < 0.5:
        certificate["generated"].append(lost)
    else:
        certificate["clusters"] = [each for each in certificate["clusters"] if set(each["clause"]) != set(lost)]
    for _ in range(4):
        assert not accepted(clauses, certificate)
        holder, key = rng.choice(list(places(certificate)))
        donor, other = rng.choice(list(places(certificate)))
        if rng.random() < 0.4:
            del holder[key]
        else:
            holder[key] = copy.deepcopy(-holder[key] if type(holder[key]) is int else donor[other])


def random_certificate(rng, kind, clauses, count, permutation):
    """A well-formed certificate whose clusters falsify their clauses, and the truth about it by enumeration."""
    variables = list(range(1, count + 1))
    space = [frozenset(point) for point in assignments(variables)]
    generated = [[rng.choice((v, -v)) for v in rng.sample(variables, 2)]] * (kind == "cubes" and rng.random() < 0.3)
    clusters, neighbours, covered = [], [], set()
    for point in space:
        falsified = [clause for clause in clauses + generated if point.isdisjoint(clause)]
        if not falsified or rng.random() < 0.2:
            continue
        clause = rng.choice(falsified)
        cube = {x for x in point if kind != "cubes" or -x in clause or rng.random() < 0.7}
        moves = [[0] * (rng.randint(0, 2) if kind == "orbits" else 0) for _ in clause]
        shape = {"cube": sorted(cube)} if kind == "cubes" else {"point": "".join("01"[v in cube] for v in variables)}
        clusters.append(shape | {"clause": clause} | ({"moves": moves} if kind == "orbits" else {}))
        for member in filter(cube.issubset, space):
            covered.add(member)
            for literal, word in zip(clause, moves, strict=True):
                neighbour = member ^ {literal, -literal}
                for _ in word:
                    neighbour = frozenset(image(permutation, x) for x in neighbour)
                neighbours.append(neighbour)
    cycle = [min(permutation)]
    while image(permutation, cycle[-1]) != cycle[0]:
        cycle.append(image(permutation, cycle[-1]))
    fields = {
        "points": {"variables": variables},
        "cubes": {"generated": generated},
        "orbits": {"variables": variables, "permutations": [[cycle]]},
    }[kind]
    valid = bool(clusters) and covered.issuperset(neighbours)
    valid &= models(clauses, count) == models(clauses + generated, count)
    valid &= kind != "orbits" or is_symmetry(permutation, clauses)
    return HEAD | {"kind": kind, "clusters": clusters} | fields, valid


@pytest.mark.parametrize("kind", KINDS)
@seeded(500)
def test_random_certificates_are_accepted_exactly_if_stable(rng, kind):
    permutation = rng.choice([{1: 2, 2: 1}, {1: -1}, {1: 2, 2: -1}, {1: -2, 2: 3, 3: -1}])
    widths = [3] + [rng.randint(1, 3) for _ in range(rng.randint(1, 4))]
    clauses = [[rng.choice((v, -v)) for v in rng.sample([1, 2, 3], width)] for width in widths]
    clauses = closure(clauses, [permutation] * (rng.random() < 0.7))
    certificate, valid = random_certificate(rng, kind, clauses, 3, permutation)
    assert accepted(clauses, certificate) == valid
    assert not (valid and models(clauses, 3))


@pytest.mark.parametrize("kind", KINDS)
def test_junk_in_any_place_is_never_a_crash_or_a_proof(kind):
    certificate = json.loads(VERSION_1[kind])
    for holder, key in list(places(certificate)):
        original = holder[key]
        for holder[key] in JUNK:
            assert not accepted([[1], [-1, -2]], certificate)
            assert not accepted([[1], [2]], certificate)
            if type(holder[key]) is not type(original):
                assert not accepted(FORMULA, certificate)
        holder[key] = original


@pytest.mark.parametrize(
    ("kind", "old", "new", "reason"),
    [
        ("points", "zap-stable-set", "other", "this is not a certificate"),
        ("points", '"version": 1', '"version": 2', "the version is 2; this release reads version 1"),
        ("points", '"version": 1', '"version": 1, "version": 1', 'the key "version" stands twice'),
        ("points", '"version": 1', '"version": ' + "9" * 5000, "a number has more than 20 digits"),
        ("points", '"version": 1', '"version": ' + "[" * 200_000, "nested too deeply"),
        ("points", '"version": 1', '"version": 1, "generated": [[]]', 'the key "generated" does not belong here'),
        ("points", '"points"', '"balls"', 'the kind is "balls"'),
        ("points", '"variables": [2, 1],', "", 'the key "variables" is missing'),
        ("points", "[2, 1]", "[2, 2]", "variables: variable 2 stands twice"),
        ("points", "[2, 1]", "[2, -1]", "variables: -1 is not a variable"),
        ("points", "[2, 1]", "[3, 1]", "variables: 3 is not a literal of the formula's 2 variables"),
        ("points", "[2, 1]", "7", "variables: expected a list, not 7"),
        ("points", '"10"', '"1x"', "clusters[0]: the point is not a string of 2 digits"),
        ("points", '"10"', '"100"', "clusters[0]: the point is not a string of 2 digits"),
        ("points", '"10"', '"11"', "clusters[0]: the point does not falsify its clause"),
        ("points", '"10"', '"00"', "clusters[2]: the neighbour with -1 is not covered"),
        ("points", '"clause": [1]', '"clause": []', "clusters[0]: its clause is not in the formula"),
        ("points", '{"point": "10", "clause": [1]}', "[]", "clusters[0]: expected an object, not a list"),
        ("points", "]}]}", "]}]", "line 2, column 109: not JSON"),
        ("cubes", '"cube": [-1]', '"cube": [-1, 1]', "clusters[0]: variable 1 stands twice"),
        ("cubes", '"cube": [-1]', '"cube": []', "clusters[0]: the cube does not falsify its clause"),
        ("cubes", '"cube": [-1]', '"cube": [-1, 2]', "clusters[2]: the neighbour with -1 is not covered"),
        ("orbits", "[[[1, 2]]]", "[[[1, -2]]]", "permutations[0]: it is not a symmetry"),
        ("orbits", "[[[1, 2]]]", "[[[1, 2], [-1, 2]]]", "permutations[0]: -1 has two images"),
        ("orbits", '"variables": [1, 2]', '"variables": [1]', 'permutations[0]: variable 2 is not in "variables"'),
        ("orbits", "[[0], []]", "[[0]]", '"moves" must have one list for each literal'),
        ("orbits", "[[0], []]", "[[-1], []]", "-1 is not the number of a permutation"),
        ("orbits", "[[0], []]", "[[0, 0], []]", "clusters[1]: the neighbour with -1 is not covered"),
    ],
    ids=lambda value: value[:30],
)
def test_each_reason(kind, old, new, reason):
    assert VERSION_1[kind].count(old) == 1
    with pytest.raises(CertificateError) as caught:
        check_certificate(FORMULA, VERSION_1[kind].replace(old, new))
    assert reason in str(caught.value)


@pytest.mark.parametrize("kind", KINDS)
def test_an_empty_set_proves_nothing(kind):
    with pytest.raises(CertificateError, match="there are no clusters"):
        check_certificate(FORMULA, json.dumps(json.loads(VERSION_1[kind]) | {"clusters": []}))


def test_a_generated_clause_must_follow():
    certificate = HEAD | {"kind": "cubes", "generated": [[2], []], "clusters": [{"cube": [], "clause": []}]}
    assert accepted(FORMULA, certificate)
    with pytest.raises(CertificateError, match=r"generated\[1\]: it does not follow"):
        check_certificate([[1], [-1, 2]], json.dumps(certificate))


def test_what_is_not_text_or_too_long(monkeypatch):
    with pytest.raises(TypeError, match="must be JSON text, not NoneType"):
        check_certificate(FORMULA, None)
    with pytest.raises(CertificateError, match="not in UTF-8"):
        check_certificate(FORMULA, b'{"\xff": 1}')
    monkeypatch.setattr(reading, "MAX_BYTES", 100)
    with pytest.raises(CertificateError, match="at most 100 bytes"):
        check_certificate(FORMULA, VERSION_1["points"])


def test_the_checker_loads_neither_the_search_nor_nauty():
    code = "import sys, zapsolver.command.check; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert {name.split(".")[2] for name in loaded if name.startswith("zapsolver.stable.")} == {"checker"}
    assert "pynauty" not in loaded
