"""The known answers of a set of files, and the runs that contradict them or each other."""

import csv
import re
from dataclasses import replace
from pathlib import Path

from symbreak.errors import InputError
from zapsolver.compare.formats import suffix_of
from zapsolver.compare.results import Run, grouped, wrong_answers

#: The status and the cost, by stem.
Expected = dict[str, tuple[str, int | None]]


def stem(name: str) -> str:
    """The name without its ending, by which a manifest knows a file whether it is packed or not."""
    suffix = suffix_of(name)
    return name[: name.lower().rindex(f".{suffix}")] if suffix else name


def read_manifest(path: Path) -> Expected:
    """Read a tab-separated file with a header."""
    try:
        data = path.read_bytes()
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", errors="replace")
        table = csv.DictReader(text.splitlines(), delimiter="\t")
        rows = [[(row.get(column) or "").strip() for column in ("file", "answer", "optimum")] for row in table]
    except (OSError, csv.Error) as error:
        raise InputError(f"{path}: cannot read: {getattr(error, 'strerror', error)}") from None
    if not all(name and answer for name, answer, _ in rows):
        raise InputError(f"{path}: each row needs the columns file, answer")
    expected: Expected = {}
    for name, answer, optimum in rows:
        if answer.upper() not in ("SAT", "UNSAT", "UNKNOWN", "-"):
            raise InputError(f"{path}: an answer must be SAT, UNSAT or unknown, not {answer.upper()!r}")
        if re.fullmatch(r"-?[0-9]{1,4000}", optimum):
            expected[stem(name)] = "OPTIMUM", int(optimum)
        elif optimum in ("", "-"):
            expected[stem(name)] = answer.upper().replace("-", "UNKNOWN"), None
        else:
            raise InputError(f"{path}: an optimum must be an integer or -, not {optimum!r}")
    return expected


def print_faults(runs: list[Run], expected: Expected) -> bool:
    """Crashes, bad models, and answers that contradict each other or the manifest. Returns whether one is wrong."""
    failed = [f"{run.file}: {run.method}: {run.message}" for run in runs if run.status == "CRASH"]
    wrong = []
    for file, own in grouped(runs, lambda run: run.file).items():
        status, cost = expected.get(stem(file), ("UNKNOWN", None))
        manifest = replace(own[0], method="manifest", status=status, cost=cost)
        if lines := wrong_answers([manifest, *own]):
            wrong.append("; ".join(lines))
    print(f"failed runs: {len(failed)}", *failed, sep="\n  ")
    print(f"files with a wrong answer: {len(wrong)}", *wrong, sep="\n  ")
    return bool(wrong)
