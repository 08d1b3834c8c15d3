"""The quick parser reads a command line as typer does, or leaves it to typer."""

from typing import Annotated, Literal, NamedTuple

import pytest
from hypothesis import given
from hypothesis import strategies as st

from symbreak import __version__
from symbreak.command import program as cli
from symbreak.command.request import Request
from symbreak.command.terminal.arguments import Argument, Command, Option, Program, UsageError, parameters, parse_call
from symbreak.command.terminal.launch import run_program
from symbreak.command.terminal.usage import run_with_typer
from zapsolver import cli as zap


class Generate(NamedTuple):
    """Write a formula."""

    family: Annotated[str, Argument("The family.")]
    sizes: Annotated[list[int], Argument("Its sizes.")]
    out: Annotated[str, Option("The file.")]
    format: Annotated[Literal["cnf", "zap"], Option("The format.")] = "cnf"


class Check(NamedTuple):
    """Check a formula."""

    path: Annotated[str, Argument("The file.")]


def generate(request):
    if min(request.sizes) < 1:
        raise UsageError("too small", "SIZES")
    return sum(request.sizes)


COMMANDS = {"generate": Command(Generate, generate), "check": Command(Check, lambda request: len(request.path))}
SEVERAL = Program("several", list(COMMANDS), COMMANDS.get, epilog="")


def quick_values(program, words):
    """The kind and the values of the quick parser's request, or None if it makes none."""
    call = parse_call(program, words)
    return call and (type(call[1]), call[1])


def values_by_typer(program, words):
    """The kind and the values of the request that typer runs, or None if it runs none."""
    calls = []

    def record(request):
        calls.append((type(request), request))
        return 0

    def load(name):
        return Command(program.load(name).request, record)

    run_with_typer(Program(program.name, program.commands, load, program.epilog), words)
    return calls[0] if calls else None


@pytest.mark.parametrize(
    ("program", "line"),
    [
        (cli.PROGRAM, "in"),
        (cli.PROGRAM, "- -"),
        (cli.PROGRAM, "a=b --quiet out -q --mode=lex --mode fix --stats=a=b"),
        (cli.PROGRAM, "--freeze 1-3 in --freeze=5 --time-limit inf --chain-length +7"),
        (cli.PROGRAM, "in --stats --solve --proof -- --time-limit -1e3"),
        (SEVERAL, "generate php 3 --out f 4 --format zap"),
        (SEVERAL, "check f"),
        (zap.PROGRAM, "solve f --without pruning --relevance 2 -q"),
        (zap.PROGRAM, "convert f g --time-limit 1"),
        (zap.PROGRAM, "stable f --clusters orbits --certificate c"),
        (zap.PROGRAM, "check f c --strict"),
        (zap.PROGRAM, "generate pigeonhole"),
        (zap.PROGRAM, "compare f g --out o --solver a=b --solver c=d"),
    ],
)
def test_well_formed_calls_do_without_typer(program, line):
    assert quick_values(program, line.split()) == values_by_typer(program, line.split()) is not None


@pytest.mark.parametrize("parameter", parameters(Request)[2:], ids=lambda parameter: parameter.name)
def test_every_option_does_without_typer(parameter):
    choices = {"to": "cnf", "proof_format": "dsr"}
    value = [] if parameter.type is bool else [choices.get(parameter.name, str(parameter.default or 1))]
    for spelling in parameter.spellings:
        words = ["in", spelling, *value]
        assert quick_values(cli.PROGRAM, words) == values_by_typer(cli.PROGRAM, words) is not None


SPELLINGS = [spelling for parameter in parameters(Request) for spelling in parameter.spellings]
VALUES = ["-", "--", "", "a", "lex", "LEX", "auto", "0", "7", "-3", " 7", "1_0", "7.0", "7.5", "1e3", "inf", "\u0667"]
ODD_WORDS = ["-h", "--help", "--version", "-qq", "-q=1", "--no-quiet", "--mod", "--group_order", "-x"]
PHRASES = st.one_of(
    st.tuples(st.sampled_from(SPELLINGS + VALUES + ODD_WORDS)),
    st.tuples(st.sampled_from(SPELLINGS), st.sampled_from(VALUES + SPELLINGS)),
    st.tuples(st.sampled_from(SPELLINGS), st.sampled_from(VALUES)).map(lambda pair: ("=".join(pair),)),
)


@given(lines=st.lists(st.lists(PHRASES, max_size=3), min_size=3, max_size=3))
def test_both_parsers_agree(lines):
    for phrases in lines:
        words = ["in", *(word for phrase in phrases for word in phrase)]
        if call := quick_values(cli.PROGRAM, words):
            assert call == values_by_typer(cli.PROGRAM, words)


@pytest.mark.parametrize("option", ["--chain-length", "--time-limit", "--mode"])
def test_both_parsers_convert_alike(option):
    for value in VALUES:
        words = ["in", option, value]
        assert (call := quick_values(cli.PROGRAM, words)) is None or call == values_by_typer(cli.PROGRAM, words)


@pytest.mark.parametrize(
    ("line", "status", "text"),
    [
        ("generate php 3 4 --out f", 7, ""),
        ("check -- -file", 5, ""),
        ("--version", 0, f"several {__version__}"),
        ("--help", 0, "Check a formula."),
        ("generate -h", 0, "Its sizes."),
        ("generate php 0 --out f", 2, "too small"),
        ("generate php 3", 2, "--out"),
        ("generate php --out f", 2, "Missing argument"),
        ("solve f", 2, "No such command"),
    ],
)
def test_subcommands(capsys, line, status, text):
    assert run_program(SEVERAL, line.split()) == status
    assert text in "".join(capsys.readouterr())
