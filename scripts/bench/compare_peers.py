"""Compare symbreak with satsuma and BreakID, each followed by Kissat, and with ZAP, on a folder of formulas.

Kissat and the peers come from PATH. RESULTS is a folder as `zap compare` writes it, and runs that are there already are
not made again. The exit status is 1 if any answer is wrong.
"""

import argparse
import shlex
import sys
from dataclasses import replace
from pathlib import Path
from statistics import geometric_mean

from manifests import print_faults, read_manifest, stem
from runner import compare_methods, finish

from symbreak.command.terminal.exits import tell
from zapsolver.compare.report import write_report
from zapsolver.compare.results import Run, grouped, scores

PREPROCESSORS = {"satsuma-fix": "satsuma fix {in}", "satsuma-lex": "satsuma lex {in}", "breakid": "breakid {in} {out}"}
#: For constraints, which Kissat does not read.
PREPROCESSORS["symbreak-to-cnf"] = f"{shlex.quote(sys.executable)} -m symbreak --quiet --to cnf {{in}} {{out}}"
SOLVERS = {"kissat-bin": "kissat --quiet --relaxed {in}"}
#: The runner's name for each method.
OURS = {"symbreak": "symbreak+kissat-bin", "symbreak-lex": "symbreak:lex+kissat-bin", "zap": "zap"}
METHODS = {"kissat": "kissat-bin", **OURS, **{name: f"{name}+kissat-bin" for name in PREPROCESSORS}}
EXTRA = ("zap", "symbreak-to-cnf")
LARGE_FILE = 1_000_000


def best_peer(runs: list[Run]) -> list[Run]:
    """For each file, the quickest run of a method that is not ours."""
    peers = grouped((run for run in runs if not run.method.startswith(("symbreak", "zap"))), lambda run: run.file)
    return [replace(min(own, key=lambda run: run.par2), method="best peer") for own in peers.values()]


def print_scores(runs: list[Run]) -> None:
    """Solved and mean PAR-2 per folder."""
    runs = runs + best_peer(runs)
    families = grouped(runs, lambda run: run.family)
    width = max(map(len, [*families, "solved, PAR-2"]))
    print(f"{'solved, PAR-2':<{width}}  files", *(f"{title:>13}" for title in scores(runs)))
    for family, own in [*families.items(), ("total", runs)]:
        row = list(scores(own).values())
        print(f"{family:<{width}} {row[0].runs:>6}", *(f"{score.solved:>6} {score.par2:6.2f}" for score in row))


def print_preprocessing(runs: list[Run]) -> None:
    """The ratio of the times of symbreak and satsuma on large files, if both ran."""
    large = [run for run in runs if run.bytes > LARGE_FILE and run.status not in ("CRASH", "UNSUPPORTED")]
    ours, theirs = (
        {r.file: r.preprocessing_seconds for r in large if r.method == m} for m in ("symbreak", "satsuma-fix")
    )
    if ratios := [ours[file] / theirs[file] for file in ours if theirs.get(file)]:
        ratio = geometric_mean(ratios)
        print(f"preprocessing, symbreak / satsuma-fix: {ratio:.2f} (geometric mean, {len(ratios)} files over 1 MB)")


def runs_on(sources: list[Path], methods: list[str], results: Path, time_limit: float, jobs: int) -> list[Run]:
    """Make the runs of these methods that the folder of results lacks, and return them all."""
    names = {METHODS[method]: method for method in methods}
    settings = {"time_limit": time_limit, "memory_limit": None, "jobs": jobs}
    runs = compare_methods(sources, list(names), results, preprocessors=PREPROCESSORS, solvers=SOLVERS, **settings)
    return [replace(run, method=names[run.method]) for run in runs]


def main() -> int:
    """Run the comparison that the command line asks for."""
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folder", type=Path, metavar="FOLDER", help="each subfolder counts as a family")
    add("results", type=Path, metavar="RESULTS")
    add(
        "--methods",
        default=",".join(m for m in METHODS if m not in EXTRA),
        help=f"%(default)s, or {' or '.join(EXTRA)}",
    )
    add("--time-limit", type=float, default=10.0, metavar="S", help="for both steps; default: 10")
    add("--jobs", type=int, default=1, metavar="N", help="runs at a time; default: 1")
    add("--manifest", type=Path, help="columns `file`, `answer` and perhaps `optimum`; default: FOLDER/manifest.tsv")
    given = parser.parse_args()
    if unknown := [method for method in given.methods.split(",") if method not in METHODS]:
        parser.error(f"no method {unknown[0]!r}; choose from {', '.join(METHODS)}")
    beside = given.folder / "manifest.tsv"
    manifest = given.manifest or (beside if beside.exists() else None)
    expected = read_manifest(manifest) if manifest else {}

    runs = runs_on([given.folder], given.methods.split(","), given.results, given.time_limit, given.jobs)
    if manifest and expected.keys().isdisjoint(stem(run.file) for run in runs):
        tell(f"warning: {manifest} names no file relative to {given.folder}")
    write_report(runs, given.results)
    print_scores(runs)
    print_preprocessing(runs)
    return int(print_faults(runs, expected))


if __name__ == "__main__":
    finish(main)
