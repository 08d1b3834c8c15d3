"""Compare `symbreak --solve` with SCIP, Exact, CP-SAT and RC2, and those solvers with and without the preprocessor.

The solvers come from the packages pyscipopt, exact, ortools and python-sat. RESULTS is a folder as `zap compare` writes
it, and runs that are there already are not made again. The exit status is 1 if any answer is wrong.
"""

import argparse
import shlex
import sys
from importlib.util import find_spec
from itertools import product
from pathlib import Path

from manifests import print_faults, read_manifest
from runner import compare_methods, finish, print_headings, print_row

from symbreak.errors import InputError
from zapsolver.compare.report import write_report
from zapsolver.compare.results import Run, grouped, scores

OURS = "symbreak-solve"
#: With two jobs, of which CP-SAT has one if it is installed. It needs two cores for each run.
RACE = "symbreak-race"
#: The module that each peer needs.
PEERS = {"scip": "pyscipopt", "exact": "exact", "cp-sat": "ortools", "rc2": "pysat"}
DEFAULT_METHODS = [OURS, *PEERS, "symbreak+scip", "symbreak+rc2"]


def commands() -> dict[str, str]:
    """Each solver's command line. The runner stops a run at the limit, so none needs to know it."""
    program = str(Path(__file__).resolve().with_name("constraint_solver.py"))
    solve = ["-m", "symbreak", "--solve", "--quiet"]
    words = {peer: [program, peer] for peer in PEERS} | {OURS: solve, RACE: [*solve, "--jobs", "2"]}
    return {name: shlex.join([sys.executable, *own, "{in}"]) for name, own in words.items()}


def runs_on(sources: list[Path], methods: list[str], results: Path, time_limit: float, jobs: int) -> list[Run]:
    """Make the runs of these methods that the folder of results lacks, and return them all."""
    for peer, module in PEERS.items():
        if any(method.split("+")[-1] == peer for method in methods) and not find_spec(module):
            raise InputError(f"{peer} needs the package {module}; install it with pip")
    settings = {"time_limit": time_limit, "memory_limit": None, "jobs": jobs}
    return compare_methods(sources, methods, results, solvers=commands(), **settings)


def print_totals(runs: list[Run]) -> None:
    """How many files each method solves: by family, by kind and in all."""
    kinds = grouped(runs, lambda run: "all with an objective" if run.objective else "all decision problems")
    parts = [*grouped(runs, lambda run: run.family).items(), *sorted(kinds.items()), ("**total**", runs)]
    print_headings("solved", "files", *scores(runs))
    for title, own in parts:
        row = list(scores(own).values())
        print_row(title, row[0].runs, *(score.solved for score in row))
    print_row("PAR-2, seconds", "", *(f"{score.par2:.2f}" for score in scores(runs).values()))
    print()


def print_losses(runs: list[Run]) -> None:
    """What only one side solves: `--solve` against each peer, and each peer with the preprocessor or not."""
    solved = {method: {r.file for r in own if r.solved} for method, own in grouped(runs, lambda r: r.method).items()}
    pairs = [*product((OURS, RACE), PEERS), *((f"symbreak+{peer}", peer) for peer in PEERS)]
    if not (pairs := list(filter(set(solved).issuperset, pairs))):
        return
    print_headings("method", "against", "gained", "lost", "lost files")
    for ours, peer in pairs:
        gained, lost = solved[ours] - solved[peer], sorted(solved[peer] - solved[ours])
        print_row(ours, peer, len(gained), len(lost), ", ".join(f"`{file}`" for file in lost))
    print()


def main() -> int:
    """Run the comparison that the command line asks for."""
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folder", type=Path, metavar="FOLDER", help="such as make_constraint_set.py writes; may have a manifest.tsv")
    add("results", type=Path, metavar="RESULTS")
    add("--methods", default=",".join(DEFAULT_METHODS), help=f"%(default)s, or {RACE}")
    add("--time-limit", type=float, default=10.0, metavar="S", help="for all steps of a run; default: 10")
    add("--jobs", type=int, default=1, metavar="N", help="runs at a time; default: 1")
    given = parser.parse_args()
    methods, manifest = given.methods.split(","), given.folder / "manifest.tsv"
    expected = read_manifest(manifest) if manifest.exists() else {}

    runs = runs_on([given.folder], methods, given.results, given.time_limit, given.jobs)
    write_report(runs, given.results)
    print_totals(runs)
    print_losses(runs)
    return int(print_faults(runs, expected))


if __name__ == "__main__":
    finish(main)
