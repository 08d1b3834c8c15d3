"""The few lines that tell a person what a run found and where its time went."""

from symbreak.command.request import Outcome, Request
from symbreak.terminal.wording import abbreviated, counted, seconds_spent, table


def summary(request: Request, outcome: Outcome) -> str:
    """The summary as a table of two columns."""
    cnf, breaking, clock = outcome.cnf, outcome.breaking, outcome.clock
    rows = [
        ("input", f"{counted(cnf.variables, 'variable')}, {counted(len(cnf), 'clause')}"),
        ("symmetry", counted(outcome.generators, "generator")),
    ]
    if request.group_order:
        rows.append(("group order", abbreviated(outcome.order) if outcome.order else "unknown"))
    if techniques := ", ".join(f"{name}: {count:,}" for name, count in breaking.counts.items() if count):
        rows.append(("breaking", techniques))
    if breaking.refuted:
        rows.append(("added", "the empty clause: the formula is unsatisfiable"))
    else:
        rows.append(
            ("added", f"{counted(outcome.added_variables, 'variable')}, {counted(len(breaking.added), 'clause')}")
        )
    if request.proof is not None:
        rows.append(("proof", "only steps that can be certified were taken"))
    if clock.cut_short:
        rows.append(("time limit", "reached, so some work was left undone"))
    if outcome.status:
        rows.append(("answer", outcome.status.lower()))
    return table([*rows, ("seconds", seconds_spent(clock))])
