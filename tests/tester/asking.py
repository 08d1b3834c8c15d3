"""Puts a trial's question to the product, through the command or the functions, and reads what comes back."""

import shlex
import warnings
from pathlib import Path
from random import Random
from typing import NamedTuple

from support.command import symbreak as command
from support.problems import orbit

import symbreak
from symbreak.files.generators import parse_generators

#: No trial comes near this, so an answer that is not complete counts as a failure.
SECONDS = 60
_FLAGS = {"frozen": "--freeze", "generators": "--use-generators"}


class RefusedError(Exception):
    """The product has said that it cannot do what the trial asks, for a cause that its manual gives."""


#: The words by which the documented refusals are known.
_REFUSALS = ("a proof needs new variables", "no proof can be given", "classes need the exact group")


class Reply(NamedTuple):
    """Literals are in the numbers of the written formula."""

    formula: symbreak.Constraints | None = None
    status: str | None = None
    model: list | None = None
    cost: int | None = None
    counts: tuple | None = None
    classes: list | None = None
    #: Those of the group that makes the classes, if they are known.
    generators: list | None = None
    #: The files for VeriPB, or the text of a DSR proof.
    proof: list | str | None = None


class Question:
    """A trial's options, cut down to those that go together, with files in the working folder."""

    def __init__(self, trial, written):
        self._goal, self._written, self._rng = trial.goal, written, Random(trial.seed)
        options = dict(trial.options)
        self._is_command = options.pop("command", False) and bool(written.formats())
        if self._is_command:
            self._format = self._rng.choice(written.formats())
        else:
            self._form = self._rng.choice(written.forms())
            options.pop("to", None)
        if options.get("generators"):
            options["generators"] = as_written_symmetries(trial, written)
        if trial.goal in ("count", "list") and written.has_auxiliaries:
            options.setdefault("project", range(1, trial.spec.variables + 1))
        if "project" in options and options.get("generators"):
            shown = set(map(abs, written.own(options["project"])))
            options["generators"] = [
                g for g in options["generators"] if all((v in shown) == (abs(g[v]) in shown) for v in g)
            ]
        #: In the numbers of the problem.
        self.frozen, self.projection = options.get("frozen", []), options.get("project")
        for name in {"frozen", "project", "start"}.intersection(options):
            options[name] = [each if name == "start" else abs(each) for each in written.own(options[name])]
        self.options = self._fitting(options)

    def _fitting(self, options):
        written = self._written
        has_dsr = written.is_cnf() and self._goal in ("break", "solve")
        has_dsr &= not self._is_command or self._format == "cnf"
        if options.get("proof") == "dsr" and not has_dsr:
            options["proof"] = "veripb"
        if written.costs or "proof" in options:
            options.pop("to", None)
        if "checkpoint" in options:
            options["checkpoint"] = "kept"
        return options

    def ask(self):
        try:
            return self._by_command() if self._is_command else self._by_function()
        except symbreak.InputError as error:
            if any(words in str(error) for words in _REFUSALS):
                raise RefusedError from None
            raise

    def _by_function(self):
        written, options = self._written, self.options | {"time_limit": SECONDS}
        formula, proof = written.in_python(self._form), options.pop("proof", None)
        options |= {"proof": "proof"} if proof else {}
        options |= {"proof_format": proof} if proof == "dsr" else {}
        with warnings.catch_warnings(record=True) as heard:
            warnings.simplefilter("always")
            reply = getattr(self, f"_call_{self._goal}")(formula, options)
        _check_warnings(str(each.message) for each in heard)
        if proof == "dsr":
            return reply._replace(proof=Path("proof").read_text())
        files = [name for name in ("proof.opb", "proof", "proof.out.opb") if Path(name).exists()]
        return reply._replace(proof=files if proof else None)

    def _call_break(self, formula, options):
        result = symbreak.break_symmetries(formula, **options)
        if hasattr(result, "hard"):
            return Reply(
                symbreak.Constraints(clauses=result.hard, soft=list(zip(result.wght, result.soft, strict=True)))
            )
        is_whole = isinstance(result, symbreak.Constraints)
        return Reply(result if is_whole else symbreak.Constraints(clauses=list(result)))

    def _call_solve(self, formula, options):
        answer = symbreak.solve(formula, **options)
        assert answer.cost is None or answer.bound == answer.cost
        cost = -answer.cost if self._written.maximise and answer.cost is not None else answer.cost
        return Reply(status=answer.status, model=answer.model, cost=cost)

    def _call_count(self, formula, options):
        counts = symbreak.count_models(formula, **options)
        assert counts.complete
        return Reply(counts=counts[:3], generators=self._given_group())

    def _call_list(self, formula, options):
        return Reply(classes=list(symbreak.enumerate_models(formula, **options)), generators=self._given_group())

    def _given_group(self):
        return None if {"frozen", "symmetries"} & self.options.keys() else self.options.get("generators")

    def _by_command(self):
        source, target = f"in.{self._format}", f"out.{self._format}" if self._goal == "break" else "-"
        Path(source).write_text(self._written.text(self._format))
        goal = {"break": [], "solve": ["--solve"], "count": ["--count"], "list": ["--enumerate"]}[self._goal]
        goal += ["--generators", "group"] if self._goal in ("count", "list") else []
        result = command(source, target, *goal, *self._words(), "--time-limit", SECONDS)
        told = result.stderr.splitlines()
        if result.returncode == 1:
            raise symbreak.InputError(result.stderr)
        _check_warnings(line for line in told if line.startswith("warning"))
        reply = self._read(target, result)
        if self.options.get("proof") == "dsr":
            return reply._replace(proof=Path("proof").read_text())
        if "proof" in self.options:
            (line,) = [line for line in told if line.startswith("check with")]
            return reply._replace(proof=shlex.split(line)[3:])
        return reply

    def _words(self):
        for name, value in self.options.items():
            if name == "proof":
                yield from ["--proof", "proof", "--proof-format", value]
                continue
            yield _FLAGS.get(name, f"--{name.replace('_', '-')}")
            if name == "generators":
                Path("given").write_text("".join(f"{_cycles(g)}\n" for g in value))
                yield "given"
            elif name == "start":
                Path("start").write_text(" ".join(map(str, value)))
                yield "start"
            elif value is not True:
                yield ",".join(map(str, value)) if isinstance(value, list) else value

    def _read(self, target, result):
        if self._goal == "break":
            assert result.returncode == 0, result.stderr
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                return Reply(symbreak.read_formula(target))
        lines = result.stdout.splitlines()

        def after(start):
            return [line.removeprefix(start) for line in lines if line.startswith(start)]

        (status,) = after("s ")
        assert result.returncode == {"SATISFIABLE": 10, "UNSATISFIABLE": 20, "OPTIMUM FOUND": 30}[status]
        if self._goal == "solve":
            cost = int(after("o ")[-1]) if after("o ") else None
            return Reply(status=status, model=self._values(" ".join(after("v "))), cost=cost)
        counts = tuple(int(after(f"c {name} ")[0]) for name in ("classes", "models", "group order"))
        classes = [(_numbers(v), int(size)) for v, size in zip(after("v "), after("c class size "), strict=True)]
        group = [g for _, g in parse_generators(Path("group").read_text(), "group", self._written.variables)]
        return Reply(counts=counts, classes=classes if self._goal == "list" else None, generators=group)

    def _values(self, text):
        if self._format == "wcnf":
            return [v if digit == "1" else -v for v, digit in enumerate(text, start=1)]
        return _numbers(text.replace("x", ""))


def _numbers(text):
    return [int(word) for word in text.split() if word != "0"]


def _check_warnings(messages):
    """A lost child or a missing proof is a failure, even where the answer is right."""
    expected = (
        "ruled out by",
        "the start's values",
        "no generator",
        "neither used nor declared",
        "the header",
        "DSR proof",
        "cp-sat computes",
        "use of fork() may lead",  # Python 3.12 and later say so in any process with threads, such as pytest's workers.
    )
    assert not (unexpected := [each for each in messages if not any(words in each for words in expected)]), unexpected


def _cycles(generator):
    images, cycles = generator | {-v: -image for v, image in generator.items()}, []
    while images:
        cycle = [next(iter(images))]
        while (image := images.pop(cycle[-1])) != cycle[0]:
            cycle.append(image)
        cycles.append(f"({' '.join(map(str, cycle))})")
    return "".join(cycles)


def as_written_symmetries(trial, written):
    """The trial's generators that keep the formula as it is written."""
    spec = trial.spec
    if written.has_auxiliaries or spec.integers:
        return []
    rows = sorted(spec.rows)
    kept = [g for g in trial.generators if sorted((orbit(row, [g]) * 2)[1] for row in rows) == rows]
    return [g for g in map(written.permutation, kept) if g]
