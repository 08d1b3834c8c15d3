"""One run of the command, from its input files to its exit status.

What only an option needs is imported where it is used: on small files, start-up is most of the time.
"""

from typing import BinaryIO

from symbreak.api.query import RefusalError
from symbreak.api.run import Run
from symbreak.base.clock import Clock
from symbreak.command.inputs import Inputs
from symbreak.command.outcome import Outcome
from symbreak.command.request import Request
from symbreak.command.summary import summary
from symbreak.command.terminal.arguments import UsageError
from symbreak.command.terminal.exits import tell, warn
from symbreak.command.terminal.paths import check_writable
from symbreak.command.terminal.progress import Progress
from symbreak.errors import InputError
from symbreak.files.comments import asks_for_count, projected_onto
from symbreak.files.formats import write_problem, write_refutation
from symbreak.files.writing import atomic_output, write_dimacs
from symbreak.native.problems import Cnf
from symbreak.problem.problem import Problem
from symbreak.results import Symmetries

_SECONDS_UNASKED = 1.0
_MOST_LITERALS_UNASKED = 300_000


def run(request: Request) -> int:
    """Carry out the request, and return the exit status. Raises UsageError, or the failure that ends it."""
    request = request.checked()
    for path in request.outputs().values():
        check_writable(path)
    progress = Progress("symbreak", not request.quiet, request.inputs().values())
    clock = Clock(progress.update)

    try:
        with progress.shown(), clock.phase("read"):
            inputs = Inputs(request)
    except InputError as error:
        from symbreak.command.incremental import answer_each
        from symbreak.files.incremental import IncrementalInputError

        if request.solve and isinstance(error, IncrementalInputError):
            warn(error.warnings, request.strict)
            return answer_each(request, error.statements)
        raise
    request = inputs.request
    warn(inputs.warnings, request.strict)
    with progress.shown():
        try:
            outcome, status = _carry_out(inputs, clock, progress)
        except RefusalError as error:
            option = error.option.replace("_", "-") or ("enumerate" if request.enumerate else "count")
            raise UsageError(error.reason, f"--{option}") from None
    with clock.phase("write"):
        if request.generators is not None and outcome.group is not None:
            _write_generators(request.generators, outcome.group, clock)
        if request.goal().kind == "break":
            with atomic_output(request.target) as out:
                _write_output(out, outcome, as_dimacs=request.to is not None)
    if request.report is not None or not request.quiet:
        with progress.shown():
            outcome = _described(inputs, outcome)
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


def _carry_out(inputs: Inputs, clock: Clock, progress: Progress) -> tuple[Outcome, int]:
    """Also returns the exit status. An answer or a list is written on the way."""
    query, request = inputs.query(), inputs.request
    run = Run(query, clock)
    if query.goal.kind != "break":
        from symbreak.command.answers import write_events

        status = write_events(run, inputs, clock, progress)
        return Outcome.of(run, inputs, clock), status
    # Encoding cannot be cut short, so it comes first, and breaking gets the time that is left.
    encoding = [] if request.to is None else _encoded(query.problem, clock)
    outcome = Outcome.of(run.to_end(), inputs, clock)
    shifted = (part.shifted(query.problem.variables, outcome.added_variables) for part in encoding)
    return outcome._replace(encoding=[] if outcome.breaking.refuted else list(shifted)), 0


def _described(inputs: Inputs, outcome: Outcome) -> Outcome:
    """With the group in the user's names. If no option asks for that, it gets little time."""
    request = inputs.request
    is_asked = request.names is not None or request.group_order
    if outcome.clock.cut_short or not (is_asked or inputs.problem.cnf.literal_count <= _MOST_LITERALS_UNASKED):
        return outcome
    if not inputs.names:
        return outcome
    from symbreak.names.parsing import only_number

    if not is_asked and only_number(inputs.names):
        return outcome
    from symbreak.names.messages import describe

    seconds = inputs.options.time_limit if is_asked else _SECONDS_UNASKED
    if request.time_limit is not None:
        seconds = min(seconds, request.time_limit - sum(outcome.clock.seconds.values()))
    try:
        with outcome.clock.phase("describe"):
            found = describe(inputs.problem, inputs.options, inputs.names, seconds, near_misses=bool(request.report))
    except ChildProcessError as error:
        warn([str(error)], strict=False)
        return outcome
    return outcome._replace(description=found)


def _encoded(problem: Problem, clock: Clock) -> list[Cnf]:
    from symbreak.sat.encoding import as_cnf

    with clock.phase("encode"):
        return as_cnf(problem, Cnf())[2:]


def _write_generators(path: str, group: Symmetries, clock: Clock) -> None:
    from symbreak.files.cycles import format_cycles

    with atomic_output(path) as out:
        if not group.complete:
            cause = b"The time limit" if clock.cut_short else b"A budget of work"
            out.write(b"c %s stopped the search: these may generate only a subgroup.\n" % cause)
        if group.revealed:
            out.write(b"c These are symmetries of the constraints behind the encodings, not of the clauses.\n")
        for generator in group.generators:
            out.write(f"{format_cycles(generator)}\n".encode())


def _write_output(out: BinaryIO, outcome: Outcome, as_dimacs: bool) -> None:
    problem, layout, breaking = outcome.problem, outcome.layout, outcome.breaking
    # The lines for counters name variables, which even a refutation must then declare.
    least = problem.variables if breaking.refuted and asks_for_count(layout.comments) else 0
    if as_dimacs:
        parts = [Cnf([[]], least)] if breaking.refuted else [problem.cnf, breaking.added, *outcome.encoding]
        comments = layout.dimacs_comments()
        if outcome.encoding_size[0]:
            comments = projected_onto(comments, problem.variables - layout.products)
        write_dimacs(out, parts, comments)
    elif breaking.refuted:
        write_refutation(out, least, layout)
    else:
        write_problem(out, problem, breaking.added, layout)
