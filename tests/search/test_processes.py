"""No process outlives a run, however that ends."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import psutil
import pytest
from support.command import PATIENCE, dimacs
from support.families import random_3sat

from symbreak.base.child import Children

#: The command, where breaking waits for an engine that never ends. Racers solve a formula that is too hard for them.
STUCK = """
import subprocess, sys
from symbreak.__main__ import main
from symbreak.api import run

run.prepare = lambda *_: subprocess.run([sys.executable, "-c", "import time; time.sleep(600)"])
main()
"""
#: With one job, breaking and its engine. With three, also the input's solver, and ZAP with the child that waits for it.
PROCESSES = {1: 2, 3: 5}


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    return True


@contextmanager
def stuck_run(folder, jobs, limit=600):
    """The command's process, and all below it once they have started."""
    (folder / "in.cnf").write_text(dimacs(random_3sat(1000, 4600)))
    words = [folder / "in.cnf", "--solve", "--quiet", "--jobs", jobs, "--time-limit", limit]
    # A group of its own, as from a shell: the system ignores Ctrl-Z for some others.
    command = [sys.executable, "-c", f"import os; os.setpgid(0, 0)\n{STUCK}", *map(str, words)]
    family = []
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:

        def started():
            family[:] = psutil.Process(process.pid).children(recursive=True)
            return len(family) >= PROCESSES[jobs] or process.poll() is not None

        try:
            eventually(started)
            yield process, family
        finally:
            process.kill()
            for each in family:
                with suppress(psutil.NoSuchProcess):
                    each.kill()


@pytest.mark.parametrize("jobs", PROCESSES)
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_ends_every_process(tmp_path, number, jobs):
    if number == signal.SIGKILL and sys.platform != "linux":
        pytest.skip("only Linux can do this")
    with stuck_run(tmp_path, jobs) as (process, family):
        process.send_signal(number)
        said = "" if number == signal.SIGKILL else "warning: a signal stopped the run in the phase 'solve'\n"
        assert process.communicate(timeout=PATIENCE) == ("", said)
        assert process.returncode == (-number if number == signal.SIGKILL else 128 + number)
        eventually(lambda: all(map(is_gone, family)))


def test_the_time_limit_ends_every_process(tmp_path):
    with stuck_run(tmp_path, 3, limit=2) as (process, family):
        assert process.communicate(timeout=PATIENCE) == ("s UNKNOWN\n", "")
        eventually(lambda: all(map(is_gone, family)))


def test_ctrl_z_stops_the_strategies_until_the_run_goes_on(tmp_path):
    with stuck_run(tmp_path, 1) as (process, family):
        everyone = [psutil.Process(process.pid), *family]
        process.send_signal(signal.SIGTSTP)
        eventually(lambda: all(each.status() == psutil.STATUS_STOPPED for each in everyone))
        process.send_signal(signal.SIGCONT)
        eventually(lambda: all(each.status() != psutil.STATUS_STOPPED for each in everyone))


def test_a_child_ends_if_its_parent_is_interrupted_right_after_the_fork(monkeypatch, tmp_path):
    pids, (gate, opener) = [], os.pipe()

    def interrupted_fork():
        if pid := os.fork():
            pids.append(pid)
            raise KeyboardInterrupt
        os.read(gate, 1)
        return 0

    monkeypatch.setattr("symbreak.base.child.fork", interrupted_fork)
    with pytest.raises(KeyboardInterrupt), Children() as children:
        children.start("child", lambda _: (tmp_path / "worked").touch())
    os.write(opener, b".")
    os.waitpid(pids[0], 0)
    os.close(gate)
    os.close(opener)
    assert not (tmp_path / "worked").exists()
