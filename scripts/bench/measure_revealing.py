"""Count the encoded files in which symbreak finds the group of the model, which is the group of the OPB form.

Each satisfiable family is written in three sizes through each of PySAT's encoders, shuffled and with flipped signs.
"""

import argparse
import json
from functools import partial
from itertools import product
from pathlib import Path

from models.encoders import ENCODERS, PYSAT
from models.satisfiable import DEVELOPMENT, HELD_OUT
from models.text import opb
from runner import SYMBREAK, finish, in_parallel, open_runner, print_headings, print_row, write_clauses

FAMILIES = DEVELOPMENT | HELD_OUT


def group_order(path: Path, limit: float) -> str | None:
    """The order of the group behind the file's encodings, or None if that was not found within the limit."""
    with open_runner() as runner:
        stats, words = runner.folder / "stats", ["--revealed", "--group-order", "--mode", "lex", "--quiet"]
        run = runner.time([*SYMBREAK, path, runner.folder / "out", *words, "--stats", stats], limit)
        order: str | None = json.loads(stats.read_text())["group_order"] if run.status == 0 else None
        return order


def misses(folder: Path, name: str, size: int, encodings: list[str], limit: float) -> list[str]:
    """The encodings in which the group of one model is not found."""
    family = FAMILIES[name]
    model = family.build(*family.sizes[size])
    (native := folder / f"{name}-{size}.opb").write_text(opb(model))
    paths = {encoding: folder / f"{name}-{size}-{encoding}.cnf" for encoding in encodings}
    for encoding, path in paths.items():
        if not path.exists():
            write_clauses(path, ENCODERS[encoding](model), seed=path.stem)
    wanted = group_order(native, limit)
    return [encoding for encoding, path in paths.items() if wanted is None or group_order(path, limit) != wanted]


def main() -> int:
    """Print the encodings that were missed for each model, and the totals."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="write the formulas there, or take them from there")
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES), metavar="NAME")
    parser.add_argument("--encodings", nargs="+", choices=ENCODERS, default=list(PYSAT), metavar="NAME")
    parser.add_argument("--sizes", nargs="+", type=int, choices=range(3), default=range(3), metavar="N")
    parser.add_argument("--time-limit", type=float, default=30.0, metavar="S", help="for each file; default: 30")
    parser.add_argument("--jobs", type=int, default=1, metavar="N")
    given = parser.parse_args()
    given.folder.mkdir(parents=True, exist_ok=True)
    models = list(product(given.families, given.sizes))
    tasks = [partial(misses, given.folder, *each, given.encodings, given.time_limit) for each in models]
    totals = {False: [0, 0], True: [0, 0]}
    print_headings("family", "size", "held out", "encodings", "missed")
    with in_parallel(tasks, given.jobs) as results:
        for (name, size), missed in zip(models, results, strict=True):
            print_row(name, size, "yes" if name in HELD_OUT else "no", len(given.encodings), " ".join(missed))
            totals[name in HELD_OUT][0] += len(given.encodings) - len(missed)
            totals[name in HELD_OUT][1] += len(given.encodings)
    for is_held_out, (found, files) in totals.items():
        print(f"{'held out' if is_held_out else 'development'}: the group is found in {found} of {files} files")
    return 0


if __name__ == "__main__":
    finish(main)
