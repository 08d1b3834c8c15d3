"""The entry point of the `symbreak` command."""

import gc

from symbreak.command.terminal.exits import exit_on_signals


def main() -> None:
    """Run the command on `sys.argv`, and exit."""
    exit_on_signals()
    gc.disable()  # until `launch`
    # Imported only now, so that Ctrl-C during start-up gives no traceback.
    from symbreak.command.program import PROGRAM
    from symbreak.command.terminal.launch import launch

    launch(PROGRAM)


if __name__ == "__main__":
    main()
