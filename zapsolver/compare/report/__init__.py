"""From runs to a spreadsheet, plots and a page."""

from collections.abc import Sequence
from pathlib import Path

from symbreak.base.libraries import load
from symbreak.files.writing import atomic_output
from zapsolver.compare.results import Run

__all__ = ["write_report"]

load("matplotlib")  # before any module of this package imports it


def write_report(runs: Sequence[Run], folder: Path) -> None:
    """Write results.csv, report.html, and those of cactus.svg, scatter.svg and scaling.svg that the runs allow.

    They replace an earlier report in the folder. The same runs give the same bytes.
    """
    from zapsolver.compare.report.page import report_html
    from zapsolver.compare.report.plots import PLOTS
    from zapsolver.compare.report.spreadsheet import results_csv

    def save(name: str, content: bytes) -> None:
        with atomic_output(str(folder / name)) as out:
            out.write(content)

    folder.mkdir(parents=True, exist_ok=True)
    save("results.csv", results_csv(runs))
    plots = {}
    for name, draw in PLOTS.items():
        if plot := draw(runs):
            plots[name] = plot
            save(f"{name}.svg", plot.svg)
        else:
            (folder / f"{name}.svg").unlink(missing_ok=True)
    save("report.html", report_html(runs, plots))
