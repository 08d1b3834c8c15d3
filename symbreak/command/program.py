"""The `symbreak` command. Its options are the fields of `Request`."""

from symbreak.command.request import Request
from symbreak.command.run import run
from symbreak.command.terminal.arguments import Command, Program

PROGRAM = Program("symbreak", ["symbreak"], lambda _: Command(Request, run), "Example: symbreak in.cnf.xz out.cnf")
