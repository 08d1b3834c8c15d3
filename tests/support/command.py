"""Running the command as a user does, and reading what it prints."""

import subprocess
import sys

from support.brute import variables_of

COMMAND = [sys.executable, "-m", "symbreak"]
#: Only there so that a hang fails the test in the end.
PATIENCE = 120


def symbreak(*arguments, stdin="", **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    return subprocess.run([*COMMAND, *map(str, arguments)], input=stdin, text=True, timeout=PATIENCE, **options)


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
