"""The options of `zap stable`."""

from typing import Annotated, NamedTuple

from symbreak.command.terminal.arguments import Argument, Option, Quiet, Strict, UsageError, checked_seconds
from symbreak.command.terminal.paths import check_distinct
from symbreak.native.problems import MAX_VARIABLE
from zapsolver.command.requests import SOURCE
from zapsolver.stable.settings import (
    CUBE_DEFAULTS,
    DEFAULT_KIND,
    DEFAULT_MAX_CLUSTERS,
    CubeSettings,
    Kind,
    Start,
    Undecided,
)

_IMPROVEMENTS = ("merging", "bounded-coverage", "keeping")


class Request(NamedTuple):
    """Decide a problem by building a stable set of points, cubes or orbits.

    Exits with 10 if it is satisfiable, 20 if it is not, and 0 if a limit was reached.
    """

    source: Annotated[str, Argument(SOURCE, "FILE")]
    clusters: Annotated[Kind, Option("What the stable set is made of. Orbits use symmetry.")] = DEFAULT_KIND
    certificate: Annotated[str | None, Option("Write the stable set as JSON, for zap check.", "FILE")] = None
    stats: Annotated[str | None, Option("Write statistics as JSON.", "FILE")] = None
    time_limit: Annotated[float | None, Option("Seconds after which to answer UNKNOWN.", "S")] = None
    max_clusters: Annotated[int, Option("Clusters past which to answer UNKNOWN.", "N")] = DEFAULT_MAX_CLUSTERS
    start: Annotated[Start, Option("Cubes: where to begin.")] = CUBE_DEFAULTS.start
    undecided: Annotated[Undecided, Option("Cubes: what to do if no clause is falsified.")] = CUBE_DEFAULTS.undecided
    conflicts: Annotated[int, Option("Cubes: the budget for generating a clause.", "N")] = CUBE_DEFAULTS.conflicts
    branchings: Annotated[int, Option("Cubes: the budget for a coverage test.", "N")] = CUBE_DEFAULTS.branchings
    without: Annotated[list[str] | None, Option("Cubes: switch off merging, bounded-coverage, keeping.", "A,B")] = None
    strict: Strict = False
    quiet: Quiet = False

    def check_usage(self) -> None:
        """Raise UsageError for values that no files could make right."""
        self.seconds()
        outputs = {"the answer": "-", "--certificate": self.certificate, "--stats": self.stats}
        check_distinct({"FILE": self.source}, outputs)
        counts = [
            ("--max-clusters", self.max_clusters, 1),
            ("--conflicts", self.conflicts, 1),
            ("--branchings", self.branchings, 0),
        ]
        for option, count, least in counts:
            if not least <= count <= MAX_VARIABLE:
                raise UsageError(f"give a number from {least} to {MAX_VARIABLE:,}", option)
        if self.cubes() != CUBE_DEFAULTS and self.clusters != "cubes":
            raise UsageError("--start, --undecided, --conflicts, --branchings and --without need --clusters cubes")

    def seconds(self) -> float:
        """The time limit, which may be infinite."""
        return checked_seconds(self.time_limit)

    def cubes(self) -> CubeSettings:
        """What the request asks of a search with cubes."""
        off = [word.strip() for word in ",".join(self.without).split(",")] if self.without else []
        if unknown := [word for word in off if word not in _IMPROVEMENTS]:
            raise UsageError(f"{unknown[0]!r} is not one of {', '.join(_IMPROVEMENTS)}", "--without")
        merging, bounded_coverage, keeping = (word not in off for word in _IMPROVEMENTS)
        return CubeSettings(
            start=self.start,
            undecided=self.undecided,
            conflicts=self.conflicts,
            merging=merging,
            bounded_coverage=bounded_coverage,
            branchings=self.branchings,
            keeping=keeping,
        )
