"""Kernels for groups on literals and for the search. The headers beside this file say what each one does.

Literals are signed, as in DIMACS. Arguments are trusted: a clause has no variable twice, and a mapping is a
permutation. Long calls run Python's signal handlers now and then.
"""

from collections.abc import Callable, Mapping, Sequence
from enum import Enum
from typing import Literal

from symbreak.native.symmetry import Formula, Permutation

class Switches:
    """See zapsolver.solver.settings."""

    def __init__(
        self,
        lemma_24: bool,
        lemma_25: bool,
        lemma_26: bool,
        watching: bool,
        minimal_resolvents: bool,
        fast_paths: bool,
        grounding: bool,
        relevance: int,
        symmetric_branching: bool,
        phase_choice: bool,
        subgroups: bool,
        credit: bool,
        /,
    ) -> None: ...

class GroupHandle:
    """What a zapsolver.Group holds."""

    def __init__(self, generators: Sequence[Mapping[int, int]], /) -> None: ...
    @staticmethod
    def detected(generators: Sequence[Permutation], /) -> GroupHandle:
        """From the front end's generators, whose literal 2v becomes v + 1."""

    @staticmethod
    def symmetric(literals: Sequence[int], /) -> GroupHandle: ...
    @staticmethod
    def even_flips(variables: Sequence[int], /) -> GroupHandle: ...
    @property
    def kind(self) -> Literal["trivial", "flips", "symmetric", "product", "general"]: ...
    def generators(self) -> list[dict[int, int]]: ...
    def log2_order(self) -> float:
        """A rough lower bound, for a general group whose chain has not been needed."""

    def variables_in_reach(self) -> list[int]:
        """They include all that the group moves."""

    def order_factors(self) -> list[int]: ...
    def contains(self, permutation: Mapping[int, int], /) -> bool: ...
    def closure(self, literals: Sequence[int], /) -> list[int]: ...
    def minimal_blocks(self, seed: Sequence[int], /) -> list[list[int]]: ...
    def point_stabiliser(self, literals: Sequence[int], /) -> GroupHandle: ...
    def set_stabiliser(self, sets: Sequence[Sequence[int]], /) -> GroupHandle: ...
    def intersection(self, other: GroupHandle, /) -> GroupHandle: ...
    def restriction(self, variables: Sequence[int], /) -> GroupHandle: ...
    def lift(self, permutation: Mapping[int, int], variables: Sequence[int], /) -> dict[int, int] | None: ...

class Layout:
    def __init__(self, sorts: Sequence[int], predicates: Sequence[tuple[int, Sequence[int]]], /) -> None: ...
    def group(self, fixed: Sequence[tuple[int, int]], /) -> GroupHandle: ...

def instances(clause: Sequence[int], group: GroupHandle, limit: int, /) -> list[list[int]] | None: ...
def count_factors(clause: Sequence[int], group: GroupHandle, /) -> tuple[list[int], list[int]]:
    """Two lists whose products have the number of instances as their quotient."""

def stable_extensions(premises: Sequence[tuple[Sequence[int], GroupHandle]], switches: Switches, /) -> GroupHandle: ...
def overlap(clause: Sequence[int], group: GroupHandle, literals: Sequence[int], /) -> int: ...
def transport(
    clause: Sequence[int],
    group: GroupHandle,
    satisfied: Sequence[int],
    unvalued: Sequence[int],
    bound: int,
    containing: int,
    switches: Switches,
    /,
) -> tuple[list[int] | None, int]:
    """An instance, and the number of nodes. `containing` may be 0."""

def unit_instances(
    clause: Sequence[int], group: GroupHandle, assignment: Sequence[int], switches: Switches, /
) -> tuple[list[list[int]], int]:
    """One falsified instance, or else an instance for each unit consequence, which is its first literal."""

def watching_set(
    clause: Sequence[int], group: GroupHandle, assignment: Sequence[int], switches: Switches, /
) -> list[int]:
    """What Procedure 7.16 watches once the literals have been made true, each as a decision."""

def minimal_instances(
    premises: Sequence[tuple[Sequence[int], GroupHandle, int]], assignment: Sequence[int], switches: Switches, /
) -> list[list[int]]:
    """Procedure 8.4. Each premise comes with the literal that its instance must contain."""

def clause_orbits(formula: Formula, group: GroupHandle, /) -> list[list[int]]:
    """A clause of each orbit, in the numbering of `GroupHandle.detected`."""

class Proof:
    """See proof/proof.hpp."""

    def write(self, names: Sequence[int], write: Callable[[bytes], object], /) -> None:
        """Raises ValueError if no solver has refuted its clauses."""

class Order(Enum):
    """How a solver decides."""

    ORDINARY = 0
    SWEEP = 1
    ROWS = 2
    NEGATED_ROWS = 3

class Solver:
    """See search/solver.hpp."""

    def __init__(self, switches: Switches, order: Order, proof: Proof | None, /) -> None: ...
    def add(self, clause: Sequence[int], own: GroupHandle, shared: GroupHandle, /) -> None: ...
    def add_formula(self, formula: Formula, group: GroupHandle, /) -> None: ...
    def prefer(self, variables: Sequence[int], /) -> None: ...
    def solve(
        self,
        assumptions: Sequence[int],
        work: int,
        should_stop: Callable[[], bool],
        on_learning: Callable[[list[int], GroupHandle], object] | None,
        /,
    ) -> bool | None:
        """After so much work it pauses before a decision. `should_stop` breaks off, and undoes all decisions."""

    def log2_counted_order(self) -> float:
        """Of the largest sort that a sweep would count, or 0 if there is none."""

    def log2_rows_order(self) -> float:
        """Of the largest sort whose members are the rows of a graph or a matrix, or 0 if there is none."""

    def take_units(self) -> list[tuple[int, GroupHandle]]: ...
    def work(self) -> int: ...
    def work_by_activity(self) -> int: ...
    def variables(self) -> int: ...
    def model(self) -> list[int]: ...
    def core(self) -> list[int]: ...
    def statistics(self) -> dict[str, int]: ...
