"""Runs a program: at once if its command line is well formed, and otherwise through typer."""

import gc
import io
import sys
from collections.abc import Sequence
from typing import NoReturn

from symbreak.base.failures import warnings_to
from symbreak.command.terminal.arguments import Program, UsageError, parse_call
from symbreak.command.terminal.exits import exit_status, warn_midway
from symbreak.files.writing import Descriptor
from symbreak.native.problems import tune_heap


def launch(program: Program) -> NoReturn:
    """Run the program on `sys.argv`, and exit."""
    # Unbuffered, so that a failed write leaves nothing for the interpreter to fail on again at exit.
    for name in ("stdout", "stderr"):
        if (stream := getattr(sys, name)) is not None and stream is getattr(sys, f"__{name}__"):
            stream.flush()
            raw = Descriptor(stream.fileno())
            setattr(sys, name, io.TextIOWrapper(raw, stream.encoding, stream.errors, write_through=True))
    tune_heap()
    # Start-up and exit are most of the time on small files, and the collector would find nothing in either.
    gc.freeze()
    gc.enable()
    status = run_program(program, sys.argv[1:])
    gc.freeze()
    sys.exit(status)


def run_program(program: Program, words: Sequence[str]) -> int:
    """Call the command that the words ask for, and return the exit status."""
    with warnings_to(warn_midway):
        return exit_status(lambda: _run(program, words))


def _run(program: Program, words: Sequence[str]) -> int:
    mistake = None
    if call := parse_call(program, words):
        command, request = call
        try:
            return command.run(request)
        except UsageError as error:
            mistake = error
    from symbreak.command.terminal.usage import run_with_typer

    return run_with_typer(program, words, mistake)
