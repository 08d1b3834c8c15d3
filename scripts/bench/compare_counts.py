"""Time `symbreak --count` beside SAT Modulo Symmetries, plain enumeration with PySAT, and the model counter Ganak.

`smsg` comes from PATH, and Ganak from the package pyganak. smsg needs the edges numbered row by row; all others get
the formula shuffled, with flipped polarities. A count that is not the published one is shown, and if it is
symbreak's, the exit status is 1. A formula without a model gets `--solve`.
"""

import argparse
import importlib.util
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from random import Random
from statistics import median

from experiments import finish
from models.counted import COUNTED, Counted

from symbreak.files.writing import write_dimacs
from symbreak.native.problems import Cnf
from zapsolver.compare.families.shuffling import shuffled_cnf

_READ = "import sys; from pysat.formula import CNF; cnf = CNF(from_file=sys.argv[1])\n"
PYSAT = """from pysat.solvers import Solver
solver = Solver(name="glucose4", bootstrap_with=cnf)
print("c models", sum(1 for _ in solver.enum_models()))"""
GANAK = """import pyganak
counter = pyganak.Counter()
counter.add_clauses(cnf.clauses)
print("c models", counter.count())"""
METHODS = ("symbreak", "smsg", "PySAT", "Ganak")
#: A run that is quicker than so many seconds is made five times, and the median counts.
QUICK = 1


def commands(problem: Counted, plain: str, shuffled: str) -> dict[str, list[str]]:
    """The call of each method that is installed and can take the problem."""
    found = {"symbreak": [sys.executable, "-m", "symbreak", shuffled, problem.option(), "--quiet"]}
    if problem.vertices and shutil.which("smsg"):
        found["smsg"] = [
            "smsg",
            "--vertices",
            str(problem.vertices),
            "--all-graphs",
            "--hide-graphs",
            "--dimacs",
            plain,
        ]
    found["PySAT"] = [sys.executable, "-c", _READ + PYSAT, shuffled]
    if importlib.util.find_spec("pyganak"):
        found["Ganak"] = [sys.executable, "-c", _READ + GANAK, shuffled]
    return found


def measure(command: list[str], problem: Counted, limit: float) -> tuple[str, bool]:
    """A cell of the table, and whether the counts are right."""
    times: list[float] = []
    while len(times) < (5 if not times or times[0] < QUICK else 1):
        start = time.perf_counter()
        try:
            output = subprocess.run(command, capture_output=True, text=True, timeout=limit).stdout
        except subprocess.TimeoutExpired:
            return f"over {limit:g}", True
        times.append(time.perf_counter() - start)
    if not problem.classes and "s UNSATISFIABLE" in output:
        return f"{median(times):.2f}", True
    said = re.findall(r"^(?:c|Number of) (classes|graphs|models):? (\d+)$", output, re.MULTILINE)
    if not said:
        return "failed", False
    published = {"classes": problem.classes, "graphs": problem.classes, "models": problem.models}
    wrong = [f"{int(number):,} {name}" for name, number in said if published[name] not in (None, int(number))]
    return f"{median(times):.2f}" + "".join(f" ({each})" for each in wrong), not wrong


def main() -> int:
    """Print a table of wall-clock seconds."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="*", metavar="PROBLEM", help=f"default: {', '.join(COUNTED)}")
    parser.add_argument("--time-limit", type=float, default=10.0, metavar="S", help="for each run; default: 10")
    parser.add_argument(
        "--methods", nargs="+", choices=METHODS, default=METHODS, metavar="NAME", help=", ".join(METHODS)
    )
    given = parser.parse_args()
    if unknown := set(given.problems) - set(COUNTED):
        parser.error(f"no problem {min(unknown)!r}; choose from {', '.join(COUNTED)}")
    print("| problem | classes |", " | ".join(given.methods), "|")
    print("| --- " * (2 + len(given.methods)) + "|")
    right = True
    with tempfile.TemporaryDirectory() as folder:
        plain, shuffled = Path(folder, "plain.cnf"), Path(folder, "shuffled.cnf")
        for name in given.problems or COUNTED:
            problem = COUNTED[name]
            cnf = Cnf(problem.build())
            for path, each in (plain, cnf), (shuffled, shuffled_cnf(cnf, Random(name))):
                with path.open("wb") as out:
                    write_dimacs(out, [each])
            calls = commands(problem, str(plain), str(shuffled))
            cells = {each: measure(calls[each], problem, given.time_limit) for each in given.methods if each in calls}
            right &= "symbreak" not in cells or cells["symbreak"][1]
            row = (cells[method][0] if method in cells else "" for method in given.methods)
            print(f"| {name} | {problem.classes:,} |", " | ".join(row), "|", flush=True)
    return int(not right)


if __name__ == "__main__":
    finish(main)
