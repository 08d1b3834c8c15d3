"""The declared minimum of PySAT has the solvers that are used by default."""

import re
from pathlib import Path

from packaging.requirements import Requirement

from symbreak.sat.solvers import DEFAULT_OPTIMISER, DEFAULT_SOLVER, LEADER_SOLVER, solver_names


def test_the_default_solvers_are_installed():
    assert {DEFAULT_SOLVER, DEFAULT_OPTIMISER, LEADER_SOLVER} <= solver_names().keys()


def test_no_pysat_without_the_default_solver_is_allowed():
    project = (Path(__file__).parents[2] / "pyproject.toml").read_text()
    allowed = Requirement(re.search(r'"(python-sat.*)"', project)[1]).specifier
    first_release_with = {"kissat404": "1.9.dev1"}
    releases = ["1.8.dev1", "1.8.dev24", "1.9.dev0", "1.9.dev1"]
    earlier = releases[: releases.index(first_release_with[DEFAULT_SOLVER])]
    assert list(allowed.filter(earlier, prereleases=True)) == []
