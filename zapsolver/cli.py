"""The commands of `zap` and their options. Each imports its work only when it is called."""

import math
from typing import Annotated, Any, Literal

from symbreak.frontend import DEFAULT_TIME_LIMIT
from symbreak.terminal.arguments import About, Program, UsageError
from symbreak.terminal.exits import exit_status
from symbreak.terminal.paths import shared_file
from zapsolver.compare import limits as comparison
from zapsolver.solver.settings import DEFAULTS, TECHNIQUES, Settings
from zapsolver.stable.settings import CUBE_DEFAULTS, DEFAULT_KIND, DEFAULT_MAX_CLUSTERS, Kind, Start, Undecided

_SOURCE = "ZAP or DIMACS, told by content: plain, gzip, bzip2 or xz. - is standard input."
_Generators = Annotated[str | None, About("Read a DIMACS file's generators instead of searching.", "FILE")]
_Strict = Annotated[bool, About("Treat warnings as errors.")]
_Quiet = Annotated[bool, About("Print no summary and no progress.", short="-q")]

_MOST_RELEVANCE = 1_000_000
_METHODS = (
    "Each is SOLVER or PREPROCESSOR+SOLVER. Solvers: minisat, glucose, cadical, kissat, zap, stable:points, "
    "stable:cubes, stable:orbits. Preprocessors: symbreak, symbreak:lex, symbreak:fix. "
    f"Default: {comparison.DEFAULT_METHODS.replace(',', ', ')}."
)


def solve(
    source: Annotated[str, About(_SOURCE, "FILE")],
    *,
    stats: Annotated[str | None, About("Write statistics as JSON.", "FILE")] = None,
    time_limit: Annotated[float | None, About("Seconds after which to answer UNKNOWN.", "S")] = None,
    use_generators: _Generators = None,
    without: Annotated[list[str] | None, About(f"Switch off any of {', '.join(TECHNIQUES)}.", "A,B")] = None,
    relevance: Annotated[int, About("The relevance bound for learned clauses.", "K")] = DEFAULTS.relevance,
    strict: _Strict = False,
    quiet: _Quiet = False,
) -> int:
    """Decide a problem by search over augmented clauses.

    Exits with 10 if it is satisfiable, 20 if it is not, and 0 if time ran out.
    """
    seconds = _seconds(math.inf if time_limit is None else time_limit)
    settings = _settings(without or [], relevance)
    _check_paths({"FILE": source, "--use-generators": use_generators}, {"the answer": "-", "--stats": stats})
    from zapsolver.command.solve import Request, run

    return exit_status(lambda: run(Request(source, settings, seconds, use_generators, stats, strict, quiet)))


def convert(
    source: Annotated[str, About(_SOURCE, "IN")],
    target: Annotated[str, About("Where the other format goes. - is standard output.", "OUT")] = "-",
    *,
    time_limit: Annotated[
        float, About("Seconds after which to go on with the symmetries found so far.", "S")
    ] = DEFAULT_TIME_LIMIT,
    use_generators: _Generators = None,
    strict: _Strict = False,
    quiet: _Quiet = False,
) -> int:
    """Turn ZAP into ground DIMACS, or DIMACS into augmented clauses."""
    seconds = _seconds(time_limit)
    _check_paths({"IN": source, "--use-generators": use_generators}, {"OUT": target})
    from zapsolver.command.convert import Request, run

    return exit_status(lambda: run(Request(source, target, seconds, use_generators, strict, quiet)))


def stable(
    source: Annotated[str, About(_SOURCE, "FILE")],
    *,
    clusters: Annotated[Kind, About("What the stable set is made of. Orbits use symmetry.")] = DEFAULT_KIND,
    certificate: Annotated[str | None, About("Write the stable set as JSON, for zap check.", "FILE")] = None,
    stats: Annotated[str | None, About("Write statistics as JSON.", "FILE")] = None,
    time_limit: Annotated[float | None, About("Seconds after which to answer UNKNOWN.", "S")] = None,
    max_clusters: Annotated[int, About("Clusters past which to answer UNKNOWN.", "N")] = DEFAULT_MAX_CLUSTERS,
    start: Annotated[Start, About("Cubes: where to begin.")] = CUBE_DEFAULTS.start,
    undecided: Annotated[Undecided, About("Cubes: what to do if no clause is falsified.")] = CUBE_DEFAULTS.undecided,
    conflicts: Annotated[int, About("Cubes: the budget for generating a clause.", "N")] = CUBE_DEFAULTS.conflicts,
    branchings: Annotated[int, About("Cubes: the budget for a coverage test.", "N")] = CUBE_DEFAULTS.branchings,
    without: Annotated[list[str] | None, About("Cubes: switch off merging, bounded-coverage, keeping.", "A,B")] = None,
    strict: _Strict = False,
    quiet: _Quiet = False,
) -> int:
    """Decide a problem by building a stable set of points, cubes or orbits.

    Exits with 10 if it is satisfiable, 20 if it is not, and 0 if a limit was reached.
    """
    seconds = _seconds(math.inf if time_limit is None else time_limit)
    _check_paths({"FILE": source}, {"the answer": "-", "--certificate": certificate, "--stats": stats})
    from zapsolver.command.stable import Request, parse_search, run

    cubes = CUBE_DEFAULTS._replace(start=start, undecided=undecided, conflicts=conflicts, branchings=branchings)
    search = parse_search(clusters, cubes, without or [], max_clusters, certify=certificate is not None)
    return exit_status(lambda: run(Request(source, search, seconds, certificate, stats, strict, quiet)))


def check(
    source: Annotated[str, About(_SOURCE, "FILE")],
    certificate: Annotated[str, About("What zap stable wrote. It may be compressed.", "CERTIFICATE")],
    *,
    time_limit: Annotated[float | None, About("Seconds after which to give up.", "S")] = None,
    strict: _Strict = False,
    quiet: _Quiet = False,
) -> int:
    """Check that a stable set proves a problem unsatisfiable.

    Exits with 0 if it does, and with 1 and the first reason if it does not.
    """
    seconds = _seconds(math.inf if time_limit is None else time_limit)
    _check_paths({"FILE": source, "CERTIFICATE": certificate}, {"the answer": "-"})
    from zapsolver.command.check import Request, run

    return exit_status(lambda: run(Request(source, certificate, seconds, strict, quiet)))


def generate(
    family: Annotated[str, About("Such as pigeonhole. The word `list` prints them all, with their sizes.", "FAMILY")],
    sizes: Annotated[list[str] | None, About("Numbers, or series such as 5..12, 10..50..10 or 3,5,8.", "SIZE")] = None,
    *,
    format: Annotated[
        Literal["cnf", "zap", "groups"], About("DIMACS, the ZAP language, or that with explicit generators.")
    ] = "cnf",
    out: Annotated[str, About("A file, or the folder for a series. - is standard output.", "PATH")] = "-",
    seed: Annotated[str, About("For random graphs, random clauses and shuffling. May be a series.", "N")] = "0",
    shuffle: Annotated[bool, About("Renumber the variables, flip polarities and reorder.")] = False,
    quiet: _Quiet = False,
) -> int:
    """Write formulas of a known family, such as pigeonhole."""
    from zapsolver.command.generate import list_families, parse, run

    if family == "list":
        return exit_status(list_families)
    request = parse(family, sizes or [], seed, shuffle, format, out, quiet)
    return exit_status(lambda: run(request))


def compare(
    sources: Annotated[list[str], About("Formulas, and folders to search for them.", "FILE_OR_FOLDER...")],
    *,
    out: Annotated[str, About("Where results and the report go. Runs that it holds are not repeated.", "FOLDER")],
    methods: Annotated[list[str] | None, About(_METHODS, "A,B")] = None,
    preprocessor: Annotated[list[str] | None, About("Name a command with {in} and maybe {out}.", "NAME=CMD")] = None,
    solver: Annotated[list[str] | None, About("Name a command with {in}.", "NAME=CMD")] = None,
    time_limit: Annotated[float, About("Seconds a run, with preprocessing.", "S")] = comparison.DEFAULT_TIME_LIMIT,
    memory_limit: Annotated[int, About("Resident memory a run. 0 is none.", "MIB")] = comparison.DEFAULT_MEMORY_LIMIT,
    jobs: Annotated[int, About("Runs at a time on this machine.", "N")] = 1,
    scheduler: Annotated[str | None, About("Run on the workers of this Dask scheduler.", "ADDRESS")] = None,
    quiet: Annotated[bool, About("Print only the scores, warnings and errors.", short="-q")] = False,
) -> int:
    """Run several methods on the same formulas, and write a table, plots and a report.

    Exits with 1 if two methods disagree or a model is wrong.
    """
    from zapsolver.command.compare import Request, check_usage, named_commands, run

    names = [name.strip() for name in ",".join(methods or [comparison.DEFAULT_METHODS]).split(",")]
    commands = named_commands("--preprocessor", preprocessor), named_commands("--solver", solver)
    request = Request(sources, out, names, *commands, time_limit, memory_limit or None, jobs, scheduler, quiet)
    check_usage(request)
    return exit_status(lambda: run(request))


PROGRAM = Program(
    "zap", [solve, convert, stable, check, generate, compare], epilog="Example: zap solve data/pigeonhole-12.zap"
)


def _seconds(time_limit: float) -> float:
    if not time_limit >= 0:
        raise UsageError("give a number of seconds, zero or more", "--time-limit")
    return time_limit


def _settings(without: list[str], relevance: int) -> Settings:
    if not 0 <= relevance <= _MOST_RELEVANCE:
        raise UsageError(f"give a number of literals from 0 to {_MOST_RELEVANCE:,}", "--relevance")
    changes: dict[str, Any] = {"relevance": relevance}
    for word in (word.strip() for words in without for word in words.split(",")):
        if word not in TECHNIQUES:
            raise UsageError(f"{word!r} is not one of {', '.join(TECHNIQUES)}", "--without")
        changes |= dict.fromkeys(TECHNIQUES[word], False)
    return Settings(**changes)


def _check_paths(inputs: dict[str, str | None], outputs: dict[str, str | None]) -> None:
    if problem := shared_file(inputs, outputs):
        raise UsageError(problem)
