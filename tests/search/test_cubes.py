"""Cubes lose no class and count none twice, wherever they run and whatever is killed."""

import json
import os
import resource
import shutil
import signal
import subprocess
import time
from functools import partial
from itertools import combinations
from pathlib import Path
from random import Random

import pytest
from support.cluster import local_cluster
from support.command import COMMAND, dimacs
from support.command import symbreak as command
from support.problems import KINDS, symmetric_problem
from support.runs import run_of, script, values_of

import symbreak
from symbreak import InputError
from symbreak.problem.options import Options, Spread
from symbreak.search import cubes, portfolio
from symbreak.search.strategies import leaders
from symbreak.search.work import Effort

FILE = "cubes.log"
RELEASED = Path(__file__).parent.parent / "released"
#: The triangle-free graphs on so many vertices, up to isomorphism and labelled (OEIS A006785 and A213434).
COUNTS = {7: (107, 133_501), 8: (410, 4_682_270), 9: (1_897, 246_348_115), 10: (12_172, 19_213_627_145)}


def ramsey(vertices, independent=None):
    edge = {pair: number for number, pair in enumerate(combinations(range(vertices), 2), start=1)}
    sizes = ((3, -1), (independent or vertices + 1, 1))
    subsets = ((some, sign) for size, sign in sizes for some in combinations(range(vertices), size))
    return [[sign * edge[pair] for pair in combinations(some, 2)] for some, sign in subsets]


def spawn(*words):
    return subprocess.Popen([*COMMAND, *map(str, words)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


@pytest.fixture
def small_cubes(monkeypatch):
    monkeypatch.setattr(cubes, "FIRST", Effort(1, 2, 4))
    monkeypatch.setattr(cubes, "BRIEF", Effort(5, 5, 3))
    monkeypatch.setattr(cubes, "LATER", Effort(20, 20, 2))
    monkeypatch.setattr(portfolio, "_TRY_MOST_LITERALS", -1)
    monkeypatch.setattr(portfolio, "_OPTIMISER_LEAD", -(10**9))


@pytest.mark.usefixtures("small_cubes")
def test_counts_and_optima_agree_with_enumeration(tmp_path):
    for seed in range(40):
        rng = Random(seed)
        stated = symmetric_problem(rng, rng.sample(KINDS, 2), 9)
        problem, costs, spread = stated.problem(), stated.costs(), Spread(1 + seed % 2, str(tmp_path / str(seed)))
        for _ in "the run", "its resumption":
            if problem.costs is None:
                run = run_of(problem, "list", spread=spread)
                models = {tuple(each.model) for each in values_of(run, "class")}
                assert run.counts._replace(order=None) == (len(models), len(costs), None, True), seed
            else:
                cost = run_of(problem, "solve", Options(without=["counting"]), spread=spread).to_end().answer.cost
                assert (cost and cost * (-1 if stated.maximise else 1)) == min(costs.values(), default=None), seed


@pytest.mark.usefixtures("small_cubes")
def test_an_optimum_that_is_better_by_one_is_not_missed(tmp_path):
    for seed in range(10):
        edges = Random(seed).sample(list(combinations(range(1, 13), 2)), 24)
        subsets = (set(each) for size in range(13) for each in combinations(range(1, 13), size))
        cover = next(each for each in subsets if all(each.intersection(edge) for edge in edges))
        problem = symbreak.Constraints(clauses=edges, minimise=[(1, vertex) for vertex in range(1, 13)])
        answer = symbreak.solve(problem, checkpoint=tmp_path / str(seed), time_limit=100)
        assert (answer.status, answer.cost) == ("OPTIMUM FOUND", len(cover)), seed


@pytest.mark.usefixtures("small_cubes")
def test_cubes_that_a_worker_has_no_time_for_run_later(monkeypatch):
    monkeypatch.setattr(leaders, "BATCH_WORK", 0)
    assert symbreak.count_models(ramsey(8), jobs=2)[:2] == COUNTS[8]


@pytest.mark.usefixtures("small_cubes")
def test_a_lost_workers_cube_runs_again(monkeypatch):
    conquer = leaders.LeaderSearch._result_for

    def mortal(self, *given):
        result, self.age = conquer(self, *given), getattr(self, "age", 0) + 1
        if self.age == 5:
            os.kill(os.getpid(), signal.SIGKILL)
        return result

    monkeypatch.setattr(leaders.LeaderSearch, "_result_for", mortal)
    with pytest.warns(RuntimeWarning, match="worker . ended without an answer: Killed"):
        assert symbreak.count_models(ramsey(8), jobs=2)[:2] == COUNTS[8]
    monkeypatch.setattr(leaders.LeaderSearch, "_result_for", lambda *_: os.kill(os.getpid(), signal.SIGKILL))
    with pytest.raises(ChildProcessError, match="Killed"), pytest.warns(RuntimeWarning):
        symbreak.count_models(ramsey(8), jobs=2)


@pytest.mark.usefixtures("small_cubes")
def test_a_log_that_is_cut_anywhere_resumes(tmp_path):
    whole = sorted(symbreak.enumerate_models(ramsey(7), checkpoint=tmp_path))
    log, rng = (tmp_path / FILE).read_bytes(), Random(0)
    for size in 0, 5, *rng.sample(range(len(log)), 8):
        (tmp_path / FILE).write_bytes(log[:size])
        assert sorted(symbreak.enumerate_models(ramsey(7), checkpoint=tmp_path, jobs=1 + size % 2)) == whole
    assert len(whole) == COUNTS[7][0]


@pytest.mark.usefixtures("small_cubes")
def test_a_resumed_run_does_no_stored_cube_again(tmp_path):
    symbreak.count_models(ramsey(7), checkpoint=tmp_path)
    lines = (tmp_path / FILE).read_bytes().splitlines(keepends=True)
    for kept in len(lines), len(lines) // 2, 2:
        (tmp_path / FILE).write_bytes(b"".join(lines[:kept]))
        assert symbreak.count_models(ramsey(7), checkpoint=tmp_path)[:2] == COUNTS[7]
        records = [json.loads(line.partition(" ")[2]) for line in (tmp_path / FILE).read_text().splitlines()[1:]]
        made = 1 + sum(len(each["parts"]) for each in records)
        assert sorted(each["cube"] for each in records) == list(range(made))


def test_the_command_resumes_after_kills(tmp_path):
    (tmp_path / "in.cnf").write_text(dimacs(ramsey(10)))
    words, log = [tmp_path / "in.cnf", "--count", "--checkpoint", tmp_path / "kept"], tmp_path / "kept" / FILE
    rng = Random(0)
    for jobs in 2, 1, 3, 2:
        size = (log.stat().st_size if log.exists() else 0) + rng.randrange(20_000)
        with spawn(*words, "--jobs", jobs) as process:
            while process.poll() is None and not (log.exists() and log.stat().st_size > size):
                time.sleep(0.01)
            time.sleep(rng.random() / 10)
            process.kill()
    while "another run" in (result := command(*words)).stderr:
        time.sleep(0.01)
    assert "c classes {}\nc models {}\n".format(*COUNTS[10]) in result.stdout


def test_the_command_resumes_after_a_full_disk(tmp_path):
    (tmp_path / "in.cnf").write_text(dimacs(ramsey(9)))
    words = [tmp_path / "in.cnf", "--count", "--jobs", "2", "--checkpoint", tmp_path / "kept"]
    limit = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (20_000, 20_000))
    full = subprocess.run([*COMMAND, *words], preexec_fn=limit, capture_output=True, text=True, check=False)
    assert (full.returncode, "the same command resumes" in full.stderr) == (1, True)
    assert "c classes {}\nc models {}\n".format(*COUNTS[9]) in command(*words).stdout


def test_a_checkpoint_of_something_else_is_refused_and_kept(tmp_path):
    symbreak.count_models(ramsey(7), checkpoint=tmp_path)
    log = (tmp_path / FILE).read_bytes()
    for clauses, settings in (ramsey(7)[1:], {}), (ramsey(7), {"frozen": [1]}):
        with pytest.raises(InputError, match="another problem, group or kind of run"):
            symbreak.count_models(clauses, checkpoint=tmp_path, **settings)
    assert (tmp_path / FILE).read_bytes() == log
    for damaged in log.replace(b'"classes":', b'"classes":1', 1), b"my notes":
        (tmp_path / FILE).write_bytes(damaged)
        result = command("-", "--count", "--checkpoint", tmp_path, stdin=dimacs(ramsey(7)))
        assert (result.returncode, "is damaged" in result.stderr) == (1, True)
        assert (tmp_path / FILE).read_bytes() == damaged
    with pytest.raises(InputError, match="cannot keep the checkpoint"):
        symbreak.count_models(ramsey(7), checkpoint=tmp_path / FILE)


def test_a_checkpoint_of_format_1_resumes(tmp_path):
    shutil.copy(RELEASED / "checkpoint-1.log", tmp_path / FILE)
    assert symbreak.count_models(ramsey(7), checkpoint=tmp_path)[:2] == COUNTS[7]


@pytest.mark.usefixtures("small_cubes")
def test_cubes_take_over_from_a_long_race(monkeypatch):
    monkeypatch.setattr(portfolio, "_WHOLE_WORK", 1)
    monkeypatch.setattr(cubes, "FIRST_TURN", 1)
    script(monkeypatch, lambda *_: lambda _: signal.pause())
    for vertices, status in (13, "SATISFIABLE"), (14, "UNSATISFIABLE"):
        assert symbreak.solve(ramsey(vertices, 5), jobs=2, time_limit=100)[::3] == (status, "cubes")


def test_a_cluster_loses_a_worker_and_then_its_scheduler(tmp_path):
    (tmp_path / "in.cnf").write_text(dimacs(ramsey(10)))
    words, log = [tmp_path / "in.cnf", "--count", "--checkpoint", tmp_path / "kept"], tmp_path / "kept" / FILE

    def wait_for(process, lines):
        while process.poll() is None and not (log.exists() and log.read_bytes().count(b"\n") > lines):
            time.sleep(0.01)

    with local_cluster(tmp_path, workers=2) as cluster:
        process = spawn(*words, "--scheduler", cluster.scheduler_address)
        rng = Random(0)
        wait_for(process, rng.randrange(2, 40))
        os.kill(cluster.workers[rng.randrange(2)].pid, signal.SIGKILL)
        wait_for(process, rng.randrange(40, 200))
    with process:
        assert process.wait(timeout=100) in (1, 10)
    assert "c classes {}\nc models {}\n".format(*COUNTS[10]) in command(*words, "--jobs", 2).stdout
