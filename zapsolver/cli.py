"""The commands of `zap`. Each has a `Request` in `command/requests/NAME.py` and a `run` in `command/NAME.py`."""

from importlib import import_module

from symbreak.terminal.arguments import Command, Program
from symbreak.terminal.exits import exit_status


def _load(name: str) -> Command:
    """The command, which imports its work only when it is run."""

    def run(request: object) -> int:
        work = import_module(f"zapsolver.command.{name}")
        return exit_status(lambda: work.run(request))

    return Command(import_module(f"zapsolver.command.requests.{name}").Request, run)


PROGRAM = Program(
    "zap",
    ["solve", "convert", "stable", "check", "generate", "compare"],
    _load,
    epilog="Example: zap solve data/pigeonhole-12.zap",
)
