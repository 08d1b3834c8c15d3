"""The script that repeats the figures of the docs."""

import subprocess
import sys
from pathlib import Path

import pytest
from support.command import PATIENCE, dimacs
from support.veripb import NEEDS_CHECKER, ramsey

pytestmark = NEEDS_CHECKER
SCRIPT = Path(__file__).parents[2] / "scripts" / "bench" / "measure_proofs.py"


@pytest.mark.parametrize(("kind", "proved"), [("answers", 1), ("counts", 2), ("outputs", 2), ("refutations", 1)])
def test_only_what_has_a_proof_is_counted(kind, proved):
    Path("yes.cnf").write_text(dimacs(ramsey(7)))
    Path("no.cnf").write_text(dimacs([[1, 2], [-1], [-2]]))
    words = [sys.executable, SCRIPT, kind, ".", "--time-limit", "100", "--proof-limit", "100"]
    result = subprocess.run(words, capture_output=True, text=True, timeout=PATIENCE, check=True)
    assert f"files: 2\nwith a proof: {proved} of {proved}\n" in result.stdout
    assert f"verified: {proved}, over the limit: 0, rejected: 0" in result.stdout
