"""The quick parser reads a command line as typer does, or leaves it to typer."""

import functools
from typing import Annotated, Literal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from symbreak import __version__, cli
from symbreak.terminal.arguments import About, Program, UsageError, parameters, parse_call
from symbreak.terminal.launch import run_program
from symbreak.terminal.usage import run_with_typer


def generate(
    family: Annotated[str, About("The family.")],
    sizes: Annotated[list[int], About("Its sizes.")],
    *,
    out: Annotated[str, About("The file.")],
    format: Annotated[Literal["cnf", "zap"], About("The format.")] = "cnf",
):
    """Write a formula."""
    if min(sizes) < 1:
        raise UsageError("too small", "SIZES")
    return sum(sizes)


def check(path: Annotated[str, About("The file.")]):
    """Check a formula."""
    return len(path)


SEVERAL = Program("several", [generate, check], epilog="")


def values_by_typer(program, words):
    """What typer calls a command with, or None if it does not."""
    calls = []

    def recorder(command):
        def record(**values):
            calls.append((command, values))
            return 0

        return functools.wraps(command)(record)

    recorders = [recorder(command) for command in program.commands]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("symbreak.terminal.usage.parameters", lambda each: parameters(each.__wrapped__))
        run_with_typer(program._replace(commands=recorders), words)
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
    ],
)
def test_well_formed_calls_do_without_typer(program, line):
    assert parse_call(program, line.split()) == values_by_typer(program, line.split()) is not None


@pytest.mark.parametrize("parameter", list(parameters(cli.symbreak))[2:], ids=lambda parameter: parameter.name)
def test_every_option_does_without_typer(parameter):
    value = [] if parameter.type is bool else [str(parameter.default or 1)]
    for spelling in parameter.spellings:
        words = ["in", spelling, *value]
        assert parse_call(cli.PROGRAM, words) == values_by_typer(cli.PROGRAM, words) is not None


SPELLINGS = [spelling for parameter in parameters(cli.symbreak) for spelling in parameter.spellings]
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
        if call := parse_call(cli.PROGRAM, words):
            assert call == values_by_typer(cli.PROGRAM, words)


@pytest.mark.parametrize("option", ["--chain-length", "--time-limit", "--mode"])
def test_both_parsers_convert_alike(option):
    for value in VALUES:
        words = ["in", option, value]
        assert (call := parse_call(cli.PROGRAM, words)) is None or call == values_by_typer(cli.PROGRAM, words)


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
