"""The lines of a proof. Constraints are known by labels, so nothing here counts the checker's numbers."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import count
from typing import NamedTuple, TextIO

from symbreak.base.clock import Clock

HEADER = "pseudo-Boolean proof version 3.0\n"


def footer(output: str, conclusion: str) -> str:
    """The end of a proof, with its claims."""
    return f"output {output};\nconclusion {conclusion};\nend pseudo-Boolean proof;\n"


class Sum(NamedTuple):
    """The weights of the true literals add up to the bound or more."""

    terms: Sequence[tuple[int, int]]
    bound: int

    @property
    def total(self) -> int:
        """The sum of all weights."""
        return sum(weight for weight, _ in self.terms)

    @property
    def is_clause(self) -> bool:
        """Whether each literal is enough."""
        return all(weight >= self.bound for weight, _ in self.terms)

    def along(self, places: Mapping[int, int] | None = None) -> "Sum":
        """The same sum in the order for an encoding: the heaviest terms first, and then by their variables' places."""
        place = places or {}
        terms = sorted(self.terms, key=lambda term: (-term[0], place.get(abs(term[1]), len(place)), abs(term[1])))
        return Sum(terms, self.bound)

    def negated(self) -> "Sum":
        """What holds exactly where this does not."""
        return Sum([(weight, -literal) for weight, literal in self.terms], self.total - self.bound + 1)


def clause(literals: Iterable[int]) -> Sum:
    """A clause as a sum."""
    return Sum([(1, literal) for literal in literals], 1)


class UncertifiableError(Exception):
    """A step has no proof within the budget. The argument is the technique to do without."""


class _Literals(dict[int, str]):
    def __init__(self, name: Callable[[int], str]) -> None:
        self._name = name

    def __missing__(self, literal: int) -> str:
        text = self[literal] = self._name(literal) if literal > 0 else "~" + self._name(-literal)
        return text


class Writer:
    """Each method that derives a constraint returns its label."""

    def __init__(self, out: TextIO, name: Callable[[int], str], top: int, prefix: str = "c") -> None:
        """`name` gives the checker's name of a variable. New variables come after `top`.

        Labels begin with `prefix`. Writers that share one would redefine each other's labels.
        """
        self.out, self.name = out, name
        self.literals = _Literals(name)
        self.top = top
        #: Once its time is up, a step that needs a solver counts as one without a proof.
        self.limit = Clock()
        self._labels = (f"@{prefix}{number}" for number in count(1))
        self._level = 0

    def line(self, text: str) -> None:
        """Write a rule."""
        self.out.write(f"{text};\n")

    def labelled(self, text: str) -> str:
        """Write a rule that gives a constraint."""
        label = next(self._labels)
        self.out.write(f"{label} {text};\n")
        return label

    def text(self, constraint: Sum) -> str:
        """A constraint as the checker reads it."""
        names = self.literals
        return f"{' '.join([f'{weight} {names[each]}' for weight, each in constraint.terms])} >= {constraint.bound}"

    def witness(self, moves: Sequence[int]) -> str:
        """A substitution, from a row of variables that are each followed by their image."""
        return " ".join(map(self.literals.__getitem__, moves))

    def setting(self, literal: int) -> str:
        """The substitution that makes a literal true."""
        return f"{self.literals[abs(literal)]} {int(literal > 0)}"

    def rup(self, constraint: Sum, *hints: str) -> str:
        """It follows by unit propagation: on the constraints with these labels, or else on all."""
        return self.labelled(f"rup {self.text(constraint)}" + f" : ~ {' '.join(hints)}" * bool(hints))

    def find(self, constraint: Sum) -> str:
        """A copy of it that the checker has."""
        return self.labelled(f"e {self.text(constraint)}")

    def delete_copy(self, constraint: Sum) -> None:
        """Delete one such copy."""
        self.line(f"@gone e {self.text(constraint)};\ndel id @gone")

    def delete(self, labels: Iterable[str]) -> None:
        """Delete these constraints."""
        if words := " ".join(labels):
            self.line(f"del id {words}")

    def to_core(self, labels: Iterable[str]) -> None:
        """Move these constraints to the core."""
        if words := " ".join(labels):
            self.line(f"core id {words}")

    def red(self, constraint: Sum, witness: str) -> str:
        """It is redundant."""
        return self.labelled(f"red {self.text(constraint)} : {witness}")

    def pol(self, *words: object) -> str:
        """It follows by cutting planes, in reverse Polish notation."""
        return self.labelled(f"pol {' '.join(map(str, words))}")

    def added(self, parts: Iterable[tuple[int, str]]) -> str:
        """Words for `pol` that add up multiples of constraints or literals."""
        words = [part if times == 1 else f"{part} {times} *" for times, part in parts if times]
        return " ".join([*words[:1], *(f"{word} +" for word in words[1:])])

    def fresh(self) -> int:
        """A new variable."""
        self.top += 1
        return self.top

    def define(self, constraint: Sum, variable: int = 0) -> tuple[int, str, str]:
        """A variable, new unless given, that is true exactly if the constraint holds, and both directions of that."""
        variable, negated = variable or self.fresh(), constraint.negated()
        implies = Sum([(constraint.bound, -variable), *constraint.terms], constraint.bound)
        follows = Sum([(negated.bound, variable), *negated.terms], negated.bound)
        return variable, self.red(implies, self.setting(-variable)), self.red(follows, self.setting(variable))

    @contextmanager
    def scratch(self) -> Iterator[None]:
        """What the block derives is deleted at its end, and its new variables are free again."""
        top = self.top
        self._set_level(self._level + 1)
        yield
        self.line(f"wiplvl {self._level}")
        self._set_level(self._level - 1)
        self.top = top

    @contextmanager
    def lasting(self) -> Iterator[None]:
        """What the block derives outlasts the innermost `scratch`."""
        self._set_level(self._level - 1)
        yield
        self._set_level(self._level + 1)

    def _set_level(self, level: int) -> None:
        self._level = level
        self.line(f"setlvl {level}")
