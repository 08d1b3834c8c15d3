"""The options of each command of `zap`, apart from its work so that help need not load that. Here are shared ones."""

from typing import Annotated

from symbreak.command.terminal.arguments import Option

_PACKING = "told by content: plain, gzip, bzip2 or xz. - is standard input."
SOURCE = f"ZAP or DIMACS, {_PACKING}"
ANY_SOURCE = f"ZAP, DIMACS, KNF, cnf+, OPB or WCNF without an objective, {_PACKING}"
UseGenerators = Annotated[str | None, Option("Read generators instead of searching. Not for ZAP.", "FILE")]
