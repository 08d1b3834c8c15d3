"""What one call of the command asks for, and what came of it."""

from typing import NamedTuple

from symbreak.base.clock import Clock
from symbreak.native.problems import Cnf
from symbreak.options import Options
from symbreak.results import Breaking, Symmetries
from symbreak.terminal.paths import shared_file


class Request(NamedTuple):
    """The command line, parsed. A path of '-' is standard input or output."""

    source: str
    target: str = "-"
    options: Options = Options()
    #: Seconds for everything between reading and writing; None leaves the solver unlimited.
    time_limit: float | None = None
    use_generators: str | None = None
    generators: str | None = None
    proof: str | None = None
    report: str | None = None
    stats: str | None = None
    group_order: bool = False
    #: The solver whose answer is written in place of the formula.
    solver: str | None = None
    strict: bool = False
    quiet: bool = False

    def inputs(self) -> dict[str, str]:
        """The paths to read, by their name on the command line."""
        return _given({"IN": self.source, "--use-generators": self.use_generators})

    def outputs(self) -> dict[str, str]:
        """The paths to write, by their name on the command line."""
        extras = {"--generators": self.generators, "--proof": self.proof, "--report": self.report}
        return _given({"OUT": self.target, **extras, "--stats": self.stats})


def collision(request: Request) -> str | None:
    """Why two of the request's paths cannot be used together, or None if they all can."""
    # The output formula may replace the input, which it implies. An answer may not, and a proof needs it.
    return shared_file(request.inputs(), request.outputs(), in_place=request.solver is None and request.proof is None)


def _given(paths: dict[str, str | None]) -> dict[str, str]:
    return {name: path for name, path in paths.items() if path is not None}


class Outcome(NamedTuple):
    """What the summary, the statistics and the report tell."""

    cnf: Cnf
    breaking: Breaking
    #: The input's whole group, if the request needed it.
    group: Symmetries | None
    #: The group's order in decimal, if it was asked for and found.
    order: str | None
    #: The word of the `s` line, if a solver ran.
    status: str | None
    clock: Clock

    @property
    def generators(self) -> int:
        """How many generators the group has, or failing that, how many breaking came across."""
        return self.breaking.generators if self.group is None else len(self.group.generators)

    @property
    def added_variables(self) -> int:
        """By how much the output's count of variables exceeds the input's."""
        return max(0, self.breaking.added.variables - self.cnf.variables)
