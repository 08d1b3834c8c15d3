"""The options of `zap compare`."""

from collections.abc import Iterable
from typing import Annotated, NamedTuple

from symbreak.command.terminal.arguments import Argument, Option, UsageError
from zapsolver.compare import limits

_METHODS = (
    "Each is SOLVER or PREPROCESSOR+SOLVER. Solvers: minisat, glucose, cadical, kissat, zap, stable:points, "
    "stable:cubes, stable:orbits. Preprocessors: symbreak, symbreak:lex, symbreak:fix. "
    f"Default: {limits.DEFAULT_METHODS.replace(',', ', ')}."
)


class Request(NamedTuple):
    """Run several methods on the same formulas, and write a table, plots and a report.

    Exits with 1 if two methods disagree on an answer or an optimum, or a model or its cost is wrong.
    """

    sources: Annotated[list[str], Argument("Formulas, and folders to search for them.", "FILE_OR_FOLDER...")]
    out: Annotated[str, Option("Where results and the report go. Runs that it holds are not repeated.", "FOLDER")]
    methods: Annotated[list[str] | None, Option(_METHODS, "A,B")] = None
    preprocessor: Annotated[list[str] | None, Option("Name a command with {in} and maybe {out}.", "NAME=CMD")] = None
    solver: Annotated[list[str] | None, Option("Name a command with {in}.", "NAME=CMD")] = None
    time_limit: Annotated[float, Option("Seconds a run, with preprocessing.", "S")] = limits.DEFAULT_TIME_LIMIT
    memory_limit: Annotated[int, Option("Resident memory a run. 0 is none.", "MIB")] = limits.DEFAULT_MEMORY_LIMIT
    jobs: Annotated[int, Option("Runs at a time on this machine.", "N")] = 1
    scheduler: Annotated[str | None, Option("Run on the workers of this Dask scheduler.", "ADDRESS")] = None
    quiet: Annotated[bool, Option("Print only the scores, warnings and errors.", short="-q")] = False

    def method_names(self) -> list[str]:
        """The methods to compare."""
        return [name.strip() for name in ",".join(self.methods or [limits.DEFAULT_METHODS]).split(",")]

    def preprocessors(self) -> dict[str, str]:
        """The outside preprocessors' commands by name."""
        return _named_commands("--preprocessor", self.preprocessor)

    def solvers(self) -> dict[str, str]:
        """The outside solvers' commands by name."""
        return _named_commands("--solver", self.solver)


def _named_commands(option: str, texts: Iterable[str] | None) -> dict[str, str]:
    """The commands by name, from texts of the form NAME=COMMAND. Raises UsageError."""
    commands: dict[str, str] = {}
    for text in texts or ():
        name, equals, command = (part.strip() for part in text.partition("="))
        if not equals:
            raise UsageError(f"{text!r} does not have the form NAME=COMMAND", option)
        if commands.setdefault(name, command) != command:
            raise UsageError(f"two commands have the name {name!r}", option)
    return commands
