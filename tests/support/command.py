"""Running the command as a user does, and reading what it prints."""

import os
import subprocess
import sys
import tempfile
from contextlib import ExitStack, contextmanager
from unittest.mock import patch

from support.brute import variables_of

COMMAND = [sys.executable, "-m", "symbreak"]
#: Only there so that a hang fails the test in the end.
PATIENCE = 120


def spawn(*arguments, stdin="", **options):
    """Run the command as a process of its own."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    return subprocess.run([*COMMAND, *map(str, arguments)], input=stdin, text=True, timeout=PATIENCE, **options)


def symbreak(*arguments, stdin=""):
    """Run the command in this process, which saves its start-up."""
    from symbreak.command.program import PROGRAM
    from symbreak.command.terminal.launch import run_program

    words = list(map(str, arguments))
    with ExitStack() as stack:
        files = [stack.enter_context(tempfile.TemporaryFile("w+")) for _ in range(3)]
        files[0].write(stdin)
        files[0].seek(0)
        with _as_stream(0, files[0]), _as_stream(1, files[1]), _as_stream(2, files[2]):
            status = run_program(PROGRAM, words)
        for file in files:
            file.seek(0)
        return subprocess.CompletedProcess(words, status, files[1].read(), files[2].read())


@contextmanager
def _as_stream(descriptor, file):
    """Put the file behind a standard descriptor, and behind Python's stream for it."""
    saved = os.dup(descriptor)
    os.dup2(file.fileno(), descriptor)
    try:
        name = ("stdin", "stdout", "stderr")[descriptor]
        with open(descriptor, "w" if descriptor else "r", closefd=False) as stream, patch.object(sys, name, stream):
            yield
    finally:
        os.dup2(saved, descriptor)
        os.close(saved)


def dimacs(clauses, variables=0):
    lines = [f"p cnf {max([variables, *variables_of(clauses)])} {len(clauses)}"]
    return "".join(f"{line}\n" for line in lines + [" ".join(map(str, [*clause, 0])) for clause in clauses])


def parse_output(text):
    """The count of variables and the clauses of a tidy DIMACS text, whose header must be right."""
    header, *lines = [line.split() for line in text.splitlines() if not line.startswith("c")]
    clauses = [[int(word) for word in line[:-1]] for line in lines]
    assert all(line[-1] == "0" for line in lines)
    assert header[:2] == ["p", "cnf"]
    assert int(header[2]) >= max(variables_of(clauses), default=0)
    assert int(header[3]) == len(clauses)
    return int(header[2]), clauses


def parse_model(text):
    status, *lines = text.splitlines()
    assert status == "s SATISFIABLE"
    assert all(line.startswith("v ") for line in lines)
    *model, end = [int(word) for line in lines for word in line.split()[1:]]
    assert end == 0
    return model


def error_of(result):
    """The message of a run that failed as bad input should."""
    assert result.returncode == 1, result.stderr
    assert not result.stdout
    (line,) = result.stderr.splitlines()
    assert line.startswith("error: ")
    return line
