"""What a solver claims, and whether its model holds."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from zapsolver.compare.formats import Formula, Stated
from zapsolver.language.theory import Theory

OPTIMUM = "OPTIMUM FOUND"
#: What each exit status says. Any other is a crash.
VERDICT_OF_CODE = {0: None, 10: "SATISFIABLE", 20: "UNSATISFIABLE", 30: OPTIMUM}
#: MiniSat's file of results has the short words, without `s`, and its model without `v`.
_VERDICTS = {
    **{f"s {word}".encode(): word for word in ("SATISFIABLE", "UNSATISFIABLE", OPTIMUM, "UNKNOWN", "UNSUPPORTED")},
    b"SAT": "SATISFIABLE",
    b"UNSAT": "UNSATISFIABLE",
    b"INDET": "UNKNOWN",
}
#: Python reads no integer of more than 4,300 digits, and no cost has as many.
_COST = re.compile(rb"o ([-+]?[0-9]{1,4000})(?:\.0*)?(?: .*)?")
_NUMBER = re.compile(r"[-+]?[0-9]{1,18}")
_ATOM = re.compile(r"[^\s\[]+(?:\[[^\]]*\])?")
_NAMED = re.compile(r"([-~]?)([^\W\d]\S*)")
_NUMBERED = re.compile(r"x([0-9]{1,18})")
#: One word, or several lines of which the first is too long for a literal.
_BITS = re.compile(r"[01]+|[01]{19}[01 ]*")


class Claim(NamedTuple):
    """What a solver printed and what its exit status says."""

    #: Words of the `s` line. There should be exactly one.
    verdicts: set[str]
    #: The text of the last model.
    values: str
    #: That of the last `o` line.
    cost: int | None = None


class BadModelError(Exception):
    """Why a text is no model."""


def read_claim(lines: Iterable[bytes], code: int) -> Claim:
    """Read an answer in the format of the SAT, MaxSAT or PB competition, or of MiniSat. Other lines are passed over."""
    verdicts: set[str] = set()
    values: list[bytes] = []
    previous, cost, is_old = b"", None, False
    for line in lines:
        line = b" ".join(line.split())
        if line in _VERDICTS:
            verdicts.add(_VERDICTS[line])
        elif line.startswith(b"v "):
            if is_old:
                values, is_old = [], False
            values.append(line[2:])
        elif match := _COST.fullmatch(line):
            # Some solvers print a model with each better cost.
            cost, is_old = int(match[1]), True
        elif previous == b"SAT":
            values.append(line)
        previous = line
    # Solvers differ in which of 10 and 30 goes with which line, so the line decides.
    has_model = verdicts & {"SATISFIABLE", OPTIMUM}
    if (verdict := VERDICT_OF_CODE.get(code)) and not (has_model and verdict != "UNSATISFIABLE"):
        verdicts.add(verdict)
    if OPTIMUM in verdicts:
        verdicts.discard("SATISFIABLE")
    return Claim(verdicts, b" ".join(values).decode(errors="replace"), cost)


def checked_cost(formula: Formula, values: str) -> int | None:
    """The cost of the model in this text, if there is an objective. Raises BadModelError.

    Values of further variables are allowed.
    """
    literals = _atoms(formula, values) if isinstance(formula, Theory) else _literals(formula, values)
    if None in literals:
        raise BadModelError("it has a word that is no literal")
    model = {literal for literal in literals if literal and abs(literal) <= formula.variables}
    if both := min((literal for literal in model if literal > 0 and -literal in model), default=0):
        raise BadModelError(f"it makes variable {both} both true and false")
    if isinstance(formula, Theory):
        if (line := formula.violated_line(model)) is not None:
            raise BadModelError(f"it falsifies the axiom in line {line}")
        return None
    problem = formula.problem
    if formula.format != "cnf":
        if formula.variables and not values and not problem.is_cnf():
            raise BadModelError("none was printed")
        # Sums and costs take a variable that is left out as false, so the clauses must too.
        model |= {-v for v in range(1, formula.variables + 1) if v not in model}
    listed = [*model, *_products(formula, model)]
    for kind, index in (
        ("clause", problem.cnf.first_falsified(listed)),
        ("linear constraint", problem.sums.first_falsified(listed)),
        ("parity constraint", problem.parities.first_even(listed)),
    ):
        if index is not None:
            raise BadModelError(f"it does not satisfy {kind} {index + 1}" if values else "none was printed")
    return None if problem.costs is None else problem.costs.value(listed)


def _products(formula: Stated, model: set[int]) -> list[int]:
    """The values that the model gives to the variables for products."""
    if not formula.products:
        return []
    # The last clause that starts with a product is its definition: the product, or the negation of a factor.
    clauses = formula.problem.cnf.clauses()
    negations = {clause[0]: clause[1:] for clause in clauses if clause and clause[0] > formula.variables}
    return [product if model.isdisjoint(own) else -product for product, own in negations.items()]


def _atoms(theory: Theory, values: str) -> list[int | None]:
    numbers = {name: v for v, name in enumerate(theory.names(), start=1)}
    numbers |= {f"-{name}": -v for name, v in numbers.items()}
    return [numbers.get(word) for word in _ATOM.findall(values)]


def _literals(formula: Stated, values: str) -> list[int | None]:
    """None stands for a word that is no literal, and 0 for one that says nothing of the input."""
    if formula.format.startswith("wcnf") and _BITS.fullmatch(values):
        return [v if bit == "1" else -v for v, bit in enumerate(values.replace(" ", ""), start=1)]
    numbers = {name: v for v, name in enumerate(formula.names, start=1)}

    def literal(word: str) -> int | None:
        if _NUMBER.fullmatch(word):
            return int(word)
        if formula.format != "opb" or not (match := _NAMED.fullmatch(word)):
            return None
        sign, name = -1 if match[1] else 1, match[2]
        if numbers:
            return sign * numbers.get(name, 0)
        return sign * int(name[1:]) if _NUMBERED.fullmatch(name) else None

    return [literal(word) for word in values.split()]
