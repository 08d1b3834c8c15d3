"""The commands of `zap` and their options. Each imports its work only when it is called."""

import math
from typing import Annotated, Any

from symbreak.command.arguments import About, Program, UsageError
from symbreak.command.exits import exit_status
from symbreak.command.paths import shared_file
from symbreak.options import DEFAULT_TIME_LIMIT
from zapsolver.solver.settings import DEFAULTS, Settings

_SOURCE = "ZAP or DIMACS, told by content: plain, gzip, bzip2 or xz. - is standard input."
_Generators = Annotated[str | None, About("Read a DIMACS file's generators instead of searching.", "FILE")]
_Strict = Annotated[bool, About("Treat warnings as errors.")]
_Quiet = Annotated[bool, About("Print no summary and no progress.", short="-q")]

#: The settings that each word of `--without` switches off.
_TECHNIQUES = {"pruning": ["lemma_24", "lemma_25", "lemma_26"]} | {
    name.replace("_", "-"): [name] for name, default in DEFAULTS._asdict().items() if default is True
}
_MOST_RELEVANCE = 1_000_000


def solve(
    source: Annotated[str, About(_SOURCE, "FILE")],
    *,
    stats: Annotated[str | None, About("Write statistics as JSON.", "FILE")] = None,
    time_limit: Annotated[float | None, About("Seconds after which to answer UNKNOWN.", "S")] = None,
    use_generators: _Generators = None,
    without: Annotated[list[str] | None, About(f"Switch off any of {', '.join(_TECHNIQUES)}.", "A,B")] = None,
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


PROGRAM = Program("zap", [solve, convert], epilog="Example: zap solve data/pigeonhole-12.zap")


def _seconds(time_limit: float) -> float:
    if not time_limit >= 0:
        raise UsageError("give a number of seconds, zero or more", "--time-limit")
    return time_limit


def _settings(without: list[str], relevance: int) -> Settings:
    if not 0 <= relevance <= _MOST_RELEVANCE:
        raise UsageError(f"give a number of literals from 0 to {_MOST_RELEVANCE:,}", "--relevance")
    changes: dict[str, Any] = {"relevance": relevance}
    for word in (word.strip() for words in without for word in words.split(",")):
        if word not in _TECHNIQUES:
            raise UsageError(f"{word!r} is not one of {', '.join(_TECHNIQUES)}", "--without")
        changes |= dict.fromkeys(_TECHNIQUES[word], False)
    return Settings(**changes)


def _check_paths(inputs: dict[str, str | None], outputs: dict[str, str | None]) -> None:
    if problem := shared_file(inputs, outputs):
        raise UsageError(problem)
