"""`--solve` on incremental CNF: an answer for each line of assumptions."""

from collections.abc import Callable, Iterable
from functools import partial

from symbreak.base.child import Children, silence
from symbreak.command.request import Request
from symbreak.files.incremental import Statement
from symbreak.files.writing import growing_output
from symbreak.solving.solvers import CP_SAT, LEADER_SOLVER, ONLY_DECIDE
from symbreak.terminal.answer import EXIT_STATUS, STATUS, dimacs_values, write_answer
from symbreak.terminal.arguments import UsageError

_ALLOWED = ("source", "target", "solve", "solver", "time_limit", "strict", "quiet")
#: Whether there is a model; and its literals and the count of variables so far, or the assumptions that fail.
_Answer = tuple[bool, list[int], int]


def answer_each(request: Request, statements: Iterable[Statement]) -> int:
    """Write each answer as it is found, and return the exit status of the last."""
    for name, value in request._asdict().items():
        if name not in _ALLOWED and value != Request._field_defaults[name]:
            raise UsageError("it has no effect on incremental CNF", f"--{name.replace('_', '-')}")
    if (solver := request.solver or LEADER_SOLVER).startswith((*ONLY_DECIDE, CP_SAT)):
        raise UsageError(f"{solver} cannot solve under assumptions", "--solver")
    # A mistake in the file is reported before any answer.
    steps = list(statements)
    if not any(step.is_question for step in steps):
        steps.append(Statement(True, []))
    status, is_complete = "UNKNOWN", False
    with growing_output(request.target) as out, Children() as children:
        children.start("the solver", partial(_answer, solver, steps))
        for _, kind, value in children.events(float("inf") if request.time_limit is None else request.time_limit):
            if kind == "raised":
                raise value
            if is_complete := kind == "returned":
                break
            satisfiable, literals, variables = value
            write_answer(out, status := STATUS[satisfiable], dimacs_values(literals, variables))
            if not satisfiable:
                out.write(f"f {' '.join(map(str, [*literals, 0]))}\n".encode())
            out.flush()
        if not is_complete:
            write_answer(out, status := "UNKNOWN")
    return EXIT_STATUS[status]


def _answer(name: str, steps: list[Statement], report: Callable[[_Answer], None]) -> None:
    from symbreak.incremental.solver import Solver

    silence()
    variables, clauses = 1, []
    with Solver(name, [[1, -1]]) as solver:
        for is_question, literals in steps:
            variables = max(variables, *map(abs, literals), 0)
            if not is_question:
                solver.append_formula([literals] if literals else [[1], [-1]])
                clauses.append(literals)
            elif not solver.solve(literals):
                report((False, sorted(solver.get_core() or () if literals else (), key=abs), variables))
            else:
                true = {each for each in solver.get_model() if each > 0}
                if not all(any((abs(x) in true) == (x > 0) for x in each) for each in (*clauses, *zip(literals))):
                    raise RuntimeError("a model falsifies a clause")
                report((True, sorted(true), variables))
