"""Time clingo on ground programs, alone and after symbreak. The exit status is 1 if their answers differ."""

import argparse
import re
import sys
from functools import partial
from pathlib import Path

from models.programs import PROGRAMS
from runner import GRACE, SYMBREAK, finish, in_parallel, open_runner, print_headings, print_row

CLINGO = [sys.executable, "-m", "clingo"]


def measure(name: str, limit: float) -> list[tuple[str, str]]:
    """The seconds and the answer without symbreak, and with it. Grounding is not counted."""
    cells = []
    with open_runner() as runner:
        source, plain, broken = (runner.folder / each for each in ("source.lp", "plain.aspif", "broken.aspif"))
        source.write_text(PROGRAMS[name] if name in PROGRAMS else Path(name).read_text())
        plain.write_text(runner.time([*CLINGO, "--mode=gringo", source], GRACE).output)
        for path, spent in (plain, 0.0), (broken, runner.time([*SYMBREAK, plain, broken], limit).seconds):
            run = runner.time([*CLINGO, "--mode=clasp", "--quiet", path], max(0.01, limit - spent))
            said = re.findall(r"^(?:(?:UN)?SATISFIABLE$|Optimization *: .*)", run.output, re.MULTILINE)
            is_solved = run.status is not None and said
            cells.append((f"{spent + run.seconds:.2f}", said[-1].split(": ")[-1]) if is_solved else ("-", ""))
    return cells


def main() -> int:
    """Print a table of wall-clock seconds."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", nargs="*", metavar="PROGRAM", help=f"a file, or one of {', '.join(PROGRAMS)}")
    parser.add_argument("--time-limit", type=float, default=10.0, metavar="S", help="for each run; default: 10")
    parser.add_argument("--jobs", type=int, default=1, help="runs at the same time; default: 1")
    given = parser.parse_args()
    names, agree = given.programs or list(PROGRAMS), True
    print_headings("program", "answer", "clingo", "after symbreak")
    with in_parallel([partial(measure, each, given.time_limit) for each in names], given.jobs) as rows:
        for name, cells in zip(names, rows, strict=True):
            answers = sorted({answer for _, answer in cells if answer})
            agree &= len(answers) < 2
            print_row(Path(name).stem, " or ".join(answers), *(seconds for seconds, _ in cells))
    return int(not agree)


if __name__ == "__main__":
    finish(main)
