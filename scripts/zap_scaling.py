"""Measure how `zap solve` scales on the three families of the ZAP paper, beside MiniSat and Glucose from PySAT.

It also repeats the ablations of the paper's Figure 8, and compares with MiniSat where there is little symmetry. OUT
gets runs.csv, tables.md and SVG plots. The exit status is 1 if a run fails or an answer is wrong. It needs matplotlib.
"""

import argparse
import csv
import json
import math
import multiprocessing
import sys
import tempfile
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from statistics import geometric_mean, linear_regression
from typing import NamedTuple

from compare_peers import ANSWERS, OPENERS, execute

from symbreak.errors import InputError
from symbreak.formula.reading import read_dimacs
from zapsolver.compare.families import FAMILIES

MEMORY_KB = 2 * 2**20
PEERS = {"MiniSat": "minisat22", "Glucose": "glucose4"}
#: The method that `zap solve` is on each form in the language.
FORMS = {"zap": "ZAP", "groups": "ZAP, explicit generators"}
ABLATIONS = ("", "pruning", "minimal-resolvents", "watching")
ABLATION_SIZES = (4, 6, 8, 10, 12, 14, 16, 20, 25, 30, 40, 60, 100)
#: The variables of the random formulas, one for each seed.
RANDOM_SIZES = (240, 250, 250, 250, 260, 260, 260, 270)
PARTS = ("scaling", "ablation", "asymmetric")


class Scale(NamedTuple):
    """How a family is measured, and what the paper reports for it."""

    title: str
    unit: str
    sizes: tuple[int, ...]
    #: Exponents are fitted up to this size, and from it on.
    split: int
    paper_time: str
    paper_nodes: str
    paper_decisions: Callable[[int], float] | None = None


SCALES = {
    "pigeonhole": Scale(
        "Pigeonhole",
        "pigeons",
        (5, 10, 15, 20, 25, 30, 35, 40, 50, 60, 80, 100),
        40,
        "n^8.1",
        "n^2 - 3n + 1",
        lambda n: n * n - 3 * n + 1,
    ),
    "tseitin-complete": Scale(
        "Tseitin on complete graphs",
        "vertices",
        (5, 10, 15, 20, 25, 30, 35, 40, 50, 60, 80, 100),
        40,
        "n^(1.6 log n)",
        "n^2.6",
    ),
    "clique-colouring": Scale(
        "Clique colouring",
        "members of the clique",
        (4, 6, 8, 10, 12, 15, 18, 22, 26, 30),
        15,
        "n^8.5",
        "((c + g)^2 - 13c - g + 14) / 2, with c = n and g = n + 1",
        lambda c: ((2 * c + 1) ** 2 - 13 * c - (c + 1) + 14) / 2,
    ),
}


class Run(NamedTuple):
    """A row of runs.csv."""

    part: str
    #: A family, or a file.
    problem: str
    size: int | None
    method: str
    #: SAT, UNSAT, TIMEOUT, or ERROR, which includes running out of memory.
    answer: str
    limit: float
    input_bytes: int
    wall_seconds: float
    #: The system counts from this script's own size, so that is the least it reports.
    peak_mb: float
    #: Without start-up, parsing and output. ZAP's includes finding and building groups, and checking a model.
    own_seconds: float | None = None
    variables: int | None = None
    #: Augmented clauses for ZAP.
    clauses: int | None = None
    decisions: int | None = None
    conflicts: int | None = None
    transporter_nodes: int | None = None

    @property
    def solved(self) -> bool:
        return self.answer in ANSWERS.values()


# Measuring


def peer(name: str, source: str, stats: str) -> int:
    """The body of a peer's process. It answers as `zap solve --stats` does."""
    from pysat.solvers import Solver

    cnf = read_dimacs(source).cnf
    with Solver(name=name, bootstrap_with=cnf.clauses()) as solver:
        start = time.perf_counter()
        satisfiable = solver.solve()
        seconds = {"solve": time.perf_counter() - start}
        counts = {"variables": cnf.variables, "augmented_clauses": len(cnf), **solver.accum_stats()}
    Path(stats).write_text(json.dumps({**counts, "seconds": seconds}))
    return 10 if satisfiable else 20


def write_instance(path: Path, family: str, size: int, form: str, seed: int) -> None:
    """The body of a generating process."""
    path.write_bytes(FAMILIES[family].instance([size], seed).text(form))


class Bench:
    """Makes the runs and saves each as it ends. Its methods are jobs, which may run in several threads."""

    def __init__(self, generators: ProcessPoolExecutor, save: Callable[[Run], object]) -> None:
        # A child's peak memory starts from its parent's, so formulas are built in other processes.
        self._generators = generators
        self._save = save
        self._lock = threading.Lock()
        self.stopping = threading.Event()
        self.runs: list[Run] = []

    def series(
        self, part: str, family: str, form: str, method: str, sizes: Iterable[int], limit: float, without: str = ""
    ) -> None:
        """Run growing sizes until one is not solved, or has no such form."""
        with tempfile.TemporaryDirectory() as scratch:
            source = Path(scratch, "input")
            for size in sizes:
                if self.stopping.is_set():
                    return
                try:
                    self._generators.submit(write_instance, source, family, size, form, 0).result()
                except InputError as error:
                    print(f"warning: {method} stops at {error}", file=sys.stderr)
                    return
                if not self._measure(part, family, size, method, source, limit, without).solved:
                    return

    def race(self, name: str, source: Path, size: int | None, peer_limit: float, limit: float) -> None:
        """Run MiniSat, and ZAP too if that gives a time to compare with."""
        if self.stopping.is_set():
            return
        minisat = self._measure("asymmetric", name, size, "MiniSat", source, peer_limit)
        if minisat.solved and minisat.own_seconds >= 1:
            self._measure("asymmetric", name, size, "ZAP", source, limit)

    def random_race(self, seed: int, size: int, peer_limit: float, limit: float) -> None:
        """The same on random 3-SAT."""
        with tempfile.TemporaryDirectory() as scratch:
            source = Path(scratch, "input")
            self._generators.submit(write_instance, source, "random-3sat", size, "cnf", seed).result()
            self.race(f"random-3sat-{size}-seed-{seed}", source, size, peer_limit, limit)

    def _measure(
        self, part: str, problem: str, size: int | None, method: str, source: Path, limit: float, without: str = ""
    ) -> Run:
        with tempfile.TemporaryDirectory() as scratch:
            stats = Path(scratch, "stats.json")
            if method in PEERS:
                words = [__file__, "--as-peer", PEERS[method], str(source), str(stats)]
            else:
                words = ["-m", "zapsolver", "solve", str(source), "--quiet", "--stats", str(stats)]
                words += ["--without", without] if without else []
            command = ["sh", "-c", f'ulimit -v {MEMORY_KB}; exec "$@"', "sh", sys.executable, *words]
            status, wall, peak = execute(command, Path(scratch, "answer"), limit)
            answer = "TIMEOUT" if wall >= limit else ANSWERS.get(status, "ERROR")
            run = Run(part, problem, size, method, answer, limit, source.stat().st_size, round(wall, 4), round(peak))
            if run.solved:
                counts = json.loads(stats.read_text())
                own = sum(seconds for phase, seconds in counts["seconds"].items() if phase not in ("read", "write"))
                copied = {key: counts.get(key) for key in ("variables", "decisions", "conflicts", "transporter_nodes")}
                run = run._replace(own_seconds=round(own, 6), clauses=counts["augmented_clauses"], **copied)
        with self._lock:
            self.runs.append(run)
            self._save(run)
            print(f"{wall:6.2f}  {answer:<8} {problem} {size or ''}: {method}", file=sys.stderr)
        return run


def ablation_name(technique: str, fast_paths: bool) -> str:
    """The method's name in runs.csv."""
    return (f"without {technique}" if technique else "all on") + ("" if fast_paths else ", no fast paths")


def plan(bench: Bench, options: argparse.Namespace, files: dict[str, Path]) -> list[Callable[[], None]]:
    """The jobs, with those first that may take longest."""
    limit, peer_limit = options.limit, options.peer_limit

    def series(part: str, family: str, form: str, method: str, sizes: Iterable[int], *rest: object) -> partial[None]:
        return partial(bench.series, part, family, form, method, [n for n in sizes if n <= options.largest], *rest)

    jobs: list[Callable[[], None]] = []
    if "scaling" in options.parts:
        for name, scale in SCALES.items():
            jobs += [series("scaling", name, form, FORMS[form], scale.sizes, limit) for form in FAMILIES[name].listings]
        for name, scale in SCALES.items():
            jobs += [series("scaling", name, "cnf", each, range(4, scale.split + 1), peer_limit) for each in PEERS]
    if "ablation" in options.parts:
        for fast_paths in True, False:
            for technique in ABLATIONS:
                without = ",".join(filter(None, [technique, "" if fast_paths else "fast-paths"]))
                method = ablation_name(technique, fast_paths)
                jobs.append(series("ablation", "pigeonhole", "zap", method, ABLATION_SIZES, peer_limit, without))
    if "asymmetric" in options.parts:
        limits = peer_limit, min(limit, 4 * peer_limit)
        jobs += [partial(bench.race, name, path, None, *limits) for name, path in files.items()]
        sizes = enumerate(RANDOM_SIZES, 1)
        jobs += [partial(bench.random_race, seed, min(size, options.largest), *limits) for seed, size in sizes]
    return jobs


def measure_all(options: argparse.Namespace, files: dict[str, Path]) -> list[Run]:
    """Write runs.csv, and return its rows by part, problem, method and size."""
    with (
        (options.out / "runs.csv").open("w", buffering=1, newline="", encoding="utf-8", errors="replace") as out,
        ProcessPoolExecutor(options.jobs, multiprocessing.get_context("spawn")) as generators,
        ThreadPoolExecutor(options.jobs) as pool,
    ):
        writer = csv.writer(out, lineterminator="\n")
        writer.writerow(Run._fields)
        # The quote keeps a spreadsheet from taking a file's name for a formula.
        bench = Bench(
            generators, lambda r: writer.writerow(r._replace(problem="'" * (r.problem[0] in "=+-@\t\r") + r.problem))
        )
        try:
            list(pool.map(lambda job: job(), plan(bench, options, files)))
        finally:
            bench.stopping.set()
    return sorted(bench.runs, key=lambda run: (run.part, run.problem, run.method, run.size or 0))


def faults(runs: list[Run]) -> list[str]:
    """Failed runs, models of the three families, which have none, and files with both answers."""
    answers = defaultdict(set)
    for run in runs:
        answers[run.problem].add(run.answer)
    return [
        f"{run.method} gave {run.answer} on {run.problem} {run.size or ''}".strip()
        for run in runs
        if run.answer == "ERROR" or (run.answer == "SAT" and (run.problem in SCALES or "UNSAT" in answers[run.problem]))
    ]


# Tables


def select(runs: list[Run], part: str, problem: str, method: str) -> list[Run]:
    """One series, by size."""
    return [run for run in runs if (run.part, run.problem, run.method) == (part, problem, method)]


def points(series: list[Run], field: str) -> list[tuple[int, float]]:
    """The sizes that were solved, with a measure that has a logarithm."""
    return [(run.size, getattr(run, field)) for run in series if run.solved and getattr(run, field)]


def exponent(series: list[Run], field: str, least: float = 0, most: float = math.inf) -> str:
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


def wall(run: Run) -> float | str:
    """The seconds, or why there are none."""
    return run.wall_seconds if run.solved else f"over {run.limit:g}" if run.answer == "TIMEOUT" else "failed"


REACH = ("largest solved", "wall s", "first not solved")


def reach(series: list[Run]) -> list[object]:
    """The cells under `REACH`."""
    solved = [run for run in series if run.solved]
    last = [solved[-1].size, solved[-1].wall_seconds] if solved else [None, None]
    return [*last, next((f"{run.size} ({wall(run)})" for run in series if not run.solved), None)]


def scaling_tables(runs: list[Run]) -> list[str]:
    """The exponents, and a section for each family."""
    fits, sections = [], []
    for name, scale in SCALES.items():
        series = {method: select(runs, "scaling", name, method) for method in [*FORMS.values(), *PEERS]}
        reaches = [[method, *reach(each)] for method, each in series.items() if each]
        sections += [f"## {scale.title}", f"n counts {scale.unit}. Nodes of the paper's search: {scale.paper_nodes}."]
        sections.append(table(["method", *REACH], reaches))
        for method in filter(series.get, FORMS.values()):
            each = series[method]
            times = [exponent(each, field, most=scale.split) for field in ("wall_seconds", "own_seconds")]
            times.append(exponent(each, "own_seconds", least=scale.split))
            counts = [exponent(each, field) for field in ("decisions", "transporter_nodes")]
            fits.append([scale.title, method, scale.paper_time, *times, *counts])
            sections += [f"### {method}", size_table(each, scale)]
    header = ["family", "method", "paper's time", "wall time", "own time", "own time, larger sizes", "decisions"]
    note = (
        "Slopes of least-squares lines on log-log axes, with the range of n in brackets. Own time leaves out start-up"
        " and parsing, which hide the growth of wall time at small sizes."
    )
    return ["## Exponents", note, table([*header, "transporter nodes"], fits), *sections]


def size_table(series: list[Run], scale: Scale) -> str:
    """A row for each size."""
    header = ["n", "bytes", "atoms", "decisions", "conflicts", "transporter nodes", "own s", "wall s", "MB"]
    rows = []
    for run in series:
        counts = [run.input_bytes, run.variables, run.decisions, run.conflicts, run.transporter_nodes]
        rows.append([run.size, *counts, run.own_seconds, wall(run), run.peak_mb])
        if scale.paper_decisions:
            paper = round(scale.paper_decisions(run.size))
            rows[-1] += [paper, run.decisions / paper if run.solved else None]
    return table(header + ["paper's nodes", "decisions / paper's"] * bool(scale.paper_decisions), rows)


def ablation_tables(runs: list[Run]) -> list[str]:
    """How far each setting gets, and its decisions and time at the largest size that all of them solve."""
    names = [ablation_name(technique, fast_paths) for fast_paths in (True, False) for technique in ABLATIONS]
    series = {name: select(runs, "ablation", "pigeonhole", name) for name in names}
    common = min(max((run.size for run in each if run.solved), default=0) for each in series.values())
    rows = []
    for name, each in series.items():
        there = next(([r.decisions, r.transporter_nodes, r.own_seconds] for r in each if r.size == common), [None] * 3)
        rows.append([name, *reach(each), exponent(each, "own_seconds"), *there])
    at_common = [f"{measure} at {common}" for measure in ("decisions", "transporter nodes", "own s")]
    return ["## Ablations on pigeonhole", table(["setting", *REACH, "exponent of own time", *at_common], rows)]


def asymmetric_tables(runs: list[Run]) -> list[str]:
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


# Plots

LABELS = {"own_seconds": "own time (s)", "decisions": "decisions"}
Curves = dict[str, list[tuple[int, float]]]
PAPER = "the paper's formula"


def plot(path: Path, unit: str, panels: list[tuple[str, str, Curves]]) -> None:
    """Log-log panels side by side, each with a title, a measure and curves. The same numbers give the same bytes."""
    import matplotlib
    from matplotlib.figure import Figure
    from matplotlib.ticker import LogLocator, NullLocator, StrMethodFormatter

    with matplotlib.rc_context(
        {
            "svg.fonttype": "none",
            "svg.hashsalt": "zap",
            "font.size": 9,
            "font.family": "sans-serif",
            "font.sans-serif": ["DejaVu Sans"],
        }
    ):
        figure = Figure(figsize=(8, 3.6), layout="constrained")
        legend = {}
        for axes, (title, field, curves) in zip(figure.subplots(1, len(panels)), panels, strict=True):
            axes.set(title=title, xlabel=unit, ylabel=LABELS[field], xscale="log", yscale="log")
            for index, (label, curve) in enumerate(curves.items()):
                style = "k--" if label == PAPER else f"C{index}{'os^x'[index]}-"
                if curve:
                    (legend[label],) = axes.plot(*zip(*curve, strict=True), style, markersize=4, linewidth=1)
            axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 3, 5)))
            for axis in axes.xaxis, axes.yaxis:
                axis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
                axis.set_minor_locator(NullLocator())
            axes.grid(color="0.9")
        figure.legend(legend.values(), legend, loc="outside lower center", ncols=5, frameon=False)
        figure.savefig(path, metadata={"Date": None})


def scaling_plot(path: Path, runs: list[Run], name: str) -> None:
    """Time and decisions of each method on one family."""
    scale, panels = SCALES[name], []
    series = {method: select(runs, "scaling", name, method) for method in [*FORMS.values(), *PEERS]}
    for field in "own_seconds", "decisions":
        curves = {method: points(each, field) for method, each in series.items()}
        if field == "decisions" and scale.paper_decisions:
            curves[PAPER] = [(run.size, scale.paper_decisions(run.size)) for run in series["ZAP"]]
        panels.append((scale.title, field, curves))
    plot(path, scale.unit, panels)


def ablation_plot(path: Path, runs: list[Run]) -> None:
    """The paper's Figure 8, with and without the fast paths."""
    panels = []
    for title, fast_paths in ("With fast paths", True), ("Without fast paths", False):
        series = {each: select(runs, "ablation", "pigeonhole", ablation_name(each, fast_paths)) for each in ABLATIONS}
        curves = {ablation_name(technique, True): points(each, "own_seconds") for technique, each in series.items()}
        panels.append((title, "own_seconds", curves))
    plot(path, "pigeons", panels)


def report(out: Path, runs: list[Run]) -> str:
    """Write the tables and plots of the parts that ran, and return the tables."""
    parts, blocks = {run.part for run in runs}, []
    if "scaling" in parts:
        blocks += scaling_tables(runs)
        for name in SCALES:
            scaling_plot(out / f"{name}.svg", runs, name)
    if "ablation" in parts:
        blocks += ablation_tables(runs)
        ablation_plot(out / "ablation.svg", runs)
    if "asymmetric" in parts:
        blocks += asymmetric_tables(runs)
    text = "\n\n".join(blocks) + "\n"
    (out / "tables.md").write_text(text, encoding="utf-8", errors="replace")
    return text


def main() -> int:
    """Parse the command line, measure and report."""
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("out", type=Path, metavar="OUT", help="the folder for the results, which replace those in it")
    add("--files", type=Path, nargs="+", default=[], help="CNF files with little symmetry, or folders of them")
    add("--parts", nargs="+", choices=PARTS, default=PARTS, help="what to measure (default: all)")
    add("--limit", type=float, default=60, help="seconds for ZAP; at most 4 peer limits on CNF files (default: 60)")
    add("--peer-limit", type=float, default=10, help="seconds for a peer or an ablation (default: 10)")
    add("--largest", type=int, default=max(RANDOM_SIZES), help="a cap on all sizes, for a quick trial")
    add("--jobs", type=int, default=1, help="runs at a time (default: 1)")
    options = parser.parse_args()
    if not (0 < options.limit < 1e6 and 0 < options.peer_limit < 1e6 and options.jobs > 0 and options.largest >= 5):
        parser.error("limits must be between 0 and 1,000,000, --jobs at least 1, and --largest at least 5")
    files = {}
    for given in options.files:
        found = sorted(given.rglob("*")) if given.is_dir() else [given]
        if not (found := [path for path in found if path.name.endswith(tuple(OPENERS)) and path.is_file()]):
            parser.error(f"no CNF file at {given}")
        for path in found:
            if not files.setdefault(str(path.relative_to(given.parent)), path.absolute()).samefile(path):
                parser.error(f"two files are named {path.relative_to(given.parent)}")
    if find_spec("matplotlib") is None:
        parser.error("the plots need matplotlib")
    try:
        options.out.mkdir(parents=True, exist_ok=True)
        runs = measure_all(options, files)
        print(report(options.out, runs), end="")
    except OSError as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        return 130
    for fault in faults(runs):
        print(f"error: {fault}", file=sys.stderr)
    return int(bool(faults(runs)))


if __name__ == "__main__":
    sys.exit(peer(*sys.argv[2:]) if sys.argv[1:2] == ["--as-peer"] else main())
