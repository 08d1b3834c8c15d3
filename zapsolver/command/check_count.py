"""`zap check` on the proof of a count: reads what is claimed, and words what was verified."""

from collections.abc import Callable

from symbreak.base.digits import decimal_digits
from symbreak.base.validation import parse_ranges
from symbreak.command.terminal.arguments import UsageError
from symbreak.command.terminal.wording import abbreviated, counted
from symbreak.errors import InputError
from symbreak.files.chunks import join_chunks, read_chunks
from symbreak.files.comments import projection_in, whole_count
from symbreak.frontend import beside, read_permutations
from symbreak.problem.problem import Problem
from zapsolver.classification.checker import Claim, check_classification
from zapsolver.classification.proof import Proof
from zapsolver.command.requests.check import Request
from zapsolver.problem import Input
from zapsolver.refutation.reading import MAX_BYTES

#: The checker names each variable, so a header's count may not be of any size.
MAX_VARIABLES = 10_000_000


def checker_for(request: Request, file: Input) -> Callable[[Input, bytes], str]:
    """The check of a proof's text, which returns what it has verified. Warnings join those of the file."""
    claim, path = _claim(request, file), request.classes or beside(request.certificate, ".out.opb")

    def check(_: Input, text: bytes) -> str:
        if not (proof := Proof(text)).has_list():
            proof.verify(claim.source, None)
            return "no model"
        totals = check_classification(claim, proof, bytes(join_chunks(read_chunks(path), MAX_BYTES, f"{path}: a list")))
        models, order = (abbreviated(decimal_digits(each)) for each in (totals.models, totals.order))
        free = f", without {counted(totals.free, 'free variable')}" if totals.free else ""
        return f"classes {totals.classes}, models {models}, group order {order}{free}"

    return check


def _claim(request: Request, file: Input) -> Claim:
    problem, layout = file.formula, file.layout
    if request.source == "-" or request.certificate == "-":
        raise InputError("the proof of a count and its input must be files, since VeriPB reads them too")
    if not isinstance(problem, Problem) or layout is None or problem.parities or layout.products:
        raise InputError(f"{file.name}: VeriPB cannot read this; give the copy that was written beside the proof")
    if problem.variables > MAX_VARIABLES:
        raise InputError(f"{file.name}: the proof of a count is checked for at most {MAX_VARIABLES:,} variables")
    try:
        ranges = parse_ranges(",".join(request.project)) if request.project else None
    except ValueError as error:
        raise UsageError(str(error), "--project") from None
    if ranges is None and not whole_count(layout.comments):
        ranges = projection_in(layout.comments, file.name)
    if ranges and ranges[-1][1] > problem.variables:
        raise InputError(f"the projection names variable {ranges[-1][1]}, but {file.name} has only {problem.variables}")
    generators = None
    if request.use_generators is not None:
        numbered, warnings = read_permutations(request.use_generators, problem.variables)
        generators = [each for _, each in numbered]
        file.warnings.extend(warnings)
    names = {name: v for v, name in enumerate(layout.opb_names(problem.variables), 1)}
    shown = [
        v for first, last in ([(1, problem.variables)] if ranges is None else ranges) for v in range(first, last + 1)
    ]
    return Claim(problem, request.source, names, shown, generators)
