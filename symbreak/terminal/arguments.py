"""Command lines, read by the signature of the function that they call.

Loading typer takes several times as long as preprocessing a small file. So a well-formed call is parsed here, and
typer gets only what needs its words: help, the version and mistakes.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, Literal, NamedTuple, get_args, get_origin

#: Returns the exit status. Positional parameters are arguments and keyword-only ones are options; each is
#: `Annotated` with an `About`. The types are str, int, float, a `Literal` of strings, a list of one of those, any of
#: them `| None`, and bool for a flag.
Command = Callable[..., int]

REQUIRED: Any = object()


class About(NamedTuple):
    """What the help says of a parameter."""

    help: str
    metavar: str | None = None
    #: A second spelling of a flag, such as -q.
    short: str | None = None


class UsageError(Exception):
    """Values that a command cannot use. It raises this before it does anything, since it is then called again."""

    def __init__(self, message: str, option: str | None = None) -> None:
        super().__init__(message)
        self.option = option


class Program(NamedTuple):
    """A command, or several that are told apart by a first word, which is the name of the function."""

    name: str
    commands: Sequence[Command]
    epilog: str


class Parameter(NamedTuple):
    """One argument or option of a command."""

    name: str
    #: The words that introduce an option; none for an argument.
    spellings: list[str]
    type: Any
    default: Any
    about: About


def parameters(command: Command) -> Iterator[Parameter]:
    """The arguments in order, then the options. This does without `inspect`, which is slow to import."""
    code = command.__code__
    arguments = code.co_varnames[: code.co_argcount]
    defaults = dict(zip(reversed(arguments), reversed(command.__defaults__ or ()), strict=False))
    defaults |= command.__kwdefaults__ or {}
    for name in code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]:
        kind, about = get_args(command.__annotations__[name])
        spellings = [] if name in arguments else [f"--{name.replace('_', '-')}", *filter(None, [about.short])]
        yield Parameter(name, spellings, kind, defaults.get(name, REQUIRED), about)


def parse_call(program: Program, words: Sequence[str]) -> tuple[Command, dict[str, Any]] | None:
    """The command and the value of each of its parameters, as typer would find them, or None if in any doubt."""
    try:
        if len(program.commands) == 1:
            command = program.commands[0]
        else:
            name, *words = words
            (command,) = (each for each in program.commands if each.__name__ == name)
        wanted = list(parameters(command))
        texts = _texts(wanted, words)
        return command, {each.name: _value(each, texts[each.name]) for each in wanted}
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
