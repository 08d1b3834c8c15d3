"""Write published results of existence and non-existence as DIMACS files, with a subfolder per family.

Counts go through PySAT's sequential counter. Each file is shuffled and has flipped polarities.
"""

import argparse
from pathlib import Path
from random import Random

from models.encoders import with_pysat
from models.published import PUBLISHED
from pysat.formula import CNF
from runner import finish


def main() -> int:
    """Write the set to the folder that the command line names."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--project", action="store_true", help="name the problem's own variables in a `c p show` line")
    parser.add_argument("--problems", default="", metavar="TEXT", help="only those with this in their names")
    given = parser.parse_args()
    manifest = ["file\tanswer"]
    for entry in (each for each in PUBLISHED if given.problems in each.name):
        model, random = entry.build(), Random(entry.name)
        clauses = with_pysat("seqcounter", model)
        count = max(abs(literal) for clause in clauses for literal in clause)
        image = {v: random.choice((w, -w)) for v, w in enumerate(random.sample(range(1, count + 1), count), start=1)}
        image |= {-v: -w for v, w in image.items()}
        clauses = [[image[literal] for literal in random.sample(clause, len(clause))] for clause in clauses]
        random.shuffle(clauses)
        own = sorted(abs(image[v]) for v in range(1, model.variables + 1) if v not in model.gates)
        path = given.folder / f"{entry.name}.cnf"
        path.parent.mkdir(parents=True, exist_ok=True)
        comments = [f"c p show {' '.join(map(str, own))} 0"] if given.project else []
        CNF(from_clauses=clauses, by_ref=True).to_file(str(path), comments=comments)
        manifest.append(f"{entry.name}.cnf\t{entry.answer}")
    (given.folder / "manifest.tsv").write_text("\n".join(manifest) + "\n")
    return 0


if __name__ == "__main__":
    finish(main)
