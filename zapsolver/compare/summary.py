"""The scores of a comparison as text for a terminal."""

from collections import Counter
from collections.abc import Sequence

from zapsolver.compare.results import Run, grouped, scores


def summary(runs: Sequence[Run]) -> str:
    """A table with a row for each method: over all files, and before that for each family if there are several."""
    families = grouped(runs, lambda run: run.family)
    parts = [*families.items(), ("all files", list(runs))] if len(families) > 1 else [("method", list(runs))]
    tables = [_rows(title, own) for title, own in parts]
    name, solved, par2 = (max(len(row[i]) for rows in tables for row in rows) for i in range(3))
    return "\n\n".join(
        "\n".join(f"{a:<{name}}  {b:>{solved}}  {c:>{par2}}  {d}".rstrip() for a, b, c, d in rows) for rows in tables
    )


def _rows(title: str, runs: Sequence[Run]) -> list[tuple[str, str, str, str]]:
    rows = [(title, "solved", "PAR-2", "unsolved")]
    for method, score in scores(runs).items():
        failures = Counter(run.status for run in runs if run.method == method and not run.solved)
        unsolved = ", ".join(f"{count} {status}" for status, count in failures.most_common())
        rows.append((method, f"{score.solved}/{score.runs}", f"{score.par2:.2f}", unsolved))
    return rows
