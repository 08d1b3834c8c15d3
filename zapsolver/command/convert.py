"""`zap convert`: ZAP to ground DIMACS, and DIMACS to augmented clauses."""

from symbreak.base.clock import Clock
from symbreak.command.terminal.exits import tell, warn
from symbreak.command.terminal.paths import check_writable
from symbreak.command.terminal.progress import Progress
from symbreak.command.terminal.wording import counted, seconds_spent, table
from symbreak.errors import InputError
from symbreak.files.writing import atomic_output, write_dimacs
from symbreak.frontend import Options
from symbreak.native.problems import Cnf
from symbreak.problem.problem import Problem
from zapsolver.command.requests.convert import Request
from zapsolver.language.limits import MAX_TEXT
from zapsolver.language.theory import Theory
from zapsolver.language.writing import zap_lines
from zapsolver.limits import MAX_VARIABLES
from zapsolver.problem import Input, detection_options, read_problem
from zapsolver.solver.settings import DEFAULTS


def run(request: Request) -> int:
    """Write the input in the other format, and return the exit status."""
    request.check_usage()
    check_writable(request.target)
    progress = Progress("zap", not request.quiet, [request.source, request.use_generators])
    clock = Clock(progress.update)
    with progress.shown(), clock.phase("read"):
        problem = read_problem(request.source)
        options = detection_options(problem, request.use_generators)._replace(time_limit=request.time_limit)
    warn(problem.warnings, request.strict)

    if isinstance(problem.formula, Theory):
        with progress.shown(), clock.phase("ground"):
            cnf = problem.cnf()
        with clock.phase("write"), atomic_output(request.target) as out:
            out.writelines(f"c {v} {name}\n".encode() for v, name in enumerate(problem.formula.names(), start=1))
            write_dimacs(out, [cnf])
        written = f"DIMACS, {problem._replace(formula=Problem(cnf)).size()}"
    else:
        with progress.shown():
            text, written = _augmented(problem, problem.cnf(), options, clock)
        with clock.phase("write"), atomic_output(request.target) as out:
            out.write(text)

    if not request.quiet:
        cut = [("time limit", "reached, so the group may be incomplete")] * clock.cut_short
        tell(table([("input", problem.size()), ("output", written), *cut, ("seconds", seconds_spent(clock))]))
    return 0


def _augmented(problem: Input, cnf: Cnf, options: Options, clock: Clock) -> tuple[bytes, str]:
    """The text with a clause for each orbit, and its size in words. What could not be read back is refused."""
    from zapsolver.solver.dimacs import AugmentedFormula

    if cnf.variables > MAX_VARIABLES:
        raise InputError(f"{problem.name}: there are {cnf.variables:,} variables; ZAP's limit is {MAX_VARIABLES:,}")
    formula = AugmentedFormula(Problem(cnf), options, clock, DEFAULTS.as_written())
    comments = problem.layout.comments if problem.layout else b""
    with clock.phase("orbits"):
        generators, clauses = formula.generators(), formula.representatives()
        text = b"".join(b"//" + line[1:] for line in comments.splitlines(keepends=True))
        text += "".join(f"{line}\n" for line in zap_lines(cnf.variables, generators, clauses)).encode()
    if len(text) > MAX_TEXT:
        raise InputError(f"{problem.name}: the ZAP form has {len(text):,} bytes; the limit is {MAX_TEXT:,}")
    return text, f"ZAP, {counted(len(generators), 'generator')}, {counted(len(clauses), 'augmented clause')}"
