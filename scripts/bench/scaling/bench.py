"""Making the runs: series that stop at their first failure, and races with MiniSat."""

import argparse
import tempfile
import threading
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from runner import in_parallel, run_method, write_instance

from scaling.design import (
    ABLATION_SIZES,
    AS_IN_PAPER,
    FORMS,
    MEMORY_MIB,
    PEERS,
    RANDOM_SIZES,
    SCALES,
    STRAY_FORMS,
    STRAY_PROBLEMS,
    STRAYS,
    Row,
    ablation_name,
    ablations,
)
from scaling.strays import with_strays
from scaling.techniques import PROBLEMS, SETTINGS
from symbreak.command.terminal.exits import tell
from symbreak.errors import InputError
from zapsolver.compare.families import FAMILIES
from zapsolver.compare.report.spreadsheet import csv_bytes


class Bench:
    """Makes the runs and saves each as it ends. Its methods are jobs, which may run in several threads."""

    def __init__(self, table: Path) -> None:
        self._table = table
        self._lock = threading.Lock()
        self.runs: list[Row] = []

    def series(
        self, part: str, family: str, form: str, method: str, sizes: Iterable[int], limit: float, switches: str = ""
    ) -> None:
        """Run growing sizes until one is not solved, or has no such form."""
        with tempfile.TemporaryDirectory() as scratch:
            for size in sizes:
                instance = FAMILIES[family].instance([size])
                try:
                    instance.check(form)
                except InputError as error:
                    tell(f"warning: {method} stops at {error}")
                    return
                source = write_instance(Path(scratch), instance, form)
                if not self._measure(part, family, size, method, source, limit, switches).solved:
                    return

    def strays(self, family: str, size: int, form: str, kind: str, seeds: int, limit: float) -> None:
        """Run one problem with one kind of stray clauses, drawn with each seed."""
        instance, problem = FAMILIES[family].instance([size]), f"{family}, {STRAY_FORMS[form]}"
        with tempfile.TemporaryDirectory() as scratch:
            source = Path(scratch) / instance.file_name(form)
            for seed in range(seeds):
                source.write_bytes(with_strays(instance, form, *STRAYS[kind], seed))
                self._measure("strays", problem, size, kind, source, limit)

    def techniques(self, name: str, limit: float) -> None:
        """Run one problem under each setting."""
        with tempfile.TemporaryDirectory() as scratch:
            source = Path(scratch) / f"problem.{PROBLEMS[name].form}"
            source.write_bytes(PROBLEMS[name].text())
            for setting, switches in SETTINGS.items():
                self._measure("techniques", name, None, setting, source, limit, switches)

    def race(self, name: str, source: Path, size: int | None, peer_limit: float, limit: float) -> None:
        """Run MiniSat, and ZAP too if that gives a time to compare with."""
        minisat = self._measure("asymmetric", name, size, "MiniSat", source, peer_limit)
        if minisat.solved and minisat.own_seconds >= 1:
            self._measure("asymmetric", name, size, "ZAP", source, limit)

    def random_race(self, seed: int, size: int, peer_limit: float, limit: float) -> None:
        """The same on random 3-SAT."""
        with tempfile.TemporaryDirectory() as scratch:
            source = write_instance(Path(scratch), FAMILIES["random-3sat"].instance([size], seed))
            self.race(f"random-3sat-{size}-seed-{seed}", source, size, peer_limit, limit)

    def _measure(
        self, part: str, problem: str, size: int | None, method: str, source: Path, limit: float, switches: str = ""
    ) -> Row:
        run = run_method(source, PEERS.get(method, f"zap{switches}"), time_limit=limit, memory_limit=MEMORY_MIB)
        row = Row(part, problem, size, method, run.status, limit, run.bytes, run.seconds, round(run.peak_memory))
        if run.solved:
            counts = {key: run.statistics.get(key) for key in ("decisions", "conflicts", "transporter_nodes")}
            own, clauses = run.statistics["solver_seconds"], run.statistics.get("augmented_clauses", run.clauses)
            row = row._replace(own_seconds=own, variables=run.variables, clauses=clauses, **counts)
        with self._lock:
            self.runs.append(row)
            self._table.write_bytes(csv_bytes(Row._fields, self.runs))
            tell(f"{run.seconds:6.2f}  {run.status:<8} {problem} {size or ''}: {method}")
        return row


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
            sizes = range(4, scale.split + 1, 2)
            jobs.append(series("scaling", name, "zap", AS_IN_PAPER, sizes, peer_limit, ":as-in-paper"))
    if "ablation" in options.parts:
        for fast_paths in True, False:
            for technique in ablations(fast_paths):
                words = [*technique.split(","), "" if fast_paths else "fast-paths"]
                switches = "".join(f":no-{each}" for each in words if each)
                method = ablation_name(technique, fast_paths)
                jobs.append(series("ablation", "pigeonhole", "zap", method, ABLATION_SIZES, peer_limit, switches))
    if "techniques" in options.parts:
        names = [name for name, problem in PROBLEMS.items() if max(problem.sizes) <= options.largest]
        jobs += [partial(bench.techniques, name, peer_limit) for name in names]
    if "strays" in options.parts:
        kinds = [kind for kind, (count, _) in STRAYS.items() if count < options.largest]
        for family, size, form in STRAY_PROBLEMS:
            problem = family, min(size, options.largest), form
            jobs += [partial(bench.strays, *problem, kind, options.seeds, limit) for kind in kinds]
    if "asymmetric" in options.parts:
        limits = peer_limit, min(limit, 4 * peer_limit)
        jobs += [partial(bench.race, name, path, None, *limits) for name, path in files.items()]
        sizes = enumerate(RANDOM_SIZES, 1)
        jobs += [partial(bench.random_race, seed, min(size, options.largest), *limits) for seed, size in sizes]
    return jobs


def measure_all(options: argparse.Namespace, files: dict[str, Path]) -> list[Row]:
    """Write runs.csv, and return its rows by part, problem, method and size."""
    bench = Bench(options.out / "runs.csv")
    with in_parallel(plan(bench, options, files), options.jobs) as results:
        list(results)
    return sorted(bench.runs, key=lambda run: (run.part, run.problem, run.method, run.size or 0))
