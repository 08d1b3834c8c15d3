"""Cubes on a Dask cluster that the calling program has started. Its one worker has two threads."""

import os
import subprocess

import psutil
import pytest
from distributed import Client
from support.cluster import local_cluster
from support.command import COMMAND, PATIENCE, dimacs
from support.comparing import alive, eventually
from support.families import ramsey, random_3sat
from support.veripb import NEEDS_CHECKER, verdict

import symbreak
from symbreak.search.work import Effort

#: Projected to one variable, this has two cubes, which can be neither split nor finished.
ENDLESS = random_3sat(900, 4_200)
#: The graphs on five vertices without a triangle or an independent set of three are the 12 labelled pentagons.
PENTAGONS = ramsey(3, 3, 5)


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with local_cluster(tmp_path_factory.mktemp("dask"), threads=2) as cluster, Client(cluster) as client:
        yield client


def count(client, clauses, time_limit=PATIENCE, **settings):
    return symbreak.count_models(clauses, scheduler=client.scheduler.address, time_limit=time_limit, **settings)


def is_idle(client):
    """Whether no thread of the worker has a task, not even a cancelled one."""
    return not any(client.run(lambda dask_worker: dask_worker.state.executing_count).values())


def test_a_worker_answers_during_long_cubes_which_use_a_core_each_and_end_with_their_run(client, tmp_path):
    (tmp_path / "in.cnf").write_text(dimacs(ENDLESS))
    (worker,) = client.run(os.getpid).values()

    def busy():
        pids = [each.pid for each in psutil.Process(worker).children() if each.cpu_times().user > 1]
        return len(pids) == 2 and pids

    words = [tmp_path / "in.cnf", "--count", "--project", "1", "--scheduler", client.scheduler.address]
    with subprocess.Popen([*COMMAND, *words], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as run:
        try:
            solvers = eventually(busy)
            assert list(client.run(os.getpid).values()) == [worker]
        finally:
            run.kill()
    eventually(lambda: not alive(solvers))
    assert count(client, PENTAGONS)[:2] == (1, 12)


def test_the_time_limit_frees_the_worker(client):
    assert not count(client, ENDLESS, time_limit=2, project=[1]).complete
    eventually(lambda: is_idle(client))
    assert count(client, PENTAGONS)[:2] == (1, 12)


def test_each_call_gets_its_own_answer_after_the_program_has_sent_large_messages(client, monkeypatch):
    monkeypatch.setattr("distributed.comm.utils.OFFLOAD_THRESHOLD", 1)
    for vertices, models in (4, 18), (5, 12), (6, 0):
        counts = count(client, ramsey(3, 3, vertices))
        assert (counts.models, counts.complete) == (models, True)
    for vertices, status in (8, "SATISFIABLE"), (9, "UNSATISFIABLE"):
        assert symbreak.solve(ramsey(3, 4, vertices), scheduler=client.scheduler.address).status == status


@NEEDS_CHECKER
def test_the_workers_share_a_proof(client, monkeypatch, tmp_path):
    monkeypatch.setattr("symbreak.search.portfolio._TRY_MOST_LITERALS", -1)
    monkeypatch.setattr("symbreak.search.cubes.LOGGED", Effort(20, parts=4, work=5_000))
    proof = tmp_path / "proof"
    answer = symbreak.solve(ramsey(3, 5, 14), scheduler=client.scheduler.address, proof=proof, time_limit=PATIENCE)
    assert (answer.winner, verdict(f"{proof}.opb", proof)) == ("cubes", "s VERIFIED UNSATISFIABLE")
