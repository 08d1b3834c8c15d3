"""Which guesses at auxiliary variables are tried, and in what order."""

from collections.abc import Sequence
from typing import NamedTuple

from symbreak.base.clock import Clock
from symbreak.base.validation import within
from symbreak.native.symmetry import Formula, Guess, Revealer, may_hide_symmetry
from symbreak.prepare.reveal.findings import REDUNDANT, count_findings
from symbreak.problem import budgets
from symbreak.problem.literals import positive
from symbreak.problem.options import Options
from symbreak.problem.steps import Replaced, Revealed
from symbreak.problem.techniques import BY_DEFAULT

#: By their names for `--without`. The guess that leaves the fewest auxiliaries out comes first. The last ones take
#: small bites, which would leave the rest of a circuit unreadable.
GUESSES = {
    "links": Guess.LINKS,
    "wires": Guess.WIRES,
    "knots": Guess.KNOTS,
    "relays": Guess.RELAYS,
    "parity-links": Guess.PARITY_LINKS,
    "codes": Guess.CODES,
}
#: Each round strips one layer of encodings.
MOST_ROUNDS = 6
#: Replacing aliases can make more of them.
ALIAS_PASSES = 3
#: Rarer auxiliaries are accidents of a large formula, and not worth a new graph.
LEAST_SHARE = 1 / 64


class Scope(NamedTuple):
    """What a caller tells revealing."""

    #: If these are given, all other variables are auxiliaries.
    projection: Sequence[int] | None = None
    overdraft: budgets.BudgetRule = budgets.OVERDRAFT

    @classmethod
    def of(cls, formula: Formula, options: Options) -> "Scope":
        """With the formula's variables that are in the options' projection."""
        if (ranges := options.projection) is None:
            return cls()
        return cls([v for v in range(formula.variables) if within(ranges, formula.dimacs(positive(v)))])


def replace_modules(
    formula: Formula, kept: Sequence[int], scope: Scope, clock: Clock, allowed: frozenset[str] = BY_DEFAULT
) -> tuple[Formula, Revealed] | None:
    """A formula with the same models but for some auxiliaries, none of which is kept. None without encodings."""
    told = scope.projection is not None
    if not told and not may_hide_symmetry(formula):
        return None
    guesses = [Guess.ALL] * told + [guess for name, guess in GUESSES.items() if name in allowed]
    budget = (budgets.PROJECTING if told else budgets.REVEALING).of(formula, clock)
    revealer = Revealer(formula, kept, budget, scope.overdraft.cap(formula, clock))

    def replace(*, thorough: bool) -> int:
        return sum(revealer.replace(guess, thorough) for guess in guesses)

    def strengthen() -> bool:
        return "strengthening" in allowed and revealer.strengthen()

    revealer.remove_idle()
    for _ in range(MOST_ROUNDS):
        for _ in range(ALIAS_PASSES):
            if "aliases" not in allowed or not revealer.remove_aliases():
                break
        if not (replace(thorough=False) or strengthen() or replace(thorough=True)):
            break
    if revealer.is_cut_short():
        clock.shortened.add("revealing")
    # Any circuit has aliases, so they count only where the budget has lasted.
    gone = revealer.auxiliaries + (0 if budget.exhausted() else revealer.aliases)
    if not told and gone < max(1, LEAST_SHARE * formula.occurring):
        return None
    findings = count_findings(revealer.found()) or (
        {} if told else {REDUNDANT: revealer.auxiliaries + revealer.aliases}
    )
    return revealer.formula(), Revealed(list(map(Replaced._make, revealer.passes())), findings)
