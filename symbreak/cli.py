"""The options of the `symbreak` command."""

from typing import Annotated

import typer
from typer import Argument, Option

from symbreak import __version__
from symbreak.command.paths import collision
from symbreak.command.request import Request
from symbreak.command.run import run
from symbreak.native.dimacs import MAX_VARIABLE
from symbreak.options import DEFAULT_CHAIN_LENGTH, DEFAULT_TIME_LIMIT, Engine, Kind, Mode, Options
from symbreak.solving import DEFAULT_SOLVER, check_solver
from symbreak.validation import parse_ranges

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"symbreak {__version__}")
        raise typer.Exit


@app.command(no_args_is_help=True, epilog="Example: symbreak in.cnf.xz out.cnf")
def symbreak(
    source: Annotated[str, Argument(metavar="IN", help="DIMACS CNF: plain, gzip, bzip2 or xz. - is standard input.")],
    target: Annotated[str, Argument(metavar="OUT", help="Where the result goes. - is standard output.")] = "-",
    mode: Annotated[
        Mode, Option(help="auto: the strongest mix. lex: lex-leader predicates only. fix: no new variables.")
    ] = "auto",
    symmetries: Annotated[
        Kind, Option(help="variable: permute variables. value: negate them. mixed: both at once.")
    ] = "mixed",
    engine: Annotated[Engine, Option(help="The graph automorphism engine.")] = "auto",
    freeze: Annotated[
        list[str] | None,
        Option(metavar="1-10,15", help="Variables that you will assume, extend or enumerate. May be repeated."),
    ] = None,
    chain_length: Annotated[
        int, Option(metavar="N", min=1, help="The most bits that one lex-leader predicate compares.")
    ] = DEFAULT_CHAIN_LENGTH,
    generators: Annotated[
        str | None, Option(metavar="FILE", help="Write the group's generators in cycle notation.")
    ] = None,
    use_generators: Annotated[
        str | None, Option(metavar="FILE", help="Read generators instead of searching. Each is checked.")
    ] = None,
    group_order: Annotated[bool, Option("--group-order", help="Also compute the exact order of the group.")] = False,
    stats: Annotated[str | None, Option(metavar="FILE", help="Write statistics as JSON.")] = None,
    solve: Annotated[bool, Option("--solve", help="Solve, and write the answer instead of the formula.")] = False,
    solver: Annotated[
        str | None, Option(metavar="NAME", help=f"The PySAT solver for --solve.  [default: {DEFAULT_SOLVER}]")
    ] = None,
    time_limit: Annotated[
        float | None,
        Option(
            metavar="S",
            help="Seconds after which to go on with the symmetries found so far, or to answer UNKNOWN."
            f"  [default: {DEFAULT_TIME_LIMIT:g} for symmetries, none for the solver]",
        ),
    ] = None,
    strict: Annotated[bool, Option("--strict", help="Treat warnings as errors.")] = False,
    quiet: Annotated[bool, Option("--quiet", "-q", help="Print no summary and no progress.")] = False,
    version: Annotated[
        bool, Option("--version", callback=_print_version, is_eager=True, help="Print the version and exit.")
    ] = False,
) -> None:
    """Add symmetry-breaking clauses to a CNF formula.

    The output is satisfiable exactly when the input is, and each of its models is a model of the input.
    """
    if time_limit is not None and not time_limit >= 0:
        raise typer.BadParameter("give a number of seconds, zero or more", param_hint="--time-limit")
    request = Request(
        source,
        target,
        Options(mode, symmetries, engine, _frozen_ranges(freeze), chain_length=min(chain_length, MAX_VARIABLE)),
        time_limit=time_limit,
        use_generators=use_generators,
        generators=generators,
        stats=stats,
        group_order=group_order,
        solver=_chosen_solver(solve, solver),
        strict=strict,
        quiet=quiet,
    )
    if problem := collision(request):
        raise typer.BadParameter(problem)
    raise typer.Exit(run(request))


def _frozen_ranges(texts: list[str] | None) -> list[tuple[int, int]]:
    try:
        return parse_ranges(",".join(texts or ()))
    except ValueError as error:
        raise typer.BadParameter(str(error), param_hint="--freeze") from None


def _chosen_solver(solve: bool, name: str | None) -> str | None:
    if name is None:
        return DEFAULT_SOLVER if solve else None
    if not solve:
        raise typer.BadParameter("it has no effect without --solve", param_hint="--solver")
    try:
        return check_solver(name)
    except ValueError as error:
        raise typer.BadParameter(str(error), param_hint="--solver") from None
