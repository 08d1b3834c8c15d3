"""The public reader and writer: files of any format to `Constraints`, and any formula to a file."""

import os
import re
import warnings
from typing import TYPE_CHECKING

from symbreak.constraints import Constraints
from symbreak.conversion import to_problem
from symbreak.errors import InputError, InputWarning
from symbreak.files.formats import write_problem
from symbreak.files.layout import Layout
from symbreak.files.reading import read_problem
from symbreak.files.writing import atomic_output
from symbreak.formula.problem import Problem
from symbreak.native.problems import Cnf

if TYPE_CHECKING:
    from symbreak.api import Formula


def read_formula(path: str | os.PathLike[str]) -> Constraints:
    """Read a file as the command does. What the command would warn of is an InputWarning.

    An objective that the file maximises comes with its weights negated.
    """
    file = read_problem(os.fsdecode(path))
    for warning in file.warnings:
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
    layouts = _layouts(problem)
    if not layouts:
        raise InputError("no format states all of this formula: see the table of formats for write_formula")
    ending = re.search(r"\.(cnf|wcnf|opb)(\.(gz|bz2|xz))?$", name.lower())
    kind = ending[1] if ending else next(iter(layouts))
    if kind not in layouts:
        raise InputError(f"{name}: a .{kind} file cannot state this formula; use .{' or .'.join(layouts)}")
    with atomic_output(name) as out:
        write_problem(out, problem, Cnf(), layouts[kind])


def _layouts(problem: Problem) -> dict[str, Layout]:
    """The formats that can state the problem, by their endings."""
    costs = [] if problem.costs is None else problem.costs.terms()
    found = {}
    if not problem.sums and not costs:
        found["cnf"] = Layout()
    if not problem.parities:
        is_opb = all(len(clause) == 1 for _, clause in costs)
        is_plus = not is_opb and all(relation != "=" for _, relation, _ in problem.sums.rows())
        if all(weight > 0 for weight, _ in costs) and (is_plus or not problem.sums):
            found["wcnf"] = Layout("wcnf+" if problem.sums else "WCNF")
        if is_opb:
            found["opb"] = Layout("OPB")
    return found
