"""The text of a refutation: its header, what the front end has revealed, and then the steps that the kernels kept."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from zapsolver.native import zap as native

if TYPE_CHECKING:
    from zapsolver.solver.dimacs import AugmentedFormula


def write_refutation(write: Callable[[bytes], object], proof: native.Proof, formula: "AugmentedFormula | None") -> None:
    """Without a formula, the solver's variables are the file's."""
    lines: list[list[object]] = [["zap-refutation", 1]]
    if formula and formula.revealed:
        lines.append(["helpers", *formula.in_dimacs(sorted(formula.auxiliaries()))])
        lines += [["count", bound, ":", *literals] for literals, bound in formula.counts()]
    write("".join(f"{' '.join(map(str, line))}\n" for line in lines).encode())
    proof.write(formula.names() if formula else [], write)
