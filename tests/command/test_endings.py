"""Runs that cannot finish end without a traceback, and leave nothing half-written."""

import os
import pty
import resource
import select
import signal
import subprocess
from contextlib import contextmanager

import pytest
from support.command import COMMAND, PATIENCE, dimacs, error_of, spawn
from support.families import pigeonhole, random_3sat

from symbreak.command.terminal.exits import exit_status

FORMULA = dimacs(pigeonhole(6, 6))


@contextmanager
def solving_on_a_terminal(folder):
    """A run that is busy with a formula it cannot solve, and the terminal that is its standard error."""
    (folder / "in.cnf").write_text(dimacs(random_3sat(1000, 4600)))
    terminal, stderr = pty.openpty()
    command = [*COMMAND, folder / "in.cnf", folder / "answer", "--solve"]
    with subprocess.Popen(command, stderr=stderr, env={**os.environ, "TERM": "xterm"}) as process:
        os.close(stderr)
        try:
            shown = b""
            while shown.count(b"\rsymbreak: solve, ") < 3:
                more = read(terminal)
                assert more, shown
                shown += more
            yield process, terminal
        finally:
            process.kill()
            os.close(terminal)


def read(terminal):
    """The next bytes, or none once every process has let go of the terminal."""
    assert select.select([terminal], [], [], PATIENCE)[0]
    try:
        return os.read(terminal, 4096)
    except OSError:
        return b""


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_erases_the_progress_line_and_leaves_no_file(tmp_path, number):
    with solving_on_a_terminal(tmp_path) as (process, terminal):
        process.send_signal(number)
        rest = b"".join(iter(lambda: read(terminal), b""))
        assert process.wait(PATIENCE) == 128 + number
    assert rest.endswith(b"\r\x1b[K")
    assert b"Traceback" not in rest
    assert os.listdir(tmp_path) == ["in.cnf"]


def test_a_closed_pipe_is_silent():
    reader, writer = os.pipe()
    os.close(reader)
    result = spawn("-", stdin=FORMULA, stdout=writer)
    os.close(writer)
    assert (result.returncode, result.stderr) == (141, "")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_under_standard_output_or_error():
    with open("/dev/full", "w") as full:
        assert "No space left" in error_of(spawn("-", stdin=FORMULA, stdout=full))
        assert spawn("-", stdin=FORMULA, stderr=full).returncode == 0


def test_a_failed_write_keeps_the_input_that_it_was_to_replace(tmp_path):
    path = tmp_path / "in.cnf"
    path.write_text(FORMULA)
    result = spawn(path, path, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
    assert "cannot write" in error_of(result)
    assert path.read_text() == FORMULA
    assert os.listdir(tmp_path) == ["in.cnf"]


def test_running_out_of_memory_is_one_line(capsys):
    assert exit_status(lambda: len(bytearray(2**62))) == 1
    assert capsys.readouterr().err == "error: out of memory\n"
