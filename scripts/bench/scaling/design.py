"""What is measured: the families and their sizes, the methods, and the record of a run."""

from collections.abc import Callable
from typing import NamedTuple

MEMORY_MIB = 2048
#: The runner's name for each.
PEERS = {"MiniSat": "minisat", "Glucose": "glucose"}
#: The method that `zap solve` is on each form in the language.
FORMS = {"zap": "ZAP", "groups": "ZAP, explicit generators"}
AS_IN_PAPER = "ZAP as in the paper"
#: Words of `--without`. With the last pair, a variable is first made false, as in the paper's section 10.1.
ABLATIONS = ("", "pruning", "minimal-resolvents", "watching", "symmetric-branching", "symmetric-branching,phase-choice")
ABLATION_SIZES = (4, 6, 8, 10, 12, 14, 16, 20, 25, 30, 40)
#: The variables of the random formulas, one for each seed.
RANDOM_SIZES = (240, 250, 250, 250, 260, 260, 260, 270)
#: A family, its size and its form.
STRAY_PROBLEMS = (
    ("pigeonhole", 40, "zap"),
    ("clique-colouring", 20, "zap"),
    ("tseitin-complete", 40, "zap"),
    ("pigeonhole", 40, "cnf"),
    ("clique-colouring", 12, "cnf"),
    ("tseitin-regular", 40, "cnf"),
)
STRAY_FORMS = {"zap": "language", "cnf": "shuffled DIMACS"}
#: How many clauses are added, and the lengths from which each takes its own.
STRAYS = {"none": (0, ())} | {
    f"{count} {noun}{'s' * (count > 1)}": (count, widths)
    for noun, widths in (("unit", (1,)), ("clause", (2, 3)))
    for count in (1, 5, 20)
}
PARTS = ("scaling", "ablation", "techniques", "strays", "asymmetric")


class Scale(NamedTuple):
    """How a family is measured, and what the paper reports for it."""

    title: str
    unit: str
    sizes: tuple[int, ...]
    #: The peers and the paper's ZAP run up to this size. Exponents are fitted up to it, and from it on.
    split: int
    paper_nodes: str
    paper_decisions: Callable[[int], float] | None = None


SCALES = {
    "pigeonhole": Scale(
        "Pigeonhole",
        "pigeons",
        (5, 10, 15, 20, 25, 30, 35, 40, 50, 60, 80, 100),
        40,
        "n^2 - 3n + 1",
        lambda n: n * n - 3 * n + 1,
    ),
    "tseitin-complete": Scale(
        "Tseitin on complete graphs",
        "vertices",
        (5, 10, 15, 20, 25, 30, 35, 40, 50, 60, 80, 100),
        40,
        "n^2.6",
    ),
    "clique-colouring": Scale(
        "Clique colouring",
        "members of the clique",
        (4, 6, 8, 10, 12, 15, 18, 22, 26, 30),
        15,
        "((c + g)^2 - 13c - g + 14) / 2, with c = n and g = n + 1",
        lambda c: ((2 * c + 1) ** 2 - 13 * c - (c + 1) + 14) / 2,
    ),
}


class Row(NamedTuple):
    """A row of runs.csv."""

    part: str
    #: A family, or a file.
    problem: str
    size: int | None
    method: str
    #: The runner's status.
    answer: str
    limit: float
    input_bytes: int
    wall_seconds: float
    peak_mb: float
    #: Without start-up, parsing and output. ZAP's includes finding and building groups, and checking a model.
    own_seconds: float | None = None
    variables: int | None = None
    #: Augmented clauses for ZAP.
    clauses: int | None = None
    decisions: int | None = None
    conflicts: int | None = None
    transporter_nodes: int | None = None

    @property
    def solved(self) -> bool:
        return self.answer in ("SAT", "UNSAT")


def ablations(fast_paths: bool) -> list[str]:
    """Symmetric branching needs the fast paths."""
    return [each for each in ABLATIONS if fast_paths or each != "symmetric-branching"]


def ablation_name(technique: str, fast_paths: bool) -> str:
    """The method's name in runs.csv."""
    return (f"without {technique.replace(',', ' and ')}" if technique else "all on") + (
        "" if fast_paths else ", no fast paths"
    )


def select(runs: list[Row], part: str, problem: str, method: str) -> list[Row]:
    """One series, by size."""
    return [run for run in runs if (run.part, run.problem, run.method) == (part, problem, method)]


def points(series: list[Row], field: str) -> list[tuple[int, float]]:
    """The sizes that were solved, with a measure that has a logarithm."""
    return [(run.size, getattr(run, field)) for run in series if run.solved and getattr(run, field)]
