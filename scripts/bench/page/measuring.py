"""Makes the measurements behind the tables, unless the folder of results has them already."""

import argparse
import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from manifests import print_faults, read_manifest

from symbreak.command.terminal.exits import tell
from symbreak.errors import InputError
from zapsolver.compare.results import Run

_SCRIPTS = Path(__file__).parents[1]
#: A table that a script has printed: for each row, its cells by their headings.
Printed = list[dict[str, str]]
#: `runs_on` of compare_peers.py or of compare_constraint_solvers.py.
Comparison = Callable[[list[Path], list[str], Path, float, int], list[Run]]


class Measurer:
    """A comparison resumes at the run where it was stopped, and any other script at its start."""

    def __init__(self, given: argparse.Namespace) -> None:
        self.given = given
        #: The options that most scripts share.
        self.limits = ("--time-limit", given.time_limit, "--jobs", given.jobs)

    def folder(self, option: str) -> Path:
        """The folder of public files that this option names."""
        if (folder := getattr(self.given, option.replace("-", "_"))) is None:
            raise InputError(f"a table needs the files of --{option}; give them, or choose other --tables")
        if not folder.is_dir():
            raise InputError(f"--{option}: {folder} is no folder")
        return folder

    def generated(self, name: str, script: str, *words: object) -> Path:
        """The folder of a set that a script writes. Its manifest comes last, and so shows that the set is whole."""
        folder = self.given.results / "sets" / name
        if not (folder / "manifest.tsv").exists():
            shutil.rmtree(folder, ignore_errors=True)
            _output_of(script, folder, *words)
        return folder

    def compared(self, comparison: Comparison, root: Path, parts: list[str], methods: list[str]) -> list[Run]:
        """The runs on these subfolders of a set, or on all of it. Raises InputError if an answer is wrong."""
        sources = [root / part for part in parts] or [root]
        tell(f"{', '.join(map(str, sources))}: {', '.join(methods)}")
        results = self.given.results / "runs"
        runs = comparison(sources, methods, results, self.given.time_limit, self.given.jobs)
        expected = read_manifest(root / "manifest.tsv") if (root / "manifest.tsv").exists() else {}
        if len(parts) == 1:  # The runs then name their files from that subfolder.
            expected = {name.removeprefix(f"{parts[0]}/"): answer for name, answer in expected.items()}
        if print_faults(runs, expected):
            raise InputError(f"{root}: some answer is wrong")
        return runs

    def printed(self, name: str, script: str, *words: object, **variables: str) -> Printed:
        """The table that a script prints with these words and environment variables. All its output is kept."""
        kept = self.given.results / f"{name}.md"
        if not kept.exists():
            kept.write_text(_output_of(script, *words, **variables))
        lines = [line for line in kept.read_text().splitlines() if line.startswith("|")]
        headings, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in lines)
        return [dict(zip(headings, row, strict=True)) for row in rows]


def _output_of(script: str, *words: object, **variables: str) -> str:
    tell(" ".join([f"{script}.py", *map(str, words)]))
    command = [sys.executable, str(_SCRIPTS / f"{script}.py"), *map(str, words)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=os.environ | variables) as child:
        try:
            output = child.communicate()[0]
        finally:
            child.terminate()  # After a signal, the script ends its own solvers.
    if child.returncode:
        tell(output)
        raise InputError(f"{script}.py ended with status {child.returncode}")
    return output
