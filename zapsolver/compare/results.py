"""What a comparison gives: a record of each run, and the scores of many."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from statistics import fmean
from typing import Literal, NamedTuple

#: TOO-LARGE: the method needs the ground form of a ZAP file, which is past the limits of grounding.
#: BAD-MODEL: the method said SAT, and its model falsifies the input.
Status = Literal["SAT", "UNSAT", "UNKNOWN", "TIMEOUT", "MEMOUT", "CRASH", "TOO-LARGE", "BAD-MODEL"]


@dataclass(frozen=True)
class Run:
    """One method on one file."""

    #: The file as it is shown, which differs for each file of a comparison.
    file: str
    #: SHA-256 of the file's bytes, in hexadecimal.
    content_hash: str
    #: The file's folder as it is shown.
    family: str
    variables: int
    #: For a ZAP file, its augmented clauses.
    clauses: int
    #: The size of the unpacked text.
    bytes: int
    method: str
    status: Status
    #: Wall-clock time, preprocessing included.
    seconds: float
    time_limit: float
    #: In MiB, as the peaks are. None is no limit.
    memory_limit: int | None = None
    preprocessing_seconds: float = 0.0
    #: Resident memory, the higher of the preprocessor's and the solver's.
    peak_memory: float = 0.0
    preprocessing_peak_memory: float = 0.0
    #: One line on what went wrong, if anything did.
    message: str = ""
    #: The method's own counts, such as decisions, conflicts, transporter_nodes, clusters and solver_seconds.
    statistics: Mapping[str, float] = field(default_factory=dict)

    @property
    def solved(self) -> bool:
        return self.status in ("SAT", "UNSAT")

    @property
    def par2(self) -> float:
        """The time, or twice the limit if there was no answer."""
        return self.seconds if self.solved else 2 * self.time_limit


class Score(NamedTuple):
    """How one method did on some files."""

    runs: int
    solved: int
    #: The mean, in seconds.
    par2: float


def grouped(runs: Iterable[Run], key: Callable[[Run], str]) -> dict[str, list[Run]]:
    """The runs by key, in the order of first appearance."""
    groups = defaultdict(list)
    for run in runs:
        groups[key(run)].append(run)
    return dict(groups)


def scores(runs: Iterable[Run]) -> dict[str, Score]:
    """The score of each method, in the order of first appearance."""
    return {
        method: Score(len(own), sum(run.solved for run in own), fmean(run.par2 for run in own))
        for method, own in grouped(runs, lambda run: run.method).items()
    }


def disagreements(runs: Iterable[Run]) -> dict[str, list[Run]]:
    """For each file that was called both satisfiable and unsatisfiable, the runs that answered."""
    answers = grouped((run for run in runs if run.solved), lambda run: run.file)
    return {file: own for file, own in answers.items() if len({run.status for run in own}) > 1}


def wrong_answers(runs: Iterable[Run]) -> list[str]:
    """A line for each bad model and each disagreement."""
    runs = list(runs)
    lines = [f"{run.file}: {run.method} gave a bad model: {run.message}" for run in runs if run.status == "BAD-MODEL"]
    for file, own in disagreements(runs).items():
        lines.append(f"{file}: the methods disagree: " + ", ".join(f"{run.method} says {run.status}" for run in own))
    return lines
