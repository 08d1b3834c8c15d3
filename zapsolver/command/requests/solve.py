"""The options of `zap solve`."""

from typing import Annotated, Any, NamedTuple

from symbreak.command.terminal.arguments import Argument, Option, Quiet, Strict, UsageError, checked_seconds
from symbreak.command.terminal.paths import check_distinct
from zapsolver.command.requests import ANY_SOURCE, UseGenerators
from zapsolver.solver.settings import DEFAULTS, TECHNIQUES, Settings

_MOST_RELEVANCE = 1_000_000


class Request(NamedTuple):
    """Decide a problem by search over augmented clauses.

    Exits with 10 if it is satisfiable, 20 if it is not, and 0 if time ran out.
    """

    source: Annotated[str, Argument(ANY_SOURCE, "FILE")]
    stats: Annotated[str | None, Option("Write statistics as JSON.", "FILE")] = None
    time_limit: Annotated[float | None, Option("Seconds after which to answer UNKNOWN.", "S")] = None
    use_generators: UseGenerators = None
    without: Annotated[list[str] | None, Option(f"Switch off any of {', '.join(TECHNIQUES)}.", "A,B")] = None
    relevance: Annotated[int, Option("The relevance bound for learned clauses.", "K")] = DEFAULTS.relevance
    strict: Strict = False
    quiet: Quiet = False
    proof: Annotated[str | None, Option("Write a refutation that zap check verifies.", "FILE")] = None
    as_written: Annotated[bool, Option("Use only the symmetries of the formula as it stands.")] = False
    as_in_paper: Annotated[bool, Option("Switch off every technique that the paper's ZAP lacks.")] = False

    def check_usage(self) -> None:
        """Raise UsageError for values that no files could make right."""
        self.seconds()
        self.settings()
        inputs = {"FILE": self.source, "--use-generators": self.use_generators}
        check_distinct(inputs, {"the answer": "-", "--stats": self.stats, "--proof": self.proof})

    def seconds(self) -> float:
        """The time limit, which may be infinite."""
        return checked_seconds(self.time_limit)

    def settings(self) -> Settings:
        """What the request asks of the solver."""
        if not 0 <= self.relevance <= _MOST_RELEVANCE:
            raise UsageError(f"give a number of literals from 0 to {_MOST_RELEVANCE:,}", "--relevance")
        changes: dict[str, Any] = {"relevance": self.relevance}
        for word in (word.strip() for words in self.without or [] for word in words.split(",")):
            if word not in TECHNIQUES:
                raise UsageError(f"{word!r} is not one of {', '.join(TECHNIQUES)}", "--without")
            changes |= dict.fromkeys(TECHNIQUES[word], False)
        settings = Settings(**changes)
        if self.as_written:
            settings = settings.as_written()
        return settings.as_in_paper() if self.as_in_paper else settings
