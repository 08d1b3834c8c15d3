"""A line on the terminal that shows what a long run is doing."""

import os
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress

_STDERR = 2
#: Runs shorter than this many seconds show nothing.
_DELAY = 0.5
_INTERVAL = 0.1


class Progress:
    """Shows the latest status and the seconds so far, if standard error is a terminal and no input is typed there."""

    def __init__(self, program: str, enabled: bool = True, inputs: Collection[str | None] = ()) -> None:
        self._program = program
        typed_in = "-" in inputs and os.isatty(0)
        self._enabled = enabled and not typed_in and os.isatty(_STDERR) and os.environ.get("TERM") != "dumb"
        self._status = "starting"
        self._start = time.monotonic()
        self._drawn = False

    def update(self, status: str) -> None:
        """Set the text for the next redraw. This is cheap enough to call often."""
        self._status = status

    @contextmanager
    def shown(self) -> Iterator[None]:
        """Keep the line up to date during the block, and erase it afterwards. Call `erase` before printing."""
        if not self._enabled:
            yield
            return
        import threading

        done = threading.Event()

        def redraw() -> None:
            while not done.wait(_INTERVAL):
                self._draw()

        thread = threading.Thread(target=redraw, daemon=True)
        thread.start()
        try:
            yield
        finally:
            done.set()
            thread.join()
            self.erase()

    def erase(self) -> None:
        """Clear the line until the next redraw, so that something else can be printed."""
        if self._drawn:
            self._drawn = False
            _replace_line("")

    def _draw(self) -> None:
        seconds = time.monotonic() - self._start
        if seconds >= _DELAY:
            self._drawn = True
            _replace_line(f"{self._program}: {self._status}, {seconds:.1f} s")


def _replace_line(text: str) -> None:
    # Going round sys.stderr means that a fork never copies a lock which this thread holds.
    with suppress(OSError):
        width = os.get_terminal_size(_STDERR).columns or 80
        os.write(_STDERR, f"\r{text[: width - 1]}\x1b[K".encode())
