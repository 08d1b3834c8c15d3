"""Room for the auxiliaries of heavy sums, although a caller may go on to use any variable."""

from collections.abc import Callable

from symbreak.native.problems import Cnf, Sums
from symbreak.problem.problem import Problem
from zapsolver.native import zap as native


class Numbering:
    """The kernels' variables are the caller's, in order, with blocks of auxiliaries between them."""

    def __init__(self) -> None:
        self._blocks: list[range] = []
        self._groups: dict[native.GroupHandle, native.GroupHandle] = {}

    def reserve(self, auxiliaries: range) -> None:
        """Set aside some of the kernels' variables, which lie above all that are in use."""
        if auxiliaries:
            self._blocks.append(auxiliaries)
            self._groups.clear()

    def inward(self, literals: list[int]) -> list[int]:
        """The kernels' form of the caller's literals."""
        return list(map(self._inner, literals)) if self._blocks else literals

    def outward(self, literals: list[int]) -> list[int]:
        """The caller's form of the kernels' literals, without those of auxiliaries."""
        return list(filter(None, map(self._outer, literals))) if self._blocks else literals

    def group_inward(self, group: native.GroupHandle) -> native.GroupHandle:
        """The same object for the same group, so that its clauses still share it."""
        if not self._blocks:
            return group
        if group not in self._groups:
            self._groups[group] = _renamed(group, self._inner)
        return self._groups[group]

    def group_outward(self, group: native.GroupHandle) -> native.GroupHandle:
        """What those generators span that move no auxiliary."""
        return _renamed(group, self._outer) if self._blocks else group

    def problem_inward(self, problem: Problem, in_use: int) -> Problem:
        """The problem in the kernels' numbers, in a form that the front end does not renumber."""
        top = max(self._inner(problem.variables), in_use)
        if self._blocks:
            sums = Sums(
                ([(weight, self._inner(literal)) for weight, literal in terms], relation, bound)
                for terms, relation, bound in problem.sums.rows()
            )
            clauses, parities = (Cnf(map(self.inward, rows.clauses())) for rows in (problem.cnf, problem.parities))
            problem = Problem(clauses, sums, parities)
        return with_all_variables(problem, top)

    def _inner(self, literal: int) -> int:
        v = abs(literal)
        for block in self._blocks:
            v += len(block) * (v >= block.start)
        return v if literal > 0 else -v

    def _outer(self, literal: int) -> int:
        """Zero for an auxiliary."""
        v = abs(literal)
        for block in reversed(self._blocks):
            if v in block:
                return 0
            v -= len(block) * (v >= block.stop)
        return v if literal > 0 else -v


def with_all_variables(problem: Problem, top: int) -> Problem:
    """The front end numbers the variables that are written, so a tautology names them all."""
    tautology = Cnf([[-1, *range(1, top + 1)]] if top else [])
    return Problem(Cnf.joined([problem.cnf, tautology]), problem.sums, problem.parities)


def _renamed(group: native.GroupHandle, name: Callable[[int], int]) -> native.GroupHandle:
    generators = group.generators()
    renamed = [{name(v): name(image) for v, image in g.items()} for g in generators]
    return group if renamed == generators else native.GroupHandle([g for g in renamed if 0 not in g])
