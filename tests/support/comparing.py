"""Formulas, stand-in solvers and process checks for the tests of `zap compare`."""

import json
import shlex
import sys
import time
from contextlib import suppress

import psutil

from support.command import PATIENCE

COMPARE = [sys.executable, "-m", "zapsolver", "compare"]
#: Its only model is 1 -2.
SATISFIABLE = "p cnf 2 2\n1 2 0\n-2 0\n"
UNSATISFIABLE = "p cnf 1 2\n1 0\n-1 0\n"


def shell(script, *arguments):
    """An outside command that runs a script, with the formula as $1 and the arguments after it."""
    return shlex.join(["sh", "-c", script, "sh", "{in}", *map(str, arguments)])


def write_files(folder, texts):
    """The folder, with these texts or bytes by name."""
    for name, text in texts.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode() if isinstance(text, str) else text)
    return folder


def refutable(count):
    """Unsatisfiable formulas by name, no two of them equal."""
    return {f"f{v}.cnf": f"p cnf {v} 2\n{v} 0\n-{v} 0\n" for v in range(1, count + 1)}


def lines_of(path):
    return path.read_text().splitlines() if path.exists() else []


def saved(folder):
    """The records in a folder of results."""
    return [json.loads(line) for line in lines_of(folder / "runs.jsonl")]


def eventually(condition):
    """Wait until the condition gives something true, and return that."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


def alive(pids):
    """Those of the processes that still run."""
    running = []
    for pid in map(int, pids):
        with suppress(psutil.NoSuchProcess):
            if psutil.Process(pid).status() != psutil.STATUS_ZOMBIE:
                running.append(pid)
    return running
