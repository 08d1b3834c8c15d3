"""CSV that a spreadsheet opens as it is meant."""

import csv
import dataclasses
import io
import unicodedata
from collections.abc import Iterable, Sequence

from zapsolver.compare.report.names import printable
from zapsolver.compare.results import Run

_FIRST = ["file", "family", "method", "status", "seconds", "par2"]
_COLUMNS = _FIRST + [each.name for each in dataclasses.fields(Run) if each.name not in [*_FIRST, "statistics"]]


def results_csv(runs: Sequence[Run]) -> bytes:
    """A row for each run, with a column `stats_KEY` for each key of the statistics."""
    keys = sorted({key for run in runs for key in run.statistics})
    rows = ([*(getattr(run, column) for column in _COLUMNS), *map(run.statistics.get, keys)] for run in runs)
    return csv_bytes([*_COLUMNS, *(f"stats_{key}" for key in keys)], rows)


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """The file, with the byte-order mark by which Excel knows UTF-8. No text in it is a formula."""
    out = io.StringIO()
    csv.writer(out, quoting=csv.QUOTE_NONNUMERIC).writerows(map(_cell, row) for row in [header, *rows])
    return out.getvalue().encode("utf-8-sig")


def _cell(value: object) -> object:
    if isinstance(value, float):
        return round(value, 6)
    if not isinstance(value, str):
        return value
    text = printable(value)
    # Some spreadsheets skip leading spaces, and some take full-width signs for the plain ones.
    return "'" + text if unicodedata.normalize("NFKC", text).lstrip().startswith(("=", "+", "-", "@")) else text
