"""The few lines that tell a person what a run found and where its time went."""

from symbreak.command.request import Outcome, Request

_MOST_DIGITS = 64


def summary(request: Request, outcome: Outcome) -> str:
    """The summary as a table of two columns."""
    cnf, breaking, clock = outcome.cnf, outcome.breaking, outcome.clock
    rows = [
        ("input", f"{_count(cnf.variables, 'variable')}, {_count(len(cnf), 'clause')}"),
        ("symmetry", _count(outcome.generators, "generator")),
    ]
    if request.group_order:
        rows.append(("group order", abbreviated(outcome.order) if outcome.order else "unknown"))
    if techniques := ", ".join(f"{name}: {count:,}" for name, count in breaking.counts.items() if count):
        rows.append(("breaking", techniques))
    if breaking.refuted:
        rows.append(("added", "the empty clause: the formula is unsatisfiable"))
    else:
        rows.append(
            ("added", f"{_count(outcome.added_variables, 'variable')}, {_count(len(breaking.added), 'clause')}")
        )
    if request.proof is not None:
        rows.append(("proof", "only steps that can be certified were taken"))
    if clock.cut_short:
        rows.append(("time limit", "reached, so some work was left undone"))
    if outcome.status:
        rows.append(("answer", outcome.status.lower()))
    phases = ", ".join(f"{name} {seconds:.2f}" for name, seconds in clock.seconds.items())
    rows.append(("seconds", f"{sum(clock.seconds.values()):.2f} ({phases})"))
    return "\n".join(f"{label:<12} {text}" for label, text in rows)


def abbreviated(digits: str) -> str:
    """A number in full if it fits on a line, and otherwise its leading digits and its exponent."""
    if len(digits) <= _MOST_DIGITS:
        return digits
    return f"about {digits[0]}.{digits[1:5]}e{len(digits) - 1}"


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
