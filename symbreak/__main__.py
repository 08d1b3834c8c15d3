"""The entry point of the `symbreak` command."""

import sys

from symbreak.command.exits import exit_on_signals


def main() -> None:
    """Run the command on `sys.argv`, and exit."""
    exit_on_signals()
    words = sys.argv[1:]
    # Importing typer takes longer than preprocessing most files, and a call without options has no need of it.
    if 1 <= len(words) <= 2 and all(word == "-" or not word.startswith("-") for word in words):
        from symbreak.command.request import Request
        from symbreak.command.run import run

        sys.exit(run(Request(words[0], words[1] if len(words) == 2 else "-")))

    from symbreak.cli import app

    app(prog_name="symbreak")


if __name__ == "__main__":
    main()
