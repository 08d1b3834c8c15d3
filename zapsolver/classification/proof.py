"""What VeriPB says of a proof, and the audit of those steps that it accepts although they may lose a class.

A `red` line whose witness leaves the listed variables alone keeps every model, cut to them. A `dom` line takes each
model that it excludes to its image. With no other such step, the images take every model to one that the proof keeps.
"""

import re
import shutil
import subprocess
import tempfile
from collections.abc import Collection, Iterator
from pathlib import Path

from symbreak.errors import InputError
from zapsolver.stable.checker.reading import CertificateError

MAGIC = b"pseudo-Boolean proof version"
#: A witness maps names of variables to literals such as "~x3", or to "0" or "1".
Witness = dict[str, str]

#: These rules assume a constraint, or exclude a model by naming it.
_UNCHECKED = "a|sol|soli|solx|obji|obju"
_IN_NAME = r"\w\[\]{}^"


def _keyword(words: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![{_IN_NAME}~@$-])(?:{words})(?![{_IN_NAME}])")


def is_veripb(head: bytes) -> bool:
    """Whether a text that starts like this means to be a proof for VeriPB."""
    return head.lstrip().startswith(MAGIC)


class Proof:
    """A proof without its comments. The audit reads the very text that VeriPB gets."""

    def __init__(self, data: bytes) -> None:
        self._text = re.sub(r"%[^\r\n]*", "", data.decode(errors="replace"))
        if self._text.split(maxsplit=4)[3:4] != ["3.0"]:
            raise CertificateError("only version 3.0 of VeriPB's format is audited")
        if rule := _keyword(_UNCHECKED).search(self._text):
            raise CertificateError(f"{self._place(rule.start())}: the rule `{rule[0]}` could hide a missing class")

    def has_list(self) -> bool:
        """Whether it claims to derive a list. Otherwise it can only refute."""
        return re.search(r"\boutput\s+DERIVABLE\b", self._text) is not None

    def verify(self, source: str, listed: bytes | None) -> None:
        """Raise CertificateError unless VeriPB finds that it derives the list from the source, or refutes that."""
        if (checker := shutil.which("veripb")) is None:
            raise InputError("a proof for VeriPB needs the program veripb on PATH; `cargo install veripb` builds it")
        with tempfile.TemporaryDirectory() as folder:
            files = {Path(folder, "proof.pbp"): self._text.encode()}
            files |= {} if listed is None else {Path(folder, "list.opb"): listed}
            for path, data in files.items():
                path.write_bytes(data)
            words = [checker, *map(str, (Path(source).absolute(), *files))]
            said = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace")
        wanted = "s VERIFIED UNSATISFIABLE" if listed is None else "s VERIFIED OUTPUT DERIVABLE"
        if said.returncode or wanted not in said.stdout.splitlines():
            reason = " ".join((said.stderr if said.returncode else said.stdout).split())[-300:]
            raise CertificateError(f"VeriPB does not say {wanted!r}: {reason}")

    def audit_definitions(self, listed: Collection[str]) -> None:
        """Raise CertificateError for a `red` line whose witness changes a listed variable."""
        for start, witness in self._witnesses("red"):
            if changed := next((name for name in witness if name in listed), None):
                raise CertificateError(f"{self._place(start)}: a `red` line changes {changed}, so it may lose a class")

    def dominance_witnesses(self, listed: Collection[str]) -> list[Witness]:
        """The distinct witnesses of `dom`. Raises CertificateError unless each permutes the listed variables."""
        found: dict[frozenset[tuple[str, str]], Witness] = {}
        for start, witness in self._witnesses("dom"):
            moved = [name for name in witness if name in listed]
            if sorted(moved) != sorted(witness[name].removeprefix("~") for name in moved):
                raise CertificateError(f"{self._place(start)}: a `dom` line does not permute the listed variables")
            found[frozenset(witness.items())] = witness
        return list(found.values())

    def order(self) -> list[str]:
        """The literals of its first order. They only make the check of the classes quicker."""
        loaded = re.search(r"\bload_order\s+\w+([^;]*);", self._text)
        return loaded[1].split() if loaded else []

    def _witnesses(self, rule: str) -> Iterator[tuple[int, Witness]]:
        statement = re.compile(r"[^:;]*(?::([^:;]*))?")
        for keyword in _keyword(rule).finditer(self._text):
            parts = statement.match(self._text, keyword.end())
            words = (parts[1] or "").replace("->", " ").split() if parts else []
            witness = dict(zip(words[::2], words[1::2], strict=False))
            is_plain = all(re.fullmatch(rf"[A-Za-z_$][{_IN_NAME}-]*", name) for name in witness)
            if 2 * len(witness) != len(words) or not is_plain:
                raise CertificateError(
                    f"{self._place(keyword.start())}: the witness is not pairs of a variable and its image"
                )
            yield keyword.start(), witness

    def _place(self, position: int) -> str:
        return f"line {self._text.count(chr(10), 0, position) + 1}"
