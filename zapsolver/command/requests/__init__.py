"""The options of each command of `zap`, apart from its work so that help need not load that. Here are shared ones."""

from typing import Annotated

from symbreak.terminal.arguments import Option

SOURCE = "ZAP or DIMACS, told by content: plain, gzip, bzip2 or xz. - is standard input."
UseGenerators = Annotated[str | None, Option("Read a DIMACS file's generators instead of searching.", "FILE")]
