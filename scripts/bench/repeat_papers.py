"""Repeat Table 10.12 of the Handbook of Satisfiability and the three families of the ZAP paper on generated formulas.

OUT/handbook and OUT/zap-paper each get the formulas and a report. The same command resumes. The exit status is 1 if a
run crashes or an answer is wrong.

The handbook sets a solver alone against the solver after lex-leader predicates for mixed, variable and value
symmetries. Hole and ChnlRoute are its formulas. Urq is Tseitin's on random 5-regular graphs and XOR is two chains of
gates, both with about as many variables as its files have. FPGARoute is satisfiable channel routing with its numbers of
tracks and wires. GRoute and Pipe come from circuits, and are left out.
"""

import argparse
import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from runner import compare_methods, finish, write_instance

from symbreak.command.terminal.exits import tell
from zapsolver.compare.families import FAMILIES
from zapsolver.compare.launching import python_command
from zapsolver.compare.limits import DEFAULT_METHODS, limit_fault
from zapsolver.compare.report import write_report
from zapsolver.compare.results import Run, wrong_answers
from zapsolver.compare.summary import summary

LIMIT, QUICK_LIMIT = 7.0, 2.0
SYMMETRIES = ("mixed", "variable", "value")


class Series(NamedTuple):
    """Members of a family, the easiest first."""

    family: str
    sizes: Sequence[tuple[int, ...]]
    answer: str = "UNSAT"


class Experiment(NamedTuple):
    """Methods, and the series on which they run, by the source's name for each."""

    form: str
    series: Mapping[str, Series]
    methods: Sequence[str]
    preprocessors: Mapping[str, str] | None = None


def lex_leader(symmetries: str) -> str:
    """The command that adds the predicates for one kind of symmetry."""
    options = ["--quiet", "--mode", "lex", "--symmetries", symmetries]
    return shlex.join([*python_command("symbreak.__main__"), "{in}", "{out}", *options])


EXPERIMENTS = {
    "handbook": Experiment(
        "cnf",
        {
            "Hole": Series("pigeonhole", [(holes + 1, holes) for holes in range(7, 13)]),
            "ChnlRoute": Series("channel", [(10, 11), (10, 12), (10, 13), (11, 12), (11, 13), (11, 20)]),
            "FPGARoute": Series(
                "channel",
                [(10, 8), (10, 9), (12, 8), (12, 9), (12, 11), (12, 12), (13, 9), (13, 10), (13, 12)],
                "SAT",
            ),
            "Urq": Series("tseitin-regular", [(vertices, 5) for vertices in (18, 30, 48, 72, 96, 130)]),
            "XOR": Series("xor-chain", [(16,), (24,), (32,), (36,)]),
        },
        ["minisat", *(f"{kind}+minisat" for kind in SYMMETRIES)],
        {kind: lex_leader(kind) for kind in SYMMETRIES},
    ),
    "zap-paper": Experiment(
        "zap",
        {
            "pigeonhole": Series("pigeonhole", [(n,) for n in (6, 8, 9, 10, 12, 20, 40)]),
            "parity": Series("tseitin-complete", [(n,) for n in (5, 6, 7, 8, 10, 12, 40)]),
            "clique-colouring": Series("clique-colouring", [(n,) for n in (4, 6, 7, 8, 10, 15)]),
        },
        DEFAULT_METHODS.split(","),
    ),
}


def repeat(experiment: Experiment, folder: Path, limit: float, jobs: int, members: int | None) -> list[Run]:
    """Run the first `members` of each series, or all, and write the report."""
    files = [
        write_instance(folder / "formulas" / title, FAMILIES[series.family].instance(sizes), experiment.form)
        for title, series in experiment.series.items()
        for sizes in series.sizes[:members]
    ]
    methods, commands = experiment.methods, experiment.preprocessors
    runs = compare_methods(files, methods, folder, time_limit=limit, preprocessors=commands, jobs=jobs)
    write_report(runs, folder)
    return runs


def faults(experiment: Experiment, runs: Sequence[Run]) -> list[str]:
    """Wrong answers, those that go against the theory, and crashes."""
    return wrong_answers(runs) + [
        f"{run.file}: {run.method} gave {run.status} {run.message}".strip()
        for run in runs
        if run.status == "CRASH" or (run.solved and run.status != experiment.series[run.family].answer)
    ]


def main() -> int:
    """Run the experiments that the command line asks for."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("out", type=Path, metavar="OUT")
    add("--quick", action="store_true", help="only the smallest formula of each series")
    add("--time-limit", type=float, metavar="S", help=f"for each run; default: {LIMIT:g}, or {QUICK_LIMIT:g} if quick")
    add("--jobs", type=int, default=2, metavar="N", help="runs at a time; default: 2")
    given = parser.parse_args()
    limit = given.time_limit if given.time_limit is not None else QUICK_LIMIT if given.quick else LIMIT
    if fault := limit_fault(limit, None, given.jobs):
        parser.error(f"--{fault[0].replace('_', '-')}: {fault[1]}")
    found = []
    for name, experiment in EXPERIMENTS.items():
        runs = repeat(experiment, given.out / name, limit, given.jobs, 1 if given.quick else None)
        print(f"{summary(runs)}\n\nreport: {given.out / name / 'report.html'}\n", flush=True)
        found += faults(experiment, runs)
    for line in found:
        tell(f"error: {line}")
    return int(bool(found))


if __name__ == "__main__":
    finish(main)
