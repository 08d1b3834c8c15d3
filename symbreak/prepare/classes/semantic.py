"""Proves with a solver that a permutation keeps the projected models, although it is no symmetry of the constraints.

Any way to give the auxiliaries values for the image of a model will do. If the image is a model with those, for every
model, then the permutation takes the finite set of projected models into itself.
"""

from collections.abc import Iterator
from itertools import count

from symbreak.native.problems import Cnf, Sums
from symbreak.prepare.classes.images import Images, image_of
from symbreak.problem.linear import Terms, negated, total
from symbreak.problem.options import Permutation
from symbreak.problem.problem import Problem
from symbreak.sat.encoding import as_cnf
from symbreak.sat.oracle import Numbering, Oracle
from symbreak.sat.solvers import LEADER_SOLVER

_Row = tuple[Terms, str, int]


def keeps_models(images: Images, permutation: Permutation, top: int) -> bool | None:
    """None if the values tried for the auxiliaries fail, but others would not. `top` is the highest variable."""
    whole, strays = images.extended(permutation, top)
    fresh = count(top + len(strays) + 1)
    missing = [rule.image(whole) for rule in images.unmatched(whole)]
    if any(rule.kind != "sum" for rule in missing):
        return None
    rows: list[_Row] = [(sorted(rule.terms), ">=", rule.value) for rule in images.rules if rule.kind == "sum"]
    parities = [
        [-x if i == 0 and not rule.value else x for i, (_, x) in enumerate(sorted(rule.terms))]
        for rule in images.rules
        if rule.kind == "parity"
    ]
    plain = _oracle(rows, parities, top)
    for gate in strays:
        rows += _computing(images, gate, whole, fresh)
    failures = [next(fresh) for _ in missing]
    for rule, fails in zip(missing, failures, strict=True):
        least = total(sorted(rule.terms)) - rule.value + 1
        rows.append(([*negated(sorted(rule.terms)), (least, -fails)], ">=", least))
    oracle = _oracle([*rows, ([(1, each) for each in failures], ">=", 1)], parities, next(fresh))
    if not oracle.satisfiable():
        return True
    true = {each for each in oracle.outer_model(top) if each > 0}
    image = [v if (abs(source := permutation.get(v, v)) in true) == (source > 0) else -v for v in images.shown]
    return None if plain.solver.solve(plain.numbering.known(image)) else False


def _computing(images: Images, gate: int, whole: Permutation, fresh: Iterator[int]) -> Iterator[_Row]:
    """The gate's image takes a value only where a clause of its definition needs that one."""
    clauses = [[x for _, x in rule.terms] for rule in images.definitions[gate] if rule.value == 1]
    literal = min((gate, -gate), key=lambda each: not images.is_only_defined(each))
    output, needs = image_of(whole, literal), []
    for clause in (each for each in clauses if literal in each):
        others = [image_of(whole, x) for x in clause if x != literal]
        needs.append(need := next(fresh))
        yield from (_at_least_one([-need, -x]) for x in others)
        yield _at_least_one([output, *others])
    yield _at_least_one([-output, *needs])


def _at_least_one(literals: list[int]) -> _Row:
    return [(1, each) for each in literals], ">=", 1


def _oracle(rows: list[_Row], parities: list[list[int]], top: int) -> Oracle:
    return Oracle(LEADER_SOLVER, Numbering(as_cnf(Problem(Cnf([], top), Sums(rows), Cnf(parities)), Cnf())))
