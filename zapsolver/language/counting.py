"""Cardinality and parity constraints of the language, as augmented clauses."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import combinations

from lark import Token

from zapsolver.groups.group import Group
from zapsolver.language.syntax import Count, error_at
from zapsolver.limits import MAX_DEGREE
from zapsolver.solver import constraints
from zapsolver.solver.clause import AugmentedClause


def without_repeats(literals: Sequence[int], count: Count, start: Token) -> tuple[list[int], Count]:
    """The same constraint on distinct variables. A literal and its negation always add up to one."""
    weights: Counter[int] = Counter()
    for literal in literals:
        weights[abs(literal)] += 1 if literal > 0 else -1
    bound = count.bound - (len(literals) - sum(map(abs, weights.values()))) // 2
    if count.operator == "%2=":
        kept = [variable if weight > 0 else -variable for variable, weight in weights.items() if weight % 2]
    elif all(abs(weight) <= 1 for weight in weights.values()):
        kept = [variable * weight for variable, weight in weights.items() if weight]
    else:
        hint = "; NOTEQ leaves out the bindings that make atoms equal" * (start == "FORALL")
        raise error_at(start, f"a cardinality constraint cannot count a literal twice{hint}")
    check_length(len(kept), start)
    return kept, Count(count.operator, bound)


def check_length(literals: int, start: Token) -> None:
    """Refuse a constraint whose group would be too large."""
    if literals > MAX_DEGREE:
        raise error_at(start, f"the constraint has {literals:,} literals; the limit is {MAX_DEGREE:,}")


def with_own_group(literals: Sequence[int], count: Count) -> list[AugmentedClause]:
    """A constraint on distinct variables, under the flips or the permutations of its literals."""
    if count.operator == "%2=":
        return constraints.parity(literals, count.bound % 2 == 1)
    # The two halves of an equation share the group, so that their resolvents keep it.
    group = Group.symmetric(literals)
    return [AugmentedClause(clause, group) for clause in base_clauses(literals, count)]


def base_clauses(literals: Sequence[int], count: Count, fixed: Collection[int] = ()) -> Iterator[list[int]]:
    """A cardinality constraint, up to the permutations of its literals that keep those at the `fixed` positions."""
    operator, bound = count
    size = len(literals)
    if operator in (">", ">=", "="):
        least = min(bound + (operator == ">"), size + 1)
        yield from _subsets(literals, size - least + 1, fixed)
    if operator in ("<", "<=", "="):
        most = max(bound - (operator == "<"), -1)
        yield from _subsets([-literal for literal in literals], most + 1, fixed)
    if operator == "!=":
        # Each instance forbids one assignment with exactly that many true literals.
        for true in map(set, _subsets(literals, bound, fixed)):
            yield [-literal if literal in true else literal for literal in literals]


def _subsets(literals: Sequence[int], size: int, fixed: Collection[int]) -> Iterator[list[int]]:
    """One subset of this size for each way to meet the fixed positions."""
    others = [literal for position, literal in enumerate(literals) if position not in fixed]
    for taken in range(max(0, size - len(others)), min(size, len(fixed)) + 1):
        for positions in combinations(sorted(fixed), taken):
            yield [literals[position] for position in positions] + others[: size - taken]
