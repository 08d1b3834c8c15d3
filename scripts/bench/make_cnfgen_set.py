"""Write a benchmark set from CNFgen's symmetric families, with a subfolder per family and a manifest.tsv.

The same version of CNFgen gives the same bytes. Sizes follow what is known of each family's hardness for resolution,
and were not tuned on any symmetry tool. A few families have little symmetry or are easy, to show what a tool costs.
"""

import argparse
import random
import re
import sys
import zlib
from importlib.util import find_spec
from pathlib import Path

# A line per formula: its answer where theory gives one, CNFgen's arguments, and what follows them. An xor of two
# turns a clause of width k into 2^k clauses, so it goes only with narrow families.
# CNFgen 0.9.6 ignores the `-e` of `iso`, and asks whether the first graph has a nontrivial automorphism, which these
# do. A version that heeds it would compare two graphs that are not isomorphic, and the answer would be UNSAT.
RECIPES = """
UNSAT | php 16 15                                   |
UNSAT | php 41 40                                   | shuffle
UNSAT | php 15 14                                   | or 2, shuffle
UNSAT | php 11 10                                   | xor 2, shuffle
UNSAT | php 31 30 --functional                      | shuffle
UNSAT | php 36 35 --onto                            | shuffle
UNSAT | php 15 14 --onto                            | or 2, shuffle
UNSAT | php 26 25 --functional --onto               | shuffle
UNSAT | php 10 9 --functional --onto                | xor 2, shuffle
UNSAT | bphp 17 16                                  |
UNSAT | bphp 21 20                                  | shuffle
UNSAT | bphp 13 12                                  | or 2, shuffle
UNSAT | rphp 20 30 19                               | shuffle
SAT   | rphp 15 25 15                               | shuffle
UNSAT | rphp 11 14 10                               | or 2, shuffle
UNSAT | parity 27                                   | shuffle
UNSAT | parity 41                                   | shuffle
UNSAT | parity 19                                   | or 2, shuffle
UNSAT | parity 11                                   | xor 2, shuffle
UNSAT | count 16 3                                  | shuffle
UNSAT | count 13 4                                  | shuffle
UNSAT | matching complete 7 3                       | shuffle
UNSAT | matching complete 5 5                       | shuffle
UNSAT | matching torus 5 5 5                        | shuffle
UNSAT | mchess 16 16                                | shuffle
UNSAT | tseitin randomodd gnd 200 6                 | shuffle
UNSAT | tseitin first torus 12 12                   |
UNSAT | tseitin randomodd gnd 40 4                  | or 2, shuffle
UNSAT | tseitin randomodd gnd 50 4                  | xor 2, shuffle
UNSAT | ec complete 11                              | shuffle
UNSAT | ec torus 5 5 5                              | shuffle
UNSAT | kcolor 13 complete 3 14                     | shuffle
UNSAT | kcolor 14 gnp 80 .4 plantclique 15          | shuffle
?     | kcolor 9 gnp 60 .5                          | shuffle
?     | kcolor 14 gnp 45 .8                         | shuffle
UNSAT | kcolor 12 gnp 50 .4 plantclique 13          | or 2, shuffle
?     | kcolor 7 gnp 45 .5                          | xor 2, shuffle
UNSAT | kclique 13 complete 4 12 --no-symmetry-breaking | shuffle
?     | kclique 12 gnp 70 .5 --no-symmetry-breaking | shuffle
UNSAT | kclique 11 complete 3 10 --no-symmetry-breaking | or 2, shuffle
UNSAT | kcliquebin 9 complete 4 8                   | shuffle
UNSAT | cliquecoloring 12 9 8                       |
UNSAT | cliquecoloring 18 11 10                     | shuffle
UNSAT | cliquecoloring 12 8 7                       | or 2, shuffle
UNSAT | cliquecoloring 9 6 5                        | xor 2, shuffle
UNSAT | ram 3 6 18                                  | shuffle
UNSAT | ram 4 4 18                                  | shuffle
SAT   | ram 4 5 22                                  | shuffle
UNSAT | ram 3 5 14                                  | shuffle
UNSAT | ram 3 4 9                                   | xor 2, shuffle
?     | ramlb 10 10 complete 7 7                    | shuffle
UNSAT | op 45 --total                               | shuffle
UNSAT | op 50 --knuth2                              | shuffle
UNSAT | op 11                                       | xor 2, shuffle
UNSAT | domset 12 torus 8 8                         | shuffle
UNSAT | domset 7 torus 6 6                          | or 2, shuffle
UNSAT | tiling torus 4 4 4 4                        | shuffle
SAT   | iso complete 4 6 -e complete 6 4            | shuffle
SAT   | iso complete 3 4 -e complete 4 3            | or 2, shuffle
UNSAT | subgraph -G complete 3 11 -H complete 12    | shuffle
UNSAT | subgraph -G complete 2 9 -H complete 10     | or 2, shuffle
UNSAT | subsetcard 40                               | shuffle
UNSAT | subsetcard complete 11 11                   | shuffle
UNSAT | vdw 76 3 3 3 3                              | shuffle
SAT   | ptn 6000                                    | shuffle
UNSAT | stone 14 pyramid 6                          | shuffle
UNSAT | peb pyramid 100                             | xor 2, shuffle
UNSAT | cpls 8 16 8                                 | shuffle
UNSAT | pitfall 24 4 12 4 4                         | shuffle
"""


def write(folder: Path, formula: str, transformations: str) -> Path:
    """Generate one formula, and return its path relative to the folder."""
    from cnfgen.clitools import cnfgen

    arguments = formula.split()
    for transformation in filter(None, transformations.split(",")):
        arguments += ["-T", *transformation.split()]
    name = "-".join(re.findall(r"[\w.]+", f"{formula} {transformations}"))
    path = Path(arguments[0], f"{name}.cnf")
    # CNFgen draws its graphs before it applies --seed. A seed per name lets recipes come and go independently.
    random.seed(zlib.crc32(name.encode()))
    (folder / path).parent.mkdir(parents=True, exist_ok=True)
    cnfgen(["cnfgen", "--quiet", "--output", str(folder / path), *arguments])
    return path


def main() -> None:
    """Write the set to the folder that the command line names."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    folder: Path = parser.parse_args().folder
    if find_spec("cnfgen") is None:
        sys.exit("error: this script needs CNFgen: pip install cnfgen")
    manifest = ["file\tanswer"]
    try:
        for recipe in RECIPES.strip().splitlines():
            answer, formula, transformations = (field.strip() for field in recipe.split("|"))
            path = write(folder, formula, transformations)
            manifest.append(f"{path}\t{'unknown' if answer == '?' else answer}")
            print(f"{(folder / path).stat().st_size:>12,}  {path}", flush=True)
        (folder / "manifest.tsv").write_text("\n".join(manifest) + "\n")
    except OSError as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
