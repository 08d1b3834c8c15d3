"""Clauses that hold in the lex-leader, by dominance (Bogaerts, Gocht, McCreesh and Nordström).

The order weighs its literals by powers of two. While it is loaded, only the core must be symmetric.
"""

from collections.abc import Sequence

from symbreak.proofs.veripb.writer import Sum, Writer, clause


class Dominance:
    """Loads an order of literals, in which true is the better value."""

    def __init__(self, writer: Writer, order: Sequence[int]) -> None:
        self._writer = writer
        self._places = {abs(literal): (place, literal) for place, literal in enumerate(order)}
        self._waiting: list[tuple[str, list[tuple[int, int, int]], Sequence[int]]] = []
        size = len(order)

        def variables(letter: str) -> str:
            return " ".join(f"{letter}{place}" for place in range(size))

        weighed = " ".join(f"{1 << size - 1 - i} u{i} -{1 << size - 1 - i} v{i}" for i in range(size))
        writer.line(
            f"def_order lex\nvars\nleft {variables('u')};\nright {variables('v')};\naux;\nend;\n"
            f"def\n{weighed} >= 0;\nend;\n"
            f"transitivity\nvars\nfresh_right {variables('w')};\nend;\n"
            "proof\nproofgoal #1\npol 1 2 + 3 +;\nqed : -1;\nqed;\nend;\nend"
        )
        writer.line(f"load_order lex {writer.witness(order)}")

    def add_clause(self, literals: Sequence[int], moves: Sequence[int]) -> str:
        """A clause whose negation shows by itself that the symmetry gives a better model."""
        return self._writer.labelled(f"dom {self._writer.text(clause(literals))} : {self._writer.witness(moves)}")

    def add_predicate(self, moves: Sequence[int], bits: Sequence[int]) -> None:
        """Derive the comparison up to the predicate's last bit. Its clauses follow in `finish`."""
        writer, last = self._writer, self._places[abs(bits[-3])][0]
        compared = []
        for variable, image in zip(moves[::2], moves[1::2], strict=True):
            place, literal = self._places.get(variable, (last + 1, 0))
            if place <= last:
                compared.append((1 << last - place, literal, image if literal > 0 else -image))
        compared.sort(reverse=True)
        terms = [term for weight, left, right in compared for term in ((weight, left), (-weight, right))]
        scale = 1 << len(self._places) - 1 - last
        goals = "".join(f"proofgoal #{i}\npol {-2 * i} {scale} * -1 +;\nqed : -1;\n" for i in (1, 2))
        label = writer.labelled(f"dom {writer.text(Sum(terms, 0))} : {writer.witness(moves)} : subproof\n{goals}qed")
        self._waiting.append((label, compared, bits))

    def finish(self) -> list[str]:
        """Unload the order, and derive the clauses of the predicates. Returns their labels."""
        self._writer.line("load_order")
        return [label for each in self._waiting for label in self._chain(*each)]

    def _chain(self, comparison: str, compared: list[tuple[int, int, int]], bits: Sequence[int]) -> list[str]:
        """Each bit that is equal so far drops out of the comparison, which then decides the next."""
        writer, labels = self._writer, []
        links = {left: (right, equal) for left, right, equal in zip(bits[::3], bits[1::3], bits[2::3], strict=True)}
        unequal: list[int] = []
        with writer.scratch():
            rest = comparison
            for weight, left, image in compared:
                if left in links:
                    right, equal = links[left]
                    with writer.lasting():
                        labels.append(writer.rup(clause([*unequal, left] + [-right] * (left != -right))))
                        if equal == left:
                            break
                        labels += [
                            writer.red(clause([*unequal, x, equal]), writer.setting(equal)) for x in (left, -right)
                        ]
                    for meaning in [[-left, right], *([-each] for each in unequal)]:
                        writer.red(clause([-equal, *meaning]), writer.setting(-equal))
                    unequal = [-equal]
                    tie = writer.rup(clause([-equal, -left, image]))
                else:
                    tie = writer.rup(clause([*unequal, -left, image]))
                rest = writer.pol(rest, tie, weight, "* +")
        writer.line(f"del id {comparison}")
        return labels
