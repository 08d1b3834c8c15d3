"""Small symmetric problems behind encodings, whole or damaged. Most have a model."""

from itertools import combinations, product
from typing import NamedTuple

from support.brute import image, variables_of
from support.encoders import COUNTERS, INTEGERS, ONE_ONLY, WEIGHTED, Writer
from support.families import edges
from symbreak.native.problems import Cnf, Costs
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem


class Encoded(NamedTuple):
    clauses: list[list[int]]
    #: The problem's own variables.
    main: list[int]
    frozen: tuple[int, ...] = ()
    #: Pairs (weight, clause).
    soft: tuple[tuple[int, list[int]], ...] = ()

    def problem(self):
        return Problem(Cnf(self.clauses, max(self.main)), costs=Costs(list(self.soft), False) if self.soft else None)

    def options(self, **settings):
        return Options(frozen=[(v, v) for v in sorted(self.frozen)], **settings)

    def shuffled(self, rng):
        variables = variables_of([*self.clauses, self.main])
        targets = rng.sample(variables, len(variables))
        names = {v: rng.choice((new, -new)) for v, new in zip(variables, targets, strict=True)}

        def renamed(clause):
            return [image(names, literal) for literal in rng.sample(clause, len(clause))]

        return Encoded(
            [renamed(clause) for clause in rng.sample(self.clauses, len(self.clauses))],
            sorted(abs(names[v]) for v in self.main),
            tuple(abs(image(names, v)) for v in self.frozen),
            tuple((weight, renamed(clause)) for weight, clause in self.soft),
        )


def _counting(rng, writer, slip):
    """A way to write counts, all in one encoding."""
    encoding = rng.choice(ONE_ONLY + COUNTERS + COUNTERS + WEIGHTED)

    def count(literals, relation, bound, unless=()):
        bound = min(max(bound + slip(), 1), len(literals))
        fits = encoding not in ONE_ONLY or (bound == 1 and relation != ">=")
        writer.sum(encoding if fits else "seqcounter", literals, relation, bound, unless=unless)

    return count


def counts(rng, writer, slip):
    height, width = rng.choice([(2, 5), (2, 7), (3, 4), (3, 5), (4, 4), (4, 3)])
    rows, columns = writer.matrix(height, width)
    count, bound, relation = _counting(rng, writer, slip), rng.randint(1, width - 2), rng.choice([">=", "="])
    for row in rows:
        count(row, relation, bound)
    for column in columns:
        count(column, "<=", -(-bound * height // width))
    return rows


def weights(rng, writer, slip):
    rows, columns = writer.matrix(rng.randint(2, 3), rng.randint(5, 6))
    sizes, encoding = rng.choices(rng.sample(range(1, 8), 3), k=len(columns)), rng.choice(WEIGHTED)
    relation = rng.choice(["<=", "<=", "="])
    capacity = sum(sizes[:2]) if relation == "=" else -(-sum(sizes) // len(rows)) + rng.randint(0, 2)
    for row in rows:
        writer.sum(encoding, row, relation, capacity + slip(), [sizes[0] + abs(slip()), *sizes[1:]])
    writer.clauses += columns if relation == "<=" else [[-v for v in column] for column in columns]
    return rows


def chains(rng, writer, slip):
    rows, columns = writer.matrix(rng.randint(3, 4), 4)
    for lines, sign in (rows, rng.choice((1, -1))), (columns, rng.choice((1, -1))):
        kind = rng.choice(["xor", "xor", "and", "or"])
        outputs = [
            writer.chain(kind, [-line[0], *line[1:]] if slip() else line) * {"and": -1, "or": 1, "xor": sign}[kind]
            for line in lines
        ]
        writer.clauses += rng.choice([[[each] for each in outputs], list(map(list, combinations(outputs, 2)))])
    return rows


def meetings(rng, writer, slip):
    rows, _ = writer.matrix(3, rng.randint(4, 5))
    count, kind = _counting(rng, writer, slip), rng.choice(["and", "xor"])
    for one, other in combinations(rows, 2):
        gates = [writer.gate(kind, a, b) for a, b in zip(one, other, strict=True)]
        count(gates, *(("<=", 1) if kind == "and" else (">=", 2)))
    for row in rows:
        count(row, ">=", 2)
    return rows


def conditions(rng, writer, slip):
    rows, columns = writer.matrix(rng.randint(2, 3), 5)
    switches, bound, reified = writer.new(len(rows)), rng.randint(1, 3), rng.random() < 0.5
    count = _counting(rng, writer, slip)
    for row, switch in zip(rows, switches, strict=True):
        if reified:
            exceeds = writer.at_least(row, bound + 1 + slip())
            writer.clauses += [[switch, -exceeds], [-switch, exceeds]]
        else:
            count(row, "<=", bound, unless=[switch])
    writer.clauses += columns + [[-a, -b] for a, b in combinations(switches, 2)]
    writer.clauses += [switches] * rng.randint(0, 1)
    return [*rows, switches]


def integers(rng, writer, slip):
    rows, _ = writer.matrix(rng.randint(3, 4), rng.randint(3, 5))
    encoding = rng.choice(INTEGERS)
    for row in rows:
        writer.integer(encoding, row[:-1] if slip() else row)
    for one, other in combinations(rows, 2):
        if rng.random() < 0.8:
            writer.clauses += [[-a, -b] for a, b in zip(one, other, strict=True)]
    return rows


FAMILIES = (counts, weights, chains, meetings, conditions, integers)
DAMAGES = ("none", "slip", "drop", "add", "negate", "use", "freeze", "share", "constant", "cost")


def encoded(rng, family, damages):
    """A shuffled member of the family. A slip puts some bounds or weights off by one."""
    writer = Writer(sharing=rng.random() < 0.5)
    rows = family(rng, writer, lambda: rng.choice((1, -1)) if "slip" in damages and rng.random() < 0.2 else 0)
    case = Encoded([clause for clause in writer.clauses if clause], [v for row in rows for v in row])
    for damage in damages:
        case = _damaged(rng, case, damage)
    return case.shuffled(rng)


def _damaged(rng, case, damage):
    clauses = list(case.clauses)
    auxiliaries = [v for v in variables_of(clauses) if v not in case.main] or case.main
    auxiliary, other = (rng.choice((v, -v)) for v in rng.choices(auxiliaries, k=2))
    own, index = rng.choice(case.main) * rng.choice((1, -1)), rng.randrange(len(clauses))
    if damage == "drop":
        del clauses[index]
    elif damage == "add":
        near = variables_of([clause for clause in clauses if auxiliary in clause or -auxiliary in clause]) or case.main
        clauses.append([rng.choice((v, -v)) for v in rng.choices(near, k=rng.randint(2, 3))])
    elif damage == "negate":
        clauses[index] = [-clauses[index][0], *clauses[index][1:]]
    elif damage == "use":
        clauses.append([auxiliary, rng.choice((own, other))])
    elif damage == "share":
        clauses = [[image({abs(auxiliary): other}, literal) for literal in clause] for clause in clauses]
    elif damage == "constant":
        clauses.append([rng.choice((own, own, auxiliary))])
    elif damage == "freeze":
        return case._replace(frozen=tuple({*case.frozen, abs(auxiliary), abs(rng.choice((auxiliary, other, own)))}))
    elif damage == "cost":
        alike = [(1, [-v]) for v in case.main] * (rng.random() < 0.5)
        on_auxiliaries = [(2, [auxiliary]), (rng.randint(1, 2), rng.choice([[other], [other, own]]))]
        return case._replace(soft=(*alike, *on_auxiliaries[: rng.randint(not alike, 2)]))
    return case._replace(clauses=clauses)


def regular(vertices, degree, encoding):
    """Graphs of one degree. There are none if both numbers are odd."""
    writer = Writer()
    edge = edges(vertices)
    own = writer.new(max(edge.values()))
    for v in range(vertices):
        writer.sum(encoding, [edge[v, w] for w in range(vertices) if w != v], "=", degree)
    return Encoded(writer.clauses, own)


def roster(nurses, days, most, encoding):
    """Each day needs two nurses on each of three shifts, and a nurse works on at most so many days."""
    writer = Writer()
    plans = [writer.matrix(days, 4)[0] for _ in range(nurses)]
    own = list(range(1, writer.top + 1))
    for plan in plans:
        for day in plan:
            writer.sum(encoding, day, "=", 1)
        writer.sum(encoding, [day[3] for day in plan], ">=", days - most)
    for day, shift in product(range(days), range(3)):
        writer.sum(encoding, [plan[day][shift] for plan in plans], ">=", 2)
    return Encoded(writer.clauses, own)
