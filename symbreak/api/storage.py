"""The public reader and writer: files of any format to `Constraints`, and any formula to a file."""

import os
import re
import warnings
from typing import TYPE_CHECKING, Any

from symbreak.api.conversion import to_problem, whole_weights
from symbreak.errors import InputError, InputWarning
from symbreak.files.comments import MULTIPLIER, PROJECTION, WEIGHTS, scale_note
from symbreak.files.formats import write_problem
from symbreak.files.layout import Layout
from symbreak.files.reading import read_problem
from symbreak.files.writing import atomic_output
from symbreak.native.problems import Cnf
from symbreak.problem.constraints import Constraints
from symbreak.problem.lists import is_pysat
from symbreak.problem.problem import Problem

if TYPE_CHECKING:
    from symbreak.api.functions import Formula


def read_formula(path: str | os.PathLike[str]) -> Constraints:
    """Read a file as the command does. What the command would warn of is an InputWarning.

    An objective that the file maximises comes with its weights negated.
    """
    file = read_problem(name := os.fsdecode(path))
    comments = file.layout.comments
    notes = [
        f"the file has {each.name}, which the result leaves out"
        for each in (PROJECTION, WEIGHTS, MULTIPLIER)
        if each.first(comments)
    ]
    for warning in [*file.warnings, *(f"{name}: {note}" for note in [*notes, scale_note(comments)] if note)]:
        warnings.warn(warning, InputWarning, stacklevel=2)
    problem, is_opb = file.problem, file.layout.format == "OPB"
    costs = [] if problem.costs is None else problem.costs.terms()
    sign = -1 if problem.costs is not None and problem.costs.maximise else 1
    return Constraints(
        clauses=problem.cnf.clauses(),
        linear=problem.sums.rows(),
        parities=problem.parities.clauses(),
        minimise=[(sign * weight, -negation) for weight, (negation,) in costs] if is_opb else [],
        soft=[] if is_opb else costs,
        variables=problem.variables,
    )


def write_formula(formula: "Formula", path: str | os.PathLike[str]) -> None:
    """Write a formula as the ending .cnf, .wcnf or .opb asks, or else in the first of those that can state it.

    The file appears whole or not at all, and a further .gz, .bz2 or .xz compresses it.
    """
    name, problem = os.fsdecode(path), to_problem(formula)
    obstacles = _obstacles(problem)
    able = [kind for kind, obstacle in obstacles.items() if obstacle is None]
    if not able:
        causes = "; ".join(f".{kind} cannot state {obstacle}" for kind, obstacle in obstacles.items())
        raise InputError(f"no format states all of this formula: {causes}")
    ending = re.search(r"\.(cnf|wcnf|opb)(\.(gz|bz2|xz))?$", name.lower())
    kind = ending[1] if ending else able[0]
    if kind not in able:
        raise InputError(
            f"{name}: a .{kind} file cannot state this formula, which has {obstacles[kind]}; use .{' or .'.join(able)}"
        )
    layout = {"cnf": Layout(), "wcnf": Layout("wcnf+" if problem.sums else "WCNF"), "opb": Layout("OPB")}[kind]
    weights: Any = formula.wght if is_pysat(formula, "WCNF") else ()  # type: ignore[union-attr]
    if (scale := whole_weights(weights)[1]) > 1:
        warnings.warn(f"{name}: weights must be whole, so each is multiplied by {scale}", InputWarning, stacklevel=2)
        layout = layout._replace(comments=b"%s weights multiplied by %d\n" % (b"*" if kind == "opb" else b"c", scale))
    with atomic_output(name) as out:
        write_problem(out, problem, Cnf(), layout)


def _obstacles(problem: Problem) -> dict[str, str | None]:
    """For the ending of each format, the first part of the problem that it cannot state."""
    costs = [] if problem.costs is None else problem.costs.terms()
    are_units = all(len(clause) == 1 for _, clause in costs)
    parities = "parity constraints", bool(problem.parities)
    parts = {
        "cnf": [("linear constraints", bool(problem.sums)), ("costs", bool(costs))],
        "wcnf": [
            parities,
            ("weights that are not positive", any(weight <= 0 for weight, _ in costs)),
            ("linear constraints", bool(problem.sums) and are_units),
            ("equations", any(relation == "=" for _, relation, _ in problem.sums.rows())),
        ],
        "opb": [parities, ("soft clauses that are no units", not are_units)],
    }
    return {kind: next((name for name, has in each if has), None) for kind, each in parts.items()}
