"""The plots, on log-log axes."""

from pathlib import Path

from scaling.design import ABLATIONS, AS_IN_PAPER, FORMS, PEERS, SCALES, Row, ablation_name, points, select
from zapsolver.compare.report.drawing import legend, log_ticks, panels, series_style, svg

LABELS = {"own_seconds": "own time (s)", "decisions": "decisions"}
Curves = dict[str, list[tuple[int, float]]]
PAPER = "the paper's nodes"


def plot(path: Path, unit: str, contents: list[tuple[str, str, Curves]]) -> None:
    """Panels side by side, each with a title, a measure and curves."""
    styles = {}
    with panels(len(contents), len(contents), 4, 3.4) as (figure, all_axes):
        for axes, (title, field, curves) in zip(all_axes, contents, strict=True):
            axes.set(title=title, xlabel=unit, ylabel=LABELS[field], xscale="log", yscale="log")
            for index, (label, curve) in enumerate(curves.items()):
                if curve:
                    styles[label] = {"color": "black", "linestyle": "--"} if label == PAPER else series_style(index)
                    axes.plot(*zip(*curve, strict=True), **styles[label])
            for axis in axes.xaxis, axes.yaxis:
                log_ticks(axis, *axis.get_view_interval())
        legend(figure, styles)
        path.write_bytes(svg(figure))


def scaling_plot(path: Path, runs: list[Row], name: str) -> None:
    """Time and decisions of each method on one family."""
    scale, contents = SCALES[name], []
    series = {method: select(runs, "scaling", name, method) for method in [*FORMS.values(), AS_IN_PAPER, *PEERS]}
    for field in "own_seconds", "decisions":
        curves = {method: points(each, field) for method, each in series.items()}
        if field == "decisions" and scale.paper_decisions:
            curves[PAPER] = [(run.size, scale.paper_decisions(run.size)) for run in series["ZAP"]]
        contents.append((scale.title, field, curves))
    plot(path, scale.unit, contents)


def ablation_plot(path: Path, runs: list[Row]) -> None:
    """The paper's Figure 8, with and without the fast paths."""
    contents = []
    for title, fast_paths in ("With fast paths", True), ("Without fast paths", False):
        series = {each: select(runs, "ablation", "pigeonhole", ablation_name(each, fast_paths)) for each in ABLATIONS}
        curves = {ablation_name(technique, True): points(each, "own_seconds") for technique, each in series.items()}
        contents.append((title, "own_seconds", curves))
    plot(path, "pigeons", contents)
