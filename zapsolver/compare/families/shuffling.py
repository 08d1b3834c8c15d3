"""The same formula under other names, signs and orders."""

import re
from random import Random

from symbreak.native.problems import Cnf

#: A literal as the families write it: its sign, its predicate and its arguments, as in `-in[1 2]` or `e1_2`.
_LITERAL = re.compile(r"(-?)\b([a-z]+)(\[[^]]*\]|\d[\d_]*)")


def shuffled_cnf(cnf: Cnf, random: Random) -> Cnf:
    """Renumber the variables, flip polarities, and reorder the clauses and their literals."""
    images = [0, *_signed_permutation(cnf.variables, random)]
    clauses = [[images[each] if each > 0 else -images[-each] for each in clause] for clause in cnf.clauses()]
    for clause in clauses:
        random.shuffle(clause)
    random.shuffle(clauses)
    return Cnf(clauses, cnf.variables)


def shuffled_statements(statements: list[str], random: Random) -> list[str]:
    """Reorder the statements, and rename and flip the atoms. Under quantifiers, only whole predicates can flip."""
    quantified = any(statement.startswith(("FORALL", "NOTEQ", "EXISTS")) for statement in statements)
    renamed = _flip_predicates(statements, random) if quantified else _rename_atoms(statements, random)
    random.shuffle(renamed)
    return renamed


def _signed_permutation(count: int, random: Random) -> list[int]:
    return [random.choice((image, -image)) for image in random.sample(range(1, count + 1), count)]


def _flip_predicates(statements: list[str], random: Random) -> list[str]:
    predicates = dict.fromkeys(match[2] for match in _LITERAL.finditer(" ".join(statements)))
    flipped = {predicate: random.random() < 0.5 for predicate in predicates}

    def image(match: re.Match[str]) -> str:
        return "-" * (bool(match[1]) != flipped[match[2]]) + match[2] + match[3]

    return [_LITERAL.sub(image, statement) for statement in statements]


def _rename_atoms(statements: list[str], random: Random) -> list[str]:
    kept = [statement for statement in statements if not statement.startswith(("SORT", "PREDICATE"))]
    atoms = dict.fromkeys(match.group(2, 3) for match in _LITERAL.finditer(" ".join(kept)))
    images = dict(zip(atoms, _signed_permutation(len(atoms), random), strict=True))

    def image(match: re.Match[str]) -> str:
        number = images[match.group(2, 3)]
        return "-" * (bool(match[1]) != (number < 0)) + f"x[{abs(number)}]"

    return [f"SORT atom {len(atoms)} ;", "PREDICATE x(atom) ;", *(_LITERAL.sub(image, each) for each in kept)]
