"""Designs, codes and coverings: as matrices with interchangeable rows and columns, or as selections of words."""

from itertools import combinations, product

from models.model import Model


def block_design(points: int, size: int, together: int) -> Model:
    """The incidence matrix of a balanced incomplete block design."""
    model, replication = Model(), together * (points - 1) // (size - 1)
    rows = [model.booleans(points * replication // size) for _ in range(points)]
    for row in rows:
        model.count(row, "=", replication)
    for column in zip(*rows, strict=True):
        model.count(column, "=", size)
    for one, other in combinations(rows, 2):
        model.count(map(model.all_of, zip(one, other, strict=True)), "=", together)
    return model


def constant_weight_code(length: int, distance: int, weight: int, words: int) -> Model:
    """So many binary words of one weight, at an even distance or more."""
    model = Model()
    rows = [model.booleans(length) for _ in range(words)]
    for row in rows:
        model.count(row, "=", weight)
    for one, other in combinations(rows, 2):
        model.count(map(model.all_of, zip(one, other, strict=True)), "<=", weight - distance // 2)
    return model


def binary_code(length: int, distance: int, words: int) -> Model:
    """So many binary words at this distance or more."""
    model = Model()
    for one, other in combinations([model.booleans(length) for _ in range(words)], 2):
        model.count(map(model.differ, one, other), ">=", distance)
    return model


def code(letters: int, length: int, distance: int, words: int) -> Model:
    """So many words over an alphabet, at this distance or more."""
    model = Model()
    for one, other in combinations([[model.choice(letters) for _ in range(length)] for _ in range(words)], 2):
        same = [model.any_of(map(model.all_of, zip(a, b, strict=True))) for a, b in zip(one, other, strict=True)]
        model.count(same, "<=", length - distance)
    return model


def largest_code(length: int, distance: int) -> Model:
    """Leave out the fewest binary words, so that the rest are at this distance or more."""
    model = Model()
    taken = model.booleans(2**length)
    close = ((u, v) for u, v in combinations(range(2**length), 2) if (u ^ v).bit_count() < distance)
    model.clauses = [[-taken[u], -taken[v]] for u, v in close]
    model.soft = [(1, [word]) for word in taken]
    return model


def largest_packing(points: int, size: int) -> Model:
    """The most blocks of which no two share a pair of points."""
    model = Model()
    blocks = {block: model.booleans(1)[0] for block in combinations(range(points), size)}
    for u, v in combinations(range(points), 2):
        model.count((each for block, each in blocks.items() if u in block and v in block), "<=", 1)
    return model.most(blocks.values(), None)


def covering_design(points: int, size: int, blocks: int) -> Model:
    """So many blocks that cover each pair of points."""
    model = Model()
    rows = [model.booleans(blocks) for _ in range(points)]
    for column in zip(*rows, strict=True):
        model.count(column, "=", size)
    for one, other in combinations(rows, 2):
        model.clauses.append([model.all_of(both) for both in zip(one, other, strict=True)])
    return model


def smallest_covering(points: int, size: int, covered: int) -> Model:
    """The fewest blocks that cover each set of `covered` points."""
    model = Model()
    blocks = {frozenset(block): model.booleans(1)[0] for block in combinations(range(points), size)}
    for part in combinations(range(points), covered):
        model.clauses.append([each for block, each in blocks.items() if block.issuperset(part)])
    model.objective = [(1, each) for each in blocks.values()]
    return model


def covering_array(tests: int, strength: int, factors: int, levels: int) -> Model:
    """So many tests, in which any `strength` factors take each combination of levels."""
    model = Model()
    columns = [[model.choice(levels) for _ in range(tests)] for _ in range(factors)]
    for some, values in product(combinations(columns, strength), product(range(levels), repeat=strength)):
        cases = [[column[test][value] for column, value in zip(some, values, strict=True)] for test in range(tests)]
        model.clauses.append([model.all_of(case) for case in cases])
    return model


def covering_code(letters: int, length: int) -> Model:
    """The fewest words such that each word differs from one of them in at most one place."""
    model = Model()
    words = {word: model.booleans(1)[0] for word in product(range(letters), repeat=length)}
    for word, taken in words.items():
        near = {(*word[:place], letter, *word[place + 1 :]) for place in range(length) for letter in range(letters)}
        model.clauses.append(sorted(words[each] for each in near))
        model.soft.append((1, [-taken]))
    return model
