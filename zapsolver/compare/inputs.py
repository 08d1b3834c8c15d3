"""The files of a comparison: finding and naming them, and their text as the methods get it."""

import hashlib
import io
import os
import re
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from symbreak.errors import InputError
from symbreak.files.paths import input_name
from symbreak.files.reading import read_chunks
from symbreak.files.writing import write_dimacs
from zapsolver.compare.formats import SUFFIXES, format_of, read_formula, suffix_of
from zapsolver.compare.results import Objective
from zapsolver.language.grounding import ground
from zapsolver.language.theory import Theory

_BLOCK = 2**20


class Input(NamedTuple):
    """A file that was found."""

    path: str
    #: As `Run` has them.
    file: str
    family: str
    content_hash: str


def find_inputs(sources: Iterable[str | Path]) -> list[Input]:
    """The files, and the formulas in the folders, each once. They are named from the folder that holds them all."""
    paths: dict[str, str] = {}
    folders = []
    for source in map(str, sources):
        is_folder = os.path.isdir(source)
        found = sorted(_formulas_in(source), key=_natural_order) if is_folder else [source]
        if not found:
            endings = ", ".join(f".{suffix}" for suffix in SUFFIXES)
            raise InputError(f"{input_name(source)}: no file in this folder ends in one of {endings}")
        paths |= {os.path.abspath(path): "./-" if path == "-" else path for path in found}
        folders.append(os.path.abspath(source) if is_folder else os.path.dirname(os.path.abspath(source)))
    if not paths:
        raise InputError("there is no file to compare on")
    root = os.path.commonpath(folders)
    inputs = []
    for absolute, path in paths.items():
        name = os.path.relpath(absolute, root)
        family = os.path.dirname(name) or os.path.basename(root) or root
        inputs.append(Input(path, _shown(name), _shown(family), _hash_of(path)))
    return inputs


class Content:
    """What a file holds. Raises InputError if that is no formula, or not what it was when the file was found."""

    def __init__(self, source: Input, warn: Callable[[str], None] = lambda _: None) -> None:
        formula, warnings = read_formula(source.path)
        text = b"".join(read_chunks(source.path))
        if _hash_of(source.path) != source.content_hash:
            raise InputError(f"{input_name(source.path)}: the file changed during the comparison; run it again")
        for warning in warnings:
            warn(warning)
        self._formula = formula
        self.format = format_of(formula)
        self.variables = formula.variables
        self.size = len(text)
        #: The unpacked text, unless it is plain DIMACS.
        self.text = None if self.format == "cnf" else text
        self.objective: Objective | None = None
        if isinstance(formula, Theory):
            self.clauses = len(formula.clauses)
            return
        self.clauses = sum(len(part) for part in formula.problem if part is not None)
        if (costs := formula.problem.costs) is not None:
            self.objective = "max" if costs.maximise else "min"

    @cached_property
    def dimacs(self) -> bytes | str:
        """The ground clauses in their order, as tidy DIMACS that any solver reads, or the reason why there is none."""
        try:
            cnf = ground(self._formula) if isinstance(self._formula, Theory) else self._formula.problem.cnf
        except InputError as error:
            return str(error)
        text = io.BytesIO()
        write_dimacs(text, [cnf])
        return text.getvalue()


def _formulas_in(folder: str) -> Iterator[str]:
    """Hidden entries are passed over, and so are links to a folder that was searched already."""

    def fail(error: OSError) -> None:
        raise InputError(f"{input_name(error.filename)}: cannot read: {error.strerror}")

    seen = set()
    for parent, folders, files in os.walk(folder, onerror=fail, followlinks=True):
        if (real := os.path.realpath(parent)) in seen:
            folders.clear()
            continue
        seen.add(real)
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        yield from (os.path.join(parent, name) for name in files if suffix_of(name) and name[0] != ".")


def _natural_order(path: str) -> list[str | int]:
    """A key by which hole9 comes before hole10."""
    return [int(part) if index % 2 else part for index, part in enumerate(re.split(r"([0-9]+)", path))]


def _shown(name: str) -> str:
    return name if name == "-" else input_name(name)


def _hash_of(path: str) -> str:
    if os.path.exists(path) and not os.path.isfile(path):
        raise InputError(f"{input_name(path)}: not a regular file; each input is read more than once")
    digest = hashlib.sha256()
    try:
        with open(path, "rb") as file:
            while block := file.read(_BLOCK):
                digest.update(block)
    except OSError as error:
        raise InputError(f"{input_name(path)}: cannot read: {error.strerror}") from None
    return digest.hexdigest()
