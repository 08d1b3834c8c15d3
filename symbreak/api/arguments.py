"""From the keyword arguments of the public functions to a query."""

import os
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

from symbreak.api.conversion import to_problem
from symbreak.api.prescribed import only_fixed
from symbreak.api.query import NO_PROOF_OF_FIXED, ProofFile, Query, RefusalError
from symbreak.base import validation
from symbreak.detect.given import is_allowed
from symbreak.errors import InputError, InputWarning
from symbreak.prepare.generators import first_rejected
from symbreak.problem.options import (
    DEFAULT_CHAIN_LENGTH,
    Condition,
    Engine,
    Goal,
    GoalKind,
    Kind,
    Mode,
    Options,
    Permutation,
    ProofFormat,
    Spread,
)
from symbreak.problem.problem import Problem
from symbreak.problem.techniques import check_switches


def checked_query(
    kind: GoalKind,
    *,
    formula: Any,
    mode: Mode = "auto",
    symmetries: Kind = "mixed",
    engine: Engine = "auto",
    frozen: Iterable[int] = (),
    project: Iterable[int] | None = None,
    generators: Iterable[Mapping[int, int]] | None = None,
    names: Any = None,
    variables: int = 0,
    chain_length: int = DEFAULT_CHAIN_LENGTH,
    time_limit: float | None = None,
    as_written: bool = False,
    without: Iterable[str] = (),
    proof: "str | os.PathLike[str] | None" = None,
    proof_format: ProofFormat = "veripb",
    solver: str | None = None,
    start: Iterable[int] | None = None,
    jobs: int = 1,
    checkpoint: "str | os.PathLike[str] | None" = None,
    scheduler: str | None = None,
    condition: Condition | None = None,
    fixed_by: Iterable[Mapping[int, int]] | None = None,
) -> Query:
    """Each public function passes on all its arguments. Raises TypeError or InputError for one that is of no use."""
    for name, value, choices in ("mode", mode, Mode), ("symmetries", symmetries, Kind), ("engine", engine, Engine):
        validation.check_choice(name, value, choices)
    validation.check_choice("proof_format", proof_format, ProofFormat)
    projection = None if project is None else validation.ranges_of("project", project)
    seconds = validation.seconds(time_limit)
    options = Options(
        mode,
        symmetries,
        engine,
        validation.ranges_of("frozen", frozen),
        chain_length=validation.integer("chain_length", chain_length, 1),
        as_written=bool(as_written),
        projection=projection,
        without=check_switches(validation.listed("without", without, "names")),
        condition=_checked_condition(condition, generators is not None),
    )
    spread, solver = _checked_spread(jobs, checkpoint, scheduler), _checked_solver(solver)
    problem = to_problem(formula, max(validation.integer("variables", variables, 0), *(projection or [(0, 0)])[-1]))
    if fixed_by is not None:
        kept = [validation.permutation(f"fixed_by[{i}]", each, problem.variables) for i, each in enumerate(fixed_by)]
        if proof is not None:
            raise RefusalError(NO_PROOF_OF_FIXED, "fixed_by")
        problem = only_fixed(problem, kept)
    # Without a limit, a solver still starts once the work on symmetries has had its default time.
    options = options if kind == "solve" else options._replace(time_limit=seconds)
    query = Query(problem, Goal(kind, None if proof is None else proof_format), options, spread, solver)
    query = query._replace(start=None if start is None else validation.literals("start", start, problem.variables))
    query.check()
    if generators is not None:
        options = options._replace(generators=_checked_generators(generators, problem, options, names))
    return query._replace(
        options=options,
        time_limit=None if time_limit is None else seconds,
        proof=None if proof is None else _proof_file(os.fspath(proof), proof_format, problem),
    )


def _checked_generators(
    given: Iterable[Mapping[int, int]], problem: Problem, options: Options, names: Any
) -> list[Permutation]:
    """The generators that are symmetries. Warns the public function's caller of those that the options rule out."""
    generators = [validation.permutation(f"generators[{i}]", each, problem.variables) for i, each in enumerate(given)]
    if (rejection := first_rejected(problem, generators, options)) is not None:
        from symbreak.names.messages import refusal
        from symbreak.names.parsing import from_python

        words = refusal(problem, options, {} if names is None else from_python(names), generators, rejection)
        raise InputError(f"generators[{rejection.position}] {words}")
    if left_out := sum(not is_allowed(generator, options) for generator in generators):
        rules = "`frozen` or `symmetries`" if options.projection is None else "`frozen`, `symmetries` or `project`"
        warnings.warn(f"{left_out} of the {len(generators)} generators are ruled out by {rules}", InputWarning, 4)
    return [generator for generator in generators if generator]


def _checked_condition(condition: Condition | None, has_generators: bool) -> Condition | None:
    if condition is not None and not callable(condition):
        raise TypeError(f"condition must be a function or None, not {type(condition).__name__}")
    if condition is not None and not has_generators:
        raise InputError(
            "a condition needs `generators` under which it is invariant, since the formula's own group may be larger;"
            " `index_symmetries` makes them, and [] means no symmetry"
        )
    return condition


def _checked_spread(jobs: int, checkpoint: "str | os.PathLike[str] | None", scheduler: str | None) -> Spread:
    if not isinstance(scheduler, str | None):
        raise TypeError(f"scheduler must be an address or None, not {type(scheduler).__name__}")
    return Spread(validation.integer("jobs", jobs, 1), None if checkpoint is None else os.fspath(checkpoint), scheduler)


def _checked_solver(name: str | None) -> str | None:
    if name is None:
        return None
    if not isinstance(name, str):
        raise TypeError(f"solver must be a name or None, not {type(name).__name__}")
    from symbreak.sat.solvers import check_solver

    return check_solver(name)


def _proof_file(path: str, proof_format: ProofFormat, problem: Problem) -> ProofFile:
    from symbreak.proofs.instance import instance_of

    return ProofFile(path, instance_of(problem) if proof_format == "veripb" else None)
