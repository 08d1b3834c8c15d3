"""`--solve` on incremental CNF: an answer for each line of assumptions."""

from collections.abc import Callable, Iterable
from functools import partial

from symbreak.base.child import Children, silence
from symbreak.command.request import Request
from symbreak.command.terminal.answer import EXIT_STATUS, STATUS, write_answer, write_model
from symbreak.command.terminal.arguments import UsageError
from symbreak.command.terminal.exits import tell
from symbreak.command.terminal.wording import table
from symbreak.files.incremental import Statement
from symbreak.files.writing import growing_output
from symbreak.native.problems import Cnf, format_clauses
from symbreak.sat.solvers import CP_SAT, LEADER_SOLVER, ONLY_DECIDE

_ALLOWED = ("source", "target", "solve", "solver", "time_limit", "strict", "quiet")
#: Whether there is a model; a row of its literals, or of the assumptions that fail; and the highest variable yet.
_Answer = tuple[bool, Cnf, int]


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
    calls = sum(step.is_question for step in steps)
    answers: list[bool] = []
    with growing_output(request.target) as out, Children() as children:
        children.start("the solver", partial(_answer, solver, steps))
        for _, kind, value in children.events(float("inf") if request.time_limit is None else request.time_limit):
            if kind == "raised":
                raise value
            if kind == "returned":
                break
            satisfiable, row, variables = value
            answers.append(satisfiable)
            if satisfiable:
                write_model(out, row, variables)
            else:
                out.write(b"s UNSATISFIABLE\nf " + format_clauses(row, 0)[0])
            out.flush()
        if (last := answers[-1] if len(answers) == calls else None) is None:
            write_answer(out, "UNKNOWN")
    if not request.quiet:
        tell(table([("calls", f"{calls:,}: {sum(answers):,} with a model, {answers.count(False):,} without")]))
    return EXIT_STATUS[STATUS[last]]


def _answer(name: str, steps: list[Statement], report: Callable[[_Answer], None]) -> None:
    from symbreak.api.solver import Solver
    from symbreak.sat.oracle import Numbering

    silence()
    numbering = Numbering([Cnf([literals for _, literals in steps])], [1])
    outer, variables, clauses, new = list(numbering.variables), 1, Cnf(), []
    with Solver(name, [[1, -1]]) as solver:
        for (is_question, own), literals in zip(steps, numbering.clauses(), strict=True):
            variables = max(variables, *map(abs, own), 0)
            if not is_question:
                for clause in [literals] if literals else [[1], [-1]]:
                    solver.add_clause(clause)
                new.append(literals)
            elif not solver.solve(literals):
                core = set(solver.get_core() or () if literals else ())
                report((False, Cnf([sorted({x for x in own if numbering.inner(x) in core}, key=abs)]), variables))
            else:
                if new:
                    clauses, new = Cnf.joined([clauses, Cnf(new)]), []
                model = solver.get_model()
                if clauses.first_falsified(model) is not None or any(model[abs(x) - 1] != x for x in literals):
                    raise RuntimeError("a model falsifies a clause")
                report((True, Cnf([model]).renamed(outer, outer[-1]), variables))
