"""Time symbreak's CPMpy class beside CP-SAT: plain, with `breaking_constraints`, and with breaking written by hand.

Every method has one thread, and its time includes translation and detection. The exit status is 1 if they disagree.
"""

import argparse
import runpy
import sys
import time
from functools import partial
from pathlib import Path

from runner import GRACE, finish, in_parallel, open_runner, print_headings, print_row

METHODS = ("symbreak", "CP-SAT", "with ours", "by hand")


def solve(file: Path, name: str, method: str, limit: float) -> None:
    """Print the seconds and the answer, if there is one in time."""
    from cpmpy.solvers.ortools import CPM_ortools
    from ortools.sat.python import cp_model  # noqa: F401

    from symbreak.cpmpy import CPM_symbreak, breaking_constraints

    model, by_hand = runpy.run_path(str(file))["MODELS"][name]()
    if method in METHODS[2:] and not by_hand:
        return
    began = time.monotonic()
    model += breaking_constraints(model) if method == "with ours" else by_hand if method == "by hand" else []
    solver, options = (CPM_symbreak(model), {}) if method == "symbreak" else (CPM_ortools(model), {"num_workers": 1})
    solver.solve(time_limit=max(0.01, began + limit - time.monotonic()), **options)
    status = solver.status().exitstatus.name
    if status == "UNKNOWN" or (status == "FEASIBLE" and model.has_objective()):
        print("-")
    else:
        print(f"{time.monotonic() - began:.2f}", solver.objective_value() if model.has_objective() else status)


def measure(command: list[str], limit: float, name: str) -> list[list[str]]:
    """What each method prints for one model."""
    with open_runner() as runner:
        runs = [runner.time([*command, name, "--method", each], limit + GRACE) for each in METHODS]
    return [each.output.split() if each.status == 0 else ["failed"] for each in runs]


def main() -> int:
    """Print a table of wall-clock seconds."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", metavar="MODEL", help="default: all")
    own = Path(__file__).parent / "models" / "with_cpmpy.py"
    parser.add_argument("--file", type=Path, default=own, help=f"a Python file with `MODELS`, like {own.name}")
    parser.add_argument("--time-limit", type=float, default=10.0, metavar="S", help="for each run; default: 10")
    parser.add_argument("--jobs", type=int, default=1, help="runs at the same time; default: 1")
    parser.add_argument("--method", choices=METHODS, help="make only this run, on the first model")
    given = parser.parse_args()
    names = given.models or list(runpy.run_path(str(given.file))["MODELS"])
    if given.method:
        solve(given.file, names[0], given.method, given.time_limit)
        return 0
    command = [sys.executable, __file__, "--file", str(given.file), "--time-limit", str(given.time_limit)]
    print_headings("model", "answer", *METHODS)
    agree = True
    with in_parallel([partial(measure, command, given.time_limit, each) for each in names], given.jobs) as rows:
        for name, cells in zip(names, rows, strict=True):
            answers = sorted({each[1] for each in cells if len(each) > 1})
            agree &= len(answers) < 2
            print_row(name, " or ".join(answers), *(each[0] if each else "" for each in cells))
    return int(not agree)


if __name__ == "__main__":
    finish(main)
