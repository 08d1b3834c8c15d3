"""The statistics of a run, for programs to read."""

import json

from symbreak import __version__
from symbreak.base.digits import decimal_digits
from symbreak.command.outcome import Outcome
from symbreak.command.request import Request

#: Goes up when a key is removed or changes its meaning, but not when one is added.
FORMAT_VERSION = 1


def stats_json(request: Request, outcome: Outcome) -> bytes:
    """The content of the `--stats` file."""
    problem = outcome.problem
    stats: dict[str, object] = {
        "format_version": FORMAT_VERSION,
        "symbreak_version": __version__,
        "mode": request.mode,
        "symmetries": request.symmetries,
        "engine": request.engine,
        "proof": request.proof is not None,
        "as_written": request.as_written,
        "input_format": outcome.layout.format,
        "variables": problem.variables,
        "clauses": len(problem.cnf),
        "linear_constraints": len(problem.sums),
        "parity_constraints": len(problem.parities),
        "objective_terms": None if problem.costs is None else len(problem.costs),
        "revealed": dict(outcome.revealed),
        "generators": outcome.generators,
        "added_variables": outcome.added_variables,
        "added_clauses": len(outcome.breaking.added),
        "refuted": outcome.breaking.refuted,
        "techniques": outcome.breaking.counts,
        "time_limit_reached": outcome.clock.cut_short,
        "cut_short": sorted(outcome.clock.shortened),
        "seconds": {name: round(seconds, 6) for name, seconds in outcome.clock.seconds.items()},
        "work": outcome.clock.work,
        "settled_by": None if (settled := outcome.breaking.settled) is None else settled.strategy,
    }
    if (program := outcome.layout.program) is not None:
        stats |= {"atoms": program.atoms, "rules": program.rules, "has_loops": program.has_loops}
    if request.group_order:
        stats["group_order"] = outcome.order
    if outcome.group is not None:
        stats["group_revealed"] = bool(outcome.group.revealed)
    if request.to is not None:
        stats["encoding_variables"], stats["encoding_clauses"] = outcome.encoding_size
    if outcome.answer is not None or outcome.counts is not None:
        stats["stopped_in"] = outcome.stopped_in
    if (answer := outcome.answer) is not None:
        stats |= {"solver": outcome.solver, "jobs": request.jobs or 1, "answer": answer.status}
        stats |= {"winner": answer.winner, "winning_solver": answer.solver}
        if problem.costs is not None:
            stats["cost"] = None if answer.cost is None else str(answer.cost)
            stats["bound"] = None if answer.bound is None else str(answer.bound)
    if (counts := outcome.counts) is None:
        return f"{json.dumps(stats, indent=2)}\n".encode()
    stats |= {"models": decimal_digits(counts.models) if counts.complete else None, "classes": None}
    text = json.dumps(stats, indent=2)
    if counts.complete:  # the json module refuses a number of over 4,300 digits
        text = text.replace('"classes": null', f'"classes": {decimal_digits(counts.classes)}')
    return f"{text}\n".encode()
