"""What a caller can ask of the pipeline."""

from collections.abc import Collection, Sequence
from typing import Literal, NamedTuple

Mode = Literal["auto", "lex", "fix"]
Kind = Literal["mixed", "variable", "value"]
ProofFormat = Literal["dsr", "veripb"]
Engine = Literal["auto", "nauty", "bliss"]
#: What an ablation can switch off: the guesses of revealing, its other parts, and the techniques of breaking.
Technique = Literal[
    "links", "wires", "knots", "relays", "parity-links", "codes", "aliases", "strengthening", "integers",
    "flip-fixing", "twin-fixing", "clique-fixing", "clausal-fixing", "negation-fixing", "orbitopal-fixing",
    "row-covers", "binary-clauses", "learning", "leader-test", "counters", "counting",
]  # fmt: skip

#: Maps each moved variable to the literal that is its image; -v goes to the negation of that.
Permutation = dict[int, int]

DEFAULT_TIME_LIMIT = 60.0
DEFAULT_CHAIN_LENGTH = 500


class Options(NamedTuple):
    """The settings of one run."""

    mode: Mode = "auto"
    symmetries: Kind = "mixed"
    engine: Engine = "auto"
    #: Inclusive ranges of variables that no symmetry may move.
    frozen: Sequence[tuple[int, int]] = ()
    #: Generators to use in place of a search.
    generators: Sequence[Permutation] | None = None
    #: Seconds for detection and breaking, after which the run goes on with what it has.
    time_limit: float = DEFAULT_TIME_LIMIT
    #: The most bits that one lex-leader predicate compares.
    chain_length: int = DEFAULT_CHAIN_LENGTH
    #: Take only steps that can be certified, and log their proof.
    proof: bool = False
    #: Describe the structures that breaking finds, for a report.
    describe: bool = False
    #: Use only the symmetries of the constraints as written, and look behind no encoding.
    as_written: bool = False
    #: For enumeration: the sorted, disjoint ranges of variables that models are cut to, or None for all.
    projection: Sequence[tuple[int, int]] | None = None
    #: The techniques that are switched off, for an ablation.
    without: Collection[str] = ()
    #: The run goes on to solve, so the objective is worth bounding, and the problem worth restating.
    solving: bool = False
    #: What the proof can certify.
    proof_format: ProofFormat = "dsr"

    def only_dsr(self) -> bool:
        """Whether steps are limited to those that DSR can certify: no predicates, revealing or counting."""
        return self.proof and self.proof_format == "dsr"
