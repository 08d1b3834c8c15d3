"""Runs on a real Dask cluster, which the tests start on this machine."""

import os
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from support.cluster import local_cluster
from support.command import PATIENCE, error_of
from support.comparing import COMPARE, SATISFIABLE, alive, eventually, lines_of, refutable, saved, shell, write_files

from symbreak import InputError
from symbreak.base import cluster
from zapsolver.compare.runner import compare

#: The first call on the second formula hangs, with its process and its formula's path in $2.
STALLS_ONCE = 'if grep -q "^2 0" "$1" && [ ! -e "$2" ]; then echo $$ "$1" > "$2"; exec sleep 200; fi; exit 20'


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with local_cluster(tmp_path_factory.mktemp("dask"), workers=2) as local:
        yield local.scheduler_address


def test_losing_a_worker_loses_no_result(tmp_path, address):
    files, stalled = refutable(5), tmp_path / "stalled"
    folder, solvers = write_files(tmp_path / "in", files), {"s": shell(STALLS_ONCE, stalled)}
    with ThreadPoolExecutor(1) as pool:
        result = pool.submit(compare, [folder], ["s"], tmp_path / "out", solvers=solvers, scheduler=address)
        pid, formula = eventually(lambda: result.result() if result.done() else lines_of(stalled))[0].split(" ", 1)
        worker = psutil.Process(int(pid)).parent().parent()
        assert worker in psutil.Process().children(recursive=True)
        worker.send_signal(signal.SIGKILL)
        runs = result.result()
    assert [(run.file, run.status) for run in runs] == [(name, "UNSAT") for name in files]
    assert sorted(record["file"] for record in saved(tmp_path / "out")) == list(files)
    eventually(lambda: not alive([pid]) and not os.path.exists(formula))


def test_workers_need_no_path_and_their_results_serve_a_local_run(tmp_path, address, monkeypatch):
    # The workers started in another folder, so this relative path means nothing to them.
    monkeypatch.chdir(write_files(tmp_path, {"a.cnf": SATISFIABLE}))
    runs = compare(["a.cnf"], ["symbreak+minisat", "zap"], "out", scheduler=address)
    assert [run.status for run in runs] == ["SAT", "SAT"]
    assert compare(["a.cnf"], ["symbreak+minisat", "zap"], "out") == runs


def test_an_interruption_ends_the_runs_on_the_workers(tmp_path, address):
    stalled = tmp_path / "stalled"

    def interrupt(done, _total):
        if done:
            eventually(lambda: lines_of(stalled))
            raise KeyboardInterrupt

    folder = write_files(tmp_path / "in", refutable(2))
    options = {"solvers": {"s": shell(STALLS_ONCE, stalled)}, "time_limit": 1000, "progress": interrupt}
    with pytest.raises(KeyboardInterrupt):
        compare([folder], ["s"], tmp_path / "out", scheduler=address, **options)
    eventually(lambda: not alive(lines_of(stalled)[0].split()[:1]))


def test_a_command_that_the_workers_lack(tmp_path, address):
    folder = write_files(tmp_path / "in", refutable(1))
    with pytest.raises(InputError, match="needs the command 'no-such-solver'"):
        compare([folder], ["s"], tmp_path / "out", solvers={"s": "no-such-solver {in}"}, scheduler=address)
    assert not saved(tmp_path / "out")


@pytest.mark.parametrize("listening", [False, True])
def test_a_scheduler_that_is_not_there(tmp_path, monkeypatch, listening):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    folder = write_files(tmp_path / "in", refutable(1))
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        if listening:
            deaf.listen()
        with pytest.raises(InputError, match="cannot reach a Dask scheduler at"):
            compare([folder], ["zap"], tmp_path / "out", scheduler=f"tcp://127.0.0.1:{deaf.getsockname()[1]}")


def test_a_malformed_address_gives_one_line(tmp_path):
    command = [*COMPARE, write_files(tmp_path, refutable(1)), "--out", tmp_path / "out", "--scheduler", "nonsense://"]
    assert "nonsense" in error_of(subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE))


def test_without_the_extra(tmp_path, address, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"pip install 'symbreak\[cluster\]'"):
        compare([write_files(tmp_path / "in", refutable(1))], ["zap"], tmp_path / "out", scheduler=address)
