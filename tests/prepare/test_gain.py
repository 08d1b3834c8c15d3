"""Revealing never breaks less than the clauses as written allow."""

from itertools import combinations

import pytest
from support.encoded import FAMILIES, encoded
from support.encoders import Writer
from support.kernels import native_formula
from support.projection import projected_models
from support.seeds import NotApplicable, seeded

from symbreak import breaking_clauses
from symbreak.base.clock import Clock
from symbreak.detect.search import Search
from symbreak.native.symmetry import Checker, Partition, Permutation, reveals_symmetry
from symbreak.prepare.reveal.stage import Scope, reveal
from symbreak.prepare.simplify import Reduction, simplify
from symbreak.problem.graph import build_graph
from symbreak.problem.techniques import BY_DEFAULT

each_mode = pytest.mark.parametrize("mode", ["auto", "fix", "lex"])


def add_pigeons(writer, pigeons, holes, encoding):
    rows, columns = writer.matrix(pigeons, holes)
    writer.clauses += rows
    for turn, column in enumerate(columns):
        writer.sum(encoding, column[turn:] + column[:turn], "<=", 1)
    return [v for row in rows for v in row]


def add_parities(writer, vertices):
    """Even degrees in a complete graph, as chains. Each cycle is a flip."""
    edges = dict(zip(pairs := list(combinations(range(vertices), 2)), writer.new(len(pairs)), strict=True))
    for vertex in range(vertices):
        writer.clauses.append([-writer.chain("xor", [edge for ends, edge in edges.items() if vertex in ends])])
    return list(edges.values())


@each_mode
def test_clauses_without_an_encoding_get_what_they_get_as_written(mode):
    writer = Writer()
    add_pigeons(writer, 5, 5, "pairwise")
    result = breaking_clauses(writer.clauses, mode=mode)
    assert (result, result.revealed) == (breaking_clauses(writer.clauses, mode=mode, as_written=True), {})


@each_mode
@pytest.mark.parametrize("beside_an_encoding", [False, True])
def test_the_flips_of_a_parity_system_are_still_broken(mode, beside_an_encoding):
    writer = Writer()
    edges = add_parities(writer, 5)
    if beside_an_encoding:
        add_pigeons(writer, 5, 5, "seqcounter")
    result = breaking_clauses(writer.clauses, mode=mode)
    assert len(projected_models(writer.clauses + result.clauses, edges)) == 1
    assert not beside_an_encoding or result.revealed["at most 1 of 5"] == 5


def test_a_gain_in_one_place_does_not_pay_for_a_loss_in_another():
    written = [[1, 2, 3], [4, 5, 6, 7], [4, 5, 8], [4, 9]]
    gained, also_lost = [[1, 2, 3], [4, 5, 6, 7]], [[1, 2, 3], [1, -2, -3], [4, 5, 6, 7]]
    # Tautologies give all three formulas the same variables.
    before, better, mixed = (native_formula([*each, [8, -8, 9]]) for each in (written, gained, also_lost))
    gains = [reveals_symmetry(after, Partition(after), Partition(before)) for after in (better, mixed, before)]
    assert gains == [True, False, False]


def check_symmetries_stay(case):
    """Each symmetry as written that keeps the remaining variables among themselves is one of what is revealed."""
    start, clock = Reduction(build_graph(case.problem(), case.options()), BY_DEFAULT - {"integers"}), Clock()
    before = simplify(start, clock)
    after = reveal(before, clock, Scope())
    if after is before or after.settled:
        raise NotApplicable
    is_left, checker = after.formula.occurs, Checker(after.formula)
    for generator in Search(before.formula, "auto", clock).group().generators():
        moves = [(source, image) for source, image in generator.moves() if is_left(source // 2)]
        if all(is_left(image // 2) for _, image in moves):
            assert checker.is_symmetry(Permutation(moves))


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.__name__)
@seeded(15)
def test_written_symmetries_stay(rng, family):
    check_symmetries_stay(encoded(rng, family, [rng.choice(["none", "none", "slip", "constant"])]))
