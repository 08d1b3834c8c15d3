"""A program as a typer application, for its help, its version and its messages about bad usage."""

from collections.abc import Callable, Sequence
from dataclasses import field, make_dataclass
from typing import Annotated, Any

import typer

from symbreak import __version__
from symbreak.command.terminal.arguments import REQUIRED, Command, Parameter, Program, UsageError, parameters

#: A name, a type that is annotated for typer, and a default.
_Field = tuple[str, Any, Any]


def run_with_typer(program: Program, words: Sequence[str], mistake: UsageError | None = None) -> int:
    """Leave the words to typer, and return the exit status.

    A known `mistake` is reported without running the command again, which may have used up its input.
    """
    try:
        _application(program, mistake)(list(words), prog_name=program.name)
    except SystemExit as ending:
        return int(ending.code or 0)
    return 0


def _application(program: Program, mistake: UsageError | None) -> typer.Typer:
    def print_version(wanted: bool) -> None:
        if wanted:
            typer.echo(f"{program.name} {__version__}")
            raise typer.Exit

    option = typer.Option("--version", callback=print_version, is_eager=True, help="Print the version and exit.")
    version = ("version", Annotated[bool, option], field(default=False))
    application = typer.Typer(
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    several = len(program.commands) > 1
    if several:
        application.callback(help="", no_args_is_help=True, epilog=program.epilog)(_form([version], lambda _: None))
    for name in program.commands:
        command = program.load(name)
        epilog, extra = (None, []) if several else (program.epilog, [version])
        register = application.command(name, help=command.request.__doc__, no_args_is_help=True, epilog=epilog)
        register(_adapted(command, extra, mistake))
    return application


def _adapted(command: Command, extra: list[_Field], mistake: UsageError | None) -> type:
    """The command as typer wants it, with extra parameters that it does not get to see."""
    own = parameters(command.request)

    def run(form: object) -> None:
        try:
            if mistake is not None:
                raise mistake
            status = command.run(command.request(*(getattr(form, parameter.name) for parameter in own)))
        except UsageError as error:
            raise typer.BadParameter(str(error), param_hint=error.option) from None
        raise typer.Exit(status)

    return _form([*map(_field, own), *extra], run)


def _form(fields: list[_Field], when_filled: Callable[[object], None]) -> type:
    """A class for typer to call with the values of these fields.

    Typer's own classes for parameters take private types. What it supports is reading them from a callable.
    """
    return make_dataclass("Form", fields, namespace={"__post_init__": when_filled}, kw_only=True)


def _field(parameter: Parameter) -> _Field:
    about = parameter.about
    if parameter.spellings:
        declaration = typer.Option(*parameter.spellings, metavar=about.metavar, help=about.help)
    else:
        declaration = typer.Argument(metavar=about.metavar, help=about.help)
    default = field() if parameter.default is REQUIRED else field(default=parameter.default)
    return parameter.name, Annotated[parameter.type, declaration], default
