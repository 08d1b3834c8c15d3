"""A logarithmic axis of seconds, with a band past the time limit for the runs that gave no answer."""

import math
from collections.abc import Sequence
from typing import Literal

from matplotlib.axes import Axes

from zapsolver.compare.report.drawing import log_ticks
from zapsolver.compare.results import Run

_SHORTEST = 0.001
#: The band's width, as a share of the axis up to the limit.
_BAND = 0.14


class TimeAxis:
    """One scale for all panels that show these runs."""

    def __init__(self, runs: Sequence[Run]) -> None:
        times = [run.seconds for run in runs if run.solved]
        # Without a limit, the band starts at the longest run.
        limits = [run.time_limit if math.isfinite(run.time_limit) else run.seconds for run in runs]
        self.limit = max(_SHORTEST, *limits, *times)
        self.low = min(max(_SHORTEST, min(times, default=self.limit / 100)), self.limit / 10) / 1.4

    def place(self, run: Run, lane: float = 0.5) -> float:
        """Where the run goes. `lane`, from 0 to 1, is the place within the band."""
        return max(_SHORTEST, run.seconds) if run.solved else self._in_band(0.2 + 0.6 * lane)

    def draw(self, axes: Axes, which: Literal["x", "y"]) -> None:
        """Set the scale, the ticks and the band."""
        axis, span = (axes.xaxis, axes.axvspan) if which == "x" else (axes.yaxis, axes.axhspan)
        axes.set(**{f"{which}scale": "log"})
        # The band's label is wide, and needs room along the x axis.
        labels = log_ticks(axis, self.low, self.limit / (self.limit / self.low) ** (0.12 * (which == "x")))
        labels[self._in_band(0.5)] = "unsolved"
        axis.set_ticks(list(labels), list(labels.values()))
        span(self.limit, self._in_band(1), color="0.92", linewidth=0, zorder=0)
        axes.set(**{f"{which}lim": (self.low, self._in_band(1))})

    def _in_band(self, share: float) -> float:
        return self.limit * math.pow(self.limit / self.low, _BAND * share)
