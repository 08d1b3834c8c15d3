"""Inherited signals, streams and variables change no answer."""

import os
import signal
import subprocess
import sys
from array import array
from fcntl import ioctl
from termios import FIONREAD

import psutil
import pytest
from support.command import COMMAND, PATIENCE, dimacs, error_of, symbreak
from support.comparing import eventually
from support.families import pigeonhole, random_3sat
from support.surroundings import broken, python, ring

IGNORED = [signal.SIGCHLD, signal.SIGINT]
NOTEBOOK = {"MPLBACKEND": "no-such-backend"}


@pytest.mark.parametrize("words", ["symbreak - --solve --jobs 3", "symbreak - --count", "zapsolver stable -"])
def test_commands_answer_with_signals_ignored(words):
    result = python("-m", *words.split(), "-q", stdin=dimacs(ring(7)), ignored=IGNORED)
    assert (result.returncode, result.stderr) == (10, "")


def test_a_comparison_with_signals_ignored_under_a_notebook(tmp_path):
    (tmp_path / "ring.cnf").write_text(dimacs(ring(7)))
    words = ["-m", "zapsolver", "compare", tmp_path / "ring.cnf", "--methods=zap", "--out", tmp_path / "out", "-q"]
    result = python(*words, env=NOTEBOOK, ignored=IGNORED)
    assert (result.returncode, result.stderr) == (0, "")
    assert '"SAT"' in (tmp_path / "out" / "results.csv").read_text(encoding="utf-8-sig")


def test_the_api_with_signals_ignored_under_a_notebook(tmp_path):
    script = f"""
import os, signal, warnings, symbreak
from concurrent.futures import ThreadPoolExecutor
ring = {ring(7)}
warnings.simplefilter("error", RuntimeWarning)
assert [symbreak.detect_symmetries(ring, engine="bliss", order=True).order for _ in range(2)] == [7, 7]
assert symbreak.solve(ring).status == ThreadPoolExecutor().submit(symbreak.solve, ring).result().status == "SATISFIABLE"
try:
    symbreak.detect_symmetries(ring)
except RuntimeWarning as warning:
    print(warning)
assert signal.getsignal(signal.SIGCHLD) == signal.SIG_IGN and os.environ["MPLBACKEND"]
"""
    result = python("-c", script, env=NOTEBOOK | broken(tmp_path, pynauty="crash"), ignored=IGNORED)
    assert result.returncode == 0, result.stderr
    assert signal.strsignal(signal.SIGILL) in result.stdout


def test_an_ignored_ctrl_c_does_not_end_a_solver():
    script = f"""
import os, signal, symbreak
from symbreak.sat import oracle

def solve_under_fire(self, conflicts=None, solve=oracle.Oracle.satisfiable):
    solver = os.getpid()
    if not os.fork():
        while os.getppid() == solver:
            os.kill(solver, signal.SIGINT)
        os._exit(0)
    return solve(self)

oracle.Oracle.satisfiable = solve_under_fire
print(symbreak.solve({random_3sat(170, 850)}).status)
"""
    result = python("-c", script, ignored=[signal.SIGINT])
    assert (result.stdout, result.stderr) == ("UNSATISFIABLE\n", "")


def test_ctrl_c_in_a_search_for_a_stable_set():
    script = f"""
import signal, zapsolver
try:
    zapsolver.find_stable_set({pigeonhole(13, 12)}, cubes=zapsolver.CubeSettings(start="space", conflicts=10**9))
except KeyboardInterrupt:
    print(signal.pthread_sigmask(signal.SIG_BLOCK, []), signal.getsignal(signal.SIGINT) is signal.default_int_handler)
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as process:
        try:
            eventually(lambda: any(each.cpu_times().user > 0.1 for each in psutil.Process(process.pid).children()))
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=PATIENCE)[0] == "set() True\n"
        finally:
            process.kill()


@pytest.mark.parametrize("target", ["-", "/dev/stdout"])
def test_a_non_blocking_pipe_gets_the_whole_output(tmp_path, target):
    (tmp_path / "in.cnf").write_text(dimacs(random_3sat(5000, 20000)))
    reading, writing = os.pipe()
    os.set_blocking(writing, False)
    with subprocess.Popen([*COMMAND, tmp_path / "in.cnf", target, "-q"], stdout=writing) as process:
        os.close(writing)
        held = array("i", [0])
        with open(reading) as pipe:
            eventually(lambda: ioctl(reading, FIONREAD, held) or held[0] > 4096)
            assert pipe.read() == symbreak(tmp_path / "in.cnf").stdout
    assert process.returncode == 0


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no full device")
@pytest.mark.parametrize("words", ["symbreak --help", "symbreak --version", "zapsolver solve --help"])
def test_help_on_a_full_device_is_one_line(words):
    with open("/dev/full", "w") as full:
        assert "No space left" in error_of(python("-m", *words.split(), stdout=full))
