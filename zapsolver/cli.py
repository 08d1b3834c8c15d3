"""The commands of `zap`. Each has a `Request` in `command/requests/NAME.py` and a `run` in `command/NAME.py`."""

from importlib import import_module

from symbreak.command.terminal.arguments import Command, Program


def _load(name: str) -> Command:
    """The command, which imports its work only when it is run."""

    def run(request: object) -> int:
        status: int = import_module(f"zapsolver.command.{name}").run(request)
        return status

    return Command(import_module(f"zapsolver.command.requests.{name}").Request, run)


PROGRAM = Program(
    "zap",
    ["solve", "convert", "stable", "check", "generate", "compare"],
    _load,
    epilog="Example: zap solve data/pigeonhole-12.zap",
)
