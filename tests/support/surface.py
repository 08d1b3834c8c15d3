"""The public names and flags of whichever symbreak is imported. As a script, it prints them as JSON."""

import dataclasses
import inspect
import json
import re
import subprocess
import sys
from importlib import import_module

COMMANDS = [
    "symbreak",
    *(f"zap {name}".strip() for name in ["", "solve", "convert", "stable", "check", "generate", "compare"]),
]
_COMPARING = [
    "zapsolver.compare.runner.compare",
    "zapsolver.compare.report.write_report",
    "zapsolver.compare.results.Run",
]
_PROTOCOLS = {"__init__", "__enter__", "__exit__", "__len__", "__iter__", "__contains__", "__call__"}


def public_names():
    listed = [f"{package}.{name}" for package in ("symbreak", "zapsolver") for name in import_module(package).__all__]
    return listed + _COMPARING


def find(name):
    module, _, last = name.rpartition(".")
    return getattr(import_module(module), last)


def describe(thing):
    """The parameters of a function, or the home, bases, fields and members of a class."""
    if not inspect.isclass(thing):
        return {"parameters": _parameters(thing)}
    own = [base for base in thing.__mro__ if base.__module__.startswith(("symbreak", "zapsolver"))]
    names = {name for base in own for name in vars(base) if not name.startswith("_") or name in _PROTOCOLS}
    is_data = dataclasses.is_dataclass(thing)
    fields = [field.name for field in dataclasses.fields(thing)] if is_data else list(getattr(thing, "_fields", []))
    members = {name: getattr(thing, name) for name in sorted(names - set(fields))}
    if hasattr(thing, "_fields"):
        members["__new__"] = thing.__new__
    return {
        "module": thing.__module__,
        "bases": [base.__name__ for base in thing.__mro__[1:-1]],
        "fields": fields,
        "members": {name: _parameters(member) if callable(member) else None for name, member in members.items()},
    }


def _parameters(function):
    """Each as in a signature, without its type and with `=` for any default. Keyword-only ones follow a `*`."""
    words = []
    for each in inspect.signature(function).parameters.values():
        if each.kind in (each.KEYWORD_ONLY, each.VAR_POSITIONAL) and "*" not in words:
            words.append("*")
        stars = {each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}.get(each.kind, "")
        words.append(stars + each.name + "=" * (each.default is not each.empty))
    return " ".join(words)


def flags(command):
    """The flags that a command's help lists, each with the choices that it takes."""
    program, *words = command.split()
    call = [sys.executable, "-m", {"zap": "zapsolver"}.get(program, program), *words, "--help"]
    text = subprocess.run(call, capture_output=True, text=True, check=True, timeout=120).stdout
    rows = re.findall(r"^  (-[\w-]+(?:, -[\w-]+)*)(?: [<\[]([\w|]+\|\w+)[>\]])?", text, re.MULTILINE)
    return {flag: choices.split("|") if choices else [] for names, choices in rows for flag in names.split(", ")}


if __name__ == "__main__":
    names = {name: describe(find(name)) for name in public_names()}
    print(json.dumps({"names": names, "flags": {command: flags(command) for command in COMMANDS}}, indent=1))
