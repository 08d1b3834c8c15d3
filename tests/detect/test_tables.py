"""Tables of operations get the symmetric group on their elements, whatever the numbering."""

from collections import defaultdict
from itertools import combinations, count, product
from math import factorial

import pytest
from support import brute
from support.families import ramsey, shuffled
from support.seeds import seeded

from symbreak.api.conversion import to_problem
from symbreak.base.clock import Clock
from symbreak.detect.given import in_dimacs
from symbreak.detect.search import Search
from symbreak.native.symmetry import Permutation, are_symmetries, rare_part
from symbreak.problem import budgets
from symbreak.problem.graph import build_graph
from symbreak.problem.options import Options


class Tables:
    def __init__(self, order):
        self.order, self.clauses, self._numbers = order, [], defaultdict(count(1).__next__)

    def x(self, *key):
        """`x(name, a, b, c)` says that the operation of that name takes a and b to c."""
        return self._numbers[key]

    def tuples(self, length):
        return product(range(self.order), repeat=length)

    def define(self, name, arity=2, *, latin=False):
        for rest, place in product(self.tuples(arity), range(arity + 1) if latin else [arity]):
            line = [self.x(name, *rest[:place], value, *rest[place:]) for value in range(self.order)]
            self.clauses += [line, *([-a, -b] for a, b in combinations(line, 2))]

    def law(self, *atoms):
        """The last atom follows from the others. Each is the name of a table and a letter for each index."""
        letters = sorted({letter for atom in atoms for letter in atom[1:]})
        for values in self.tuples(len(letters)):
            value = dict(zip(letters, values, strict=True))
            *given, implied = (self.x(atom[0], *map(value.get, atom[1:])) for atom in atoms)
            if implied not in given:
                self.clauses.append([*{-each for each in given}, implied])


def central_groupoid(tables):
    tables.define("*")
    tables.law("*xya", "*yzb", "*aby")


def group(tables):
    tables.define("*", latin=True)
    tables.clauses += [[tables.x("*", *index, a)] for a in range(tables.order) for index in ((0, a), (a, 0))]
    tables.law("*abt", "*tcv", "Pabcv")
    tables.law("*bct", "Pabcv", "*atv")


def quasigroup(tables):
    tables.define("*", latin=True)
    tables.law("*xya", "*yxb", "*abx")


def endomorphism(tables):
    """Its rare clauses let single pairs of elements be transposed, so the search has to start again."""
    tables.define("*")
    tables.define("f", 1)
    tables.law("fxa", "fyb", "*abc", "Pxyc")
    tables.law("*xya", "Pxyc", "fac")


def ternary(tables):
    tables.define("*", 3)
    tables.law("*xyza", "*azyx")
    tables.law("*xyza", "*yzxb", "*abxz")


def graph_of(clauses):
    return build_graph(to_problem(clauses), Options())


@pytest.fixture
def _few_misses(monkeypatch):
    """Without the flat amount, a small formula may miss as few swaps as a large one."""
    monkeypatch.setattr(budgets, "FACTOR_MISSES", budgets.FACTOR_MISSES._replace(flat=0))


@pytest.mark.parametrize(
    ("family", "order", "free", "mirrors", "is_sampled"),
    [
        (central_groupoid, 7, 7, 2, True),
        (group, 6, 5, 1, True),
        (quasigroup, 8, 8, 2, False),
        (endomorphism, 8, 8, 2, True),
        (ternary, 6, 6, 1, False),
    ],
)
def test_the_elements_are_one_factor(family, order, free, mirrors, is_sampled):
    family(tables := Tables(order))
    clauses = shuffled(tables.clauses)
    formula, clock = graph_of(clauses), Clock()
    assert (rare_part(formula) is not None) == is_sampled
    search = Search(formula, "auto", clock)
    assert max(factor.degree for factor in search.structures().factors) == free
    whole = search.complete(count=True)
    assert whole.order == mirrors * factorial(free)
    assert not clock.shortened
    generators = whole.group.generators()
    assert all(brute.is_symmetry(in_dimacs(g, formula), clauses) for g in (generators[0], *generators[-2:]))


@pytest.mark.usefixtures("_few_misses")
@pytest.mark.parametrize("seed", range(3))
def test_a_negation_of_all_edges_does_not_hide_the_vertices(seed):
    factors = Search(graph_of(shuffled(ramsey(4, 4, 12), seed)), "auto", Clock()).structures().factors
    assert [factor.degree for factor in factors] == [12]


@seeded(40)
def test_a_sweep_of_all_clauses_notices_one_without_an_image(rng):
    variables = range(1, 13)
    g = {v: rng.choice((w, -w)) for v, w in zip(variables, rng.sample(variables, 12), strict=True)}
    clauses = {frozenset(variables)} if rng.random() < 0.2 else set()
    for _ in range(40):
        clause = frozenset(rng.choice((v, -v)) for v in rng.sample(variables, rng.randint(2, 5)))
        while clause not in clauses:
            clauses.add(clause)
            clause = frozenset(brute.image(g, literal) for literal in clause)
    rows = sorted(map(sorted, clauses))
    rows = rng.sample(rows, len(rows) - rng.randint(0, 1))
    formula = graph_of(rows)
    moves = Permutation([(formula.literal(v), formula.literal(w)) for v, w in g.items()])
    assert are_symmetries(formula, [], [moves]) == brute.is_symmetry(g, rows)
