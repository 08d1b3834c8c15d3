"""One run of the command, from its input files to its exit status.

What only an option needs is imported where it is used: on small files, start-up is most of the time.
"""

from symbreak.base.clock import Clock
from symbreak.command.inputs import Inputs
from symbreak.command.request import Outcome, Request
from symbreak.command.summary import summary
from symbreak.files.writing import atomic_output, write_dimacs
from symbreak.formula.problem import Problem
from symbreak.pipeline import find_symmetries, preprocess
from symbreak.results import Symmetries
from symbreak.terminal.exits import exit_status, tell, warn
from symbreak.terminal.paths import check_writable
from symbreak.terminal.progress import Progress


def run(request: Request) -> int:
    """Carry out the request, and return the exit status. Raises UsageError."""
    return exit_status(lambda: _run(request.checked()))


def _run(request: Request) -> int:
    for path in request.outputs().values():
        check_writable(path)
    progress = Progress("symbreak", not request.quiet, request.inputs().values())
    clock = Clock(progress.update)

    with progress.shown(), clock.phase("read"):
        inputs = Inputs(request)
    warn(inputs.warnings, request.strict)
    with progress.shown():
        outcome, model = _compute(request, inputs, clock)

    with clock.phase("write"):
        if request.generators is not None and outcome.group is not None:
            _write_generators(request.generators, outcome.group)
        if request.proof is not None:
            with atomic_output(request.proof) as out:
                for piece in outcome.breaking.proof:
                    out.write(piece)
        status = _write_result(request.target, outcome, model, inputs.comments)
    if request.report is not None:
        from symbreak.command.report import report_html

        with atomic_output(request.report) as out:
            out.write(report_html(request, outcome))
    if request.stats is not None:
        from symbreak.command.stats import stats_json

        with atomic_output(request.stats) as out:
            out.write(stats_json(request, outcome))
    if not request.quiet:
        tell(summary(request, outcome))
    return status


def _compute(request: Request, inputs: Inputs, clock: Clock) -> tuple[Outcome, list[int]]:
    """Break, then find the whole group and solve if asked to, all within one time limit."""
    cnf, options = inputs.cnf, inputs.options
    whole_run, for_symmetries = Clock(), Clock()
    if request.time_limit is None:
        for_symmetries.limit(options.time_limit)
    else:
        whole_run.limit(request.time_limit)
        # A hard search for symmetries must not leave the solver without time.
        for_symmetries.limit(request.time_limit / 2 if request.solver else request.time_limit)

    breaking = preprocess(Problem(cnf), options._replace(time_limit=for_symmetries.remaining()), clock)
    outcome = Outcome(cnf, breaking, group=None, order=None, status=None, clock=clock)
    if request.group_order or request.generators is not None:
        from symbreak.terminal.digits import decimal_digits

        options = options._replace(time_limit=for_symmetries.remaining())
        group = find_symmetries(Problem(cnf), options, clock, order=request.group_order)
        outcome = outcome._replace(group=group, order=None if group.order is None else decimal_digits(group.order))
    if request.solver is None:
        return outcome, []
    from symbreak.solve.solving import solve

    with clock.phase("solve"):
        answer = solve(Problem(cnf), breaking, request.solver, whole_run.remaining())
    clock.cut_short |= answer.status == "UNKNOWN" and whole_run.expired()
    return outcome._replace(status=answer.status), answer.model


def _write_generators(path: str, group: Symmetries) -> None:
    from symbreak.files.cycles import format_cycles

    with atomic_output(path) as out:
        if not group.complete:
            out.write(b"c The time limit stopped the search: these may generate only a subgroup.\n")
        for generator in group.generators:
            out.write(f"{format_cycles(generator)}\n".encode())


def _write_result(path: str, outcome: Outcome, model: list[int], comments: bytes) -> int:
    """Write the formula, or the answer if there is one, and return the exit status that goes with it."""
    cnf, breaking = outcome.cnf, outcome.breaking
    with atomic_output(path) as out:
        if outcome.status is None:
            write_dimacs(out, [breaking.added] if breaking.refuted else [cnf, breaking.added], comments)
            return 0
        from symbreak.terminal.answer import EXIT_STATUS, dimacs_values, write_answer

        write_answer(out, outcome.status, dimacs_values(model, cnf.variables))
        return EXIT_STATUS[outcome.status]
