"""From the keyword arguments of the public functions to the options of the pipeline."""

import os
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

from symbreak.base import validation
from symbreak.detect.given import is_allowed
from symbreak.errors import InputError, InputWarning
from symbreak.prepare.generators import first_misfit
from symbreak.problem.options import DEFAULT_CHAIN_LENGTH, Engine, Kind, Mode, Options, Permutation
from symbreak.problem.problem import Problem
from symbreak.search.work import Spread


def checked_options(
    kind: Kind,
    frozen: Iterable[int],
    engine: Engine = "auto",
    time_limit: float | None = None,
    mode: Mode = "auto",
    chain_length: int = DEFAULT_CHAIN_LENGTH,
    as_written: bool = False,
) -> Options:
    """The options that the arguments stand for."""
    validation.check_choice("mode", mode, Mode)
    validation.check_choice("symmetries", kind, Kind)
    validation.check_choice("engine", engine, Engine)
    return Options(
        mode=mode,
        symmetries=kind,
        engine=engine,
        frozen=validation.ranges_of("frozen", frozen),
        time_limit=validation.seconds(time_limit),
        chain_length=validation.integer("chain_length", chain_length, 1),
        as_written=bool(as_written),
    )


def checked_generators(
    given: Iterable[Mapping[int, int]], problem: Problem, options: Options, depth: int = 3, names: Any = None
) -> list[Permutation]:
    """The generators that are symmetries. Warns, `depth` frames up, of those that the options rule out."""
    generators = [validation.permutation(f"generators[{i}]", each, problem.variables) for i, each in enumerate(given)]
    if (misfit := first_misfit(problem, generators, options)) is not None:
        from symbreak.names.messages import refusal
        from symbreak.names.parsing import from_python

        words = refusal(problem, options, {} if names is None else from_python(names), generators, misfit)
        raise InputError(f"generators[{misfit.position}] {words}")
    if left_out := sum(not is_allowed(generator, options) for generator in generators):
        rules = "`frozen` or `symmetries`" if options.projection is None else "`frozen`, `symmetries` or `project`"
        warnings.warn(f"{left_out} of the {len(generators)} generators are ruled out by {rules}", InputWarning, depth)
    return [generator for generator in generators if generator]


def checked_spread(jobs: int, checkpoint: "str | os.PathLike[str] | None", scheduler: str | None) -> Spread:
    """Where the arguments put a search."""
    if not isinstance(scheduler, str | None):
        raise TypeError(f"scheduler must be an address or None, not {type(scheduler).__name__}")
    spread = Spread(
        validation.integer("jobs", jobs, 1), None if checkpoint is None else os.fspath(checkpoint), scheduler
    )
    if "" in spread:
        raise InputError("checkpoint and scheduler cannot be empty")
    return spread
