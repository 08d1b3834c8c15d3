"""Things assigned to interchangeable places: packing, rostering, golfers and colouring."""

from collections.abc import Sequence
from itertools import combinations, pairwise
from random import Random

from models.model import Model

Graph = tuple[int, list[tuple[int, int]]]


def bin_packing(sizes: Sequence[int], bins: int, capacity: int, fewest: bool = False) -> Model:
    """Items go into equal bins; with `fewest`, into as few as possible."""
    model = Model()
    items = [model.choice(bins) for _ in sizes]
    for column in zip(*items, strict=True):
        load = list(zip(sizes, column, strict=True))
        if fewest:
            (used,) = model.booleans(1)
            model.objective.append((1, used))
            model.sums.append(([*load, (-capacity, used)], "<=", 0))
        else:
            model.sums.append((load, "<=", capacity))
    return model


def triplets(bins: int, capacity: int) -> list[int]:
    """Sizes that fill the bins exactly, three to each, in the manner of Falkenauer."""
    random, sizes = Random(bins), []
    for _ in range(bins):
        first = random.randint(capacity * 38 // 100, capacity * 49 // 100)
        second = random.randint(capacity // 4, (capacity - first) // 2)
        sizes += [first, second, capacity - first - second]
    return sorted(sizes, reverse=True)


def knapsacks(items: Sequence[tuple[int, int]], sacks: int, capacity: int) -> Model:
    """The most value from items (size, value) in equal knapsacks."""
    model = Model()
    places = [model.choice(sacks + 1)[:sacks] for _ in items]
    for column in zip(*places, strict=True):
        model.sums.append(([(size, each) for (size, _), each in zip(items, column, strict=True)], "<=", capacity))
        model.objective += [(-value, each) for (_, value), each in zip(items, column, strict=True)]
    return model


def roster(nurses: int, days: int, demand: Sequence[int], shifts: int, overtime: int = 0) -> Model:
    """Each day's shifts are staffed, no early shift follows a night, and a nurse works at most `shifts` times.

    With `overtime`, a nurse may work so many times more, and the k-th of those costs k.
    """
    model = Model()
    # The last value of a choice is the day off.
    plans = [[model.choice(len(demand) + 1) for _ in range(days)] for _ in range(nurses)]
    for day in range(days):
        for shift, needed in enumerate(demand):
            model.count((plan[day][shift] for plan in plans), ">=", needed)
    for plan in plans:
        model.clauses += [[-today[-2], -tomorrow[0]] for today, tomorrow in pairwise(plan)]
        extra = model.booleans(overtime)
        model.objective += enumerate(extra, start=1)
        model.count([day[-1] for day in plan] + extra, ">=", days - shifts)
    return model


def duty_teams(people: int, days: int, team: int, together: int) -> Model:
    """A team is on duty each day, and no two people serve together more often than `together`."""
    model = Model()
    duties = [model.booleans(days) for _ in range(people)]
    for column in zip(*duties, strict=True):
        model.count(column, "=", team)
    for one, other in combinations(duties, 2):
        model.count(map(model.all_of, zip(one, other, strict=True)), "<=", together)
    return model


def golfers(groups: int, size: int, weeks: int, repeats: bool = False) -> Model:
    """Golfers play in groups each week, and no two meet twice; with `repeats`, as few pairs as possible do."""
    model = Model()
    plans = [[model.choice(groups) for _ in range(weeks)] for _ in range(groups * size)]
    for week in range(weeks):
        for group in range(groups):
            model.count((plan[week][group] for plan in plans), "=", size)
    for one, other in combinations(plans, 2):
        meetings = [model.all_of(both) for a, b in zip(one, other, strict=True) for both in zip(a, b, strict=True)]
        excuse = model.booleans(int(repeats))
        model.objective += [(1, each) for each in excuse]
        model.sums.append(([(1, each) for each in meetings] + [(1 - weeks, each) for each in excuse], "<=", 1))
    return model


def edge_colouring(vertices: int, colours: int) -> Model:
    """The edges of a complete graph get colours that differ at each vertex: a round-robin tournament."""
    model = Model()
    edges = {edge: model.choice(colours) for edge in combinations(range(vertices), 2)}
    for vertex in range(vertices):
        for colour in range(colours):
            model.count((choice[colour] for edge, choice in edges.items() if vertex in edge), "<=", 1)
    return model


def priced_colouring(graph: Graph, prices: Sequence[int]) -> Model:
    """A proper colouring that pays for each colour in use."""
    model = Model()
    colours = [model.choice(len(prices)) for _ in range(graph[0])]
    model.clauses += [[-a, -b] for u, v in graph[1] for a, b in zip(colours[u], colours[v], strict=True)]
    for colour, used in enumerate(model.booleans(len(prices))):
        model.clauses += [[-choice[colour], used] for choice in colours]
        model.soft.append((prices[colour], [-used]))
    return model


def fewest_clashes(graph: Graph, count: int) -> Model:
    """A colouring with the fewest edges inside a colour."""
    model = Model()
    colours = [model.choice(count) for _ in range(graph[0])]
    model.soft = [(1, [-a, -b]) for u, v in graph[1] for a, b in zip(colours[u], colours[v], strict=True)]
    return model


def kneser(points: int, size: int) -> Graph:
    """Subsets, joined if disjoint. With size 1, the complete graph."""
    sets = [set(each) for each in combinations(range(points), size)]
    return len(sets), [(u, v) for u, v in combinations(range(len(sets)), 2) if not sets[u] & sets[v]]


def mycielski(colours: int) -> Graph:
    """The triangle-free graph of Mycielski that needs so many colours."""
    size, edges = 2, [(0, 1)]
    for _ in range(colours - 2):
        copies = [(u, size + v) for edge in edges for u, v in (edge, edge[::-1])]
        size, edges = 2 * size + 1, edges + copies + [(size + v, 2 * size) for v in range(size)]
    return size, edges


def queens(side: int) -> Graph:
    """The squares of a board, joined if a queen moves between them."""
    steps = {(u, v): (u // side - v // side, u % side - v % side) for u, v in combinations(range(side**2), 2)}
    return side**2, [edge for edge, (down, across) in steps.items() if 0 in (down, across, abs(down) - abs(across))]
