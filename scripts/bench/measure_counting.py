"""Time `symbreak IN OUT` on problems that a count refutes: as OPB, and shuffled through each encoding.

The second of each pair has ten times the variables of the first. The exit status is 1 if any is not refuted.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from random import Random

from experiments import finish
from models.assignments import bin_packing, roster
from models.encoders import ENCODERS
from models.graphs import regular
from models.text import opb

from symbreak.files.writing import write_dimacs
from symbreak.native.problems import Cnf
from zapsolver.compare.families.shuffling import shuffled_cnf

PROBLEMS = {
    "11 nurses": partial(roster, 11, 7, (3, 3, 2), 5),
    "37 nurses": partial(roster, 37, 21, (9, 9, 7), 14),
    "28 exams": partial(bin_packing, [1] * 28, 9, 3),
    "88 exams": partial(bin_packing, [1] * 88, 29, 3),
    "15 vertices": partial(regular, 15, 3),
    "47 vertices": partial(regular, 47, 3),
}


def refute(path: Path, limit: float) -> tuple[float, bool]:
    """The wall-clock seconds, and whether the empty clause was added."""
    command = [sys.executable, "-m", "symbreak", str(path), str(path.with_stem("out")), "--time-limit", str(limit)]
    start = time.perf_counter()
    summary = subprocess.run(command, capture_output=True, text=True, check=False).stderr
    return time.perf_counter() - start, "the formula is unsatisfiable" in summary


def main() -> int:
    """Print a table of seconds. Those in brackets did not lead to a refutation."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--encodings", nargs="+", choices=ENCODERS, default=list(ENCODERS), metavar="NAME")
    parser.add_argument("--time-limit", type=float, default=5.0, metavar="S", help="for each run; default: 5")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="write the formulas there, or take them from there")
    given = parser.parse_args()
    print("| encoding |", " | ".join(PROBLEMS), "|\n" + "| --- " * (1 + len(PROBLEMS)) + "|")
    missed = 0
    with tempfile.TemporaryDirectory() as scratch:
        folder = given.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for encoding in "OPB", *given.encodings:
            results = []
            for name, build in PROBLEMS.items():
                path = folder / f"{name.replace(' ', '-')}-{encoding}.{'opb' if encoding == 'OPB' else 'cnf'}"
                if encoding == "OPB":
                    path.write_text(opb(build()))
                elif not path.exists():
                    with path.open("wb") as out:
                        write_dimacs(out, [shuffled_cnf(Cnf(ENCODERS[encoding](build())), Random(name))])
                results.append(refute(path, given.time_limit))
            missed += sum(not refuted for _, refuted in results)
            cells = (f"{seconds:.2f}" if refuted else f"({seconds:.2f})" for seconds, refuted in results)
            print(f"| {encoding} |", " | ".join(cells), "|", flush=True)
    return int(missed > 0)


if __name__ == "__main__":
    finish(main)
