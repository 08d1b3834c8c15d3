"""`zap check`: whether a certificate proves a problem unsatisfiable."""

from symbreak.base.child import in_child
from symbreak.base.clock import Clock
from symbreak.errors import InputError
from symbreak.files.chunks import read_chunks
from symbreak.files.names import input_name
from symbreak.files.writing import atomic_output
from symbreak.native.problems import Cnf
from symbreak.terminal.exits import tell, warn
from symbreak.terminal.progress import Progress
from symbreak.terminal.wording import counted, seconds_spent, table
from zapsolver.command.requests.check import Request
from zapsolver.problem import read_problem
from zapsolver.stable.checker.reading import bounded, parse_certificate, within
from zapsolver.stable.checker.stability import check_stability


def run(request: Request) -> int:
    """Return 0 if the certificate is valid, and raise InputError with the first reason if it is not."""
    request.check_usage()
    name = input_name(request.certificate)
    progress = Progress("zap", not request.quiet, [request.source, request.certificate])
    clock = Clock(progress.update)
    with progress.shown(), clock.phase("read"):
        problem = read_problem(request.source)
        cnf = problem.cnf()
        with within(name):
            text = b"".join(bounded(read_chunks(request.certificate)))
    warn(problem.warnings, request.strict)
    with progress.shown(), clock.phase("check"), within(name):
        contents = in_child(lambda _: _check(cnf, text), request.seconds())
    if contents is None:
        raise InputError(f"{name}: the time limit was reached before the check ended")
    with atomic_output("-") as out:
        out.write(b"s VERIFIED\n")
    if not request.quiet:
        tell(table([("input", problem.size()), ("certificate", contents), ("seconds", seconds_spent(clock))]))
    return 0


def _check(cnf: Cnf, text: bytes) -> str:
    """What a valid certificate holds, in words."""
    certificate = parse_certificate(text, cnf.variables)
    check_stability(cnf.clauses(), certificate)
    counts = {
        certificate.kind.removesuffix("s"): len(certificate.clusters),
        "generated clause": len(certificate.generated),
        "permutation": len(certificate.permutations),
    }
    return ", ".join(counted(count, noun) for noun, count in counts.items() if count)
