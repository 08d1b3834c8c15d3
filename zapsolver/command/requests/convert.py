"""The options of `zap convert`."""

from typing import Annotated, NamedTuple

from symbreak.command.terminal.arguments import Argument, Option, Quiet, Strict, checked_seconds
from symbreak.command.terminal.paths import check_distinct
from symbreak.frontend import DEFAULT_TIME_LIMIT
from zapsolver.command.requests import SOURCE, UseGenerators


class Request(NamedTuple):
    """Turn ZAP into ground DIMACS, or DIMACS into augmented clauses."""

    source: Annotated[str, Argument(SOURCE, "IN")]
    target: Annotated[str, Argument("Where the other format goes. - is standard output.", "OUT")] = "-"
    time_limit: Annotated[float, Option("Seconds after which to go on with the symmetries found so far.", "S")] = (
        DEFAULT_TIME_LIMIT
    )
    use_generators: UseGenerators = None
    strict: Strict = False
    quiet: Quiet = False

    def check_usage(self) -> None:
        """Raise UsageError for values that no files could make right."""
        checked_seconds(self.time_limit)
        check_distinct({"IN": self.source, "--use-generators": self.use_generators}, {"OUT": self.target})
