"""Time `symbreak --count` beside SAT Modulo Symmetries, plain enumeration with PySAT, and the model counter Ganak.

`smsg` comes from PATH, and Ganak from the package pyganak. smsg needs the edges numbered row by row; all others get
the formula shuffled, with flipped polarities. A count that is not the published one is shown, and if it is
symbreak's, the exit status is 1. A formula without a model gets `--solve`.
"""

import argparse
import importlib.util
import re
import shutil
import sys
from statistics import median

from models.counted import COUNTED, Counted
from runner import SYMBREAK, Runner, finish, open_runner, print_headings, print_row, write_clauses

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
    found = {"symbreak": [*SYMBREAK, shuffled, problem.option(), "--quiet"]}
    if problem.vertices and shutil.which("smsg"):
        options = ["--vertices", str(problem.vertices), "--all-graphs", "--hide-graphs"]
        found["smsg"] = ["smsg", *options, "--dimacs", plain]
    found["PySAT"] = [sys.executable, "-c", _READ + PYSAT, shuffled]
    if importlib.util.find_spec("pyganak"):
        found["Ganak"] = [sys.executable, "-c", _READ + GANAK, shuffled]
    return found


def measure(runner: Runner, command: list[str], problem: Counted, limit: float) -> tuple[str, bool]:
    """A cell of the table, and whether the counts are right."""
    times: list[float] = []
    while len(times) < (5 if not times or times[0] < QUICK else 1):
        seconds, _, status, output, _ = runner.time(command, limit)
        if status is None:
            return f"over {limit:g}", True
        times.append(seconds)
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
    print_headings("problem", "classes", *given.methods)
    right, limit = True, given.time_limit
    with open_runner() as runner:
        for name in given.problems or COUNTED:
            problem = COUNTED[name]
            clauses = problem.build()
            plain = write_clauses(runner.folder / "plain.cnf", clauses)
            shuffled = write_clauses(runner.folder / "shuffled.cnf", clauses, seed=name)
            calls = commands(problem, str(plain), str(shuffled))
            cells = {each: measure(runner, calls[each], problem, limit) for each in given.methods if each in calls}
            right &= "symbreak" not in cells or cells["symbreak"][1]
            print_row(
                name, f"{problem.classes:,}", *(cells[each][0] if each in cells else "" for each in given.methods)
            )
    return int(not right)


if __name__ == "__main__":
    finish(main)
