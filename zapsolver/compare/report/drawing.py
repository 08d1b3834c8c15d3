"""The look of all plots: panels, colours, markers, axes and legends. The same numbers give the same bytes."""

import io
import math
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import pairwise
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.axis import Axis, XAxis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import NullLocator

from zapsolver.compare.report.names import shortened

#: The palette of Okabe and Ito without its yellow, which is faint on white. The lengths of these three share no
#: factor, so no two of the first hundreds of series look alike.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_MARKERS = "os^DvPX<>*phd"
_DASHES = ("-", "--", ":")
_SETTINGS = {
    "svg.fonttype": "none",
    "svg.hashsalt": "zap",
    "text.parse_math": False,
    "font.size": 9,
    "font.sans-serif": ["DejaVu Sans", "Helvetica", "Arial"],
    "axes.titlesize": 9.5,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": "0.92",
    "lines.linewidth": 1.1,
    "lines.markersize": 4.5,
}
_LONGEST_LABEL = 60
#: In inches.
_CHARACTER, _LEGEND_KEY, _LEGEND_ROW = 0.075, 0.6, 0.2

#: Keyword arguments of `Axes.plot`.
Style = dict[str, Any]


def series_style(index: int) -> Style:
    """The colour, marker and dashes of a series. Markers tell series apart without colour."""
    lap, place = divmod(index, len(_COLOURS))
    return {"color": _COLOURS[place], "marker": _MARKERS[index % len(_MARKERS)], "linestyle": _DASHES[lap % 3]}


@contextmanager
def panels(count: int, columns: int, width: float, height: float) -> Iterator[tuple[Figure, list[Axes]]]:
    """A figure with panels of this size in inches. Draw it and call `svg` inside the block."""
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    with matplotlib.style.context(["default", _SETTINGS]), warnings.catch_warnings():
        # The file holds text, not outlines, so it is the viewer that needs the glyphs.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure = Figure(figsize=(columns * width, rows * height), layout="constrained")
        yield figure, [figure.add_subplot(rows, columns, index + 1) for index in range(count)]


def log_ticks(axis: Axis, low: float, high: float) -> dict[float, str]:
    """Put round numbers from `low` to `high` on a logarithmic axis, and return them with their labels."""
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    # The least distance between two ticks, as a share of the axis. Side by side, long labels need more.
    longest = max(len(_decimal(round(high))), len(_decimal(10.0 ** (powers[0] + 1))))
    ratio = math.pow(high / low, 0.04 * (2 + longest) if isinstance(axis, XAxis) else 0.11)
    for steps in range(1, 10), (1, 2, 3, 5), (1, 2, 5), (1, 3), (1,):
        ticks = [tick for power in powers for step in steps if low <= (tick := float(f"{step}e{power}")) <= high]
        if all(above >= ratio * below for below, above in pairwise(ticks)):
            break
    labels = {tick: _decimal(tick) for tick in ticks[:: math.ceil(math.log10(ratio))] or [float(f"{low * ratio:.3g}")]}
    axis.set_ticks(list(labels), list(labels.values()))
    axis.set_minor_locator(NullLocator())
    return labels


def _decimal(number: float) -> str:
    return f"{number:,.10f}".rstrip("0").rstrip(".")


def legend(figure: Figure, entries: Mapping[str, Style]) -> None:
    """Add a legend below the panels, and make the figure taller by as much."""
    if not entries:
        return
    labels = [shortened(label, _LONGEST_LABEL) for label in entries]
    width, height = figure.get_size_inches()
    fitting = max(1, int(width / (_LEGEND_KEY + _CHARACTER * max(map(len, labels)))))
    rows = math.ceil(len(labels) / fitting)
    figure.set_size_inches(width, height + _LEGEND_ROW * rows)
    handles = [Line2D([], [], **style) for style in entries.values()]
    columns = math.ceil(len(labels) / rows)
    # Some versions of matplotlib drop a label that starts with an underscore, so the texts are set afterwards.
    box = figure.legend(handles, ["?"] * len(labels), loc="outside lower center", ncols=columns, frameon=False)
    for text, label in zip(box.get_texts(), labels, strict=True):
        text.set_text(label)


def svg(figure: Figure) -> bytes:
    """The file, without a date."""
    out = io.BytesIO()
    figure.savefig(out, format="svg", metadata={"Date": None, "Creator": None, "Format": None, "Type": None})
    return out.getvalue()
