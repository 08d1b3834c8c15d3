"""`zap check`: whether a certificate proves a problem unsatisfiable, or a count's list complete."""

from collections.abc import Callable, Iterator, Mapping
from itertools import chain
from typing import Literal

from symbreak.base.child import in_child
from symbreak.base.clock import Clock
from symbreak.command.terminal.arguments import UsageError
from symbreak.command.terminal.exits import tell, warn
from symbreak.command.terminal.progress import Progress
from symbreak.command.terminal.wording import counted, seconds_spent, table
from symbreak.errors import InputError
from symbreak.files.chunks import join_chunks, read_chunks
from symbreak.files.paths import input_name
from symbreak.files.writing import atomic_output
from zapsolver.classification.proof import is_veripb
from zapsolver.command.requests.check import Request
from zapsolver.problem import Input, read_problem
from zapsolver.refutation.checker import check_refutation
from zapsolver.refutation.reading import MAX_BYTES, is_refutation
from zapsolver.stable.checker.reading import bounded, parse_certificate, within
from zapsolver.stable.checker.stability import check_stability


def run(request: Request) -> int:
    """Return 0 if the certificate is valid, and raise InputError with the first reason if it is not."""
    request.check_usage()
    name = input_name(request.certificate)
    progress = Progress("zap", not request.quiet, [request.source, request.certificate])
    clock = Clock(progress.update)
    with progress.shown(), clock.phase("read"):
        kind, text = _read(read_chunks(request.certificate), name)
        problem = read_problem(request.source, constraints=kind != "stable set")
    for_counts = {
        "--project": request.project,
        "--classes": request.classes,
        "--use-generators": request.use_generators,
    }
    if kind != "count" and (option := next((name for name, value in for_counts.items() if value), None)):
        raise UsageError("it is only for the proof of a count", option)
    check: Callable[[Input, bytes], str] = _check_refutation if kind == "refutation" else _check_stable_set
    if kind == "count":
        from zapsolver.command.check_count import checker_for

        check = checker_for(request, problem)
    warn(problem.warnings, request.strict)
    with progress.shown(), clock.phase("check"), within(name):
        contents = in_child(lambda _: check(problem, text), request.seconds())
    if contents is None:
        raise InputError(f"{name}: the time limit was reached before the check ended")
    with atomic_output("-") as out:
        out.write(b"s VERIFIED\n")
    if not request.quiet:
        tell(table([("input", problem.size()), ("certificate", contents), ("seconds", seconds_spent(clock))]))
    return 0


def _read(chunks: Iterator[bytes], name: str) -> tuple[Literal["refutation", "count", "stable set"], bytes]:
    """The kind of the certificate, and its text."""
    head = next(chunks, b"")
    if not head:
        raise InputError(f"{name}: the certificate is empty")
    if is_refutation(head):
        return "refutation", bytes(join_chunks(chain([head], chunks), MAX_BYTES, f"{name}: a refutation"))
    if is_veripb(head):
        return "count", bytes(join_chunks(chain([head], chunks), MAX_BYTES, f"{name}: a proof"))
    with within(name):
        return "stable set", b"".join(bounded(chain([head], chunks)))


def _check_refutation(problem: Input, text: bytes) -> str:
    counts = check_refutation(problem.formula, text)
    return _in_words({rule: counts[rule] for rule in ("input", "instance", "resolvent")})


def _check_stable_set(problem: Input, text: bytes) -> str:
    cnf = problem.cnf()
    certificate = parse_certificate(text, cnf.variables)
    check_stability(cnf.clauses(), certificate)
    counts = {
        certificate.kind.removesuffix("s"): len(certificate.clusters),
        "generated clause": len(certificate.generated),
        "permutation": len(certificate.permutations),
    }
    return _in_words(counts)


def _in_words(counts: Mapping[str, int]) -> str:
    return ", ".join(counted(count, noun) for noun, count in counts.items() if count)
