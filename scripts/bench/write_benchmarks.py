"""Measure the tables of the benchmarks page, with the peers, and write them into the page with the README's plot.

RESULTS keeps every measurement, so the same command resumes. It does not tell one version of the code from another:
after a change, use a new folder. The peers come from PATH. A wrong answer ends the run with status 1.
"""

import argparse
import re
from dataclasses import replace
from pathlib import Path

from page.measuring import Measurer
from page.tables import BUILT_ON, TABLES, Table, cnf_runs
from runner import finish, markdown_row

from symbreak.errors import InputError
from symbreak.files.writing import atomic_output
from zapsolver.compare.report.plots import cactus

DOCS = Path(__file__).parents[2] / "docs"
_PLOTTED = {"symbreak": "symbreak + Kissat", "satsuma-fix": "satsuma + Kissat"}


def write_table(page: Path, name: str, table: Table) -> None:
    """Replace the table below the comment that has its name."""
    headings, *rows = table
    lines = "".join(f"{markdown_row(*row)}\n" for row in [headings, ["---"] * len(headings), *rows])
    text, count = re.subn(rf"(<!-- {name} -->\n)(\|.*\n)*", lambda old: old[1] + lines, page.read_text("utf-8"))
    if count != 1:
        raise InputError(f"{page}: expected one line '<!-- {name} -->'")
    with atomic_output(str(page)) as out:
        out.write(text.encode())


def write_plot(path: Path, measurer: Measurer) -> None:
    """Draw the preprocessors' times on the sets that no feature was built on."""
    runs = [
        replace(run, file=f"{name}/{run.file}", method=_PLOTTED[run.method])
        for name, own in cnf_runs(measurer).items()
        for run in own
        if run.method in _PLOTTED and not name.endswith(BUILT_ON)
    ]
    if (plot := cactus(runs)) is not None:
        with atomic_output(str(path)) as out:
            out.write(plot.svg)


def main() -> int:
    """Write each table as soon as it has been measured."""
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("results", type=Path, metavar="RESULTS")
    add("--real", type=Path, metavar="FOLDER", help="with the subfolders cnf, opb and wcnf, and maybe manifest.tsv")
    add("--breakid-set", type=Path, metavar="FOLDER", help="BreakID's test formulas")
    add("--csplib", type=Path, metavar="FOLDER", help="examples/csplib in a checkout of CPMpy 1.0.0")
    add("--programs", type=Path, metavar="FOLDER", help="logic programs that end in .lp")
    add("--tables", nargs="+", choices=TABLES, default=list(TABLES), metavar="NAME", help=", ".join(TABLES))
    add("--docs", type=Path, default=DOCS, metavar="FOLDER", help="a copy of docs/ to write to instead")
    add("--time-limit", type=float, default=10.0, metavar="S", help="for each run of a comparison; default: 10")
    add("--jobs", type=int, default=2, metavar="N", help="runs at a time; default: 2")
    given = parser.parse_args()
    if not (page := given.docs / "reference" / "benchmarks.md").is_file():
        raise InputError(f"{page}: no such file")
    try:
        given.results.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{given.results}: cannot write: {error.strerror}") from None
    measurer = Measurer(given)
    for name in given.tables:
        write_table(page, name, TABLES[name](measurer))
        if name == "preprocessing":
            write_plot(given.docs / "figures" / "solved.svg", measurer)
    return 0


if __name__ == "__main__":
    finish(main)
