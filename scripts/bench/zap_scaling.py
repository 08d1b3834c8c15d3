"""Measure how `zap solve` scales on the three families of the ZAP paper, beside MiniSat and Glucose from PySAT.

It also repeats the ablations of the paper's Figure 8, switches off each technique, adds stray clauses, and compares
with MiniSat where there is little symmetry. OUT gets runs.csv, tables.md and SVG plots. The exit status is 1 if a run
fails or an answer is wrong.
"""

import argparse
from collections import defaultdict
from pathlib import Path

from runner import finish
from scaling.bench import measure_all
from scaling.design import PARTS, SCALES, Row
from scaling.plots import ablation_plot, scaling_plot
from scaling.tables import ablation_tables, asymmetric_tables, scaling_tables, stray_tables, technique_tables

from symbreak.command.terminal.exits import tell
from zapsolver.compare.inputs import find_inputs


def faults(runs: list[Row]) -> list[str]:
    """Failed runs, models of the three families, which have none, and files with both answers."""
    answers = defaultdict(set)
    for run in runs:
        answers[run.problem].add(run.answer)
    return [
        f"{run.method} gave {run.answer} on {run.problem} {run.size or ''}".strip()
        for run in runs
        if not (run.solved or run.answer == "TIMEOUT")
        or (run.answer == "SAT" and (run.part not in ("asymmetric", "techniques") or "UNSAT" in answers[run.problem]))
    ]


def report(out: Path, runs: list[Row]) -> str:
    """Write the tables and plots of the parts that ran, and return the tables."""
    parts, blocks = {run.part for run in runs}, []
    if "scaling" in parts:
        blocks += scaling_tables(runs)
        for name in SCALES:
            scaling_plot(out / f"{name}.svg", runs, name)
    if "ablation" in parts:
        blocks += ablation_tables(runs)
        ablation_plot(out / "ablation.svg", runs)
    if "techniques" in parts:
        blocks += technique_tables(runs)
    if "strays" in parts:
        blocks += stray_tables(runs)
    if "asymmetric" in parts:
        blocks += asymmetric_tables(runs)
    text = "\n\n".join(blocks) + "\n"
    (out / "tables.md").write_text(text, encoding="utf-8", errors="replace")
    return text


def main() -> int:
    """Parse the command line, measure and report."""
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("out", type=Path, metavar="OUT", help="the folder for the results, which replace those in it")
    add("--files", type=Path, nargs="+", default=[], help="CNF files with little symmetry, or folders of them")
    add("--parts", nargs="+", choices=PARTS, default=PARTS, help="what to measure (default: all)")
    add("--limit", type=float, default=60, help="seconds for ZAP; at most 4 peer limits on CNF files (default: 60)")
    add("--peer-limit", type=float, default=10, help="seconds for a peer or an ablation (default: 10)")
    add("--largest", type=int, default=1000, help="a cap on all sizes, for a quick trial")
    add("--seeds", type=int, default=3, help="draws of each kind of stray clauses (default: 3)")
    add("--jobs", type=int, default=1, help="runs at a time (default: 1)")
    options = parser.parse_args()
    if not (0 < options.limit < 1e6 and 0 < options.peer_limit < 1e6 and options.jobs > 0 and options.largest >= 5):
        parser.error("limits must be between 0 and 1,000,000, --jobs at least 1, and --largest at least 5")
    if options.seeds < 1:
        parser.error("--seeds must be at least 1")
    files = {each.file: Path(each.path) for each in find_inputs(options.files)} if options.files else {}
    options.out.mkdir(parents=True, exist_ok=True)
    runs = measure_all(options, files)
    print(report(options.out, runs), end="")
    for fault in faults(runs):
        tell(f"error: {fault}")
    return int(bool(faults(runs)))


if __name__ == "__main__":
    finish(main)
