"""What all families share: sizes, limits, seeds and the text of an instance."""

import io
from collections.abc import Callable, Mapping, Sequence
from random import Random
from typing import Generic, NamedTuple, TypeVar

from symbreak.errors import InputError
from symbreak.files.writing import write_dimacs
from symbreak.native.problems import Cnf
from zapsolver.compare.families.shuffling import shuffled_cnf, shuffled_statements
from zapsolver.language.limits import MAX_GROUND_CLAUSES, MAX_GROUND_LITERALS
from zapsolver.limits import MAX_DEGREE, MAX_VARIABLES

Clauses = list[list[int]]
_Built = TypeVar("_Built")


class Counts(NamedTuple):
    """Upper bounds on what a form writes. In the ZAP language, clauses are axioms, and generators add to literals."""

    variables: int
    clauses: int
    literals: int


CNF_LIMITS = Counts(MAX_VARIABLES, MAX_GROUND_CLAUSES, MAX_GROUND_LITERALS)
#: These keep a text within the limits of the language.
ZAP_LIMITS = Counts(MAX_VARIABLES, 100_000, 1_500_000)


class Size(NamedTuple):
    """A parameter of a family."""

    name: str
    #: A number, or a function of the sizes before this one.
    default: int | Callable[..., int]
    least: int = 1
    most: int = MAX_DEGREE


class Form(Generic[_Built]):
    """A way to write a family. `counts` takes the sizes, and `build` a source of randomness and the sizes."""

    def __init__(self, counts: Callable[..., Counts], build: Callable[..., _Built]) -> None:
        self.counts = counts
        self.build = build


class Family(NamedTuple):
    """Formulas that differ in their sizes and their seed."""

    name: str
    summary: str
    sizes: tuple[Size, ...]
    cnf: Form[Clauses]
    #: Statements in the ZAP language: 'zap' is the most compact form, and 'groups' spells out the generators.
    listings: Mapping[str, Form[list[str]]] = {}
    #: Takes the sizes, and says why they do not go together, if so.
    objection: Callable[..., str | None] | None = None

    @property
    def formats(self) -> list[str]:
        """What `Instance.text` takes."""
        return ["cnf", *self.listings]

    @property
    def usage(self) -> str:
        """The name and the sizes, as on a command line."""
        return " ".join([self.name, *(size.name.upper() for size in self.sizes)])

    def instance(self, sizes: Sequence[int] = (), seed: int = 0, shuffle: bool = False) -> "Instance":
        """Check the sizes and fill in those left out at the end. Nothing is built yet. Raises InputError."""
        if len(sizes) > len(self.sizes):
            names = ", ".join(size.name for size in self.sizes)
            raise InputError(f"{self.name}: too many sizes; it takes {names}")
        values = list(sizes)
        for index, size in enumerate(self.sizes):
            if index == len(values):
                values.append(size.default(*values) if callable(size.default) else size.default)
            if type(values[index]) is not int or not size.least <= values[index] <= size.most:
                raise InputError(f"{self.name}: {size.name} must be a whole number from {size.least} to {size.most:,}")
        if self.objection and (cause := self.objection(*values)):
            raise InputError(f"{self.name}: {cause}")
        return Instance(self, tuple(values), seed, shuffle)


class Instance(NamedTuple):
    """One formula. With the same versions of networkx and CNFgen, equal instances give the same bytes."""

    family: Family
    sizes: tuple[int, ...]
    seed: int
    #: Whether to renumber the variables, flip polarities and reorder. It is the same formula either way.
    shuffle: bool

    @property
    def description(self) -> str:
        """The family, the sizes by name, and the seed unless it is 0."""
        words = [f"{size.name} {value}" for size, value in zip(self.family.sizes, self.sizes, strict=True)]
        words += [f"seed {self.seed}"] * bool(self.seed) + ["shuffled"] * self.shuffle
        return f"{self.family.name}: {', '.join(words)}"

    def file_name(self, format: str = "cnf") -> str:
        """Such as `pigeonhole-8-7.cnf`. Different instances and formats have different names."""
        words = [self.family.name, *map(str, self.sizes)]
        words += [f"seed{self.seed}"] * bool(self.seed) + ["shuffled"] * self.shuffle + [format] * (format == "groups")
        return "-".join(words) + (".cnf" if format == "cnf" else ".zap")

    def check(self, format: str = "cnf") -> None:
        """Raises InputError if the family has no such form, or it would pass its limits. Nothing is built."""
        family = self.family
        if format not in family.formats:
            raise InputError(f"{family.name} has no {format} form; it has {', '.join(family.formats)}")
        form, limits = (family.cnf, CNF_LIMITS) if format == "cnf" else (family.listings[format], ZAP_LIMITS)
        for noun, count, limit in zip(Counts._fields, form.counts(*self.sizes), limits, strict=True):
            if count > limit:
                raise InputError(f"{self.description}: the {format} form would pass the limit of {limit:,} {noun}")

    def cnf(self) -> Cnf:
        """The clauses. Raises InputError, before building any, if they would pass `CNF_LIMITS`."""
        self.check()
        cnf = Cnf(self._build(self.family.cnf), self.family.cnf.counts(*self.sizes).variables)
        return shuffled_cnf(cnf, self._random("shuffle")) if self.shuffle else cnf

    def statements(self, format: str = "zap") -> list[str]:
        """The lines of a form in the ZAP language. Raises InputError if there is none or it would pass `ZAP_LIMITS`."""
        self.check(format)
        statements = self._build(self.family.listings[format])
        return shuffled_statements(statements, self._random("shuffle")) if self.shuffle else statements

    def text(self, format: str = "cnf") -> bytes:
        """A whole file, with the description as its comment."""
        if format != "cnf":
            return "\n".join([f"// {self.description}", *self.statements(format), ""]).encode()
        out = io.BytesIO()
        write_dimacs(out, [self.cnf()], f"c {self.description}\n".encode())
        return out.getvalue()

    def _build(self, form: Form[_Built]) -> _Built:
        return form.build(self._random("build"), *self.sizes)

    def _random(self, purpose: str) -> Random:
        return Random(f"{purpose} {self.seed}")
