"""The public functions that list and count models."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Generator, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from symbreak.api.arguments import checked_generators, checked_options, checked_spread
from symbreak.api.conversion import to_problem
from symbreak.base import validation
from symbreak.base.clock import Clock
from symbreak.problem.options import Kind, Options
from symbreak.problem.problem import Problem
from symbreak.results import Counts, ModelClass
from symbreak.search.census import Census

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
) -> Generator[ModelClass, None, None]:
    """Yield one model of each class of symmetric models, and the size of the class, as they are found.

    Models are cut to `project`, and the other variables count as an encoding's helpers. `generators` choose a smaller
    group, and `names` serve the error about one that is no symmetry.
    The search runs on `jobs` processes or on a Dask `scheduler`, and keeps its progress in the folder `checkpoint`.
    After the last class, a proof for VeriPB that derives their list is written to the path `proof`.
    Raises TimeoutError if the search is not over `time_limit` seconds after its start.

    >>> sorted(size for model, size in enumerate_models([[1, 2, 3]]))
    [1, 3, 3]
    """
    options = checked_options(symmetries, frozen, time_limit=time_limit, as_written=as_written)
    spread = checked_spread(jobs, checkpoint, scheduler)
    problem, options = _projected(formula, project, generators, options, names)
    census = Census(problem, options, Clock(), spread=spread)
    prove = _prover(proof, problem, options)

    def classes() -> Generator[ModelClass, None, None]:
        yield from census.listed()
        if not census.complete:
            raise TimeoutError("the time limit stopped the search, so classes may be missing")
        prove(census.counts())

    return classes()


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
) -> Counts:
    """The totals of `enumerate_models`, and the order of its group. After `time_limit` seconds they are lower bounds.

    >>> count_models([[1, 2, 3]])
    Counts(classes=3, models=7, order=6, complete=True)
    """
    options = checked_options(symmetries, frozen, time_limit=time_limit, as_written=as_written)
    spread = checked_spread(jobs, checkpoint, scheduler)
    problem, options = _projected(formula, project, generators, options, names)
    census = Census(problem, options, Clock(), spread=spread)
    prove = _prover(proof, problem, options)
    for _ in census.counted():
        pass
    prove(census.counts())
    return census.counts()


def _projected(
    formula: Formula,
    project: Iterable[int] | None,
    generators: Iterable[Mapping[int, int]] | None,
    options: Options,
    names: Any,
) -> tuple[Problem, Options]:
    projection = None if project is None else validation.ranges_of("project", project)
    problem = to_problem(formula, projection[-1][1] if projection else 0)
    options = options._replace(projection=projection)
    if generators is not None:
        options = options._replace(generators=checked_generators(generators, problem, options, 4, names))
    return problem, options


def _prover(proof: str | os.PathLike[str] | None, problem: Problem, options: Options) -> Callable[[Counts], None]:
    """What writes the proof of the counts in the time that is left. Raises InputError if they can have none."""
    if proof is None:
        return lambda _: None
    from symbreak.proofs.files import certify_classes, check_classes, no_proof
    from symbreak.proofs.instance import instance_of

    path, instance, limit = os.fspath(proof), instance_of(problem), Clock()
    limit.limit(options.time_limit)
    check_classes(path, problem, instance, options, limit.remaining())

    def prove(counts: Counts) -> None:
        if certify_classes(path, problem, instance, counts, options, limit.remaining()) is None:
            warnings.warn(no_proof(path), RuntimeWarning, stacklevel=3)

    return prove
