"""Counting arguments and row covers as cutting planes."""

from collections.abc import Mapping, Sequence
from functools import cache

from symbreak.problem.programme import CountingReason, Inequality, Leaf, Split, all_rows, rests
from symbreak.proofs.veripb.sums import key_of
from symbreak.proofs.veripb.writer import Sum, Writer, clause

#: By an unknown and by whether it is bounded from below: the label of the case.
_Cases = Mapping[tuple[int, bool], str]


def refute_by_counting(writer: Writer, reason: CountingReason, sums: Mapping[str, Sum]) -> None:
    """Derive a contradiction. `sums` are those of the core, by their labels."""
    programme, argument, cells, origins = reason
    labels = {key_of(constraint): label for label, constraint in sums.items()}
    rows, first_bound = all_rows(programme, argument), len(programme.rows)

    def derived(inequality: Inequality) -> str:
        terms, bound, is_clique, rounded = inequality
        if is_clique:
            return _clique(writer, [literal for _, literal in terms])
        if rounded is None:
            return labels.get(key_of(Sum(terms, bound))) or writer.rup(Sum(terms, bound))
        source, divisor = rounded
        spare = [(weight % divisor, writer.literals[-literal]) for weight, literal in source.terms]
        return writer.pol(writer.added([(1, derived(source)), *spare]), divisor, "d")

    @cache
    def row(index: int) -> str:
        if index < first_bound:
            groups, divisor = origins[index]
            parts = [f"{writer.added((1, derived(each)) for each in group)} {divisor} d" for group in groups]
            return writer.pol(writer.added((1, part) for part in parts))
        unknown, is_upper = divmod(index - first_bound, 2)
        if unknown < len(cells):
            return writer.pol(writer.added((1, writer.literals[-x if is_upper else x]) for x in cells[unknown]))
        cut = argument.cuts[index - first_bound - 2 * len(cells)]
        return writer.pol(writer.added([(times, row(i)) for i, times in cut.multipliers.items()]), cut.divisor, "d")

    def refute(node: Leaf | Split, cases: _Cases, path: list[int]) -> None:
        if isinstance(node, Leaf):
            parts = [(times, row(i)) for i, times in node.multipliers.items()]
            multiples = enumerate(rests(programme, rows, node)[0])
            writer.pol(
                writer.added(
                    parts + [(abs(rest), cases[i, rest > 0]) for i, rest in multiples if (i, rest > 0) in cases]
                )
            )
        else:
            is_high, high, low = writer.define(Sum([(1, each) for each in cells[node.unknown]], node.most + 1))
            refute(node.low, {**cases, (node.unknown, False): low}, [*path, is_high])
            refute(node.high, {**cases, (node.unknown, True): high}, [*path, -is_high])
        writer.rup(clause(path))

    refute(argument.tree, {}, [])


def derive_covers(writer: Writer, covers: Sequence[list[int]], wanted: Sequence[list[int]]) -> list[str]:
    """The labels of the wanted row covers. In `covers`, all rows of a clique follow each other.

    Each column has a true literal, and each other row has at most one, which leaves one for this row.
    """
    open_rows, labels, start = set(map(tuple, wanted)), [], 0
    while start < len(covers):
        rows = covers[start : start + len(covers[start])]
        start += len(rows)
        if open_rows.isdisjoint(map(tuple, rows)):
            continue
        with writer.scratch():
            columns = writer.pol(writer.added((1, writer.rup(clause(each))) for each in zip(*rows, strict=True)))
            limits = [_clique(writer, [-each for each in row]) for row in rows]
            for i in (i for i, row in enumerate(rows) if tuple(row) in open_rows):
                writer.pol(writer.added((1, each) for each in (columns, *limits[:i], *limits[i + 1 :])))
                with writer.lasting():
                    labels.append(writer.rup(clause(rows[i])))
    return labels


def _clique(writer: Writer, literals: list[int]) -> str:
    """At most one of the literals is false: by induction on their number."""
    with writer.scratch():
        label = writer.rup(clause(literals[:2]))
        for count, literal in enumerate(literals[2:], start=2):
            others = writer.rup(Sum([(count, literal), *((1, each) for each in literals[:count])], count))
            label = writer.pol(label, count - 1, "*", others, "+", count, "d")
        with writer.lasting():
            return writer.pol(label)
