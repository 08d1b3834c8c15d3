"""Write a benchmark set of symmetric OPB and WCNF problems from textbook models, with a subfolder per family."""

import argparse
from pathlib import Path

from models.catalogue import DECISIONS, OPTIMISATIONS
from models.text import opb, wcnf
from runner import finish


def main() -> int:
    """Write the set to the folder that the command line names."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--size", type=int, metavar="N", help="only N problems, evenly spaced in the catalogue")
    given = parser.parse_args()
    folder: Path = given.folder
    entries = DECISIONS + OPTIMISATIONS
    if given.size is not None:
        if not 1 <= given.size <= len(entries):
            parser.error(f"--size must be from 1 to {len(entries)}")
        entries = [entries[index * len(entries) // given.size] for index in range(given.size)]
    manifest = ["file\tanswer\toptimum"]
    for entry in entries:
        model = entry.build()
        name, text = (f"{entry.name}.wcnf", wcnf(model)) if model.soft else (f"{entry.name}.opb", opb(model))
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
        manifest.append(f"{name}\t{entry.answer or '-'}\t{'-' if entry.optimum is None else entry.optimum}")
    (folder / "manifest.tsv").write_text("\n".join(manifest) + "\n")
    return 0


if __name__ == "__main__":
    finish(main)
