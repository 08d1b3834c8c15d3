"""Runs the examples of the README and of docs/, and follows their links.

A `pycon` block is a doctest. A `console` block has commands after `$ `, each followed by all that it prints. In a `sh`
block, every command must succeed or give an answer. A `text` block shows syntax or a file.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from zapsolver import parse_zap

ROOT = Path(__file__).parents[1]
PAGES = ["README.md", *sorted(str(page.relative_to(ROOT)) for page in (ROOT / "docs").rglob("*.md"))]
#: The commands that need a tool from outside.
OUTSIDE_TOOLS = {"kissat": "kissat", "dsr-trim": "dsr-trim", "veripb": "veripb", "zap check": "veripb"}
ANSWERS = (0, 10, 20, 30)


def blocks(page, kind):
    found = re.findall(r"^```(\w*)\n(.*?)^```$", (ROOT / page).read_text(), re.MULTILINE | re.DOTALL)
    return [text for each, text in found if each == kind]


def pages_with(*kinds):
    return pytest.mark.parametrize("page", [page for page in PAGES if any(blocks(page, kind) for kind in kinds)])


@pytest.fixture(autouse=True)
def checkout(tmp_path, monkeypatch):
    """A folder that looks like the checkout, with the commands on the path."""
    monkeypatch.chdir(tmp_path)
    for name in ("data", "scripts"):
        Path(name).symlink_to(ROOT / name)
    Path("bin").mkdir()
    for command, package in (("symbreak", "symbreak"), ("zap", "zapsolver"), ("clingo", "clingo")):
        Path("bin", command).write_text(f'#!/bin/sh\nexec "{sys.executable}" -m {package} "$@"\n')
        Path("bin", command).chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}")


def shell(command):
    return subprocess.run(command, shell=True, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)


@pages_with("pycon")
def test_python_sessions(page):
    session = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page, page, 0)
    result = doctest.DocTestRunner().run(session)
    assert (result.attempted > 0, result.failed) == (True, 0)


@pages_with("console")
def test_commands_with_their_output(page):
    for command, output in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", "".join(blocks(page, "console")), re.MULTILINE):
        assert shell(command).stdout == output


@pages_with("sh")
def test_commands(page):
    for command in "".join(blocks(page, "sh")).replace("\\\n", "").splitlines():
        for start, tool in OUTSIDE_TOOLS.items():
            if command.startswith(start) and not shutil.which(tool):
                pytest.skip(f"the commands ran up to one that needs {tool}, which is not on PATH")
        if not command.startswith("scripts/"):
            result = shell(command)
            assert result.returncode in ANSWERS, f"{command}\n{result.stdout}"


def test_the_first_command_of_the_readme():
    sample, tests = blocks("README.md", "sh")[0].splitlines()
    assert tests.split()[0] == "scripts/test"
    environment = Path(os.environ.get("SYMBREAK_VENV", ROOT / ".venv"))
    if Path(sys.prefix).resolve() != environment.resolve():
        pytest.skip("outside scripts/test, this would install a second environment")
    result = shell(sample.replace("scripts/", f"'{ROOT}'/scripts/"))
    assert result.returncode == 0, result.stdout
    assert "p cnf" in Path("out.cnf").read_text()


@pages_with("zap")
def test_zap_listings(page):
    assert all(parse_zap(text).clauses for text in blocks(page, "zap"))


@pytest.mark.parametrize("page", PAGES)
def test_no_example_escapes_and_no_link_is_broken(page):
    kinds = re.findall(r"^```(.*)", (ROOT / page).read_text(), re.MULTILINE)[::2]
    assert set(kinds) <= {"pycon", "console", "sh", "zap", "json", "text"}
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", (ROOT / page).read_text()):
        linked = (ROOT / page).parent / target if target else ROOT / page
        assert linked.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_readme_links_every_page():
    assert [page for page in PAGES[1:] if f"]({page})" not in (ROOT / "README.md").read_text()] == []
