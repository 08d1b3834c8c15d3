"""A problem as the checker sees it: linear constraints, a linear objective to minimise, and its names."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import product
from math import prod
from typing import BinaryIO, NamedTuple

from symbreak.files.chunks import read_chunks
from symbreak.files.formats import write_problem
from symbreak.files.layout import Layout
from symbreak.native.problems import Cnf, Costs, Sums
from symbreak.native.symmetry import repeats_variable
from symbreak.problem.problem import Problem
from symbreak.proofs.readable import is_readable
from symbreak.sat.encoding import clauses_of

_PACKED = r"(?i)\.(gz|bz2|xz|lzma)$"
#: The most literals of a parity that is written without links, and so keeps all its symmetries.
_DIRECT_PARITY = 6
#: The literals that one link stands for.
_LINKED = 3


class CheckerNames:
    """The checker's name of each variable. Those from `first` on have `others`, and the rest x1, x2 and so on."""

    def __init__(self, first: int = 1, others: Sequence[str] = ()) -> None:
        self.first, self.others = first, others

    def __call__(self, v: int) -> str:
        first, others = self.first, self.others
        return f"x{v}" if v < first else others[v - first] if v < first + len(others) else f"x{v - len(others)}"


class Instance(NamedTuple):
    """A soft clause that is not a unit has a new variable, and so has each link of a long parity."""

    problem: Problem
    name: CheckerNames
    #: Whether the checker reads the user's file as this. Otherwise it needs what `write_opb` writes.
    is_readable: bool
    #: Each of these new variables may be true only if its clause is.
    softs: dict[int, list[int]]
    #: Each of these is true exactly if an odd number of its literals are, which may be earlier links.
    links: dict[int, list[int]]

    @property
    def has_own_variables(self) -> bool:
        """Whether it has variables that the user's problem has not."""
        return bool(self.softs or self.links)

    def with_exact_softs(self) -> "Instance":
        """The same problem, in which the variable of a soft clause is true exactly if the clause is."""
        cnf = Cnf.joined([self.problem.cnf, Cnf(_converses(self.softs))])
        return self._replace(problem=self.problem._replace(cnf=cnf)) if self.softs else self

    def for_output(self, added: Cnf) -> Cnf:
        """The clauses to add to the user's problem: these, and if they use new variables, the definitions of those."""
        if self.softs.keys().isdisjoint(used := added.used_variables()) and self.links.keys().isdisjoint(used):
            return added
        softs = [*([*each, -v] for v, each in self.softs.items()), *_converses(self.softs)]
        links = (each for v, literals in self.links.items() for each in _odd([*literals, -v]))
        return Cnf.joined([Cnf([*softs, *links]), added])

    def cost(self, model: Iterable[int]) -> int:
        """The checker's value of a whole model."""
        return 0 if self.problem.costs is None else self.problem.costs.value(list(model))

    def whole_model(self, model: Iterable[int]) -> list[int]:
        """A literal for each variable, from a model of the input."""
        true = {literal for literal in model if literal > 0}
        true.update(v for v, each in self.softs.items() if any((abs(x) in true) == (x > 0) for x in each))
        for v, literals in self.links.items():
            if sum((abs(x) in true) == (x > 0) for x in literals) % 2:
                true.add(v)
        return [v if v in true else -v for v in range(1, self.problem.variables + 1)]

    def write_opb(self, out: BinaryIO, added: Cnf) -> None:
        """Write the constraints and the added clauses, with a name such as x1 for each variable."""
        # In OPB a repeated literal would count twice, where the checker's other readers drop it.
        if repeats_variable(clauses := self.problem.cnf):
            clauses = Cnf(map(dict.fromkeys, clauses_of([clauses])), clauses.variables)
        write_problem(out, self.problem._replace(cnf=clauses), added, Layout("OPB"))


def beside(proof: str, ending: str) -> str:
    """The path of a file that the checker needs with this proof."""
    return re.sub(_PACKED, "", proof) + ending


def instance_of(problem: Problem, layout: Layout | None = None, source: str = "-") -> Instance:
    """`layout` and `source` are those of the problem's file, if it has one."""
    softs: dict[int, list[int]] = {}
    costs = None if problem.costs is None else Costs(_linear(problem.costs, problem.variables, softs))
    relaxed = Cnf([[*each, -v] for v, each in softs.items()], problem.variables + len(softs))
    links: dict[int, list[int]] = {}
    parities = Cnf(_as_clauses(problem.parities, relaxed.variables, links))
    linear = Problem(Cnf.joined([problem.cnf, relaxed, parities]), problem.sums, Cnf(), costs)
    copy = Instance(linear, CheckerNames(), False, softs, links)
    if layout is None or problem.parities or not is_readable(problem, layout, source):
        return copy
    others = [name.decode() for name in layout.names.others]
    first = layout.names.first if others else problem.variables + 1
    if softs:
        others = [f"_b{position}" for position in _soft_positions(source)]
    if softs and len(others) != len(softs):
        return copy
    return copy._replace(name=CheckerNames(first, others), is_readable=True)


def with_limit(problem: Problem, cost: int) -> Problem:
    """The problem of finding a model that costs less. Its objective must be linear."""
    terms = [] if problem.costs is None else problem.costs.terms()
    limit = [(weight, -literal) for weight, (literal,) in terms], "<=", cost - 1
    return problem._replace(sums=Sums([*problem.sums.rows(), limit]))


def _linear(costs: Costs, top: int, softs: dict[int, list[int]]) -> Iterable[tuple[int, Sequence[int]]]:
    for weight, literals in costs.terms():
        if len(literals) != 1:
            softs[top := top + 1] = literals
        yield -weight if costs.maximise else weight, [top] if len(literals) != 1 else literals


def _converses(softs: dict[int, list[int]]) -> list[list[int]]:
    return [[-each, v] for v, literals in softs.items() for each in literals]


def _as_clauses(parities: Cnf, top: int, links: dict[int, list[int]]) -> Iterable[list[int]]:
    for written in clauses_of([parities]):
        # A variable that stands twice cancels out, and would hide symmetries of the clauses.
        row, start = [v for v, times in Counter(map(abs, written)).items() if times % 2], 0
        if sum(each < 0 for each in written) % 2:
            if not row:
                continue
            row[0] = -row[0]
        while len(row) - start > _DIRECT_PARITY:
            links[top := top + 1] = row[start : start + _LINKED]
            yield from _odd([*links[top], -top])
            row.append(top)
            start += _LINKED
        yield from _odd(row[start:])


def _odd(literals: list[int]) -> Iterable[list[int]]:
    """The clauses by which an odd number of the literals are true."""
    even = (signs for signs in product((1, -1), repeat=len(literals)) if prod(signs) == 1)
    return ([sign * each for sign, each in zip(signs, literals, strict=True)] for signs in even)


def _soft_positions(source: str) -> list[int]:
    """The checker names a soft clause's variable by its position among all clauses, which the reader does not keep."""
    lines = b"".join(read_chunks(source)).splitlines()
    rows = (words for line in lines if (words := line.split()) and not words[0].startswith(b"c"))
    return [position for position, words in enumerate(rows, start=1) if words[0] != b"h" and len(words) > 3]
