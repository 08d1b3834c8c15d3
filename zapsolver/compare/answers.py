"""What a solver claims, and whether its model holds."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from symbreak.native.problems import Cnf
from symbreak.terminal.answer import EXIT_STATUS
from zapsolver.language.theory import Theory

#: MiniSat's file of results has the short words, without `s`, and its model without `v`.
_VERDICTS = {f"s {word}".encode(): word for word in EXIT_STATUS} | {
    b"SAT": "SATISFIABLE",
    b"UNSAT": "UNSATISFIABLE",
    b"INDET": "UNKNOWN",
}
_VERDICT_OF_CODE = {code: word for word, code in EXIT_STATUS.items() if code}
_NUMBER = re.compile(r"[-+]?[0-9]{1,18}")
_ATOM = re.compile(r"[^\s\[]+(?:\[[^\]]*\])?")


class Claim(NamedTuple):
    """What a solver printed and what its exit status says."""

    #: Keys of `EXIT_STATUS`. There should be exactly one.
    verdicts: set[str]
    #: The text of the model.
    values: str


def read_claim(lines: Iterable[bytes], code: int) -> Claim:
    """Read an answer in the format of the SAT competition, or of MiniSat. Other lines are passed over."""
    verdicts = {_VERDICT_OF_CODE[code]} if code in _VERDICT_OF_CODE else set()
    values, previous = [], b""
    for line in lines:
        line = b" ".join(line.split())
        if line in _VERDICTS:
            verdicts.add(_VERDICTS[line])
        elif line.startswith(b"v "):
            values.append(line[2:])
        elif previous == b"SAT":
            values.append(line)
        previous = line
    return Claim(verdicts, b" ".join(values).decode(errors="replace"))


def model_fault(formula: Cnf | Theory, values: str) -> str | None:
    """Why the text is no model of the formula, or None if it is one. Values of further variables are allowed."""
    if isinstance(formula, Theory):
        numbers = {name: v for v, name in enumerate(formula.names(), start=1)}
        numbers |= {f"-{name}": -v for name, v in numbers.items()}
        literals = [numbers.get(word) for word in _ATOM.findall(values)]
    else:
        literals = [int(word) if _NUMBER.fullmatch(word) else None for word in values.split()]
    if None in literals:
        return "it has a word that is no literal"
    model = {literal for literal in literals if literal and abs(literal) <= formula.variables}
    if both := min((literal for literal in model if literal > 0 and -literal in model), default=0):
        return f"it makes variable {both} both true and false"
    if isinstance(formula, Theory):
        line = formula.violated_line(model)
        return None if line is None else f"it falsifies the axiom in line {line}"
    index = formula.first_falsified(list(model))
    if index is None:
        return None
    return f"it does not satisfy clause {index + 1}" if values else "none was printed"
