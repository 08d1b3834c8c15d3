"""A model's constraints as clauses, by the libraries that people use for it."""

from collections.abc import Callable
from functools import partial
from typing import Any

from pysat.card import CardEnc, EncType

from models.model import Model, Relation, Terms

Clauses = list[list[int]]

#: PySAT has these for at-most-one only. Other counts then take the sequential counter.
_ONE_ONLY = ("pairwise", "bitwise", "ladder")
_COUNTERS = ("seqcounter", "sortnetwrk", "cardnetwrk", "totalizer", "mtotalizer", "kmtotalizer")
PYSAT = _ONE_ONLY + _COUNTERS
#: The encoding of weighted sums that goes with one of counts. The others take decision diagrams.
_FOR_WEIGHTS = {
    "totalizer": "TOTALIZER",
    "sortnetwrk": "ADDER",
    "cardnetwrk": "ADDER",
    "seqcounter": "SEQUENTIAL_COUNTER",
}


def _rows(model: Model) -> list[tuple[Terms, Relation, int]]:
    return [*(([(1, each) for each in group], "=", 1) for group in model.choices), *model.sums]


def with_pysat(name: str, model: Model) -> Clauses:
    """Counts through CardEnc, and weighted sums through pindakaas."""
    clauses, top = list(model.clauses), model.variables
    for terms, relation, bound in _rows(model):
        if any(weight != 1 for weight, _ in terms):
            new = weighted(_FOR_WEIGHTS.get(name, "DECISION_DIAGRAM"), terms, relation, bound, top)
        else:
            fits = name not in _ONE_ONLY or (bound == 1 and relation != ">=")
            encode = {"<=": CardEnc.atmost, ">=": CardEnc.atleast, "=": CardEnc.equals}[relation]
            kind = getattr(EncType, name if fits else "seqcounter")
            new = encode([literal for _, literal in terms], bound, top_id=top, encoding=kind).clauses
        top = max([top, *(abs(literal) for clause in new for literal in clause)])
        clauses += new
    return clauses


def with_pindakaas(name: str, model: Model) -> Clauses:
    """All sums and counts through one of pindakaas's encoders."""
    clauses, top = list(model.clauses), model.variables
    for row in _rows(model):
        new = weighted(name, *row, top)
        top = max([top, *(abs(literal) for clause in new for literal in clause)])
        clauses += new
    return clauses


def weighted(name: str, terms: Terms, relation: Relation, bound: int, top: int) -> Clauses:
    """One sum through pindakaas, with auxiliaries above `top`."""
    import pindakaas

    cnf = pindakaas.CNF()
    products = [each * weight for each, (weight, _) in zip(cnf.new_vars(len(terms)), terms, strict=True)]
    cnf.add_encoding(_related(sum(products[1:], products[0]), relation, bound), getattr(pindakaas.Encoder, name))

    def ours(literal: int) -> int:
        index = abs(literal) - 1
        return (terms[index][1] if index < len(terms) else top + 1 + index - len(terms)) * (1 if literal > 0 else -1)

    return [[ours(int(each)) for each in clause] for clause in cnf.clauses()]


def with_cpmpy(integers: str, model: Model) -> Clauses:
    """Through CPMpy's `write_dimacs`, with each choice as an integer."""
    import cpmpy
    from cpmpy.tools.dimacs import write_dimacs

    meaning = {variable: cpmpy.boolvar() for variable in range(1, model.variables + 1)}
    for group in model.choices:
        integer = cpmpy.intvar(0, len(group) - 1)
        meaning |= {variable: integer == value for value, variable in enumerate(group)}
    meaning |= {-variable: ~each for variable, each in meaning.items()}
    rules = [cpmpy.any([meaning[literal] for literal in clause]) for clause in model.clauses]
    for terms, relation, bound in model.sums:
        rules.append(_related(cpmpy.sum([weight * meaning[literal] for weight, literal in terms]), relation, bound))
    lines = write_dimacs(cpmpy.Model(rules), encoding=integers).splitlines()
    return [[int(word) for word in line.split()[:-1]] for line in lines if line and line[0] not in "cp"]


def with_z3(model: Model) -> Clauses:
    """Through Z3's tactics `card2bv`, `bit-blast` and `tseitin-cnf`."""
    import z3

    meaning = {variable: z3.Bool(f"x{variable}") for variable in range(1, model.variables + 1)}
    meaning |= {-variable: z3.Not(each) for variable, each in meaning.items()}
    goal = z3.Goal()
    goal.add([z3.Or([meaning[literal] for literal in clause]) for clause in model.clauses])
    for terms, relation, bound in _rows(model):
        state = {"<=": z3.PbLe, ">=": z3.PbGe, "=": z3.PbEq}[relation]
        goal.add(state([(meaning[literal], weight) for weight, literal in terms], bound))
    # By default, some weighted sums would stay as they are, and be written as free variables.
    lines = (
        z3.Then("simplify", z3.With("card2bv", **{"pb.solver": "circuit"}), "simplify", "bit-blast", "tseitin-cnf")(
            goal
        )[0]
        .dimacs()
        .splitlines()
    )
    return [[int(word) for word in line.split()[:-1]] for line in lines if line and line[0] not in "cp"]


def _related(total: Any, relation: Relation, bound: int) -> Any:
    return total <= bound if relation == "<=" else total >= bound if relation == ">=" else total == bound


ENCODERS: dict[str, Callable[[Model], Clauses]] = {
    **{name: partial(with_pysat, name) for name in PYSAT},
    "adder": partial(with_pindakaas, "ADDER"),
    "diagram": partial(with_pindakaas, "DECISION_DIAGRAM"),
    **{f"cpmpy-{name}": partial(with_cpmpy, name) for name in ("auto", "direct", "order", "binary")},
    "z3": with_z3,
}
