"""From augmented clauses to all their instances."""

from symbreak.base.digits import decimal_digits
from symbreak.command.terminal.wording import abbreviated
from symbreak.errors import InputError
from symbreak.native.problems import Cnf
from zapsolver.language.limits import MAX_GROUND_CLAUSES, MAX_GROUND_LITERALS
from zapsolver.language.theory import Theory


def ground(theory: Theory) -> Cnf:
    """The instances of each clause in turn. They are counted first, and too many are an InputError."""
    counts = [clause.count_instances() for clause in theory.clauses]
    literals = sum(count * len(clause.literals) for count, clause in zip(counts, theory.clauses, strict=True))
    for size, limit, noun in (sum(counts), MAX_GROUND_CLAUSES, "clauses"), (literals, MAX_GROUND_LITERALS, "literals"):
        if size > limit:
            shown = f"{size:,}" if size < 10**64 else abbreviated(decimal_digits(size))
            raise InputError(f"the ground form has {shown} {noun}; the limit is {limit:,}")
    return Cnf((each for clause in theory.clauses for each in clause.instances(MAX_GROUND_CLAUSES)), theory.variables)
