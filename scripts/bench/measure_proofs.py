"""Time the writing of VeriPB's proofs and their checking, on files and on the files in folders.

`answers` takes what `--solve` refutes or optimises, and solves it again with a proof. `counts` does so for `--count`.
`outputs` preprocesses with and without a proof, and checks that proof beside the one of `satsuma lex`. `refutations`
takes `zap solve` and `zap check` instead. `veripb` and `satsuma` come from PATH. The exit status is 1 if a checker
rejects a proof of ours.
"""

import argparse
import math
import os
import shlex
import shutil
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from runner import SYMBREAK, ZAP, Runner, finish, in_parallel, open_runner, print_headings, print_row

from symbreak.errors import InputError
from symbreak.files.chunks import read_chunks
from zapsolver.compare.formats import suffix_of

#: For each kind of run, the exit statuses that go with something to prove.
PROVABLE = {"answers": (20, 30), "counts": (10, 20), "outputs": (0,), "refutations": (20,)}
#: The seconds of a check whose proof was rejected.
REJECTED = -1.0


class Row(NamedTuple):
    """The seconds for one file. What was not run is None."""

    plain: float
    proving: float | None = None
    megabytes: float | None = None
    checking: float | None = None
    satsuma: float | None = None
    left_out: str = ""


def checked(runner: Runner, words: Sequence[object], limit: float) -> float | None:
    """The checker's seconds, which are infinite if the limit stopped it, or REJECTED. None if the limit is zero."""
    if not limit:
        return None
    run = runner.time(words, limit)
    if run.status is None:
        return math.inf
    return run.seconds if run.status == 0 and "s VERIFIED" in run.output else REJECTED


def summary_line(text: str, title: str) -> str:
    """What symbreak's summary says under a title."""
    return next((line.removeprefix(title).strip() for line in text.splitlines() if line.startswith(title)), "")


def measure(given: argparse.Namespace, file: Path) -> Row | None:
    """None for a file that has no answer to prove, or no output, within the limit."""
    with open_runner() as runner:
        source, proof = runner.folder / f"in.{suffix_of(file.name)}", runner.folder / "proof"
        source.write_bytes(b"".join(read_chunks(str(file))))
        aim = {"answers": "--solve", "counts": "--count"}.get(given.kind, source.with_stem("out"))
        command = [*ZAP, "solve", source] if given.kind == "refutations" else [*SYMBREAK, source, aim]
        plain = runner.time(command, given.time_limit)
        if plain.status == 1:
            print(file, *plain.errors.strip().splitlines()[-1:], sep=": ", file=sys.stderr)
        if plain.status not in PROVABLE[given.kind]:
            return None
        if given.kind == "refutations":
            proving = runner.time([*command, "--proof", proof], given.proof_limit)
            if proving.status != plain.status:
                return Row(plain.seconds, math.inf)
            checking = checked(runner, [*ZAP, "check", source, proof], given.check_limit)
            return Row(plain.seconds, proving.seconds, proof.stat().st_size / 1e6, checking)
        proving = runner.time([*command, "--proof", proof, "--proof-format", "veripb"], given.proof_limit)
        summary = "" if proving.status is None else proving.errors
        if not (check := summary_line(summary, "check with")):
            print(f"{file}: no proof", *summary.strip().splitlines()[-1:], sep=": ", file=sys.stderr)
            return Row(plain.seconds, math.inf)
        megabytes = proof.stat().st_size / 1e6
        row = Row(plain.seconds, proving.seconds, megabytes, checked(runner, shlex.split(check), given.check_limit))
        if "lex-leader predicates" in summary and given.kind == "outputs" and source.suffix == ".cnf":
            row = row._replace(satsuma=satsuma_check(runner, given, source))
        return row._replace(left_out=summary_line(summary, "left out").partition(", which")[0])


def satsuma_check(runner: Runner, given: argparse.Namespace, source: Path) -> float | None:
    """The checker's seconds for satsuma's proof, if that has a predicate."""
    if not shutil.which("satsuma") or not given.check_limit:
        return None
    theirs = runner.folder / "theirs"
    command = ["satsuma", "lex", source, "--out-file", f"{theirs}.cnf", "--proof-file", theirs, "--veripb"]
    if runner.time(command, given.proof_limit).status != 0:
        return None
    with theirs.open("r+b") as proof:
        if not any(line.startswith(b"dom ") for line in proof):
            return None
        proof.seek(0, os.SEEK_END)  # satsuma leaves the end to a solver.
        proof.write(b"output NONE;\nconclusion NONE;\nend pseudo-Boolean proof;\n")
    return checked(runner, ["veripb", source, theirs], given.check_limit)


def cell(value: float | str | None) -> str:
    """An entry of the table."""
    if value is None or isinstance(value, str):
        return value or "-"
    return "rejected" if value == REJECTED else "over" if value == math.inf else f"{value:.2f}"


def totals(rows: list[Row], check_limit: float) -> list[str]:
    """The lines below the table. A check that the limit stopped counts as that limit in the comparison."""
    proved = [(row.plain, row.proving) for row in rows if row.proving not in (None, math.inf) and row.proving]
    checks = [row.checking for row in rows if row.checking is not None]
    lines = [f"with a proof: {len(proved)} of {len(rows)}"]
    if ratios := [proving / plain for plain, proving in proved]:
        within = sum(ratio <= 2 for ratio in ratios)
        lines.append(f"time with a proof over time without: {geometric_mean(ratios):.2f}, at most 2 for {within}")
    if checks:
        late, rejected = checks.count(math.inf), checks.count(REJECTED)
        lines.append(f"verified: {len(checks) - late - rejected}, over the limit: {late}, rejected: {rejected}")
    pairs = [(row.checking, row.satsuma) for row in rows if row.checking and row.satsuma]
    if ratios := [min(a, check_limit) / min(b, check_limit) for a, b in pairs if REJECTED not in (a, b)]:
        lines.append(f"checking over that of satsuma lex: {geometric_mean(ratios):.2f} on {len(ratios)} files")
    return lines


def main() -> int:
    """Print a row for each file, and the totals. Ratios are geometric means."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=PROVABLE)
    parser.add_argument("paths", type=Path, nargs="+", metavar="PATH")
    parser.add_argument("--time-limit", type=float, default=10, metavar="S", help="for the run without a proof")
    parser.add_argument("--proof-limit", type=float, default=30, metavar="S", help="for the run with one")
    parser.add_argument("--check-limit", type=float, default=600, metavar="S", help="for the checker; 0 leaves it out")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="only each Nth file, in the order of names")
    parser.add_argument("--jobs", type=int, default=1, metavar="N", help="so many files at once")
    given = parser.parse_args()
    if min(given.every, given.jobs) < 1:
        parser.error("--every and --jobs must be one or more")
    if missing := [path for path in given.paths if not path.exists()]:
        raise InputError(f"{missing[0]}: no such file or folder")
    if given.check_limit and given.kind != "refutations" and not shutil.which("veripb"):
        raise InputError("veripb is not on PATH; install it with cargo, or give --check-limit 0")
    found = [each for path in given.paths for each in (sorted(path.rglob("*")) if path.is_dir() else [path])]
    files = [each for each in found if each.is_file() and suffix_of(each.name)][:: given.every]
    rows = []
    print_headings("file", *Row._fields)
    with in_parallel([partial(measure, given, file) for file in files], given.jobs) as results:
        for file, row in zip(files, results, strict=True):
            if row is not None:
                rows.append(row)
                print_row(f"{file.parent.name}/{file.name}", *map(cell, row))
    print(f"\nfiles: {len(files)}", *totals(rows, given.check_limit), sep="\n")
    return int(any(row.checking == REJECTED for row in rows))


if __name__ == "__main__":
    finish(main)
