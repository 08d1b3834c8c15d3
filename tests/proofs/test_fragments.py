"""A search's proof is made of fragments, which jobs share and a checkpoint keeps."""

import json
import os
import re
import signal
from collections import Counter
from pathlib import Path

import pytest
from support import dsr
from support.command import dimacs
from support.command import symbreak as command
from support.families import ramsey, random_3sat
from support.veripb import NEEDS_CHECKER, checked_run, verdict

import symbreak
from symbreak.search import cubes, portfolio
from symbreak.search.strategies.leaders import LeaderSearch
from symbreak.search.work import Effort, Reply

GRAPHS = dimacs(ramsey(3, 5, 14))
UNSAT = "s VERIFIED UNSATISFIABLE"


@pytest.fixture(autouse=True)
def small_cubes(monkeypatch):
    monkeypatch.setattr(portfolio, "_TRY_MOST_LITERALS", -1)
    monkeypatch.setattr(cubes, "LOGGED", Effort(20, parts=4, work=5_000))


def records(name):
    return [json.loads(line.partition(" ")[2]) for line in Path("kept", name).read_text().splitlines()[1:]]


@NEEDS_CHECKER
def test_a_resumed_proof_keeps_its_fragments_and_does_no_cube_again():
    assert checked_run("in.cnf", GRAPHS, "--solve", "--checkpoint", "kept", "--jobs", 2)[1] == UNSAT
    lines = (log := Path("kept/proof-veripb.log")).read_bytes().splitlines(keepends=True)
    assert sum(bool(each["proof"] and each["proof"][1]) for each in records(log.name)) > 2
    for kept in len(lines), len(lines) // 2, 2:
        log.write_bytes(b"".join(lines[:kept]))
        assert checked_run("in.cnf", GRAPHS, "--solve", "--checkpoint", "kept")[1] == UNSAT
        made = 1 + sum(len(each["parts"]) for each in records(log.name))
        assert sorted(each["cube"] for each in records(log.name)) == list(range(made))


@NEEDS_CHECKER
def test_a_proof_needs_each_fragment():
    checked_run("in.cnf", GRAPHS, "--solve", "--checkpoint", "kept")
    lemmas = max((each["proof"][1] for each in records("proof-veripb.log")), key=len)
    Path("proof").write_text(Path("proof").read_text().replace(lemmas, ""))
    assert verdict("in.cnf", "proof").startswith("failed")


@NEEDS_CHECKER
def test_a_lost_worker_loses_no_part_of_the_proof(monkeypatch):
    search = LeaderSearch.search

    def mortal(own, *given):
        reply, own.age = search(own, *given), getattr(own, "age", 0) + 1
        return os.kill(os.getpid(), signal.SIGKILL) if own.age == 2 else reply

    monkeypatch.setattr(LeaderSearch, "search", mortal)
    with pytest.warns(RuntimeWarning, match="Killed"):
        assert symbreak.solve(ramsey(3, 5, 14), jobs=2, proof="proof").status == "UNSATISFIABLE"
    assert verdict("proof.opb", "proof") == UNSAT


@NEEDS_CHECKER
def test_a_finished_count_gets_its_proof_in_the_same_folder():
    Path("in.cnf").write_text(graphs := dimacs(ramsey(3, 4, 7)))
    assert "c classes 9\n" in command("in.cnf", "--count", "--checkpoint", "kept").stdout
    assert checked_run("in.cnf", graphs, "--count", "--checkpoint", "kept")[1] == "s VERIFIED OUTPUT DERIVABLE"
    assert Path("proof.out.opb").read_text().count("\n") == 9 + 1


@pytest.mark.parametrize("words", [[], ["--jobs", 2], ["--checkpoint", "kept"]])
def test_a_dsr_proof_of_an_answer_is_whole(words):
    for clauses, is_weaker in (random_3sat(50, 330), False), (ramsey(3, 4, 9), True):
        own = [f"{each}-{is_weaker}" if each == "kept" else each for each in words]
        result = command("-", "--solve", "--proof", "proof", *own, stdin=dimacs(clauses))
        assert result.returncode == 20
        assert frozenset() in dsr.check_proof(clauses, Path("proof").read_text())
        assert ("which --proof-format veripb would certify" in result.stderr) == is_weaker


def test_no_fragment_takes_the_label_of_a_constraint_of_the_list():
    assert symbreak.count_models(ramsey(3, 4, 7), proof="proof", checkpoint="kept").classes == 9
    lemmas = "".join(each["proof"][1] for each in records("proof-veripb.log"))
    rest = Counter(labels_in(Path("proof").read_text())) - Counter(labels_in(lemmas))
    assert labels_in(lemmas)
    assert (rest.keys() & labels_in(lemmas), max(rest.values())) == (set(), 1)


def labels_in(text):
    return re.findall(r"^@[a-z][\d_]+", text, re.MULTILINE)


@NEEDS_CHECKER
def test_a_fragment_cites_the_lemmas_of_earlier_ones_until_the_solver_ends(monkeypatch):
    monkeypatch.setattr("symbreak.proofs.fragments.LONGEST_LOG", 500)
    assert checked_run("in.cnf", GRAPHS, "--solve", "--checkpoint", "kept")[1] == UNSAT
    cited = re.findall(r"^rup .* (@f\d+)_", Path("proof").read_text(), re.MULTILINE)
    assert len(set(cited)) > 1


@NEEDS_CHECKER
def test_a_fragment_after_a_lost_one_is_not_taken(monkeypatch):
    search = LeaderSearch.search

    def lossy(own, batch, report):
        reply, own.age = search(own, batch, report), getattr(own, "age", 0) + 1
        return Reply(dict.fromkeys(batch.cubes)) if own.age == 3 else reply

    monkeypatch.setattr(LeaderSearch, "search", lossy)
    assert checked_run("in.cnf", GRAPHS, "--solve", "--checkpoint", "kept")[1] == UNSAT
