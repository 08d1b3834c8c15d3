"""A program as a typer application, for its help, its version and its messages about bad usage."""

import inspect
from collections.abc import Callable, Sequence
from typing import Annotated, Any

import typer

from symbreak import __version__
from symbreak.terminal.arguments import REQUIRED, Command, Parameter, Program, UsageError, parameters


def run_with_typer(program: Program, words: Sequence[str]) -> int:
    """Leave the words to typer, and return the exit status."""
    try:
        _application(program)(list(words), prog_name=program.name)
    except SystemExit as ending:
        return int(ending.code or 0)
    return 0


def _application(program: Program) -> typer.Typer:
    def print_version(wanted: bool) -> None:
        if wanted:
            typer.echo(f"{program.name} {__version__}")
            raise typer.Exit

    option = typer.Option("--version", callback=print_version, is_eager=True, help="Print the version and exit.")
    version = _keyword("version", Annotated[bool, option], False)
    application = typer.Typer(
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    if len(program.commands) == 1:
        application.command(no_args_is_help=True, epilog=program.epilog)(_adapted(program.commands[0], [version]))
    else:
        application.callback(no_args_is_help=True, epilog=program.epilog)(_signed(lambda **_: None, [version]))
        for command in program.commands:
            application.command(command.__name__, no_args_is_help=True)(_adapted(command, []))
    return application


def _adapted(command: Command, extra: list[inspect.Parameter]) -> Callable[..., None]:
    """The command as typer wants it, with extra parameters that it does not get to see."""
    own = [_declared(parameter) for parameter in parameters(command)]

    def call(**values: Any) -> None:
        try:
            status = command(**{parameter.name: values[parameter.name] for parameter in own})
        except UsageError as error:
            raise typer.BadParameter(str(error), param_hint=error.option) from None
        raise typer.Exit(status)

    call.__doc__ = command.__doc__
    return _signed(call, [*own, *extra])


def _declared(parameter: Parameter) -> inspect.Parameter:
    about = parameter.about
    if parameter.spellings:
        declaration = typer.Option(*parameter.spellings, metavar=about.metavar, help=about.help)
    else:
        declaration = typer.Argument(metavar=about.metavar, help=about.help)
    default = inspect.Parameter.empty if parameter.default is REQUIRED else parameter.default
    return _keyword(parameter.name, Annotated[parameter.type, declaration], default)


def _keyword(name: str, annotation: object, default: object) -> inspect.Parameter:
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)


def _signed(function: Callable[..., None], signature: list[inspect.Parameter]) -> Callable[..., None]:
    function.__signature__ = inspect.Signature(signature)  # type: ignore[attr-defined]
    function.__annotations__ = {parameter.name: parameter.annotation for parameter in signature}
    return function
