"""The files of a proof: which of them the checker needs, a failed write, and those that were there before."""

import re
import resource
from functools import partial
from pathlib import Path

import pytest
from support.command import dimacs, spawn
from support.command import symbreak as command
from support.families import ramsey, random_3sat

import symbreak

PROOF = ("--proof", "proof", "--proof-format", "veripb")
NOTES = "c a note \r\n" * 100


@pytest.mark.parametrize(
    ("text", "read"),
    [
        (f"p cnf 1 2\r\n1 0\r\n{NOTES}-1 0\r\n", "in.cnf"),
        (f"p cnf 1 2\r\n1 0\r\n-1 0\r\n{NOTES * 10}", "in.cnf"),
        (f"p cnf 1 2\r\n1 0\r\n{NOTES}-1\r\n", "proof.opb"),
        (f"p cnf 1 2\n1 0\n-1\nc{' 0' * 5_000}\n", "proof.opb"),
    ],
    ids=["comments within", "comments last", "open clause", "open clause and a long comment"],
)
def test_comments_do_not_hide_whether_the_last_clause_is_ended(text, read):
    Path("in.cnf").write_bytes(text.encode())
    result = spawn("in.cnf", "--solve", *PROOF)
    assert (result.returncode, f"veripb {read} proof" in result.stderr) == (20, True)


@pytest.mark.parametrize("size", [100, 20_000], ids=["draft", "lemmas"])
@pytest.mark.parametrize("goal", ["--solve", "--count"])
def test_a_failed_write_is_named(goal, size):
    Path("in.cnf").write_text(dimacs(random_3sat(150, 720)))
    limit = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (size, size))
    result = spawn("in.cnf", goal, *PROOF, preexec_fn=limit)
    assert result.returncode == 1
    assert re.search(r"error: .*cannot write .* in the temporary folder: File too large\n$", result.stderr)
    assert not Path("proof").exists()


def test_a_run_without_a_proof_names_the_stale_files():
    assert symbreak.count_models(ramsey(3, 3, 5), proof="proof").models == 12
    stale = "stale files from an earlier run remain: proof, proof.opb, proof.out.opb"
    for call in symbreak.count_models, symbreak.solve:
        with pytest.warns(RuntimeWarning, match=f"{stale}$"):
            call(ramsey(3, 5, 14), time_limit=0, proof="proof")
    assert stale in command("-", "--solve", *PROOF, "--time-limit", 0, stdin=dimacs(ramsey(3, 5, 14))).stderr


@pytest.mark.parametrize("name", ["proof.opb", "proof.out.opb"])
@pytest.mark.parametrize("call", [symbreak.solve, symbreak.count_models, symbreak.break_symmetries])
def test_the_users_file_is_not_replaced(call, name):
    Path(name).write_text(text := "+1 tea +1 milk >= 1 ;\n")
    with pytest.raises(symbreak.InputError, match=f"{name}: the proof's files would replace it"):
        call(symbreak.read_formula(name), proof="proof")
    assert (Path(name).read_text(), Path("proof").exists()) == (text, False)


def test_a_copy_is_replaced_unless_it_has_been_renamed():
    for clauses in [[1, 2]], [[1, 2, 3]]:
        symbreak.solve(clauses, proof="proof")
    assert symbreak.count_models(symbreak.read_formula("proof.opb")).models == 7
    Path("proof.opb").rename("mine.opb")
    with pytest.raises(symbreak.InputError, match="would replace it"):
        symbreak.solve([[1]], proof="mine")
