"""The cactus, scatter and scaling plots of a comparison."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import PurePath
from statistics import median_high
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from zapsolver.compare.report.drawing import Style, legend, log_ticks, panels, series_style, svg
from zapsolver.compare.report.names import shortened
from zapsolver.compare.report.time_axis import TimeAxis
from zapsolver.compare.results import Run, grouped

MOST_PANELS = 12
#: A scaling plot takes this many different sizes.
_FEWEST_SIZES = 3
_MOST_MARKERS = 25
_LONGEST_TITLE = 32
_DOTS: Style = {"linestyle": "none"}
_GUIDE: Style = {"color": "0.45", "linewidth": 0.7, "linestyle": "--", "zorder": 1}
_ANSWERS = {
    "UNSAT": series_style(0) | _DOTS | {"alpha": 0.75},
    "SAT": series_style(1) | _DOTS | {"alpha": 0.75},
    "OPTIMUM": series_style(2) | _DOTS | {"alpha": 0.75},
    "solved by neither": _DOTS | {"color": "0.3", "marker": "x"},
}


class Plot(NamedTuple):
    """A figure, and how to read it."""

    svg: bytes
    caption: str
    #: Panels past `MOST_PANELS`.
    left_out: int = 0


def cactus(runs: Sequence[Run]) -> Plot | None:
    """Each method's times in ascending order. None if nothing was solved."""
    if not any(run.solved for run in runs):
        return None
    time, styles, entries = TimeAxis(runs), _styles(runs), {}
    files = len({run.file for run in runs})
    with panels(1, 1, 8.4, 3.8) as (figure, (axes,)):
        axes.set(xlabel=f"files solved, of {files:,}", ylabel="seconds", yscale="log")
        for method, own in grouped(runs, lambda run: run.method).items():
            times = sorted(time.place(run) for run in own if run.solved)
            marked = list(range(len(times) - 1, -1, -math.ceil(files / _MOST_MARKERS)))
            axes.plot(range(1, len(times) + 1), times, markevery=marked, **styles[method])
            entries[f"{method} ({len(times):,})"] = styles[method]
        axes.axhline(time.limit, **_GUIDE)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        log_ticks(axes.yaxis, time.low, time.limit)
        axes.set(xlim=(0, 1.02 * files + 0.2), ylim=(time.low, 1.3 * time.limit))
        legend(figure, entries | {"time limit": _GUIDE})
        caption = "Each method's times, in ascending order. Further right and lower is better."
        return Plot(svg(figure), caption)


def scatter(runs: Sequence[Run]) -> Plot | None:
    """Each method against its solver alone, or else against the first method. None if no two share a file."""
    methods = {name: {run.file: run for run in own} for name, own in grouped(runs, lambda run: run.method).items()}
    pairs: dict[frozenset[str], list[tuple[Run, Run]]] = {}
    for name, own in methods.items():
        solver = name.rpartition("+")[2]
        base = solver if solver != name and solver in methods else next(iter(methods))
        shared = [(methods[base][file], run) for file, run in own.items() if file in methods[base]]
        if base != name and shared:
            pairs.setdefault(frozenset((base, name)), shared)
    if not pairs:
        return None
    time, shown = TimeAxis(runs), list(pairs.values())[:MOST_PANELS]
    with panels(len(shown), 2 if len(shown) == 4 else 3, 3.4, 2.95) as (figure, all_axes):
        for axes, shared in zip(all_axes, shown, strict=True):
            _scatter_panel(axes, shared, time)
        has_optima = any(run.status == "OPTIMUM" for run in runs)
        legend(figure, {answer: style for answer, style in _ANSWERS.items() if has_optima or answer != "OPTIMUM"})
        caption = (
            "A point for each file, in seconds. Below the diagonal, the method on the vertical axis is quicker."
            " The grey bands start at the time limit, and hold the runs that gave no answer."
        )
        return Plot(svg(figure), caption, len(pairs) - len(shown))


def _scatter_panel(axes: Axes, shared: list[tuple[Run, Run]], time: TimeAxis) -> None:
    across, up = (f"{shortened(run.method, _LONGEST_TITLE)} (s)" for run in shared[0])
    axes.set(xlabel=across, ylabel=up, box_aspect=1)
    time.draw(axes, "x")
    time.draw(axes, "y")
    axes.plot([time.low, time.limit], [time.low, time.limit], **_GUIDE)
    points: dict[str, list[tuple[float, float]]] = {answer: [] for answer in _ANSWERS}
    for x, y in shared:
        answer: str = x.status if x.solved else y.status if y.solved else "solved by neither"
        points[answer].append((time.place(x), time.place(y)))
    for answer, style in _ANSWERS.items():
        _dots(axes, points[answer], style, len(shared))


def scaling(runs: Sequence[Run]) -> Plot | None:
    """Time against the number of variables, for each series of files. None if no family has enough sizes."""
    series = _series([run for run in runs if run.variables])
    if not series:
        return None
    largest = set(sorted(series, key=lambda title: -len(series[title]))[:MOST_PANELS])
    shown = {title: own for title, own in series.items() if title in largest}
    time, styles = TimeAxis(runs), _styles(runs)
    with panels(len(shown), *((2, 4.4, 3.1) if len(shown) in (1, 2, 4) else (3, 3.4, 2.9))) as (figure, all_axes):
        for axes, (title, own) in zip(all_axes, shown.items(), strict=True):
            axes.set(title=shortened(title, _LONGEST_TITLE), xlabel="variables", ylabel="seconds", xscale="log")
            _scaling_panel(axes, own, styles, time)
        legend(figure, styles)
        caption = (
            "Time against size. Lines join the medians of files whose names differ only in their numbers."
            " The grey band starts at the time limit, and holds the runs that gave no answer."
        )
        return Plot(svg(figure), caption, len(series) - len(shown))


def _scaling_panel(axes: Axes, runs: list[Run], styles: dict[str, Style], time: TimeAxis) -> None:
    sizes = [run.variables for run in runs]
    log_ticks(axes.xaxis, min(sizes) / 1.1, max(sizes) * 1.1)
    axes.set(xlim=(min(sizes) / 1.1, max(sizes) * 1.1))
    time.draw(axes, "y")
    one_pattern = len({_pattern(run) for run in runs}) == 1
    for method, own in grouped(runs, lambda run: run.method).items():
        style, lane = styles[method], (list(styles).index(method) + 0.5) / len(styles)
        for solved, face in (True, style["color"]), (False, "none"):
            points = [(run.variables, time.place(run, lane)) for run in own if run.solved == solved]
            _dots(axes, points, style | _DOTS | {"markerfacecolor": face}, len(own))
        if one_pattern:
            by_size = grouped(sorted(own, key=lambda run: run.variables), lambda run: str(run.variables))
            medians = [
                median_high(run.seconds if run.solved else math.inf for run in alike) for alike in by_size.values()
            ]
            axes.plot(list(map(int, by_size)), medians, markevery=[], **style)


def _series(runs: Sequence[Run]) -> dict[str, list[Run]]:
    """The runs of each panel by its title: files that share a pattern, and the rest of each family."""

    def sizes(own: Iterable[Run]) -> int:
        return len({run.variables for run in own})

    series = {}
    for family, members in grouped(runs, lambda run: run.family).items():
        patterns = grouped(members, _pattern)
        parts = {pattern: own for pattern, own in patterns.items() if sizes(own) >= _FEWEST_SIZES}
        rest = [run for pattern, own in patterns.items() if pattern not in parts for run in own]
        if sizes(rest) >= _FEWEST_SIZES:
            parts["other files"] = rest
        for pattern, own in parts.items():
            series[family if len(own) == len(members) else f"{family}: {pattern}"] = own
    return series


def _pattern(run: Run) -> str:
    """The file's name with one # for each list of numbers."""
    return re.sub(r"\d+(?:[-_.]\d+)*", "#", PurePath(run.file).name)


def _styles(runs: Sequence[Run]) -> dict[str, Style]:
    """A method looks the same in every plot."""
    return {method: series_style(index) for index, method in enumerate(dict.fromkeys(run.method for run in runs))}


def _dots(axes: Axes, points: Iterable[tuple[float, float]], style: Style, crowd: int) -> None:
    """Markers, smaller in a crowd. Points within about 2% of each other are drawn once, to keep the file small."""
    distinct = {(round(50 * math.log(x)), round(50 * math.log(y))): (x, y) for x, y in points}
    if distinct:
        axes.plot(*zip(*distinct.values(), strict=True), markersize=4.5 if crowd <= 200 else 2, **style)


PLOTS: dict[str, Callable[[Sequence[Run]], Plot | None]] = {"cactus": cactus, "scatter": scatter, "scaling": scaling}
