"""Command lines, read by a declaration that is also the result: a `NamedTuple` with a field for each parameter.

Its docstring is the command's help, and each field is `Annotated` with an `Argument` or an `Option`. The types are
str, int, float, a `Literal` of strings, a list of one of those, any of them `| None`, and bool for a flag.

Loading typer takes several times as long as preprocessing a small file. So a well-formed call is parsed here, and
typer gets only what needs its words: help, the version and mistakes. The classes here are plain ones, since making a
`NamedTuple` class costs as much as importing a module.
"""

from collections.abc import Callable, Sequence
from typing import Annotated, Any, Literal, get_args, get_origin

REQUIRED: Any = object()


class Argument:
    """A parameter that is known by its place on the command line."""

    def __init__(self, help: str, metavar: str | None = None) -> None:
        self.help = help
        self.metavar = metavar

    def spellings(self, field: str) -> list[str]:
        """The words that introduce the parameter."""
        return []


class Option(Argument):
    """A parameter that is known by its field's name, as in --time-limit, and maybe by a short one such as -q."""

    def __init__(self, help: str, metavar: str | None = None, short: str | None = None) -> None:
        super().__init__(help, metavar)
        self._short = [short] if short else []

    def spellings(self, field: str) -> list[str]:
        return [f"--{field.replace('_', '-')}", *self._short]


Strict = Annotated[bool, Option("Treat warnings as errors.")]
Quiet = Annotated[bool, Option("Print no summary and no progress.", short="-q")]


class UsageError(Exception):
    """Values that a command cannot use. It raises this before it does anything, since it is then called again."""

    def __init__(self, message: str, option: str | None = None) -> None:
        super().__init__(message)
        self.option = option


class Command:
    """The declaration of a request, and the function that carries one out and returns the exit status."""

    def __init__(self, request: type[Any], run: Callable[[Any], int]) -> None:
        self.request = request
        self.run = run


class Program:
    """A command, or several that are told apart by a first word. `load` gives the command of a name."""

    def __init__(self, name: str, commands: Sequence[str], load: Callable[[str], Command], epilog: str) -> None:
        self.name = name
        self.commands = commands
        self.load = load
        self.epilog = epilog


class Parameter:
    """One field of a request, as an argument or option."""

    def __init__(self, request: type[Any], name: str) -> None:
        kind, about = get_args(request.__annotations__[name])
        self.name = name
        self.type: Any = kind
        self.default: Any = request._field_defaults.get(name, REQUIRED)
        self.about: Argument = about
        #: The words that introduce an option; none for an argument.
        self.spellings = self.about.spellings(name)


def checked_seconds(time_limit: float | None) -> float:
    """The value of --time-limit, which is infinite if there is none. Raises UsageError."""
    if time_limit is None:
        return float("inf")
    if not time_limit >= 0:
        raise UsageError("give a number of seconds, zero or more", "--time-limit")
    return time_limit


def parameters(request: type[Any]) -> list[Parameter]:
    """The arguments and options that a request declares, in order."""
    return [Parameter(request, name) for name in request._fields]


def parse_call(program: Program, words: Sequence[str]) -> tuple[Command, Any] | None:
    """The command and its request, as typer would find them, or None if in any doubt."""
    if len(program.commands) > 1:
        if not words or words[0] not in program.commands:
            return None
        name, *words = words
    else:
        name = program.commands[0]
    command = program.load(name)
    wanted = parameters(command.request)
    try:
        texts = _texts(wanted, words)
        return command, command.request(*(_value(each, texts[each.name]) for each in wanted))
    except ValueError:
        return None


def _texts(wanted: Sequence[Parameter], words: Sequence[str]) -> dict[str, list[str]]:
    """The words that were given for each parameter."""
    options = {spelling: each for each in wanted for spelling in each.spellings}
    arguments = [each for each in wanted if not each.spellings]
    texts: dict[str, list[str]] = {each.name: [] for each in wanted}
    rest = iter(words)
    for word in rest:
        spelling, equals, attached = word.partition("=")
        option = options.get(spelling)
        if arguments and (word == "-" or not word.startswith("-")):
            texts[arguments[0].name].append(word)
            if get_origin(arguments[0].type) is not list:
                del arguments[0]
        elif option and option.type is bool and not equals:
            texts[option.name].append(word)
        elif option and option.type is not bool and (text := attached if equals else next(rest, "")):
            texts[option.name].append(text)
        else:
            raise ValueError(word)
    return texts


def _value(parameter: Parameter, texts: list[str]) -> Any:
    if not texts:
        if parameter.default is REQUIRED:
            raise ValueError(parameter.name)
        return parameter.default
    kind = parameter.type
    if type(None) in get_args(kind):
        kind = get_args(kind)[0]
    if get_origin(kind) is list:
        return [_converted(get_args(kind)[0], text) for text in texts]
    return _converted(kind, texts[-1])


def _converted(kind: Any, text: str) -> Any:
    if kind is bool:
        return True
    if kind is str or (get_origin(kind) is Literal and text in get_args(kind)):
        return text
    # Python reads more as a number than every version of typer does, such as the digits of other scripts.
    if kind in (int, float) and text.isascii() and "_" not in text:
        return kind(text)
    raise ValueError(text)
