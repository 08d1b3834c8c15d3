"""Steps as a proof in substitution redundancy with deletion."""

from collections.abc import Iterable, Iterator

from symbreak.native.symmetry import dsr_text
from symbreak.problem.steps import Fixed, Ordered, Step


def dsr_proof(steps: Iterable[Step]) -> Iterator[bytes]:
    """Pieces of text that derive the added clauses from the input. The steps come from a goal with a DSR proof."""
    for step in steps:
        if not isinstance(step, Fixed | Ordered):
            raise ValueError(f"DSR cannot certify a step of the kind {type(step).__name__}")
        yield dsr_text(step.inferences)
