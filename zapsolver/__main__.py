"""The entry point of the `zap` command."""

from symbreak.command.terminal.exits import exit_on_signals


def main() -> None:
    """Run the command on `sys.argv`, and exit."""
    exit_on_signals()
    # Imported only now, so that Ctrl-C during start-up gives no traceback.
    from symbreak.command.terminal.launch import launch
    from zapsolver.cli import PROGRAM

    launch(PROGRAM)


if __name__ == "__main__":
    main()
