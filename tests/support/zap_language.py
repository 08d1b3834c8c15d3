"""The `zap` command, texts in its language, and a naive reading of axioms that shares nothing with the compiler."""

import re
from itertools import combinations, product
from typing import NamedTuple
from unittest.mock import patch

from support.command import symbreak


def zap(*arguments, stdin=""):
    """Run the command in this process."""
    from zapsolver.cli import PROGRAM

    with patch("symbreak.command.program.PROGRAM", PROGRAM):
        return symbreak(*arguments, stdin=stdin)


def named_model(text):
    """The value of each atom in an answer."""
    status, *lines = text.splitlines()
    assert status == "s SATISFIABLE"
    assert all(line.split()[0] == "v" for line in lines)
    found = re.findall(r"(-?)(\w+(?:\[[\d ]+\])?)", " ".join(line[1:] for line in lines))
    assert len({name for _, name in found}) == len(found)
    return {name: not minus for minus, name in found}


def atom(predicate, members):
    return f"{predicate}[{' '.join(map(str, members))}]" if members else predicate


def pigeons_with_quantifiers(pigeons, holes, exclusion="NOTEQ (x y z) -in[x z] -in [y z] ;"):
    return f"SORT p {pigeons}; SORT h {holes}; PREDICATE in(p h);\n{exclusion}\nFORALL(z) EXISTS(h) in[z h] ;\n"


def group_text(name, atoms, moves):
    """A GROUP whose generators are functions from a predicate and its members to new members."""
    generators = []
    for move in moves:
        seen, cycles = set(), []
        for predicate, members in atoms:
            cycle = []
            while (predicate, members) not in seen:
                seen.add((predicate, members))
                cycle.append(atom(predicate, members))
                members = move(predicate, members)
            cycles += [f"({' '.join(cycle)})"] * (len(cycle) > 1)
        generators.append(f"({' '.join(cycles)})")
    return f"GROUP {name} <\n" + "\n".join(generators) + "\n> ;\n"


def sort_moves(size, places):
    """A swap and a rotation of a sort that stands at these places of these predicates. An edge has no direction."""

    def lifted(images):
        def move(predicate, members):
            moved = [images[m - 1] if i in places.get(predicate, ()) else m for i, m in enumerate(members)]
            return tuple(sorted(moved) if predicate == "edge" else moved)

        return move

    return [lifted([2, 1, *range(3, size + 1)]), lifted([*range(2, size + 1), 1])]


def _cells(predicate, rows, columns):
    return [(predicate, cell) for cell in product(range(1, rows + 1), range(1, columns + 1))]


def _row(predicate, columns):
    return " ".join(atom(*cell) for cell in _cells(predicate, 1, columns))


def pigeons_with_a_group(pigeons, holes):
    moves = sort_moves(pigeons, {"in": [0]}) + sort_moves(holes, {"in": [1]})
    return (
        f"SORT p {pigeons} ; SORT h {holes} ; PREDICATE in(p h) ;\n"
        + group_text("G", _cells("in", pigeons, holes), moves)
        + f"-in[1 1] -in[2 1] GROUP G ;\n{_row('in', holes)} GROUP G ;\n"
    )


def clique_with_groups(nodes, members, colours):
    edges = [("edge", pair) for pair in combinations(range(1, nodes + 1), 2)]
    atoms = edges + _cells("color", nodes, colours) + _cells("clique", members, nodes)
    return (
        f"SORT color {colours} ; SORT node {nodes} ; SORT clique {members} ;\n"
        "PREDICATE edge( node node ) ; PREDICATE color( node color ) ; PREDICATE clique( clique node ) ;\n"
        + group_text("C", atoms, sort_moves(colours, {"color": [1]}))
        + group_text("Q", atoms, sort_moves(members, {"clique": [0]}))
        + group_text("N", atoms, sort_moves(nodes, {"edge": [0, 1], "color": [0], "clique": [1]}))
        + f"{_row('color', colours)} GROUP N ;\n{_row('clique', nodes)} GROUP Q ;\n"
        "-edge[1 2] -color[1 1] -color[2 1] GROUP N C ;\n"
        "-clique[1 1] -clique[2 1] GROUP N Q ;\n"
        "-clique[1 1] -clique[2 2] edge[1 2] GROUP N Q ;\n"
    )


def tseitin(vertices, odd):
    """Parity constraints on a complete graph, of which the first `odd` are odd."""
    edges = list(combinations(range(vertices), 2))
    return "".join(
        " ".join(f"e{a}_{b}" for a, b in edges if v in (a, b)) + f" %2= {int(v < odd)} ;\n" for v in range(vertices)
    )


class Axiom(NamedTuple):
    """Quantifiers are a keyword and a variable; a literal is a sign, a predicate and its terms."""

    quantifiers: list
    literals: list
    result: str = ""

    def text(self):
        words = [f"{keyword}({variable})" for keyword, variable in self.quantifiers]
        words += ["-" * (not positive) + atom(predicate, terms) for positive, predicate, terms in self.literals]
        return " ".join([*words, self.result, ";"])

    def sides(self, size_of):
        """For each binding, the list of signs and atom names. `size_of` gives the size of a variable's sort."""
        universal = [v for keyword, v in self.quantifiers if keyword != "EXISTS"]
        for binding in _assignments(universal, size_of):
            bound = [(sign, p, [binding.get(t, t) for t in terms]) for sign, p, terms in self.literals]
            pairs = combinations(zip(self.literals, bound, strict=True), 2)
            if not any(a[1:] == b[1:] and self._differ_in_noteq(x[2], y[2]) for (x, a), (y, b) in pairs):
                yield [
                    (sign, atom(p, [inner.get(t, t) for t in terms]))
                    for sign, p, terms in bound
                    for inner in _assignments({t for t in terms if isinstance(t, str)}, size_of)
                ]

    def _differ_in_noteq(self, one, other):
        differing = {term for pair in zip(one, other, strict=True) if pair[0] != pair[1] for term in pair}
        return any(("NOTEQ", term) in self.quantifiers for term in differing)


def _assignments(variables, size_of):
    for values in product(*(range(1, size_of(v) + 1) for v in variables)):
        yield dict(zip(variables, values, strict=True))
