"""Print how stable sets of the pigeonhole formula grow, as a table in Markdown."""

import argparse
import time

from pysat.examples.genhard import PHP
from runner import print_headings, print_row

from zapsolver import CubeSettings, check_certificate, find_stable_set
from zapsolver.stable.settings import Kind

METHODS: dict[str, tuple[Kind, CubeSettings]] = {
    "points": ("points", CubeSettings()),
    "cubes, split": ("cubes", CubeSettings(undecided="split")),
    "cubes, generate": ("cubes", CubeSettings()),
    "orbits": ("orbits", CubeSettings()),
}


def measure(method: str, holes: int, time_limit: float) -> str | None:
    """The clusters and the seconds of the search, once its certificate has passed, or None if a limit was reached."""
    kind, settings = METHODS[method]
    clauses = PHP(holes).clauses
    start = time.perf_counter()
    result = find_stable_set(clauses, kind, cubes=settings, time_limit=time_limit)
    seconds = time.perf_counter() - start
    if result.certificate is None:
        return None
    return f"{check_certificate(clauses, result.certificate):,} ({seconds:.2f} s)"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--holes", type=int, nargs="+", default=[*range(1, 11), 12, 16, 20, 25])
    parser.add_argument("--time-limit", type=float, default=10, help="seconds for each search")
    arguments = parser.parse_args()
    print_headings("holes", *METHODS, rule="---:")
    running = set(METHODS)
    for holes in sorted(arguments.holes):
        cells = dict.fromkeys(METHODS, "")
        for method in sorted(running):
            cell = measure(method, holes, arguments.time_limit)
            cells[method] = cell or "limit"
            if cell is None:
                running.remove(method)
        print_row(holes, *cells.values())


if __name__ == "__main__":
    main()
