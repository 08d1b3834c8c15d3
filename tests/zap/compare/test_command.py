"""`zap compare` as a user runs it."""

import os
import pty
import signal
import subprocess
from contextlib import suppress

import pytest
from support.command import PATIENCE
from support.comparing import (
    COMPARE,
    SATISFIABLE,
    UNSATISFIABLE,
    alive,
    eventually,
    lines_of,
    refutable,
    saved,
    shell,
    write_files,
)

from symbreak.command.terminal.launch import run_program
from zapsolver.cli import PROGRAM

#: Logs each call to $2. On the second formula it hangs, with its processes in $4, for as long as $3 exists.
STALLING = 'echo >> "$2"; if [ -e "$3" ] && grep -q "^2 0" "$1"; then sleep 200 & echo $$ $! > "$4"; wait; fi; exit 20'


@pytest.fixture
def zap_compare(tmp_path, monkeypatch, capfd):
    """Runs the command in this process, and gives its exit status, output and errors."""
    monkeypatch.chdir(tmp_path)
    return lambda *words: (run_program(PROGRAM, ["compare", *words]), *capfd.readouterr())


def test_the_default_methods_on_a_file_with_an_odd_name(tmp_path, zap_compare):
    name = "-a b;$(x) '<i>é.cnf"
    write_files(tmp_path, {name: SATISFIABLE})
    status, out, errors = zap_compare("--out", "my results", "--jobs", "2", "--", name)
    assert status == 0, errors
    methods = ["minisat", "glucose", "symbreak+minisat", "symbreak+glucose", "zap"]
    assert [line.split()[:2] for line in out.splitlines()] == [["method", "solved"], *([m, "1/1"] for m in methods)]
    assert "5 made, 0 reused" in errors
    assert {record["file"] for record in saved(tmp_path / "my results")} == {name}
    assert {"report.html", "results.csv"} <= set(os.listdir("my results"))


def test_lies_fail_the_command_after_the_report_and_crashes_do_not(tmp_path, zap_compare):
    write_files(tmp_path / "in", {"a/sat.cnf": SATISFIABLE, "b/un\nsat.cnf": UNSATISFIABLE})
    scripts = {"yes": "echo v 1 -2 0; exit 10", "no": "exit 20", "crash": "echo oops >&2; exit 7"}
    solvers = [f"--solver={name}={shell(script)}" for name, script in scripts.items()]
    status, out, errors = zap_compare("in", "--out", "out", "-q", *solvers, "--methods", "yes, no", "--methods=crash")
    assert status == 1
    assert errors.splitlines() == [
        "warning: a/sat.cnf: crash crashed: crash exited with status 7: oops",
        r"warning: 'b/un\nsat.cnf': crash crashed: crash exited with status 7: oops",
        r"error: 'b/un\nsat.cnf': yes gave a bad model: it does not satisfy clause 2",
        "error: a/sat.cnf: the methods disagree: yes says SAT, no says UNSAT",
    ]
    assert [table.split()[0] for table in out.split("\n\n")] == ["a", "b", "all"]
    assert out.splitlines()[-1].split() == ["crash", "0/2", "120.00", "2", "CRASH"]
    assert "BAD-MODEL" in (tmp_path / "out" / "results.csv").read_text()
    assert zap_compare("in", "--out", "out", solvers[2], "--methods", "crash")[0] == 0


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGINT])
def test_a_kill_leaves_nothing_behind_and_the_same_command_resumes(tmp_path, zap_compare, number):
    write_files(tmp_path / "in", refutable(3))
    calls, stall, pids, scratch = (tmp_path / name for name in ("calls", "stall", "pids", "scratch"))
    stall.touch()
    scratch.mkdir()
    words = ["in", "--out", "out", "--methods", "s", "--solver", f"s={shell(STALLING, calls, stall, pids)}"]
    words += ["--time-limit", "1000"]
    with subprocess.Popen(
        [*COMPARE, *words],
        env={**os.environ, "TMPDIR": str(scratch)},
        stderr=subprocess.PIPE,
        start_new_session=True,
    ) as process:
        try:
            (line,) = eventually(lambda: lines_of(pids))
            assert len(alive(line.split())) == 2
        finally:
            os.killpg(process.pid, number)
        errors = process.communicate(timeout=PATIENCE)[1]
    if number == signal.SIGINT:
        assert (process.returncode, errors) == (130, b"interrupted with 1 of 3 runs saved; the same command resumes\n")
    eventually(lambda: not alive(line.split()) and not list(scratch.iterdir()))
    (first,) = saved(tmp_path / "out")

    stall.unlink()
    status, _, errors = zap_compare(*words)
    assert status == 0
    assert "2 made, 1 reused" in errors
    assert len(lines_of(calls)) == 4
    records = saved(tmp_path / "out")
    assert records[0] == first
    assert [(record["file"], record["status"]) for record in records] == [(name, "UNSAT") for name in refutable(3)]


def test_a_terminal_shows_a_progress_bar(tmp_path):
    write_files(tmp_path / "in", refutable(2))
    solver = shell(STALLING, tmp_path / "calls", tmp_path, tmp_path / "pids")
    command = [*COMPARE, "in", "--out", "out", "--methods", "s", "--solver", f"s={solver}"]
    screen, terminal = pty.openpty()
    shown = b""
    with subprocess.Popen(command, cwd=tmp_path, stderr=terminal, env={**os.environ, "TERM": "xterm"}) as process:
        os.close(terminal)
        with suppress(OSError):
            while b"1 of 2 runs" not in shown and (text := os.read(screen, 1000)):
                shown += text
        process.terminate()
    os.close(screen)
    assert b"[############............] 1 of 2 runs" in shown


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--time-limit", "0"], "above 0"),
        (["--time-limit", "nan"], "above 0"),
        (["--time-limit", "inf"], "above 0"),
        (["--memory-limit", "-1"], "MiB"),
        (["--jobs", "0"], "from 1"),
        (["--methods", "minisat,"], "no solver"),
        (["--solver", "kissat {in}"], "NAME=COMMAND"),
        (["--solver", "a=x {in}", "--solver", "a=y {in}"], "two commands"),
        (["--solver", "a=x {in}"], "no method uses"),
        (["--scheduler", "inproc://unused", "--jobs", "2"], "threads"),
        (["--out", "-"], "give a folder"),
    ],
)
def test_bad_usage(tmp_path, zap_compare, words, message):
    status, out, errors = zap_compare("a.cnf", "--out", "out", *words)
    assert (status, out) == (2, "")
    assert message in " ".join(errors.replace("│", " ").split())
    assert not os.listdir(tmp_path)
