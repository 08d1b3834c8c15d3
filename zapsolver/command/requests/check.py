"""The options of `zap check`."""

from typing import Annotated, NamedTuple

from symbreak.command.terminal.arguments import Argument, Option, Quiet, Strict, checked_seconds
from symbreak.command.terminal.paths import check_distinct
from zapsolver.command.requests import ANY_SOURCE


class Request(NamedTuple):
    """Check that a refutation or a stable set proves a problem unsatisfiable.

    Exits with 0 if it does, and with 1 and the first reason if it does not.
    """

    source: Annotated[str, Argument(ANY_SOURCE, "FILE")]
    certificate: Annotated[
        str, Argument("What zap solve --proof or zap stable wrote. It may be compressed.", "CERTIFICATE")
    ]
    time_limit: Annotated[float | None, Option("Seconds after which to give up.", "S")] = None
    strict: Strict = False
    quiet: Quiet = False

    def check_usage(self) -> None:
        """Raise UsageError for values that no files could make right."""
        self.seconds()
        check_distinct({"FILE": self.source, "CERTIFICATE": self.certificate}, {"the answer": "-"})

    def seconds(self) -> float:
        """The time limit, which may be infinite."""
        return checked_seconds(self.time_limit)
