"""The script that switches off each technique."""

import subprocess
import sys
from pathlib import Path

from zapsolver.solver.settings import TECHNIQUES

SCRIPT = Path(__file__).parents[2] / "scripts" / "bench" / "zap_scaling.py"


def test_each_technique_gets_a_row(tmp_path):
    words = [tmp_path, "--parts", "techniques", "--largest", "10", "--peer-limit", "0.5"]
    result = subprocess.run([sys.executable, SCRIPT, *words], capture_output=True, text=True, timeout=300)
    assert result.returncode == 0, result.stderr
    settings = [line.split("|")[1].strip() for line in result.stdout.split("| setting |")[1].splitlines()[2:]]
    assert settings == ["all on", *(f"without {word}" for word in TECHNIQUES), "as-written", "as-in-paper"]
    assert "| without detection | 0 |" in result.stdout
