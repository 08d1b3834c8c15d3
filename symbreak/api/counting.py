"""The public functions that list and count models."""

from __future__ import annotations

import os
from collections.abc import Generator, Iterable, Mapping
from contextlib import closing
from typing import TYPE_CHECKING, Any

from symbreak.api.arguments import checked_query
from symbreak.api.run import Run
from symbreak.base.clock import Clock
from symbreak.problem.options import DEFAULT_CHAIN_LENGTH, Condition, Engine, Kind
from symbreak.results import Counts, ModelClass

if TYPE_CHECKING:
    from symbreak.api.functions import Formula


def enumerate_models(
    formula: Formula,
    *,
    project: Iterable[int] | None = None,
    symmetries: Kind = "mixed",
    frozen: Iterable[int] = (),
    generators: Iterable[Mapping[int, int]] | None = None,
    time_limit: float | None = None,
    as_written: bool = False,
    names: Any = None,
    jobs: int = 1,
    checkpoint: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
    proof: str | os.PathLike[str] | None = None,
    engine: Engine = "auto",
    chain_length: int = DEFAULT_CHAIN_LENGTH,
    without: Iterable[str] = (),
    condition: Condition | None = None,
    fixed_by: Iterable[Mapping[int, int]] | None = None,
) -> Generator[ModelClass, None, None]:
    """Yield one model of each class of symmetric models, and the size of the class, as they are found.

    Models are cut to `project`, and the other variables count as auxiliary. `generators` choose a smaller
    group, and `names` serve the error about one that is no symmetry.
    `condition` hears the projection's literals in a leader. It returns True, False to reject the class, or clauses that
    the model violates and every wanted one satisfies. It must be invariant under `generators`, which it needs.
    With `fixed_by`, only the models count that each of those permutations takes to themselves.
    The search runs on `jobs` processes or on a Dask `scheduler`, and keeps its progress in the folder `checkpoint`.
    After the last class, a proof for VeriPB that derives their list is written to the path `proof`.
    Raises TimeoutError if the search is not over `time_limit` seconds after its start.

    >>> sorted(size for model, size in enumerate_models([[1, 2, 3]]))
    [1, 3, 3]
    """
    return _classes(Run(checked_query("list", **locals()), Clock()))


def _classes(run: Run) -> Generator[ModelClass, None, None]:
    with closing(run.events()) as events:
        for kind, value in events:
            if kind == "class":
                yield value
            elif kind == "answer" and not run.is_complete:
                raise TimeoutError(f"the time limit stopped the search {run.where()}, so classes may be missing")


def count_models(
    formula: Formula,
    *,
    project: Iterable[int] | None = None,
    symmetries: Kind = "mixed",
    frozen: Iterable[int] = (),
    generators: Iterable[Mapping[int, int]] | None = None,
    time_limit: float | None = None,
    as_written: bool = False,
    names: Any = None,
    jobs: int = 1,
    checkpoint: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
    proof: str | os.PathLike[str] | None = None,
    engine: Engine = "auto",
    chain_length: int = DEFAULT_CHAIN_LENGTH,
    without: Iterable[str] = (),
    condition: Condition | None = None,
    fixed_by: Iterable[Mapping[int, int]] | None = None,
) -> Counts:
    """The totals of `enumerate_models`, and the order of its group. After `time_limit` seconds they are lower bounds.

    >>> count_models([[1, 2, 3]])
    Counts(classes=3, models=7, order=6, complete=True)
    """
    return Run(checked_query("count", **locals()), Clock()).to_end().counts
