"""The families against known answers, against each other's forms, and at their limits."""

import os
import subprocess
import sys
from collections import Counter

import pytest
from pysat.solvers import Solver

from symbreak.files.reading import parse_dimacs
from zapsolver import InputError, parse_zap
from zapsolver.compare.families import FAMILIES, family_named
from zapsolver.language.grounding import ground

KNOWN = [
    *[(name, [n], False) for name in ("pigeonhole", "functional-pigeonhole") for n in (2, 3, 5)],
    ("pigeonhole", [3, 4], True),
    ("functional-pigeonhole", [4, 4], True),
    ("channel", [3], False),
    ("channel", [3, 3], True),
    *[("tseitin-complete", [n], False) for n in (2, 5)],
    *[("tseitin-regular", sizes, False) for sizes in ([2], [10], [8, 3], [6, 4], [5, 4])],
    ("tseitin-grid", [3, 4], False),
    *[("xor-chain", [n], False) for n in (1, 7)],
    *[("clique-colouring", sizes, False) for sizes in ([2], [4], [3, 2, 3])],
    *[("clique-colouring", sizes, True) for sizes in ([2, 2, 2], [3, 4, 3], [3, 3, 4])],
    ("graph-colouring", [5, 4, 10], False),
    ("graph-colouring", [5, 4, 9], True),
    ("graph-colouring", [3, 1], True),
    *[("ramsey", sizes, False) for sizes in ([2], [3], [3, 4, 9])],
    *[("ramsey", sizes, True) for sizes in ([3, 3, 5], [3, 4, 8])],
    ("random-3sat", [20, 20], True),
    ("random-3sat", [10, 300], False),
]


def satisfiable(cnf):
    with Solver(name="cadical195", bootstrap_with=cnf.clauses()) as solver:
        return solver.solve()


def profile(cnf):
    """What renaming and flipping keep: the clauses' lengths, and how often each variable's two literals occur."""
    clauses = set(map(frozenset, cnf.clauses()))
    uses = Counter(literal for clause in clauses for literal in clause)
    return sorted(map(len, clauses)), sorted(sorted((uses[v], uses[-v])) for v in set(map(abs, uses)))


def test_each_family_has_a_known_answer():
    assert {name for name, _, _ in KNOWN} == set(FAMILIES)


@pytest.mark.parametrize("shuffle", [False, True])
@pytest.mark.parametrize(("name", "sizes", "answer"), KNOWN, ids=str)
def test_every_form_has_the_known_answer(name, sizes, answer, shuffle):
    family = FAMILIES[name]
    instance = family.instance(sizes, seed=3, shuffle=shuffle)
    read = parse_dimacs([instance.text()], name)
    assert not read.warnings
    assert satisfiable(read.cnf) == answer
    assert profile(read.cnf) == profile(family.instance(sizes, seed=3).cnf())
    counts = family.cnf.counts(*instance.sizes)
    assert read.cnf.variables == counts.variables
    assert len(read.cnf) <= counts.clauses
    assert read.cnf.literal_count <= counts.literals
    for form in family.listings:
        grounded = ground(parse_zap(instance.text(form).decode()))
        assert satisfiable(grounded) == answer
        if (name, form) != ("clique-colouring", "zap"):
            assert profile(grounded) == profile(read.cnf)


@pytest.mark.parametrize("name", FAMILIES)
def test_seeds_and_shuffling_change_each_form(name):
    family = FAMILIES[name]
    for form in family.formats:
        instances = [family.instance(), family.instance(seed=1, shuffle=True), family.instance(seed=2, shuffle=True)]
        assert len({instance.text(form).partition(b"\n")[2] for instance in instances}) == 3


@pytest.mark.parametrize("name", ["tseitin-regular", "xor-chain", "graph-colouring", "random-3sat"])
def test_the_seed_chooses_the_formula(name):
    assert len({str(FAMILIES[name].instance(seed=seed).cnf().clauses()) for seed in (-1, 0, 1)}) == 3


def test_the_same_seed_gives_the_same_bytes_in_another_process():
    program = """
import sys
from zapsolver.compare.families import FAMILIES
assert not {"cnfgen", "networkx"} & set(sys.modules)
for family in FAMILIES.values():
    for form in family.formats:
        sys.stdout.buffer.write(family.instance(seed=5, shuffle=True).text(form))
"""
    there = subprocess.check_output([sys.executable, "-c", program], env={**os.environ, "PYTHONHASHSEED": "1"})
    here = [each.instance(seed=5, shuffle=True).text(form) for each in FAMILIES.values() for form in each.formats]
    assert there == b"".join(here)


def test_sizes_left_out_follow_from_those_given():
    assert FAMILIES["clique-colouring"].instance([15]).sizes == (15, 16, 14)
    assert FAMILIES["random-3sat"].instance([100]).sizes == (100, 426)


def test_a_formula_too_large_for_dimacs_still_has_its_compact_form():
    instance = FAMILIES["tseitin-complete"].instance([40])
    assert len(parse_zap(instance.text("zap").decode()).clauses) == 40
    with pytest.raises(InputError, match="vertices 40: the cnf form would pass the limit of 5,000,000 clauses"):
        instance.cnf()


@pytest.mark.parametrize(
    ("name", "sizes", "form", "cause"),
    [
        ("pigeon", [], "cnf", "there is no family 'pigeon'; the families are pigeonhole PIGEONS HOLES, "),
        ("pigeonhole", [3, 2, 1], "cnf", "too many sizes; it takes pigeons, holes"),
        *[("pigeonhole", [n], "cnf", "pigeons must be a whole number from 2 to 10,000") for n in (1, 2.5, "3", 10**99)],
        ("pigeonhole", [10_000], "zap", "limit of 10,000,000 variables"),
        ("pigeonhole", [1000], "groups", "limit of 1,500,000 literals"),
        ("tseitin-regular", [5, 3], "cnf", "one of the two must be even"),
        ("tseitin-regular", [4, 4], "cnf", "less than the number of vertices"),
        ("graph-colouring", [4, 2, 7], "cnf", "at most 6 edges fit"),
        ("ramsey", [4, 4, 3], "cnf", "larger than the graph"),
        ("ramsey", [2000, 2000, 4000], "cnf", "limit of 5,000,000 clauses"),
        ("random-3sat", [], "zap", "random-3sat has no zap form; it has cnf"),
    ],
)
def test_refusals_name_their_cause(name, sizes, form, cause):
    with pytest.raises(InputError, match=cause):
        family_named(name).instance(sizes).text(form)
