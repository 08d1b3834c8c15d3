"""Time `symbreak IN OUT` on problems that a count refutes: as OPB, and shuffled through each encoding.

The second of each pair has ten times the variables of the first. The exit status is 1 if any is not refuted.
"""

import argparse
from functools import partial
from pathlib import Path

from models.assignments import bin_packing, roster
from models.encoders import ENCODERS
from models.graphs import regular
from models.text import opb
from runner import GRACE, SYMBREAK, Runner, finish, open_runner, print_headings, print_row, write_clauses

PROBLEMS = {
    "11 nurses": partial(roster, 11, 7, (3, 3, 2), 5),
    "37 nurses": partial(roster, 37, 21, (9, 9, 7), 14),
    "28 exams": partial(bin_packing, [1] * 28, 9, 3),
    "88 exams": partial(bin_packing, [1] * 88, 29, 3),
    "15 vertices": partial(regular, 15, 3),
    "47 vertices": partial(regular, 47, 3),
}


def refute(runner: Runner, path: Path, limit: float) -> tuple[float, bool]:
    """The wall-clock seconds, and whether the empty clause was added."""
    run = runner.time([*SYMBREAK, path, path.with_stem("out"), "--time-limit", limit], limit + GRACE)
    return run.seconds, "the formula is unsatisfiable" in run.errors


def main() -> int:
    """Print a table of seconds. Those in brackets did not lead to a refutation."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--encodings", nargs="+", choices=ENCODERS, default=list(ENCODERS), metavar="NAME")
    parser.add_argument("--time-limit", type=float, default=5.0, metavar="S", help="for each run; default: 5")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="write the formulas there, or take them from there")
    given = parser.parse_args()
    print_headings("encoding", *PROBLEMS)
    missed = 0
    with open_runner() as runner:
        folder = given.keep or runner.folder
        folder.mkdir(parents=True, exist_ok=True)
        for encoding in "OPB", *given.encodings:
            results = []
            for name, build in PROBLEMS.items():
                path = folder / f"{name.replace(' ', '-')}-{encoding}.{'opb' if encoding == 'OPB' else 'cnf'}"
                if encoding == "OPB":
                    path.write_text(opb(build()))
                elif not path.exists():
                    write_clauses(path, ENCODERS[encoding](build()), seed=name)
                results.append(refute(runner, path, given.time_limit))
            missed += sum(not refuted for _, refuted in results)
            print_row(encoding, *(f"{seconds:.2f}" if refuted else f"({seconds:.2f})" for seconds, refuted in results))
    return int(missed > 0)


if __name__ == "__main__":
    finish(main)
