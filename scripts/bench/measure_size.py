"""Measure the time and peak memory of symbreak and satsuma on large formulas, and symbreak's start-up.

The tools come from PATH. Runs go one at a time, and each figure is the median of the repeats.
"""

import argparse
import random
import shutil
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from compare_peers import PREPROCESSORS
from runner import Runner, finish, open_runner, print_headings, print_row, write_instance

from symbreak.errors import InputError
from zapsolver.compare.families import FAMILIES, Instance
from zapsolver.compare.methods import Step

#: The installed command, since its start-up is measured too.
SYMBREAK = Step("symbreak", ("symbreak", "--quiet", "{in}", "{out}"))
COMPARED = (SYMBREAK, Step("satsuma-fix", tuple(PREPROCESSORS["satsuma-fix"].split())))
CLAUSES_PER_VARIABLE = 4.2
FORMATS = ("DIMACS", "OPB, clauses", "OPB, sums", "WCNF, a fifth soft", "WCNF, all soft")
BYTES_PER_VARIABLE = 100
SOFT_SHARE = 0.2
START_UP_REPEATS = 21
LIMIT_SECONDS = 600.0


def formulas(variables: int, holes: int) -> dict[str, Instance]:
    """The rows by name. Raises InputError if one is too large."""
    rows = {
        f"random 3-SAT, {n:,} variables": FAMILIES["random-3sat"].instance([n, round(CLAUSES_PER_VARIABLE * n)])
        for n in (variables // 10, variables)
    }
    rows[f"pigeonhole, {holes} holes"] = FAMILIES["pigeonhole"].instance([holes + 1])
    for instance in rows.values():
        instance.check()
    return rows


def medians(runner: Runner, step: Step, source: Path, repeats: int) -> tuple[float, float]:
    """Seconds and peak MiB of a command from file to file, which must succeed."""
    words, runs = step.command(source, runner.folder / "output.cnf", runner.folder / "stats"), []
    for _ in range(repeats):
        seconds, peak, status, *_ = runner.time(words, LIMIT_SECONDS)
        if status != 0:
            ending = "was stopped" if status is None else f"ended with status {status}"
            raise InputError(f"{step.name} {ending} after {seconds:.1f} s")
        runs.append((seconds, peak))
    return median(seconds for seconds, _ in runs), median(peak for _, peak in runs)


def measure(runner: Runner, rows: dict[str, Instance], repeats: int) -> None:
    """Print a row for each formula, and one for a formula so small that it shows the start-up."""
    print_headings("formula", "clauses", *(step.name for step in COMPARED))
    for name, instance in [*rows.items(), ("pigeonhole, 3 holes", FAMILIES["pigeonhole"].instance([4]))]:
        source = write_instance(runner.folder, instance)
        clauses = instance.family.cnf.counts(*instance.sizes).clauses
        pairs = [medians(runner, step, source, repeats if name in rows else START_UP_REPEATS) for step in COMPARED]
        print_row(name, f"{clauses:,}", *(f"{seconds:.2f} s, {peak:,.0f} MiB" for seconds, peak in pairs))
        source.unlink()


def random_lines(kind: str, variables: int) -> Iterator[str]:
    """An endless problem without symmetry. A header counts no rows, which only draws a warning."""
    rng = random.Random(0)
    yield {"DIMACS": f"p cnf {variables} 0", "OPB": "* random"}.get(kind.split(",")[0], "h 1 2 0")
    if kind == "OPB, sums":
        yield f"min: {''.join(f'+{rng.randint(1, 99)} x{v} ' for v in range(1, variables + 1))};"
    while True:
        row = [rng.randrange(2 * variables) - variables or variables for _ in range(10 if kind == "OPB, sums" else 3)]
        if kind == "OPB, sums":
            yield f"{''.join(f'{rng.randint(1, 99) * (1 if x > 0 else -1):+} x{abs(x)} ' for x in row)}>= -20 ;"
        elif kind == "OPB, clauses":
            yield f"{''.join(f'+1 x{x} ' if x > 0 else f'+1 ~x{-x} ' for x in row)}>= 1 ;"
        else:
            soft = kind == "WCNF, all soft" or rng.random() < SOFT_SHARE
            start = "" if kind == "DIMACS" else f"{rng.randint(1, 99)} " if soft else "h "
            yield f"{start}{row[0]} {row[1]} {row[2]} 0"


def measure_formats(runner: Runner, variables: int, repeats: int) -> None:
    """Print a row for each format, on files of one size."""
    source = runner.folder / "problem"
    print_headings("random file", "MB", "seconds", "peak MiB")
    for kind in FORMATS:
        with source.open("w") as file:
            room = BYTES_PER_VARIABLE * variables
            for line in random_lines(kind, variables):
                if (room := room - file.write(f"{line}\n")) <= 0:
                    break
        seconds, peak = medians(runner, SYMBREAK, source, repeats)
        print_row(kind, f"{source.stat().st_size / 1e6:.0f}", f"{seconds:.1f}", f"{peak:,.0f}")


def main() -> int:
    """Measure at the sizes that the command line asks for."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--variables", type=int, default=1_000_000, metavar="N", help="of 3-SAT; default: 1000000")
    parser.add_argument("--holes", type=int, default=200, metavar="N", help="default: 200")
    parser.add_argument("--repeats", type=int, default=3, metavar="N", help="runs per formula and tool; default: 3")
    parser.add_argument("--formats", action="store_true", help="instead, compare OPB and WCNF with DIMACS of one size")
    given = parser.parse_args()
    if not 30 <= given.variables <= 1_000_000 or given.holes < 1 or given.repeats < 1:
        parser.error("--variables must be from 30 to 1,000,000, and --holes and --repeats at least 1")
    for step in [SYMBREAK] if given.formats else COMPARED:
        if not shutil.which(step.words[0]):
            raise InputError(f"{step.words[0]} is not on PATH")
    rows = formulas(given.variables, given.holes)
    with open_runner() as runner:
        if given.formats:
            measure_formats(runner, given.variables, given.repeats)
        else:
            measure(runner, rows, given.repeats)
    return 0


if __name__ == "__main__":
    finish(main)
