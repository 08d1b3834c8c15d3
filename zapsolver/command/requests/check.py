"""The options of `zap check`."""

from typing import Annotated, NamedTuple

from symbreak.command.terminal.arguments import Argument, Option, Quiet, Strict, checked_seconds
from symbreak.command.terminal.paths import check_distinct
from zapsolver.command.requests import ANY_SOURCE


class Request(NamedTuple):
    """Check that a certificate proves a problem unsatisfiable, or that a count has listed each class once.

    Exits with 0 if it does, and with 1 and the first reason if it does not.
    """

    source: Annotated[str, Argument(ANY_SOURCE, "FILE")]
    certificate: Annotated[
        str,
        Argument(
            "What zap solve --proof, zap stable or symbreak --count --proof wrote, maybe compressed.", "CERTIFICATE"
        ),
    ]
    time_limit: Annotated[float | None, Option("Seconds after which to give up.", "S")] = None
    strict: Strict = False
    quiet: Quiet = False
    project: Annotated[
        list[str] | None, Option("For a count: its projection.  [default: 'c p show' or 'c ind' lines]", "1-10,15")
    ] = None
    classes: Annotated[str | None, Option("For a count: its list.  [default: CERTIFICATE.out.opb]", "FILE")] = None
    use_generators: Annotated[
        str | None, Option("For a count: the group that is meant.  [default: that of the proof]", "FILE")
    ] = None

    def check_usage(self) -> None:
        """Raise UsageError for values that no files could make right."""
        self.seconds()
        check_distinct({"FILE": self.source, "CERTIFICATE": self.certificate}, {"the answer": "-"})

    def seconds(self) -> float:
        """The time limit, which may be infinite."""
        return checked_seconds(self.time_limit)
