"""Compare symbreak with satsuma and BreakID, each followed by Kissat, on a folder of CNF files.

The tools come from PATH. Each run becomes a row of the results file at once, and rows that are there already are not
run again. The exit status is 1 if any answer is wrong.
"""

import argparse
import bz2
import csv
import gzip
import lzma
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
import zlib
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from statistics import geometric_mean, mean
from typing import NamedTuple

#: The preprocessor of each method. Without OUT, it writes to standard output.
METHODS = {
    "kissat": "",
    "symbreak": "symbreak --quiet IN OUT",
    "symbreak-lex": "symbreak --quiet --mode lex IN OUT",
    "satsuma-fix": "satsuma fix IN",
    "satsuma-lex": "satsuma lex IN",
    "breakid": "breakid IN OUT",
}
OPENERS = {".cnf": open, ".cnf.gz": gzip.open, ".cnf.bz2": bz2.open, ".cnf.xz": lzma.open}
ANSWERS = {10: "SAT", 20: "UNSAT"}
LARGE_FILE = 1_000_000


class Run(NamedTuple):
    """A row of the results file."""

    file: str
    method: str
    #: SAT, UNSAT, TIMEOUT, ERROR, or BAD-MODEL for a model that falsifies the input.
    answer: str
    preprocessing_seconds: float
    total_seconds: float
    #: The preprocessor's peak. The system counts from this script's own size, so that is the least it reports.
    peak_mb: float
    input_bytes: int
    limit: float


def execute(command: list[str], output: Path, limit: float) -> tuple[int, float, float]:
    """The exit status, seconds and peak megabytes of a command. No process of its group outlives it or the limit."""

    def kill() -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)

    with output.open("wb") as out:
        start = time.perf_counter()
        null = subprocess.DEVNULL
        process = subprocess.Popen(command, stdin=null, stdout=out, stderr=null, start_new_session=True)
    timer = threading.Timer(limit, kill)
    timer.start()
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    timer.cancel()
    kill()
    process.returncode = os.waitstatus_to_exitcode(status)
    return process.returncode, seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def is_model(answer: Path, cnf: Path) -> bool:
    """Whether the `v` lines satisfy the formula. This uses none of symbreak, which it is to check."""
    with answer.open("rb") as lines:
        true = {int(word) for line in lines if line.startswith(b"v") for word in line.split()[1:]}
    satisfied = pending = False
    with cnf.open("rb") as lines:
        for line in map(bytes.strip, lines):
            if line.startswith(b"%"):
                break
            for literal in () if line.startswith((b"c", b"p")) else map(int, line.split()):
                if not (literal or satisfied):
                    return False
                pending = literal != 0
                satisfied = pending and (satisfied or literal in true)
    return satisfied or not pending


def measure(name: str, method: str, source: Path, limit: float) -> Run:
    """Preprocess and solve within one limit. Other files are written beside the source."""
    formula, log = source, source.with_name("log")
    status, preprocessing, solving, peak = 0, 0.0, 0.0, 0.0
    if words := METHODS[method].split():
        formula = source.with_name(f"{method}.cnf")
        command = [{"IN": str(source), "OUT": str(formula)}.get(word, word) for word in words]
        status, preprocessing, peak = execute(command, log if "OUT" in words else formula, limit)
    answer = "ERROR"
    if status == 0 and preprocessing < limit:
        status, solving, _ = execute(["kissat", "--quiet", "--relaxed", str(formula)], log, limit - preprocessing)
        answer = ANSWERS.get(status, "ERROR")
    total = preprocessing + solving
    if total >= limit:
        answer = "TIMEOUT"
    elif answer == "SAT" and method.startswith("symbreak") and not is_model(log, source):
        answer = "BAD-MODEL"
    return Run(
        name, method, answer, round(preprocessing, 4), round(total, 4), round(peak), source.stat().st_size, limit
    )


def measure_file(folder: Path, name: str, methods: list[str], limit: float) -> Iterator[Run]:
    """Unpack the file, which is not timed, and run the methods on it one after another."""
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "input.cnf")
        try:
            with OPENERS[name.removeprefix(stem(name))](folder / name, "rb") as packed, source.open("wb") as plain:
                shutil.copyfileobj(packed, plain)
        except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
            print(f"warning: {name} is left out: {error}", file=sys.stderr)
            return
        for method in methods:
            yield measure(name, method, source, limit)


def measure_all(folder: Path, missing: dict[str, list[str]], results: Path, limit: float, jobs: int) -> None:
    """Append a row for each of the missing methods of each file."""
    lock, stopping = threading.Lock(), threading.Event()

    def job(name: str) -> None:
        for run in measure_file(folder, name, missing[name], limit):
            with lock:
                writer.writerow(run)
                print(f"{run.total_seconds:6.2f}  {run.answer:<9} {run.method:<12} {name}", file=sys.stderr)
            if stopping.is_set():
                return

    with results.open("a", buffering=1, newline="", encoding="utf-8") as out, ThreadPoolExecutor(jobs) as pool:
        writer = csv.writer(out, delimiter="\t", lineterminator="\n")
        if not out.tell():
            writer.writerow(Run._fields)
        try:
            list(pool.map(job, [name for name, methods in missing.items() if methods]))
        finally:
            stopping.set()


def read_table(path: Path, columns: tuple[str, ...]) -> list[list[str]]:
    """These columns of a tab-separated file with a header."""
    with path.open(newline="", encoding="utf-8-sig", errors="replace") as file:
        rows = [[(row.get(column) or "").strip() for column in columns] for row in csv.DictReader(file, delimiter="\t")]
    if not all(map(all, rows)):
        raise ValueError(f"{path}: each row needs the columns {', '.join(columns)}")
    return rows


def read_runs(path: Path) -> dict[tuple[str, str], Run]:
    """The rows so far, by file and method."""
    rows = read_table(path, Run._fields) if path.exists() else []
    runs = [Run(*(kind(text) for kind, text in zip(Run.__annotations__.values(), row, strict=True))) for row in rows]
    return {(run.file, run.method): run for run in runs}


def stem(name: str) -> str:
    """The name without its ending, by which a manifest knows a file whether it is packed or not."""
    return name.rpartition(".cnf")[0]


def wrong_answers(runs: list[Run], expected: dict[str, str]) -> list[str]:
    """A line for each file with a bad model, or with answers that contradict each other or the manifest."""
    claims: dict[str, dict[str, str]] = defaultdict(dict)
    for run in runs:
        claims[run.file] |= {"manifest": expected.get(stem(run.file), "unknown"), run.method: run.answer}
    return [
        f"{name}: " + ", ".join(f"{who} {answer}" for who, answer in said.items())
        for name, said in claims.items()
        if "BAD-MODEL" in said.values() or {"SAT", "UNSAT"} <= set(said.values())
    ]


def par2(run: Run) -> float:
    """The time of a run, or twice the limit if it gave no answer."""
    return run.total_seconds if run.answer in ANSWERS.values() else 2 * run.limit


def print_scores(runs: dict[tuple[str, str], Run], names: list[str], methods: list[str]) -> None:
    """Solved and mean PAR-2 per folder, and the ratio of preprocessing times."""
    columns = {method: {name: runs[name, method] for name in names} for method in methods}
    if peers := [method for method in methods if not method.startswith("symbreak")]:
        columns["best peer"] = {name: min((runs[name, peer] for peer in peers), key=par2) for name in names}
    families = defaultdict(list)
    for name in names:
        families[str(Path(name).parent)].append(name)
    width = max(map(len, [*families, "solved, PAR-2"]))
    print(f"{'solved, PAR-2':<{width}}  files", *(f"{title:>13}" for title in columns))
    for family, members in [*families.items(), ("total", names)]:
        cells = [[column[name] for name in members] for column in columns.values()]
        scores = [(sum(run.answer in ANSWERS.values() for run in cell), mean(map(par2, cell))) for cell in cells]
        print(f"{family:<{width}} {len(members):>6}", *(f"{solved:>6} {score:6.2f}" for solved, score in scores))
    if {"symbreak", "satsuma-fix"} <= set(methods):
        pairs = [(runs[name, "symbreak"], runs[name, "satsuma-fix"]) for name in names]
        pairs = [(a, b) for a, b in pairs if a.input_bytes > LARGE_FILE and "ERROR" not in (a.answer, b.answer)]
        if pairs:
            ratio = geometric_mean(a.preprocessing_seconds / b.preprocessing_seconds for a, b in pairs)
            print(f"preprocessing, symbreak / satsuma-fix: {ratio:.2f} (geometric mean, {len(pairs)} files over 1 MB)")


def compare(folder: Path, results: Path, methods: list[str], limit: float, jobs: int, manifest: Path | None) -> bool:
    """Run what is missing and print the scores. Returns whether no answer was wrong."""
    if unknown := [method for method in methods if method not in METHODS]:
        raise ValueError(f"no method {unknown[0]!r}; choose from {', '.join(METHODS)}")
    if not (0 < limit < threading.TIMEOUT_MAX and jobs > 0):
        raise ValueError("--time-limit and --jobs must be positive and finite")
    endings = tuple(OPENERS)
    names = sorted(str(path.relative_to(folder)) for path in folder.rglob("*") if path.name.endswith(endings))
    if not names:
        raise ValueError(f"{folder}: no file ends in {', '.join(endings)}")
    rows = read_table(manifest, ("file", "answer")) if manifest else []
    expected = {stem(name): answer.upper() for name, answer in rows}
    if odd := set(expected.values()) - {"SAT", "UNSAT", "UNKNOWN"}:
        raise ValueError(f"{manifest}: an answer must be SAT, UNSAT or unknown, not {min(odd)!r}")
    if manifest and expected.keys().isdisjoint(map(stem, names)):
        print(f"warning: {manifest} names no file relative to {folder}", file=sys.stderr)
    runs = read_runs(results)
    if any(run.limit != limit for run in runs.values()):
        raise ValueError(f"{results} holds runs with another time limit")
    missing = {name: [method for method in methods if (name, method) not in runs] for name in names}
    for method in sorted({method for each in missing.values() for method in each}):
        for tool in ["kissat", *METHODS[method].split()[:1]]:
            if not shutil.which(tool):
                raise ValueError(f"{tool} is not on PATH, and the method {method} needs it")
    measure_all(folder, missing, results, limit, jobs)
    runs = read_runs(results)
    if names := [name for name in names if all((name, method) in runs for method in methods)]:
        print_scores(runs, names, methods)
    chosen = [runs[name, method] for name in names for method in methods]
    failed = [f"{run.file}: {run.method}" for run in chosen if run.answer == "ERROR"]
    wrong = wrong_answers(chosen, expected)
    print(f"failed runs: {len(failed)}", *failed, sep="\n  ")
    print(f"files with a wrong answer: {len(wrong)}", *wrong, sep="\n  ")
    return not wrong


def main() -> None:
    """Run the comparison that the command line asks for."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="each subfolder counts as a family")
    parser.add_argument("results", type=Path, metavar="RESULTS.tsv")
    parser.add_argument("--methods", default=",".join(METHODS), help="default: %(default)s")
    parser.add_argument("--time-limit", type=float, default=10.0, metavar="S", help="for both steps; default: 10")
    parser.add_argument("--jobs", type=int, default=1, metavar="N", help="files at a time; default: 1")
    parser.add_argument("--manifest", type=Path, help="columns `file` and `answer`; default: FOLDER/manifest.tsv")
    given = parser.parse_args()
    beside = given.folder / "manifest.tsv"
    manifest = given.manifest or (beside if beside.exists() else None)
    methods = list(dict.fromkeys(given.methods.split(",")))
    try:
        sys.exit(0 if compare(given.folder, given.results, methods, given.time_limit, given.jobs, manifest) else 1)
    except (OSError, ValueError, csv.Error) as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
