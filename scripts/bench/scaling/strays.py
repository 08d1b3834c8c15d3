"""Instances of the families with random short clauses added."""

import io
from random import Random

from symbreak.files.writing import write_dimacs
from symbreak.native.problems import Cnf
from zapsolver import parse_zap
from zapsolver.compare.families import Instance
from zapsolver.compare.families.shuffling import shuffled_cnf


def stray_clauses(variables: int, count: int, widths: tuple[int, ...], random: Random) -> list[list[int]]:
    """Over all variables, with either sign."""
    chosen = (random.sample(range(1, variables + 1), random.choice(widths)) for _ in range(count))
    return [[random.choice((v, -v)) for v in clause] for clause in chosen]


def dimacs_with_strays(cnf: Cnf, variables: int, count: int, widths: tuple[int, ...], seed: int) -> bytes:
    """A whole file, which is shuffled after clauses over the first so many variables have been added."""
    random, out = Random(f"{count} {widths} {seed}"), io.BytesIO()
    clauses = [*cnf.clauses(), *stray_clauses(variables, count, widths, random)]
    write_dimacs(out, [shuffled_cnf(Cnf(clauses, cnf.variables), random)], b"")
    return out.getvalue()


def with_strays(instance: Instance, form: str, count: int, widths: tuple[int, ...], seed: int) -> bytes:
    """A whole file in any form."""
    if form == "cnf":
        cnf = instance.cnf()
        return dimacs_with_strays(cnf, cnf.variables, count, widths, seed)
    random = Random(f"{count} {widths} {seed}")
    text = instance.text(form).decode()
    names = ["", *parse_zap(text).names()]
    for clause in stray_clauses(len(names) - 1, count, widths, random):
        text += " ".join("-" * (literal < 0) + names[abs(literal)] for literal in clause) + " ;\n"
    return text.encode()
