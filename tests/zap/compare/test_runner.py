"""Finding files, saving results and reusing them."""

import gzip
import os
import shutil
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest
from support.comparing import SATISFIABLE, UNSATISFIABLE, lines_of, refutable, saved, shell, write_files

from symbreak import InputError
from zapsolver.compare.inputs import Content, find_inputs
from zapsolver.compare.results import Run, Score, scores, wrong_answers
from zapsolver.compare.runner import compare
from zapsolver.compare.store import Key, Store

RUN = Run("a.cnf", "00", "family", 1, 2, 20, "m", "UNSAT", 1.0, 10.0)


@pytest.fixture
def counting(tmp_path):
    """Compares on the folder `in`, and gives the runs with the number of calls that the solver got."""
    log = tmp_path / "calls"

    def run(name="s", script='echo >> "$2"; exit 20', **options):
        log.unlink(missing_ok=True)
        runs = compare([tmp_path / "in"], [name], tmp_path / "out", solvers={name: shell(script, log)}, **options)
        return runs, len(lines_of(log))

    return run


def test_only_the_same_content_definition_and_limits_are_reused(tmp_path, counting):
    folder = write_files(tmp_path / "in", {"a.cnf": UNSATISFIABLE})
    first, calls = counting()
    assert calls == 1
    assert counting() == (first, 0)
    assert counting(time_limit=60) == (first, 0)
    assert counting(name="renamed") == ([replace(first[0], method="renamed")], 0)
    assert counting(time_limit=59)[1] == counting(memory_limit=None)[1] == 1
    assert counting(script='echo 1 >> "$2"; exit 20')[1] == 1

    write_files(folder, {"a.cnf": f"c changed\n{UNSATISFIABLE}"})
    assert counting()[1] == 1
    write_files(folder, {"a.cnf": UNSATISFIABLE, "b.cnf": UNSATISFIABLE})
    assert counting() == ([first[0], replace(first[0], file="b.cnf")], 0)
    assert len(saved(tmp_path / "out")) == 5


def test_a_cut_line_costs_one_run(tmp_path, counting):
    write_files(tmp_path / "in", refutable(2))
    counting()
    path = tmp_path / "out" / "runs.jsonl"
    path.write_bytes(path.read_bytes()[:-30])
    warnings, heard = [], []
    assert counting(warn=warnings.append, progress=lambda *counts: heard.append(counts))[1] == 1
    assert warnings == [f"{path}: passed over 1 damaged line"]
    assert heard == [(1, 2), (2, 2)]
    assert counting()[1] == 0


def test_version_1_is_still_read(tmp_path):
    shutil.copy(Path(__file__).with_name("runs-version-1.jsonl"), tmp_path / "runs.jsonl")
    (key, run), (_, timeout) = Store(tmp_path).read(pytest.fail).items()
    assert key == Key("ab" * 32, "cat '{in}' | solver '{in}'", 10.0, 4096)
    fields = ("hole/4.cnf", "ab" * 32, "hole", 12, 22, 191, "cat+s", "UNSAT", 0.5, 10.0, 4096, 0.125, 20.5, 15.0, "")
    assert run == Run(*fields, {"conflicts": 7, "solver_seconds": 0.25})
    assert (timeout.status, timeout.memory_limit, timeout.par2) == ("TIMEOUT", None, 20)


def test_a_later_version_is_refused_and_kept(tmp_path):
    write_files(tmp_path, {"runs.jsonl": '{"format_version": 2}\n'})
    with pytest.raises(InputError, match="line 1: the format has version 2"):
        Store(tmp_path).read(pytest.fail)
    assert saved(tmp_path) == [{"format_version": 2}]


@pytest.mark.parametrize(
    "change", [{"seconds": "1"}, {"seconds": float("nan")}, {"status": "OK"}, {"statistics": 3}, {"file": None}]
)
def test_a_line_with_a_wrong_value_is_no_run(tmp_path, change):
    Store(tmp_path).append("d", replace(RUN, **change))
    warnings = []
    assert Store(tmp_path).read(warnings.append) == {}
    assert len(warnings) == 1


def test_processes_that_append_at_once_lose_nothing(tmp_path):
    run, names = replace(RUN, message="x" * 20_000), list(map(str, range(200)))
    with ProcessPoolExecutor(3) as pool:
        list(pool.map(Store(tmp_path).append, names, [run] * len(names), chunksize=10))
    assert sorted(key.definition for key in Store(tmp_path).read(pytest.fail)) == sorted(names)


def test_files_are_named_from_their_common_folder(tmp_path):
    names = ["a/x10.cnf", "a/x9.CNF.gz", "a/deep/y.zap", "a/notes.txt", "a/.hidden.cnf", "a/.git/z.cnf", "b/plain"]
    write_files(tmp_path, dict.fromkeys(names, ""))
    (tmp_path / "a" / "loop").symlink_to(tmp_path / "a")

    def found(*sources):
        return [(each.file, each.family) for each in find_inputs(tmp_path / source for source in sources)]

    assert found("a") == [("deep/y.zap", "deep"), ("x9.CNF.gz", "a"), ("x10.cnf", "a")]
    assert found("b/plain", "a/deep", "a/deep/y.zap") == [("b/plain", "b"), ("a/deep/y.zap", "a/deep")]


def test_methods_get_tidy_dimacs(tmp_path):
    untidy = gzip.compress("c title\r\np cnf 2 3\r\n 1\r\n2 0 -2 0\r\n%\r\n0\r\n".encode("utf-16"))
    warnings = []
    content = Content(*find_inputs([write_files(tmp_path, {"a.cnf": untidy})]), warnings.append)
    assert content.dimacs == SATISFIABLE.encode()
    assert len(warnings) == 1


def test_a_file_that_changes_meanwhile_is_not_run_under_its_old_hash(tmp_path, counting):
    folder = write_files(tmp_path / "in", refutable(2))
    with pytest.raises(InputError, match=r"f2\.cnf: the file changed"):
        counting(progress=lambda done, _: done and write_files(folder, {"f2.cnf": SATISFIABLE}))
    assert [record["file"] for record in saved(tmp_path / "out")] == ["f1.cnf"]


@pytest.mark.parametrize(
    ("source", "solver", "out", "message"),
    [
        ("good.cnf", "no-such-solver {in}", "out", "s needs the command 'no-such-solver', which was not found"),
        ("missing.cnf", "true {in}", "out", r"missing\.cnf: cannot read: No such file"),
        ("bad.cnf", "true {in}", "out", r"bad\.cnf: line 2"),
        ("empty", "true {in}", "out", "no file in this folder"),
        ("pipe", "true {in}", "out", "not a regular file"),
        ("good.cnf", "true {in}", "good.cnf", "not a folder"),
        ("good.cnf", "true {in}", "good.cnf/out", "cannot write"),
    ],
)
def test_bad_input_is_found_before_anything_runs(tmp_path, source, solver, out, message):
    write_files(tmp_path, {"good.cnf": SATISFIABLE, "bad.cnf": "p cnf 1 1\n1 x 0\n", "empty/notes.txt": ""})
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(InputError, match=message):
        compare([tmp_path / "good.cnf", tmp_path / source], ["minisat", "s"], tmp_path / out, solvers={"s": solver})
    assert not saved(tmp_path / "out")


def test_scores_and_wrong_answers():
    honest = [RUN, replace(RUN, file="b.cnf", status="MEMOUT"), replace(RUN, method="n", status="UNKNOWN")]
    assert scores(honest) == {"m": Score(2, 1, 10.5), "n": Score(1, 0, 20)}
    assert wrong_answers(honest) == []
    liars = [replace(RUN, method="o", status="SAT"), replace(RUN, method="p", status="BAD-MODEL", message="why")]
    assert wrong_answers(honest + liars) == [
        "a.cnf: p gave a bad model: why",
        "a.cnf: the methods disagree: m says UNSAT, o says SAT",
    ]
