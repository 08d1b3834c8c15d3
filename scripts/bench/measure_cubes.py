"""Time a long count or refutation as one plain process, on two jobs, and on a local Dask cluster of two workers.

The checkpoint of the run on two jobs then gives the speed-up that more workers would have had, and the estimate after a
tenth of the work. The exit status is 1 if a count is not the published one.
"""

import argparse
import heapq
import json
import re
from itertools import count, islice
from pathlib import Path

from models.counted import COUNTED, LONG
from runner import GRACE, SYMBREAK, Runner, finish, open_runner, print_headings, print_row, write_clauses

from symbreak.search.frontier import Frontier
from symbreak.search.work import Cube, Result

PROBLEMS = COUNTED | LONG
WORKERS = (64, 1_000)
#: A cube's number, its seconds, and into how many parts it was split.
Record = tuple[int, float, int]


def search(runner: Runner, task: list[object], limit: float, *options: object) -> tuple[float, int | None]:
    """Run symbreak, and return its seconds and its count of classes, which is None if it did not come to an end."""
    run = runner.time([*SYMBREAK, "--quiet", *task, "--time-limit", limit, *options], limit + GRACE)
    said = re.search(r"^c classes (\d+)\n.*\ns SATISFIABLE$", run.output, re.MULTILINE)
    return run.seconds, int(said[1]) if said else 0 if "s UNSATISFIABLE" in run.output else None


def search_on_cluster(runner: Runner, task: list[object], limit: float) -> tuple[float, int | None]:
    """Run the search on two workers, whose start is not counted."""
    from distributed import LocalCluster

    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "silence_logs": 50}
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(**settings, dashboard_address=None, scheduler_kwargs=scheduler) as cluster:
        return search(runner, task, limit, "--scheduler", cluster.scheduler_address)


def records_in(folder: Path) -> list[Record]:
    """The cubes of a checkpoint, in the order in which they ended."""
    with (folder / "cubes.log").open("rb") as log:
        rows = (json.loads(line.partition(b" ")[2]) for line in islice(log, 1, None) if line.endswith(b"\n"))
        return [(row["cube"], row["seconds"], len(row["parts"])) for row in rows if row["cube"] is not None]


def replayed(records: list[Record], workers: int) -> float:
    """The seconds of a run in which each cube starts once its parent has ended and a worker is free."""
    numbers = count(1)
    cubes = {cube: (seconds, list(islice(numbers, parts))) for cube, seconds, parts in records}
    ready, now = [0], 0.0
    running: list[tuple[float, int]] = []
    while ready or running:
        while ready and len(running) < workers:
            cube = ready.pop()
            heapq.heappush(running, (now + cubes[cube][0], cube))
        now, cube = heapq.heappop(running)
        ready += cubes[cube][1]
    return now


def estimate_after(records: list[Record], work: float) -> str:
    """The cell for what the whole was expected to take once so many seconds of work were done."""
    frontier, spent = Frontier(), 0.0
    for cube, seconds, parts in records:
        frontier.finish(cube, Result([Cube()] * parts, seconds=seconds))
        if (spent := spent + seconds) >= work and frontier.seconds_left() is not None:
            break
    left = frontier.seconds_left()
    return "too few cubes" if left is None else f"{spent + left:,.0f}"


def main() -> int:
    """Print a table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="+", metavar="PROBLEM", choices=PROBLEMS, help=", ".join(PROBLEMS))
    parser.add_argument("--time-limit", type=float, default=600.0, metavar="S", help="for each run; default: 600")
    given = parser.parse_args()
    headings = ["problem", "classes", "plain", "`--jobs 2`", "Dask", "work", "estimate"]
    print_headings(*headings, *(f"{workers:,} workers" for workers in WORKERS))
    right, limit = True, given.time_limit
    for name in given.problems:
        with open_runner() as runner:
            path, kept = write_clauses(runner.folder / "in.cnf", PROBLEMS[name].build(), name), runner.folder / "kept"
            task: list[object] = [path, PROBLEMS[name].option()]
            two = search(runner, task, limit, "--jobs", 2, "--checkpoint", kept)
            records = records_in(kept)
            work = sum(seconds for _, seconds, _ in records)
            if two[1] is None:
                cells = ["", f"over {limit:g}", "", f"over {work:,.0f}", estimate_after(records, work)]
            else:
                runs = [search(runner, task, limit), two, search_on_cluster(runner, task, limit)]
                right &= all(classes in (None, PROBLEMS[name].classes) for _, classes in runs)
                cells = [f"over {limit:g}" if classes is None else f"{seconds:.0f}" for seconds, classes in runs]
                cells += [f"{work:.0f}", estimate_after(records, work / 10)]
                cells += [f"{work / replayed(records, workers):.0f}" for workers in WORKERS]
        print_row(name, f"{PROBLEMS[name].classes:,}", *cells)
    return int(not right)


if __name__ == "__main__":
    finish(main)
