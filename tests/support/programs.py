"""Logic programs: random ones in aspif, and their answer sets according to clingo."""

import re
from itertools import permutations
from pathlib import Path
from tempfile import TemporaryDirectory

import clingo


def solved(control, may_repeat=False):
    """The cost of each answer set. No two may have the same shown atoms."""
    found = []
    control.solve(on_model=lambda m: found.append((frozenset(map(str, m.symbols(shown=True))), tuple(m.cost))))
    assert may_repeat or len(dict(found)) == len(found)
    return dict(found)


def new_control():
    return clingo.Control(["0", "--opt-mode=enum", "--eq=0"], logger=lambda *_: None)


def answer_sets(aspif):
    control = new_control()
    with TemporaryDirectory() as folder:
        (path := Path(folder) / "program.aspif").write_text(aspif)
        control.load_aspif([str(path)])
        control.ground()
        # clasp lists some answer sets of disjunctive programs twice.
        return solved(control, may_repeat=re.search(r"(?m)^1 0 [2-9]", aspif))


def grounded(source):
    """A program in clingo's language, as aspif."""
    with TemporaryDirectory() as folder:
        control = new_control()
        control.register_backend(clingo.BackendType.Aspif, str(path := Path(folder) / "program.aspif"), replace=True)
        control.add(source)
        control.ground()
        control.solve()
        del control
        return path.read_text()


def in_language(aspif):
    """The rules and the costs of a drawn program in clingo's language."""

    def literal(number):
        return f"a({number})" if number > 0 else f"not a({-number})"

    def terms(numbers, tag):
        pairs = enumerate(zip(numbers[::2], numbers[1::2], strict=True))
        return "; ".join(f"{weight}{tag}, {place} : {literal(each)}" for place, (each, weight) in pairs)

    source = []
    for row, line in enumerate(each for each in aspif.splitlines() if each[:2] in ("1 ", "2 ")):
        kind, variant, size, *rest = map(int, line.split())
        if kind == 2:
            source.append(f"#minimize {{ {terms(rest, f'@{variant}, {row}')} }}.")
            continue
        head, (is_weighted, *body) = "; ".join(map(literal, rest[:size])), rest[size:]
        parts = [f"{body[0]} #sum {{ {terms(body[2:], '')} }}"] if is_weighted else map(literal, body[1:])
        source.append(f"{f'{{ {head} }}' if variant else head} :- {', '.join(['#true', *parts])}.")
    return "\n".join(source)


def assert_keeps(before, after, frozen=()):
    """No answer set is new, and a best one stays for each assignment to the frozen atoms."""
    assert after.items() <= before.items()
    best = [{}, {}]
    for costs, found in zip(best, (before, after), strict=True):
        for atoms, cost in found.items():
            costs[key] = min(cost, costs.get(key := atoms.intersection(frozen), cost))
    assert best[0] == best[1]


def draw_program(rng):
    """The text, and the count of its atoms, of which the atom n is shown as a(n).

    Each statement comes with its images under permutations of some blocks of atoms, and a few then lose symmetry.
    """
    blocks, width = rng.choice([(2, 2), (2, 3), (2, 4), (3, 1), (3, 2), (3, 3), (4, 1), (4, 2)])
    count = blocks * width + rng.randint(0, 2)
    places = list(range(blocks))
    orders = rng.choice([list(permutations(places))] * 2 + [[places[i:] + places[:i] for i in places]])
    maps = [
        [0, *(b * width + i + 1 for b in order for i in range(width)), *range(blocks * width + 1, 13)]
        for order in orders
    ]
    is_tight, lines = rng.random() < 0.4, []
    for statement in [
        _choice(rng, count),
        *(_statement(rng, count, width, is_tight) for _ in range(rng.randint(1, 5))),
    ]:
        images = maps[:1] if rng.random() < 0.06 else maps
        lines += dict.fromkeys(" ".join(map(str, statement(each))) for each in images)
    if not is_tight and width > 1 and rng.random() < 0.4:
        # The two atoms of each block are equivalent in the completion, but the first block has another rule for it.
        for atom in range(1, blocks * width, width):
            lines.append(f"1 0 1 {atom} 0 1 {atom + 1}")
            lines += (
                [f"1 0 1 {atom + 1} 0 1 {atom}"]
                if atom > 1
                else [f"1 1 1 {atom + 1} 0 0", f"1 0 0 0 2 {atom} -{atom + 1}"]
            )
    rng.shuffle(lines)
    shown = [f"4 {len(name := f'a({atom})')} {name} 1 {atom}" for atom in range(1, count + 1)]
    return "\n".join(["asp 1 0 0", "9 1 0 1 t", *lines, *shown, "0\n"]), count


def _choice(rng, count):
    atoms = rng.sample(range(1, count + 1), rng.randint(1, min(count, 3)))
    return lambda m: [1, 1, len(atoms), *sorted(m[a] for a in atoms), 0, 0]


def _statement(rng, count, width, is_tight):
    """A function from a map of the atoms to the statement's numbers."""
    kind = rng.choices(["rule", "cost", "external", "assume", "edge", "theory", "other"], [40, 6, 3, 1, 1, 3, 2])[0]
    head = rng.choices(range(1, count + 1), k=rng.choice([0, 0, 1, 1, 1, 1, 2, 2, 3]))
    body = [a * rng.choice([1, 1, -1]) for a in rng.choices(range(1, count + 1), k=rng.choice([0, 1, 1, 2, 2, 3, 4]))]
    if is_tight and head:  # A positive literal comes from an earlier place in its block than the heads do.
        body = [-a if a > 0 and (a - 1) % width >= min((h - 1) % width for h in head) else a for a in body]
    if not head:
        body += [rng.randint(1, count), -rng.randint(1, count)]
    weights = [rng.choice([1, 1, 1, 2, 3, 0]) * (rng.choice([1, -1]) if kind == "cost" else 1) for _ in body]
    is_choice, is_weighted, small, atom = (
        rng.random() < 0.25,
        rng.random() < 0.3,
        rng.randint(0, 3),
        rng.randint(1, count),
    )

    # clasp 5.8 wrongly drops an atom from a choice whose weight body has the atom's negation.
    is_weighted &= not (is_choice and any(-a in body for a in head))

    def numbers(m):
        literals = [m[abs(x)] * (1 if x > 0 else -1) for x in body]
        plain, terms = (
            [len(body), *literals],
            [len(body), *(x for pair in zip(literals, weights, strict=True) for x in pair)],
        )
        return {
            "rule": [
                1,
                int(is_choice),
                len(head),
                *(m[a] for a in head),
                *([1, small + (not head), *terms] if is_weighted else [0, *plain]),
            ],
            "cost": [2, small, *terms],
            "external": [5, m[atom], small],
            "assume": [6, *([1, literals[0]] if body else [0])],
            "edge": [8, m[atom] % 2, 1 - m[atom] % 2, *plain],
            "theory": [9, 5, m[atom], 0, 0],
            "other": [7, small, m[atom], 1, 0, *plain] if is_choice else [3, 1, m[atom]],
        }[kind]

    return numbers
