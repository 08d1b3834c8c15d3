"""Whole encodings are found, however they are shuffled: the words are right, and so is the order of the group."""

import random
from itertools import combinations, product
from math import factorial

import pytest
from support.encoded import Encoded
from support.encoders import COUNTERS, WEIGHTED, Writer

from symbreak.base.clock import Clock
from symbreak.detect.search import Search
from symbreak.prepare.reveal.stage import Scope, reveal
from symbreak.prepare.simplify import Reduction, simplify
from symbreak.problem.graph import build_graph
from symbreak.problem.techniques import BY_DEFAULT

HEIGHT, WIDTH = 4, 9
ROWS_AND_COLUMNS = factorial(HEIGHT) * factorial(WIDTH)
#: The guesses miss some auxiliaries of a weighted totalizer that works both ways.
EQUALITIES = [each for each in WEIGHTED if each != "TOTALIZER"]


def matrix():
    """No column is all true or all false."""
    writer = Writer()
    rows, columns = writer.matrix(HEIGHT, WIDTH)
    writer.clauses += [[sign * v for v in column] for column in columns for sign in (1, -1)]
    return writer, rows


def check_found(writer, order, *words, shuffles=2):
    """One of `words` is among what is said."""
    case = Encoded(writer.clauses, [1])
    for each in case, *(case.shuffled(random.Random(seed)) for seed in range(shuffles)):
        start, clock = Reduction(build_graph(each.problem(), each.options()), BY_DEFAULT - {"integers"}), Clock()
        revealed = reveal(simplify(start, clock), clock, Scope())
        search = Search(revealed.formula, "auto", clock)
        assert search.complete(count=True).order == order, revealed.findings
        assert any(each.items() <= revealed.findings.items() for each in words), revealed.findings


@pytest.mark.parametrize("encoding", ["bitwise", "ladder", *COUNTERS, *WEIGHTED])
@pytest.mark.parametrize("relation", ["<=", "="])
def test_one(encoding, relation):
    writer = Writer()
    rows, columns = writer.matrix(HEIGHT, WIDTH)
    writer.clauses += [[-v for v in column] for column in columns] + [a + b for a, b in combinations(rows, 2)]
    for row in rows:
        writer.sum(encoding, row, relation, 1)
    whole = {"at most 1 of 9" if relation == "<=" else "exactly 1 of 9": HEIGHT}
    check_found(writer, ROWS_AND_COLUMNS, whole, {"at most 1 of 9": HEIGHT})


@pytest.mark.parametrize("encoding", [*COUNTERS, *WEIGHTED])
@pytest.mark.parametrize(("relation", "name"), [("<=", "at most"), (">=", "at least"), ("=", "exactly")])
def test_counts(encoding, relation, name):
    writer, rows = matrix()
    for row in rows:
        writer.sum(encoding, row, relation, 3)
    halves = [{"at most 3 of 9": HEIGHT, "at least 3 of 9": HEIGHT}] * (relation == "=")
    check_found(writer, ROWS_AND_COLUMNS, {f"{name} 3 of 9": HEIGHT}, *halves)


@pytest.mark.parametrize(("encoding", "relation"), [*product(WEIGHTED, ["<=", ">="]), *product(EQUALITIES, ["="])])
def test_weighted_sums(encoding, relation):
    writer, rows = matrix()
    for row in rows:
        writer.sum(encoding, row, relation, 12, [2, 3, 5] * 3)
    # In each solution of the equality, as many twos are true as fives are false, so these may trade places.
    swaps = 2 if relation == "=" else 1
    check_found(writer, factorial(HEIGHT) * factorial(3) ** 3 * swaps, {"a weighted sum of 9": HEIGHT})


@pytest.mark.parametrize("encoding", EQUALITIES)
def test_weighted_equalities_whose_solutions_fix_the_weights(encoding):
    writer, rows = matrix()
    for row in rows:
        writer.sum(encoding, row, "=", 7, [1, 2, 3] * 3)
    check_found(writer, factorial(HEIGHT) * factorial(3) ** 3, {"a weighted sum of 9": HEIGHT})


def test_chains_of_exclusive_ors():
    writer, rows = matrix()
    for row in rows:
        writer.clauses.append([writer.chain("xor", row)])
    # Any even number of columns may be negated.
    check_found(writer, ROWS_AND_COLUMNS * 2 ** (WIDTH - 1), {"parity of 9": HEIGHT})


@pytest.mark.parametrize("encoding", COUNTERS)
def test_counts_over_gates(encoding):
    writer, rows = matrix()
    for one, other in combinations(rows, 2):
        writer.sum(encoding, [writer.gate("and", a, b) for a, b in zip(one, other, strict=True)], "<=", 2)
    check_found(writer, ROWS_AND_COLUMNS, {"at most 2 of 9": 6})


@pytest.mark.parametrize("encoding", [*COUNTERS, *WEIGHTED])
def test_conditional_counts(encoding):
    writer, rows = matrix()
    switches = writer.new(HEIGHT)
    for row, switch in zip(rows, switches, strict=True):
        writer.sum(encoding, row, "<=", 3, unless=[switch])
    writer.clauses += [[-a, -b] for a, b in combinations(switches, 2)]
    check_found(writer, ROWS_AND_COLUMNS, {"at most 3 of 9 under a condition": HEIGHT})


def test_reified_counts():
    writer, rows = matrix()
    outputs = [writer.at_least(row, 3) for row in rows]
    writer.clauses += [outputs, [-each for each in outputs]]
    check_found(writer, ROWS_AND_COLUMNS, {"a gate over 9": HEIGHT})


@pytest.mark.parametrize("encoding", ["order", "ladder", "binary"])
def test_integers(encoding):
    writer = Writer()
    rows, columns = writer.matrix(HEIGHT, WIDTH)
    for row in rows:
        writer.integer(encoding, row)
    writer.clauses += [[-a, -b] for column in columns for a, b in combinations(column, 2)]
    check_found(writer, ROWS_AND_COLUMNS, {"exactly 1 of 9": HEIGHT}, {"at most 1 of 9": HEIGHT})
