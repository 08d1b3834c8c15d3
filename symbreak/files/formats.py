"""Problems to text, in each format that is read."""

from collections.abc import Callable, Sized
from typing import BinaryIO

from symbreak.files.layout import Layout
from symbreak.native.problems import (
    Cnf,
    Costs,
    Labels,
    Sums,
    count_equations,
    format_clauses,
    format_cnf_plus,
    format_knf,
    format_opb,
    format_opb_objective,
    format_opb_parities,
    format_soft_clauses,
    greatest_row_sum,
)
from symbreak.problem.problem import Problem


def write_problem(out: BinaryIO, problem: Problem, added: Cnf, layout: Layout) -> None:
    """Write a problem that was read with this layout, and then the added clauses, under a header that counts both."""
    if layout.program is not None:
        from symbreak.files.aspif import write_program

        write_program(out, layout.program, added)
    elif layout.format == "OPB":
        _write_opb(out, problem, added, layout)
    elif layout.is_wcnf():
        _write_wcnf(out, problem, added, layout)
    else:
        _write_cnf(out, problem, added, layout)


def write_refutation(out: BinaryIO, variables: int, layout: Layout) -> None:
    """Write a problem without a model. Few readers of the other formats take the empty clause of DIMACS."""
    clauses = [[]] if layout.format in ("DIMACS", "aspif") else [[1], [-1]]
    write_problem(out, Problem(Cnf()), Cnf(clauses, variables), layout)


def write_rows(out: BinaryIO, part: Sized, format_rows: Callable[..., tuple[bytes, int]], *settings: object) -> None:
    """Write all rows of a part, with one of the kernel's `format_` functions."""
    start = 0
    while start < len(part):
        text, start = format_rows(part, start, *settings)
        out.write(text)


def _counts(problem: Problem, added: Cnf) -> tuple[int, int]:
    """The variables and the hard rows of the output."""
    rows = len(problem.cnf) + len(problem.sums) + len(problem.parities) + len(added)
    return max(problem.variables, added.variables), rows


def _write_cnf(out: BinaryIO, problem: Problem, added: Cnf, layout: Layout) -> None:
    kind = "cnf" if layout.format == "DIMACS" else layout.format.lower()
    variables, rows = _counts(problem, added)
    out.write(layout.comments)
    out.write(f"p {kind} {variables} {rows}\n".encode())
    write_rows(out, problem.cnf, format_clauses)
    write_rows(out, problem.sums, format_knf if layout.format == "KNF" else format_cnf_plus)
    write_rows(out, problem.parities, format_clauses, "x")
    write_rows(out, added, format_clauses)


def _write_wcnf(out: BinaryIO, problem: Problem, added: Cnf, layout: Layout) -> None:
    costs = problem.costs or Costs()
    variables, hard_rows = _counts(problem, added)
    out.write(layout.comments)
    hard = "h "
    if layout.has_header:
        header = f"p {layout.format.lower()} {variables} {hard_rows + len(costs)}"
        if layout.top is not None or hard_rows:
            top = layout.top or greatest_row_sum(costs) + 1
            header += f" {top}"
            hard = f"{top} "
        out.write(f"{header}\n".encode())
    write_rows(out, problem.cnf, format_clauses, hard)
    write_rows(out, problem.sums, format_cnf_plus, hard)
    write_rows(out, costs, format_soft_clauses)
    write_rows(out, added, format_clauses, hard)


def _write_opb(out: BinaryIO, problem: Problem, added: Cnf, layout: Layout) -> None:
    variables, rows = _counts(problem, added)
    header = f"* #variable= {variables} #constraint= {rows - len(problem.parities)}"
    if layout.has_sizes:
        parts: list[Cnf | Sums | Costs] = [problem.cnf, problem.sums, problem.costs or Costs(), added]
        greatest = max(map(greatest_row_sum, parts))
        header += f" #equal= {count_equations(problem.sums)} intsize= {greatest.bit_length()}"
    out.write(f"{header}\n".encode())
    out.write(layout.comments)
    if problem.costs is not None:
        out.write(b"max: " if problem.costs.maximise else b"min: ")
        write_rows(out, problem.costs, format_opb_objective, layout.names)
        out.write(b";\n")
    write_rows(out, problem.sums, format_opb, layout.names, layout.sum_labels)
    write_rows(out, problem.cnf, format_opb, layout.names, layout.clause_labels)
    write_rows(out, problem.parities, format_opb_parities, layout.names)
    write_rows(out, added, format_opb, layout.names, Labels())
