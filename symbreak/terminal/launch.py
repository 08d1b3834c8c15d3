"""Runs a program: at once if its command line is well formed, and otherwise through typer."""

from collections.abc import Sequence

from symbreak.terminal.arguments import Program, UsageError, parse_call


def run_program(program: Program, words: Sequence[str]) -> int:
    """Call the command that the words ask for, and return the exit status."""
    mistake = None
    if call := parse_call(program, words):
        command, request = call
        try:
            return command.run(request)
        except UsageError as error:
            mistake = error
    from symbreak.terminal.usage import run_with_typer

    return run_with_typer(program, words, mistake)
