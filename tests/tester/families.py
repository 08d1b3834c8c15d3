"""Draws problems: symmetric or nearly so, satisfiable or not, and small enough to enumerate."""

from itertools import combinations

from support.encoders import COUNTERS, WEIGHTED
from support.problems import Row, matrix_generators, orbit, random_row
from support.strategies import signed_permutation

from tester.specs import Spec, Truth

_LONGEST_ORBIT = 40


def _row(kind, literals, relation=">=", value=1):
    return Row(kind, tuple(sorted((1, literal) for literal in literals)), relation, value)


def _with_orbits(rng, spec, generators, kinds):
    """With the orbit of a random row of each kind, which seldom takes the last model away."""
    for kind in kinds:
        for _ in range(4):
            rows = orbit(random_row(rng, kind, spec.variables), generators, _LONGEST_ORBIT)
            larger = spec._replace(rows=(*spec.rows, *rows))
            if len(rows) < _LONGEST_ORBIT and (rng.random() < 0.05 or Truth(larger).models):
                spec = larger
                break
    return spec


def _kinds(rng, least):
    pool = rng.choice([["clause"], ["clause", "count"], ["clause", "count", "sum", "parity"]])
    return rng.choices(pool, k=rng.randint(least, least + 2))


def orbits(rng):
    """Any rows, with their images under a few permutations."""
    count = rng.randint(3, 10)
    generators = [signed_permutation(rng, count) for _ in range(rng.randint(0, 2))]
    if rng.random() < 0.6:
        generators = matrix_generators(rng, count)
    return _with_orbits(rng, Spec(count), generators, _kinds(rng, 1)), generators


def assignments(rng):
    """Each item gets a place. Places have a capacity, and some items conflict."""
    items, places = rng.choice([(3, 3), (4, 3), (3, 4), (4, 4), (5, 3), (3, 5), (6, 2), (7, 2), (8, 2), (2, 7)])
    grid = [[1 + item * places + place for place in range(places)] for item in range(items)]
    columns = list(zip(*grid, strict=True))
    rows = [_row("clause", each) for each in grid]
    if rng.random() < 0.5:
        rows += [_row("count", each, rng.choice(["<=", "="]) if rng.random() < 0.1 else "<=") for each in grid]
    if rng.random() < 0.5:
        density = rng.choice([0.4, 0.7, 1])
        conflicts = [pair for pair in combinations(grid, 2) if rng.random() < density]
        rows += [_row("clause", [-a, -b]) for pair in conflicts for a, b in zip(*pair, strict=True)]
    else:
        room = max(1, -(-items // places) + rng.choice([-1, 0, 0, 0, 1]))
        weights = [rng.choice([1, 1, 2, 3]) for _ in grid] if rng.random() < 0.25 else [1] * items
        kind, room = "sum" if max(weights) > 1 else "count", room * sum(weights) // items
        rows += [Row(kind, tuple(sorted(zip(weights, each, strict=True))), "<=", room) for each in columns]
    swaps = [dict(zip(a + b, b + a, strict=True)) for a, b in combinations(columns, 2)]
    return Spec(items * places, tuple(rows)), swaps


def graphs(rng):
    """Graphs without some subgraphs, with bounds on the edges or on the degrees."""
    vertices = rng.choice([4, 5, 5, 5, 6])
    edge = {frozenset(pair): v for v, pair in enumerate(combinations(range(vertices), 2), start=1)}
    rows = []
    for sign in -1, 1:
        if size := rng.choice([0, 3, 3, 4]):
            cliques = combinations(range(vertices), size)
            rows += [_row("clause", [sign * edge[frozenset(e)] for e in combinations(c, 2)]) for c in cliques]
    if rng.random() < 0.5:
        rows.append(_row("count", edge.values(), rng.choice([">=", "<=", "="]), rng.randint(2, len(edge) - 2)))
    if rng.random() < 0.3 or not rows:
        bound = rng.choice([">=", "<=", "="]), rng.randint(1, vertices - 2)
        rows += [_row("count", [v for e, v in edge.items() if end in e], *bound) for end in range(vertices)]
    exchanges = [{i: i + 1, i + 1: i} for i in range(vertices - 1)]
    swaps = [{v: edge[frozenset(each.get(x, x) for x in e)] for e, v in edge.items()} for each in exchanges]
    return Spec(len(edge), tuple(rows)), swaps


def matrices(rng):
    """Rows, and maybe columns, that are interchangeable, with counts or parities along them."""
    height, width = rng.choice([(3, 3), (3, 4), (4, 3), (4, 4), (2, 6), (2, 7), (5, 3)])
    grid = [list(range(1 + i * width, 1 + (i + 1) * width)) for i in range(height)]
    rows = []
    for lines in grid, list(zip(*grid, strict=True)):
        shape = (
            rng.choice(["count", "count", "parity"]),
            rng.choice([">=", "<=", "="]),
            rng.randint(1, len(lines[0]) - 1),
        )
        rows += [_row(shape[0], line, *shape[1:]) for line in lines]
    swaps = [dict(zip(a + b, b + a, strict=True)) for a, b in combinations(grid, 2)]
    return _with_orbits(rng, Spec(height * width, tuple(rows)), swaps, _kinds(rng, 0)[:1]), swaps


def integers(rng):
    """Integers that differ along the edges of a dense graph."""
    count, values = rng.choice([(4, 4), (5, 5), (6, 3), (6, 4), (6, 5), (6, 6), (7, 4), (8, 3), (8, 4), (10, 3)])
    parts = rng.randint(2, values + 1)
    pairs = [(u, v) for u, v in combinations(range(count), 2) if (u - v) % parts]
    comparisons = [(u, "!=" if rng.random() < 0.98 else rng.choice(["<", "<="]), v) for u, v in pairs]
    code = rng.choice(["order", "order", "binary", "binary", "direct"])
    spec = Spec(integers=count, values=values, code=code, comparisons=tuple(comparisons))
    same = [(u, v) for u, v in combinations(range(count), 2) if (u - v) % parts == 0]
    words = [(spec.bits(u), spec.bits(v)) for u, v in same]
    return spec, [dict(zip(a + b, b + a, strict=True)) for a, b in words]


def parities(rng):
    """About as many parities as variables, so that there is often one solution or none, and at times a clause."""
    count = rng.randint(6, 11)
    rows = [
        _row("parity", [rng.choice([v, -v]) for v in rng.sample(range(1, count + 1), rng.randint(3, 4))], "=")
        for _ in range(count + rng.randint(-1, 1))
    ]
    return _with_orbits(rng, Spec(count, tuple(rows)), [], ["clause"] * rng.randint(0, 1)), []


FAMILIES = [orbits, orbits, orbits, assignments, assignments, graphs, graphs, matrices, integers] * 3 + [parities]


def _with_costs(rng, spec, generators):
    style = rng.choice(["orbits", "orbits", "all", "some", "heavy"])
    if style == "orbits":
        spec = _with_orbits(rng, spec, generators, rng.choices(["cost", "soft"], k=rng.randint(1, 2)))
    else:
        groups = [spec.bits(i) for i in range(spec.integers)] or [[v] for v in range(1, spec.variables + 1)]
        groups = groups if style == "all" else rng.sample(groups, rng.randint(1, min(7, len(groups))))
        sign, weigh = rng.choice([1, -1]), _heavy if style == "heavy" else lambda _: 1
        rows = [_row("cost", [sign * v], value=weigh(rng)) for group in groups for v in group]
        spec = spec._replace(rows=(*spec.rows, *rows))
    return spec._replace(
        maximise=spec.has_costs and all(row.kind != "soft" for row in spec.rows) and rng.random() < 0.3
    )


def _heavy(rng):
    return rng.randint(1, 10**10)


def knapsacks(rng):
    """A few sums and an objective, with weights of any size."""
    count, heaviest = rng.randint(8, 12), 10 ** rng.choice([3, 7, 8, 10, 11, 12, 13])

    def terms(size):
        chosen = rng.sample(range(1, count + 1), size)
        return tuple(sorted((rng.randint(1, heaviest), rng.choice([v, -v])) for v in chosen))

    sums = [terms(rng.randint(4, 8)) for _ in range(rng.randint(2, 5))]
    rows = [Row("sum", each, "<=", sum(weight for weight, _ in each) * rng.randint(5, 8) // 10) for each in sums]
    return Spec(count, (*rows, *(_row("cost", [literal], value=weight) for weight, literal in terms(count))))


def _spoilt(rng, spec):
    """With one row less, one more, or one that differs a little."""
    rows = list(spec.rows)
    if not rows or rng.random() < 0.3:
        rows.append(random_row(rng, "clause", spec.variables))
    else:
        row = rows.pop(rng.randrange(len(rows)))
        rows += rng.choice([[], [row, row], [row._replace(value=row.value + 1)]])
    return spec._replace(rows=tuple(rows))


def _encodings(rng):
    encodings = {"comparison": rng.choice(["sums", "sums", "gates", "nogoods"])}
    if rng.random() < 0.55:
        encodings |= {"count": rng.choice([*COUNTERS, "seqcounter", "gates", "bitwise", "ladder", "pairwise"])}
        encodings |= {"sum": rng.choice(WEIGHTED), "parity": rng.choice(["gates", "gates", "nogoods"])}
        encodings |= rng.choice([{}, {}, {}, {"clause": "chain"}, {"clause": "aliases"}, {"clause": "values"}])
    return tuple(encodings.items())


def draw_spec(rng, costs):
    """A problem, and permutations of its own variables that are symmetries unless it has been spoilt."""
    if costs and rng.random() < 0.1:
        return knapsacks(rng), []
    spec, generators = rng.choice(FAMILIES)(rng)
    if costs:
        spec = _with_costs(rng, spec, generators)
    if rng.random() < 0.2:
        spec = _spoilt(rng, spec)
    return spec._replace(encodings=_encodings(rng)), generators
