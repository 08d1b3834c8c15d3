"""The tables, in Markdown."""

import math
from collections.abc import Iterable, Sequence
from statistics import geometric_mean, linear_regression

from scaling.design import (
    AS_IN_PAPER,
    FORMS,
    PEERS,
    SCALES,
    STRAYS,
    Row,
    Scale,
    ablation_name,
    ablations,
    points,
    select,
)
from scaling.techniques import SETTINGS

#: Own times below this many seconds count as equal.
_NOISE = 0.05


def exponent(series: list[Row], field: str, least: float = 0, most: float = math.inf) -> str:
    """The slope of the least-squares line on log-log axes, and the sizes behind it. It takes three points."""
    chosen = [(size, value) for size, value in points(series, field) if least <= size <= most]
    if len(chosen) < 3:
        return "-"
    slope, _ = linear_regression(*([math.log(each) for each in axis] for axis in zip(*chosen, strict=True)))
    return f"{slope:.1f} ({chosen[0][0]} to {chosen[-1][0]})"


def cell(value: object) -> str:
    """A number with separators or three digits, or text that Markdown leaves alone."""
    if isinstance(value, float):
        return f"{value:.3g}"
    if isinstance(value, int):
        return f"{value:,}"
    text = "-" if value is None else " ".join(str(value).split())
    return "".join(f"\\{each}" if each in "\\`*_[]<>|&~$" else each for each in text)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A Markdown table."""
    return "\n".join(f"| {' | '.join(map(cell, row))} |" for row in [header, ["---"] * len(header), *rows])


def wall(run: Row) -> float | str:
    """The seconds, or why there are none."""
    return run.wall_seconds if run.solved else f"over {run.limit:g}" if run.answer == "TIMEOUT" else "failed"


REACH = ("largest solved", "wall s", "first not solved")


def reach(series: list[Row]) -> list[object]:
    """The cells under `REACH`."""
    solved = [run for run in series if run.solved]
    last = [solved[-1].size, solved[-1].wall_seconds] if solved else [None, None]
    return [*last, next((f"{run.size} ({wall(run)})" for run in series if not run.solved), None)]


def scaling_tables(runs: list[Row]) -> list[str]:
    """The exponents, and a section for each family."""
    fits, sections = [], []
    for name, scale in SCALES.items():
        series = {method: select(runs, "scaling", name, method) for method in [*FORMS.values(), AS_IN_PAPER, *PEERS]}
        reaches = [[method, *reach(each)] for method, each in series.items() if each]
        sections += [f"## {scale.title}", f"n counts {scale.unit}. Nodes of the paper's search: {scale.paper_nodes}."]
        sections.append(table(["method", *REACH], reaches))
        for method in filter(series.get, [*FORMS.values(), AS_IN_PAPER]):
            each = series[method]
            times = [exponent(each, field, most=scale.split) for field in ("wall_seconds", "own_seconds")]
            times.append(exponent(each, "own_seconds", least=scale.split))
            counts = [exponent(each, field) for field in ("decisions", "transporter_nodes")]
            fits.append([scale.title, method, *times, *counts])
            sections += [f"### {method}", size_table(each, scale)]
    header = ["family", "method", "wall time", "own time", "own time, larger sizes", "decisions"]
    note = (
        "Slopes of least-squares lines on log-log axes, with the range of n in brackets. Own time leaves out start-up"
        " and parsing, which hide the growth of wall time at small sizes."
    )
    return ["## Exponents", note, table([*header, "transporter nodes"], fits), *sections]


def size_table(series: list[Row], scale: Scale) -> str:
    """A row for each size."""
    header = ["n", "bytes", "atoms", "decisions", "conflicts", "transporter nodes", "own s", "wall s", "MB"]
    rows = []
    for run in series:
        counts = [run.input_bytes, run.variables, run.decisions, run.conflicts, run.transporter_nodes]
        rows.append([run.size, *counts, run.own_seconds, wall(run), run.peak_mb])
        if scale.paper_decisions:
            rows[-1].append(round(scale.paper_decisions(run.size)))
    return table(header + ["paper's nodes"] * bool(scale.paper_decisions), rows)


def ablation_tables(runs: list[Row]) -> list[str]:
    """How far each setting gets, and its decisions and time at the largest size that all of them solve."""
    names = [
        ablation_name(technique, fast_paths) for fast_paths in (True, False) for technique in ablations(fast_paths)
    ]
    series = {name: select(runs, "ablation", "pigeonhole", name) for name in names}
    common = min(max((run.size for run in each if run.solved), default=0) for each in series.values())
    rows = []
    for name, each in series.items():
        there = next(([r.decisions, r.transporter_nodes, r.own_seconds] for r in each if r.size == common), [None] * 3)
        rows.append([name, *reach(each), exponent(each, "own_seconds"), *there])
    at_common = [f"{measure} at {common}" for measure in ("decisions", "transporter nodes", "own s")]
    return ["## Ablations on pigeonhole", table(["setting", *REACH, "exponent of own time", *at_common], rows)]


def technique_tables(runs: list[Row]) -> list[str]:
    """For each setting, the problems that it loses or gains, and those whose own time changes at least twofold."""
    found = {(run.method, run.problem): run for run in runs if run.part == "techniques"}
    usual = [run for (setting, _), run in found.items() if setting == "all on"]
    rows = []
    for setting in SETTINGS:
        pairs = [(run, found[setting, run.problem]) for run in usual]
        lost = [old.problem for old, new in pairs if old.solved and not new.solved]
        ratios = {
            old.problem: max(new.own_seconds, _NOISE) / max(old.own_seconds or old.limit, _NOISE)
            for old, new in pairs
            if new.solved
        }
        slower = [f"{name} {ratio:.0f}x" for name, ratio in ratios.items() if ratio >= 2]
        quicker = [f"{name} {1 / ratio:.0f}x" for name, ratio in ratios.items() if ratio <= 1 / 2]
        rows.append([setting, len(ratios), *(", ".join(names) or None for names in (lost, slower, quicker))])
    problems = [[run.problem, run.answer, run.conflicts, run.own_seconds] for run in usual]
    return [
        "## Techniques",
        table(["problem", "answer", "conflicts", "own s"], problems),
        table(["setting", "solved", "lost", "slower", "quicker"], rows),
    ]


def stray_tables(runs: list[Row]) -> list[str]:
    """For each problem and kind of strays, the slowest seed."""
    rows = []
    for problem, size in dict.fromkeys((run.problem, run.size) for run in runs if run.part == "strays"):
        seeds = [select(runs, "strays", problem, kind) for kind in STRAYS]
        slowest = [max(each, key=lambda run: (not run.solved, run.wall_seconds), default=None) for each in seeds]
        rows.append([problem, size, *(run and wall(run) for run in slowest)])
    return ["## Stray clauses", "Wall seconds of the slowest seed.", table(["problem", "n", *STRAYS], rows)]


def asymmetric_tables(runs: list[Row]) -> list[str]:
    """ZAP's time over MiniSat's."""
    minisat, zap = ({r.problem: r for r in runs if (r.part, r.method) == ("asymmetric", m)} for m in ("MiniSat", "ZAP"))
    rows = []
    for name, run in zap.items():
        other, seconds = minisat[name], (run.wall_seconds, run.own_seconds) if run.solved else (run.limit, run.limit)
        ratios = seconds[0] / other.wall_seconds, seconds[1] / other.own_seconds
        rows.append([name, other.answer, other.wall_seconds, wall(run), *ratios])
    unsolved = [name for name, run in minisat.items() if not run.solved]
    easy = len(minisat) - len(zap) - len(unsolved)
    notes = [f"Of {len(minisat)} files, MiniSat solves {easy} in under a second, and {len(unsolved)} not in its limit."]
    if rows:
        means = [geometric_mean(row[column] for row in rows) for column in (-2, -1)]
        notes.append(
            f"On the other {len(rows)}, the geometric mean of ZAP's time over MiniSat's is {means[0]:.2f} for wall time"
            f" and {means[1]:.2f} for own time."
        )
    if missed := sum(not run.solved for run in zap.values()):
        notes.append(f"These are lower bounds: ZAP does not solve {missed}, which count at its limit.")
    header = ["file", "answer", "MiniSat, wall s", "ZAP, wall s", "ratio of wall time", "ratio of own time"]
    return ["## Little symmetry", " ".join(notes), table(header, rows)]
