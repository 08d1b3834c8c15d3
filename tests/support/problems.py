"""Small symmetric problems with constraints and costs, and their meaning by enumeration."""

import operator
from itertools import combinations, takewhile
from typing import NamedTuple

from support.brute import assignments, extendable, image, satisfies
from support.runs import preprocess
from support.strategies import signed_permutation
from symbreak.native.problems import Cnf, Costs, Sums
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem

KINDS = ("clause", "count", "sum", "parity", "soft", "cost")
RELATIONS = {">=": operator.ge, "<=": operator.le, "=": operator.eq}


class Row(NamedTuple):
    kind: str
    #: Weights and literals.
    terms: tuple[tuple[int, int], ...]
    relation: str = ">="
    #: A bound, or a cost.
    value: int = 1

    @property
    def literals(self):
        return [literal for _, literal in self.terms]

    def holds(self, true):
        total = sum(weight for weight, literal in self.terms if literal in true)
        if self.kind in ("count", "sum"):
            return RELATIONS[self.relation](total, self.value)
        return total % 2 == 1 if self.kind == "parity" else total > 0


class Stated(NamedTuple):
    variables: int
    rows: list[Row]
    maximise: bool = False

    def of_kind(self, *kinds):
        return [row for row in self.rows if row.kind in kinds]

    def problem(self):
        costs = [(row.value, row.literals) for row in self.of_kind("soft", "cost")]
        return Problem(
            Cnf([row.literals for row in self.of_kind("clause")], self.variables),
            Sums([row[1:] for row in self.of_kind("count", "sum")]),
            Cnf([row.literals for row in self.of_kind("parity")]),
            Costs(costs, self.maximise) if costs else None,
        )

    def costs(self):
        """Each model, with the cost that is to be minimised."""
        hard, soft = self.of_kind("clause", "count", "sum", "parity"), self.of_kind("soft", "cost")
        sign = -1 if self.maximise else 1
        return {
            model: sign * sum(row.value for row in soft if not row.holds(model))
            for model in assignments(range(1, self.variables + 1))
            if all(row.holds(model) for row in hard)
        }


def random_row(rng, kind, count):
    width = 1 if kind == "cost" else rng.randint(2, count if kind in ("count", "sum", "parity") else 3)
    signs = rng.choice([(1,), (-1,), (1, -1)])
    literals = [rng.choice(signs) * v for v in rng.sample(range(1, count + 1), width)]
    if kind != "cost" and rng.random() < 0.1:
        literals.append(rng.choice(literals) * rng.choice((1, -1)))
    big = rng.choice([1, 1, 1, 6, 2**61, 10**30])
    weights = [big * rng.choice([-2, 1, 1, 2, 3]) + (big > 6) if kind == "sum" else 1 for _ in literals]
    if kind in ("count", "sum"):
        value = sum(weight for weight in weights if rng.random() < 0.45)
    else:
        value = big * rng.choice([1, 2, -1, -3] if kind == "cost" else [1, 2])
    return Row(kind, tuple(sorted(zip(weights, literals, strict=True))), rng.choice([">=", "<=", "<=", "="]), value)


def orbit(row, generators, most=300):
    rows, seen = [row], {row}
    for each in takewhile(lambda _: len(rows) < most, rows):
        for generator in generators:
            moved = each._replace(terms=tuple(sorted((w, image(generator, x)) for w, x in each.terms)))
            if moved not in seen and len(rows) < most:
                seen.add(moved)
                rows.append(moved)
    return rows


def matrix_generators(rng, count):
    height = rng.choice([each for each in (2, 3, 4, count) if count % each == 0] or [count])
    width = count // height
    generators = []
    for size, stride, others in (height, width, range(width)), (width, 1, range(0, count, width)):
        for i, j in combinations(range(size if stride == width or rng.random() < 0.5 else 0), 2):
            swap = {1 + k + i * stride: 1 + k + j * stride for k in others}
            generators.append(swap | {b: a for a, b in swap.items()})
    return generators


def symmetric_problem(rng, kinds, most=8):
    """Orbits of rows of these kinds, nearly always with a model. Some are spoilt by one bound or one cost."""
    count = rng.randint(3, most)
    if rng.random() < 0.5:
        generators = matrix_generators(rng, count)
    else:
        generators = [signed_permutation(rng, count) for _ in range(rng.choice([1, 2]))]
    stated = Stated(count, [], "soft" not in kinds and rng.random() < 0.3)
    for kind in [*kinds, *rng.choices(kinds, k=rng.randint(0, 3))]:
        for _ in range(6):
            larger = stated._replace(rows=stated.rows + orbit(random_row(rng, kind, count), generators))
            if len(larger.rows) < 120 and (rng.random() < 0.02 or larger.costs()):
                stated = larger
                break
    if stated.rows and rng.random() < 0.4:
        index = rng.randrange(len(stated.rows))
        row = stated.rows[index]
        spoilt = [row._replace(value=row.value + 1)] if rng.random() < 0.6 else [row, row]
        stated.rows[index : index + 1] = spoilt
    return stated


def check_breaking(stated, frozen, **settings):
    """Under each assignment to the frozen variables, a best model is kept. Returns the models that are."""
    options = Options(frozen=[(v, v) for v in frozen], **settings)
    added = preprocess(stated.problem(), options).added.clauses()
    costs = stated.costs()
    if all(abs(literal) <= stated.variables for clause in added for literal in clause):
        kept = {model for model in costs if satisfies(model, added)}
    else:
        assert options.mode != "fix"
        kept = costs.keys() & extendable(added, range(1, stated.variables + 1))

    def best(models):
        return {tuple(m[v - 1] for v in frozen): costs[m] for m in sorted(models, key=costs.get, reverse=True)}

    assert best(kept) == best(costs)
    return kept
