"""Write a benchmark set in which encodings hide the symmetries: a subfolder per encoding, and one with the OPB forms.

Each problem is written plain, and shuffled with flipped polarities. CPMpy's encodings need the package cpmpy, and
Z3's the package z3-solver.
"""

import argparse
from itertools import count
from pathlib import Path
from random import Random

from models.catalogue import DECISIONS
from models.encoders import ENCODERS
from models.text import opb
from pysat.formula import CNF
from runner import finish

from symbreak.native.problems import Cnf
from zapsolver.compare.families.shuffling import shuffled_cnf


def main() -> int:
    """Write the set to the folder that the command line names."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--encodings", nargs="+", choices=ENCODERS, default=list(ENCODERS), metavar="NAME")
    parser.add_argument("--problems", default="", metavar="TEXT", help="only those with this in their names")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="only each Nth pair of problem and encoding")
    arguments = parser.parse_args()
    if arguments.every < 1:
        parser.error("--every must be one or more")
    pairs = count()
    manifest = ["file\tanswer"]

    def place(path: str, answer: str | None) -> Path:
        manifest.append(f"{path}\t{answer or '-'}")
        target: Path = arguments.folder / path
        target.parent.mkdir(parents=True, exist_ok=True)
        return target

    for entry in (each for each in DECISIONS if arguments.problems in each.name):
        model, name = entry.build(), entry.name.replace("/", "-")
        place(f"opb/{name}.opb", entry.answer).write_text(opb(model))
        for encoding in (each for each in arguments.encodings if next(pairs) % arguments.every == 0):
            plain = ENCODERS[encoding](model)
            shuffled = shuffled_cnf(Cnf(plain), Random(f"{encoding}/{name}")).clauses()
            for folder, clauses in (encoding, plain), (f"{encoding}-shuffled", shuffled):
                CNF(from_clauses=clauses).to_file(str(place(f"{folder}/{name}.cnf", entry.answer)))
    (arguments.folder / "manifest.tsv").write_text("\n".join(manifest) + "\n")
    return 0


if __name__ == "__main__":
    finish(main)
