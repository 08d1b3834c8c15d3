"""The options of `zap generate`."""

from typing import Annotated, Literal, NamedTuple

from symbreak.command.terminal.arguments import Argument, Option, Quiet


class Request(NamedTuple):
    """Write formulas of a known family, such as pigeonhole."""

    family: Annotated[str, Argument("Such as pigeonhole. The word `list` prints them all, with their sizes.", "FAMILY")]
    sizes: Annotated[list[str] | None, Argument("Numbers, or series such as 5..12, 10..50..10 or 3,5,8.", "SIZE")] = (
        None
    )
    format: Annotated[
        Literal["cnf", "zap", "groups"], Option("DIMACS, the ZAP language, or that with explicit generators.")
    ] = "cnf"
    out: Annotated[str, Option("A file, or the folder for a series. - is standard output.", "PATH")] = "-"
    seed: Annotated[str, Option("For random graphs, random clauses and shuffling. May be a series.", "N")] = "0"
    shuffle: Annotated[bool, Option("Renumber the variables, flip polarities and reorder.")] = False
    quiet: Quiet = False
