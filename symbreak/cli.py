"""The options of the `symbreak` command."""

from typing import Annotated

from symbreak.command.request import Request, collision
from symbreak.command.run import run
from symbreak.native.problems import MAX_VARIABLE
from symbreak.options import DEFAULT_CHAIN_LENGTH, DEFAULT_TIME_LIMIT, Engine, Kind, Mode, Options
from symbreak.solving import DEFAULT_SOLVER, check_solver
from symbreak.terminal.arguments import About, Program, UsageError


def symbreak(
    source: Annotated[str, About("DIMACS CNF: plain, gzip, bzip2 or xz. - is standard input.", "IN")],
    target: Annotated[str, About("Where the result goes. - is standard output.", "OUT")] = "-",
    *,
    mode: Annotated[
        Mode, About("auto: the strongest mix. lex: lex-leader predicates only. fix: no new variables.")
    ] = "auto",
    symmetries: Annotated[
        Kind, About("variable: permute variables. value: negate them. mixed: both at once.")
    ] = "mixed",
    engine: Annotated[Engine, About("The graph automorphism engine.")] = "auto",
    freeze: Annotated[
        list[str] | None, About("Variables that you will assume, extend or enumerate. May be repeated.", "1-10,15")
    ] = None,
    chain_length: Annotated[
        int, About("The most bits that one lex-leader predicate compares.", "N")
    ] = DEFAULT_CHAIN_LENGTH,
    generators: Annotated[str | None, About("Write the group's generators in cycle notation.", "FILE")] = None,
    use_generators: Annotated[
        str | None, About("Read generators instead of searching. Each is checked.", "FILE")
    ] = None,
    group_order: Annotated[bool, About("Also compute the exact order of the group.")] = False,
    proof: Annotated[str | None, About("Write a DSR proof, and take only steps that it can certify.", "FILE")] = None,
    report: Annotated[str | None, About("Write a page on the group and how it was broken.", "FILE.html")] = None,
    stats: Annotated[str | None, About("Write statistics as JSON.", "FILE")] = None,
    solve: Annotated[bool, About("Solve, and write the answer instead of the formula.")] = False,
    solver: Annotated[str | None, About(f"The PySAT solver for --solve.  [default: {DEFAULT_SOLVER}]", "NAME")] = None,
    time_limit: Annotated[
        float | None,
        About(
            "Seconds after which to go on with the symmetries found so far, or to answer UNKNOWN."
            f"  [default: {DEFAULT_TIME_LIMIT:g} for symmetries, none for the solver]",
            "S",
        ),
    ] = None,
    strict: Annotated[bool, About("Treat warnings as errors.")] = False,
    quiet: Annotated[bool, About("Print no summary and no progress.", short="-q")] = False,
) -> int:
    """Add symmetry-breaking clauses to a CNF formula.

    The output is satisfiable exactly when the input is, and each of its models is a model of the input.
    """
    if time_limit is not None and not time_limit >= 0:
        raise UsageError("give a number of seconds, zero or more", "--time-limit")
    if chain_length < 1:
        raise UsageError("give a number of bits, one or more", "--chain-length")
    options = Options(
        mode,
        symmetries,
        engine,
        _frozen_ranges(freeze),
        chain_length=min(chain_length, MAX_VARIABLE),
        proof=proof is not None,
        describe=report is not None,
    )
    request = Request(
        source,
        target,
        options,
        time_limit=time_limit,
        use_generators=use_generators,
        generators=generators,
        proof=proof,
        report=report,
        stats=stats,
        group_order=group_order or report is not None,
        solver=_chosen_solver(solve, solver),
        strict=strict,
        quiet=quiet,
    )
    if problem := collision(request):
        raise UsageError(problem)
    return run(request)


PROGRAM = Program("symbreak", [symbreak], epilog="Example: symbreak in.cnf.xz out.cnf")


def _frozen_ranges(texts: list[str] | None) -> list[tuple[int, int]]:
    if not texts:
        return []
    from symbreak.base.validation import parse_ranges

    try:
        return parse_ranges(",".join(texts))
    except ValueError as error:
        raise UsageError(str(error), "--freeze") from None


def _chosen_solver(solve: bool, name: str | None) -> str | None:
    if name is None:
        return DEFAULT_SOLVER if solve else None
    if not solve:
        raise UsageError("it has no effect without --solve", "--solver")
    try:
        return check_solver(name)
    except ValueError as error:
        raise UsageError(str(error), "--solver") from None
