"""Measure the time and peak memory of symbreak and satsuma on large formulas, and symbreak's start-up.

The tools come from PATH. Runs go one at a time, and each figure is the median of the repeats.
"""

import argparse
import random
import shutil
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median

from compare_peers import METHODS, execute
from make_samples import Clauses, pigeonhole

COMPARED = ("symbreak", "satsuma-fix")
CLAUSES_PER_VARIABLE = 4.2
START_UP_REPEATS = 21
LIMIT_SECONDS = 600.0


def random_3sat(variables: int) -> Clauses:
    """Almost surely without symmetry. The same size gives the same formula."""
    rng = random.Random(variables)
    pool, count = range(1, variables + 1), round(CLAUSES_PER_VARIABLE * variables)
    return [[rng.choice((v, -v)) for v in rng.sample(pool, 3)] for _ in range(count)]


def write(path: Path, generate: Callable[[], Clauses]) -> int:
    """Write the formula as DIMACS, and return its number of clauses."""
    clauses = generate()
    with path.open("w") as out:
        out.write(f"p cnf {max(abs(literal) for clause in clauses for literal in clause)} {len(clauses)}\n")
        out.writelines(f"{' '.join(map(str, clause))} 0\n" for clause in clauses)
    return len(clauses)


def medians(command: list[str], log: Path, repeats: int) -> tuple[float, float]:
    """Seconds and peak MiB of a command, which must succeed."""
    runs = []
    for _ in range(repeats):
        status, seconds, peak = execute(command, log, LIMIT_SECONDS)
        if status != 0:
            raise ValueError(f"{' '.join(command)} ended with status {status} after {seconds:.1f} s")
        runs.append((seconds, peak))
    return median(seconds for seconds, _ in runs), median(peak for _, peak in runs)


def preprocess(method: str, source: Path, repeats: int) -> tuple[float, float]:
    """Seconds and peak MiB of a method, from file to file."""
    paths = {"IN": str(source), "OUT": str(source.with_name("output.cnf"))}
    return medians([paths.get(word, word) for word in METHODS[method].split()], source.with_name("log"), repeats)


def measure(source: Path, variables: int, holes: int, repeats: int) -> None:
    """Print a row for each formula, which is written to `source`, and then the start-up."""
    formulas = {f"random 3-SAT, {n:,} variables": partial(random_3sat, n) for n in (variables // 10, variables)}
    formulas[f"pigeonhole, {holes} holes"] = partial(pigeonhole, holes)
    print(f"{'formula':<36} {'clauses':>10} {'MB':>6}", *(f"{method:>20}" for method in COMPARED), "  time  memory")
    for name, generate in formulas.items():
        # A command's peak counts from this script's size, so another process holds the clauses.
        with ProcessPoolExecutor(1) as pool:
            clauses = pool.submit(write, source, generate).result()
        ours, theirs = (preprocess(method, source, repeats) for method in COMPARED)
        cells = [f"{seconds:7.2f} s {peak:6.0f} MiB" for seconds, peak in (ours, theirs)]
        ratios = f"{ours[0] / theirs[0]:6.2f} {ours[1] / theirs[1]:7.2f}"
        print(f"{name:<36} {clauses:>10,} {source.stat().st_size / 1e6:6.1f}", *cells, ratios, flush=True)
    write(source, partial(pigeonhole, 3))
    tiny, _ = preprocess("symbreak", source, START_UP_REPEATS)
    typer, _ = medians([sys.executable, "-c", "import typer"], source.with_name("log"), START_UP_REPEATS)
    print(f"start-up: symbreak {tiny * 1000:.0f} ms, import typer {typer * 1000:.0f} ms, ratio {tiny / typer:.2f}")


def main() -> None:
    """Measure at the sizes that the command line asks for."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--variables", type=int, default=1_000_000, metavar="N", help="of 3-SAT; default: 1000000")
    parser.add_argument("--holes", type=int, default=200, metavar="N", help="default: 200")
    parser.add_argument("--repeats", type=int, default=3, metavar="N", help="runs per formula and tool; default: 3")
    given = parser.parse_args()
    if given.variables < 30 or given.holes < 1 or given.repeats < 1:
        parser.error("--variables must be at least 30, and --holes and --repeats at least 1")
    for method in COMPARED:
        if not shutil.which(tool := METHODS[method].split()[0]):
            sys.exit(f"error: {tool} is not on PATH")
    try:
        with tempfile.TemporaryDirectory() as scratch:
            measure(Path(scratch, "input.cnf"), given.variables, given.holes, given.repeats)
    except (OSError, ValueError) as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
