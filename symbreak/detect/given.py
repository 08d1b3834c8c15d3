"""Generators that the user gives, in place of a search."""

from collections.abc import Iterator, Sequence

from symbreak.base.validation import within
from symbreak.errors import InputError
from symbreak.groups.subgroup import Subgroup
from symbreak.native.problems import MAX_VARIABLE
from symbreak.native.symmetry import Checker, Formula, Permutation
from symbreak.problem import options as user
from symbreak.problem.graph import build_graph
from symbreak.problem.literals import variable
from symbreak.problem.problem import Problem


def is_allowed(permutation: user.Permutation, options: user.Options) -> bool:
    """Whether the permutation is of the chosen kind, leaves the frozen variables alone and keeps the projection."""
    shown = options.projection or ()
    return not any(
        (options.symmetries == "variable" and image < 0)
        or (options.symmetries == "value" and image != -v)
        or any(first <= v <= last for first, last in options.frozen)
        or within(shown, v) != within(shown, abs(image))
        for v, image in permutation.items()
        if image != v
    )


def first_non_symmetry(problem: Problem, generators: Sequence[user.Permutation]) -> int | None:
    """The index of the first generator that does not take the problem to itself."""
    return next(non_symmetries(problem, generators), None)


def non_symmetries(problem: Problem, generators: Sequence[user.Permutation]) -> Iterator[int]:
    """The indices of all such generators."""
    formula = build_graph(problem, user.Options())
    checker = Checker(formula)
    return (
        i for i, g in enumerate(generators) if (own := _on_formula(g, formula)) is None or not checker.is_symmetry(own)
    )


def load(problem: Problem, formula: Formula, options: user.Options) -> list[Permutation]:
    """The allowed ones among the options' generators, which `Given` checks again on each formula.

    Raises InputError if any is not a symmetry, unless there is a projection, behind whose encodings it may be one.
    """
    generators = options.generators or ()
    if options.projection is None and (index := first_non_symmetry(problem, generators)) is not None:
        raise InputError(f"generator {index + 1} is not a symmetry of the formula")
    return [g for each in generators if is_allowed(each, options) and (g := _on_formula(each, formula))]


class Given:
    """Stands in for a search, with those of the given generators that are symmetries of a reduced formula too."""

    def __init__(self, formula: Formula, generators: Sequence[Permutation]) -> None:
        self.formula = formula
        checker = Checker(formula)
        restricted = (
            Permutation([move for move in g.moves() if formula.occurs(variable(move[0]))]) for g in generators
        )
        self._group = Subgroup().extended([g for g in restricted if checker.is_symmetry(g)])
        self.flips = self._group.flips
        self.work = formula.size + sum(map(len, generators))

    def is_marginal(self) -> bool:
        """What the user gives is always worth it."""
        return False

    def may_be_matrices(self) -> bool:
        """Whether any factor has three or more indices."""
        return bool(self._group.large_factors())

    def structures(self) -> Subgroup:
        """The generators, with the factors that they form."""
        return self._group

    group = found = structures


def in_dimacs(permutation: Permutation, formula: Formula) -> user.Permutation:
    """A permutation in the user's numbers."""
    return {formula.dimacs(source): formula.dimacs(image) for source, image in permutation.moves()}


def _on_formula(permutation: user.Permutation, formula: Formula) -> Permutation | None:
    """The permutation on the variables that occur, or None if it exchanges one of them with one that does not."""

    def literal(dimacs: int) -> int:
        found = formula.literal(dimacs) if abs(dimacs) <= MAX_VARIABLE else -1
        return found if found >= 0 and formula.occurs(variable(found)) else -1

    moves = [(literal(v), literal(image)) for v, image in permutation.items()]
    if any((source < 0) != (image < 0) for source, image in moves):
        return None
    return Permutation([move for move in moves if move[0] >= 0])
