"""Write a benchmark set in which PySAT's encodings of at-most-one hide the symmetries, with a subfolder per encoding.

Each problem is a set of choices, of which some groups need exactly one and others allow at most one. All are
unsatisfiable, by counting, by Lovász's theorem or by a known Ramsey number, and all are shuffled.
"""

import argparse
from collections.abc import Hashable, Sequence
from itertools import combinations
from pathlib import Path
from random import Random
from typing import NamedTuple

from experiments import finish
from pysat.card import CardEnc, EncType
from pysat.formula import CNF, IDPool

from symbreak.native.problems import Cnf
from zapsolver.compare.families.shuffling import shuffled_cnf

ENCODINGS = ("seqcounter", "bitwise", "totalizer", "ladder")
Groups = Sequence[Sequence[Hashable]]


class Problem(NamedTuple):
    """Groups of choices, by how many of each may be made."""

    exactly_one: Groups
    at_most_one: Groups = ()
    not_all: Groups = ()


def colouring(items: Sequence[Hashable], colours: int, apart: Groups = (), mixed: Groups = ()) -> Problem:
    """The items of a group in `apart` get different colours, and those of a group in `mixed` not all the same."""

    def by_colour(groups: Groups) -> Groups:
        return [[(item, colour) for item in group] for group in groups for colour in range(colours)]

    rows = [[(item, colour) for colour in range(colours)] for item in items]
    return Problem(rows, by_colour(apart), by_colour(mixed))


def design(points: int, block: int, covered: int) -> Problem:
    """Blocks of this size, such that each set of `covered` points lies in exactly one."""
    blocks = list(combinations(range(points), block))
    return Problem([[b for b in blocks if set(part) <= set(b)] for part in combinations(range(points), covered)])


def problems() -> dict[str, Problem]:
    """The problems by name."""
    pairs, edges = list(combinations(range(10), 2)), list(combinations(range(11), 2))
    disjoint = [(one, other) for one, other in combinations(pairs, 2) if set(one).isdisjoint(other)]
    stars = [[edge for edge in edges if vertex in edge] for vertex in range(11)]
    triangles = [list(combinations(corners, 2)) for corners in combinations(range(17), 3)]
    return {
        "pigeons-21": colouring(range(21), 20, apart=[range(21)]),
        "kneser-10-2": colouring(pairs, 7, mixed=disjoint),
        "edge-colouring-11": colouring(edges, 10, apart=stars),
        "ramsey-3-3-3": colouring(list(combinations(range(17), 2)), 3, mixed=triangles),
        "matching-25": design(25, 2, 1),
        "steiner-triples-14": design(14, 3, 2),
    }


def encode(problem: Problem, encoding: str) -> list[list[int]]:
    """The problem's clauses."""
    pool = IDPool()
    exact, loose, mixed = ([[pool.id(choice) for choice in group] for group in groups] for groups in problem)
    clauses = exact + [[-literal for literal in group] for group in mixed]
    for group in exact + loose:
        clauses += CardEnc.atmost(group, 1, vpool=pool, encoding=getattr(EncType, encoding)).clauses
    return clauses


def main() -> int:
    """Write the set to the folder that the command line names."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    folder: Path = parser.parse_args().folder
    manifest = ["file\tanswer"]
    for name, problem in problems().items():
        for encoding in ENCODINGS:
            path = f"{encoding}/{name}.cnf"
            (folder / encoding).mkdir(parents=True, exist_ok=True)
            shuffled = shuffled_cnf(Cnf(encode(problem, encoding)), Random(path))
            CNF(from_clauses=shuffled.clauses()).to_file(str(folder / path))
            manifest.append(f"{path}\tUNSAT")
    (folder / "manifest.tsv").write_text("\n".join(manifest) + "\n")
    return 0


if __name__ == "__main__":
    finish(main)
