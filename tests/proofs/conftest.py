"""Each test of proofs runs in a folder of its own."""

import pytest

from symbreak.prepare.breaking import stages
from symbreak.proofs.veripb import encodings


@pytest.fixture(autouse=True)
def in_a_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(params=["default", "leaders", "lex", "fix", "adders"])
def settings(request, monkeypatch):
    """Small problems are mostly settled by the first technique, so the others get their turn."""
    if request.param == "leaders":
        monkeypatch.setattr(stages, "is_worth_testing", lambda *_: True)
        monkeypatch.setattr(stages, "MANY_GENERATORS", 10**9)
    if request.param == "adders":
        monkeypatch.setattr(encodings, "MOST_DIAGRAM_TERMS", 0)
    mode = request.param if request.param in ("lex", "fix") else "auto"
    return {"mode": mode, "without": () if request.param == "default" else ("counting",)}
