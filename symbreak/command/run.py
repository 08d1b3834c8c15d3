"""One run of the command, from its input files to its exit status.

What only an option needs is imported where it is used: on small files, start-up is most of the time.
"""

from typing import BinaryIO

from symbreak.base.clock import Clock
from symbreak.command.inputs import Inputs
from symbreak.command.outcome import Outcome
from symbreak.command.request import Request
from symbreak.command.summary import summary
from symbreak.command.terminal.exits import tell, warn
from symbreak.command.terminal.paths import check_writable
from symbreak.command.terminal.progress import Progress
from symbreak.errors import InputError
from symbreak.files.comments import asks_for_count, projected_onto
from symbreak.files.formats import write_problem, write_refutation
from symbreak.files.writing import atomic_output, write_dimacs
from symbreak.native.problems import Cnf
from symbreak.prepare.pipeline import find_symmetries, preprocess
from symbreak.prepare.prepared import Breaking
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem
from symbreak.results import Symmetries

_SECONDS_UNASKED = 1.0
_MOST_LITERALS_UNASKED = 300_000


def run(request: Request) -> int:
    """Carry out the request, and return the exit status. Raises UsageError, or the failure that ends it."""
    return _run(request.checked())


class _CostLines:
    """The `o` lines. Standard output gets each at once; any other output gets them with the answer."""

    def __init__(self, target: str, progress: Progress) -> None:
        self._target = target
        self._progress = progress
        self._known: dict[str, int] = {}
        self.held: list[bytes] = []

    def show(self, name: str, value: int) -> None:
        """Put the cost or the bound on the progress line."""
        known = self._known = self._known | {name: value}
        gap = [f"gap {abs(known['cost'] - known['bound'])}"] if len(known) == 2 else []
        self._progress.update(", ".join(["solve", *(f"{key} {known[key]}" for key in sorted(known)[::-1]), *gap]))

    def add(self, cost: int) -> None:
        """Write the line of a better model."""
        line = f"o {cost}\n".encode()
        self.show("cost", cost)
        if self._target != "-":
            self.held.append(line)
            return
        self._progress.erase()
        with atomic_output("-") as out:
            out.write(line)


def _run(request: Request) -> int:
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
    costs = _CostLines(request.target, progress)
    with progress.shown():
        if request.lists():
            from symbreak.command.listing import list_classes

            outcome = list_classes(request, inputs, clock, progress)
        else:
            outcome = _compute(request, inputs, clock, costs, progress)
    if outcome.solved is not None:
        warn(outcome.solved.failures, strict=False)
        if outcome.solved.interruption is not None:
            # A signal leaves little time, and the other outputs would tell of a run that did not end.
            _write_result(request, outcome, costs.held)
            raise outcome.solved.interruption

    with clock.phase("write"):
        if request.generators is not None and outcome.group is not None:
            _write_generators(request.generators, outcome.group, clock)
        if request.proof is not None and request.proof_format == "dsr":
            from symbreak.proofs.dsr import dsr_proof

            with atomic_output(request.proof) as out:
                out.writelines(dsr_proof(outcome.breaking.steps))
        status = _write_result(request, outcome, costs.held)
    if (request.solve or request.lists()) and request.proof is not None and request.proof_format == "veripb":
        from symbreak.command.proving import with_proof
        from symbreak.proofs.files import no_proof

        with progress.shown():
            outcome = with_proof(inputs, outcome)
        if outcome.certified is None:
            warn([no_proof(request.proof)], strict=False)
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


def _compute(request: Request, inputs: Inputs, clock: Clock, costs: _CostLines, progress: Progress) -> Outcome:
    """Break, then find the whole group and solve if asked to, all within one time limit."""
    problem, options = inputs.problem, inputs.options

    def find_group(options: Options, clock: Clock) -> Symmetries:
        return find_symmetries(problem, options, clock, order=request.group_order, revealed=request.revealed)

    if request.solve:
        from symbreak.search.plan import Task, solve_task

        task = Task(problem, options, request.solver, request.jobs or 1, request.time_limit, request.needs_breaking())
        task = task._replace(find_group=find_group if request.needs_group() else None, start=inputs.start)
        task = task._replace(checkpoint=request.checkpoint, scheduler=request.scheduler)
        solved = solve_task(task, clock, costs.add, progress.update, lambda bound: costs.show("bound", bound))
        outcome = Outcome(
            problem,
            inputs.layout,
            solved.breaking or Breaking(),
            clock,
            solved.group,
            solved=solved,
            seconds_left=solved.seconds_left,
        )
    else:
        limit = Clock()
        limit.limit(options.time_limit if request.time_limit is None else request.time_limit)
        # Encoding cannot be cut short, so it comes first, and breaking gets the time that is left.
        encoding = [] if request.to is None else _encoded(problem, clock)
        certified = None
        if request.proof_format == "veripb":
            from symbreak.command.proving import break_with_proof

            breaking, certified = break_with_proof(inputs, options._replace(time_limit=limit.remaining()), clock)
        else:
            breaking = preprocess(problem, options._replace(time_limit=limit.remaining()), clock)
        group = find_group(options._replace(time_limit=limit.remaining()), clock) if request.needs_group() else None
        outcome = Outcome(problem, inputs.layout, breaking, clock, group, certified=certified)
        if not breaking.refuted:
            outcome = outcome._replace(
                encoding=[part.shifted(problem.variables, outcome.added_variables) for part in encoding]
            )
    if outcome.group is not None and outcome.group.order is not None:
        from symbreak.base.digits import decimal_digits

        outcome = outcome._replace(order=decimal_digits(outcome.group.order))
    return outcome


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


def _write_result(request: Request, outcome: Outcome, cost_lines: list[bytes]) -> int:
    """Write the problem, or the answer if there is one, and return the exit status that goes with it."""
    if outcome.counts is not None:
        from symbreak.command.listing import status_of
        from symbreak.command.terminal.answer import EXIT_STATUS

        return EXIT_STATUS[status_of(outcome.counts)]
    with atomic_output(request.target) as out:
        if outcome.solved is None:
            _write_output(out, outcome, as_dimacs=request.to is not None)
            return 0
        from symbreak.command.terminal.answer import EXIT_STATUS, write_answer_for

        answer = outcome.solved.answer
        out.writelines(cost_lines)
        write_answer_for(out, outcome.layout, answer.status, answer.model, outcome.problem.variables)
        return EXIT_STATUS[answer.status]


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
