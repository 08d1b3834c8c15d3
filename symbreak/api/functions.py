"""The public functions: lists of clauses, Constraints or PySAT's formulas in, plain Python values out."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias, overload

from symbreak.api.arguments import checked_generators, checked_options, checked_spread
from symbreak.api.conversion import own_bound, own_cost, to_problem, with_breaking
from symbreak.base import validation
from symbreak.base.clock import Clock
from symbreak.errors import InputError
from symbreak.prepare import pipeline
from symbreak.problem.constraints import Constraints
from symbreak.problem.options import DEFAULT_CHAIN_LENGTH, DEFAULT_TIME_LIMIT, Engine, Kind, Mode, Options
from symbreak.proofs.dsr import dsr_proof
from symbreak.results import Answer, BreakingClauses, Symmetries

if TYPE_CHECKING:
    import networkx
    from pysat.formula import CNF, WCNF


Clauses: TypeAlias = Iterable[Iterable[int]]
Formula: TypeAlias = "Clauses | Constraints | CNF | WCNF"


def detect_symmetries(
    formula: Formula,
    *,
    symmetries: Kind = "mixed",
    engine: Engine = "auto",
    frozen: Iterable[int] = (),
    order: bool = False,
    revealed: bool = False,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> Symmetries:
    """Find generators of the group of a formula, on the variables that occur in it.

    Each generator is a dict from the variables that it moves to the literals that are their images. With `order`,
    the result also has the exact order of the group. Its `structures` are the matrices and graphs among the variables.
    With `revealed`, the group is that of the constraints behind the encodings, on the variables that remain.

    >>> group = detect_symmetries([[1, -2], [3]], order=True)
    >>> group.generators, group.order
    ([{1: -2, 2: -1}], 2)
    """
    options = checked_options(symmetries, frozen, engine, time_limit)._replace(describe=True)
    return pipeline.find_symmetries(to_problem(formula), options, Clock(), order=order, revealed=bool(revealed))


@overload
def break_symmetries(
    formula: list[list[int]],
    *,
    mode: Mode = ...,
    symmetries: Kind = ...,
    engine: Engine = ...,
    frozen: Iterable[int] = ...,
    generators: Iterable[Mapping[int, int]] | None = ...,
    variables: int = ...,
    chain_length: int = ...,
    time_limit: float | None = ...,
    as_written: bool = ...,
    proof: str | os.PathLike[str] | None = ...,
) -> list[list[int]]: ...
@overload
def break_symmetries(
    formula: Constraints,
    *,
    mode: Mode = ...,
    symmetries: Kind = ...,
    engine: Engine = ...,
    frozen: Iterable[int] = ...,
    generators: Iterable[Mapping[int, int]] | None = ...,
    variables: int = ...,
    chain_length: int = ...,
    time_limit: float | None = ...,
    as_written: bool = ...,
    proof: str | os.PathLike[str] | None = ...,
) -> Constraints: ...
@overload
def break_symmetries(
    formula: Formula,
    *,
    mode: Mode = ...,
    symmetries: Kind = ...,
    engine: Engine = ...,
    frozen: Iterable[int] = ...,
    generators: Iterable[Mapping[int, int]] | None = ...,
    variables: int = ...,
    chain_length: int = ...,
    time_limit: float | None = ...,
    as_written: bool = ...,
    proof: str | os.PathLike[str] | None = ...,
) -> Any: ...
def break_symmetries(
    formula: Formula,
    *,
    mode: Mode = "auto",
    symmetries: Kind = "mixed",
    engine: Engine = "auto",
    frozen: Iterable[int] = (),
    generators: Iterable[Mapping[int, int]] | None = None,
    variables: int = 0,
    chain_length: int = DEFAULT_CHAIN_LENGTH,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    as_written: bool = False,
    proof: str | os.PathLike[str] | None = None,
) -> Formula:
    """Return a new formula with symmetry-breaking clauses: of the same kind, or a list for any iterable of clauses.

    It is satisfiable exactly when `formula` is, each of its models is a model of `formula`, and the least cost is the
    same. List in `frozen` the variables that you will assume, add clauses on or enumerate. New variables start above
    those in use and above `variables`. `generators`, in the form that `detect_symmetries` returns, are checked and
    used in place of a search. With `as_written`, no symmetry is sought behind the encodings of constraints.
    `proof` is a path for VeriPB's proof of the result. Both formulas are written beside it, as ".opb" and ".out.opb".

    >>> break_symmetries([[1, 2], [-1, -2]], frozen=[1])
    [[1, 2], [-1, -2]]
    """
    options = checked_options(symmetries, frozen, engine, time_limit, mode, chain_length, as_written)
    problem = to_problem(formula, validation.integer("variables", variables, 0))
    if generators is not None:
        options = options._replace(generators=checked_generators(generators, problem, options))
    if proof is None:
        return with_breaking(formula, problem, pipeline.preprocess(problem, options, Clock()))
    from symbreak.proofs.files import certify_breaking
    from symbreak.proofs.instance import instance_of

    breaking, _ = certify_breaking(os.fspath(proof), instance_of(problem), options, Clock(), has_readable_output=False)
    return with_breaking(formula, problem, breaking)


def breaking_clauses(
    formula: Formula,
    *,
    mode: Mode = "auto",
    symmetries: Kind = "mixed",
    engine: Engine = "auto",
    frozen: Iterable[int] = (),
    generators: Iterable[Mapping[int, int]] | None = None,
    variables: int = 0,
    chain_length: int = DEFAULT_CHAIN_LENGTH,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    as_written: bool = False,
    proof: bool = False,
) -> BreakingClauses:
    """Return only the clauses that `break_symmetries` adds, with the fixed literals and the structures found.

    With `proof`, only steps that can be certified are taken, and the result has the lines of their DSR proof.
    That is only for a formula with nothing but clauses.

    >>> len(breaking_clauses([[1, 2], [-1, -2]]).fixed)
    2
    """
    options = checked_options(symmetries, frozen, engine, time_limit, mode, chain_length, as_written)
    problem = to_problem(formula, validation.integer("variables", variables, 0))
    if proof and not problem.is_cnf():
        raise InputError("proof=True is only for clauses: a DSR proof cannot state other constraints or costs")
    if generators is not None:
        options = options._replace(generators=checked_generators(generators, problem, options))
    breaking = pipeline.preprocess(problem, options._replace(proof=bool(proof), describe=True), Clock())
    result = BreakingClauses(
        breaking.added.clauses(),
        max(problem.variables, breaking.added.variables),
        breaking.fixed,
        list(breaking.structures),
        b"".join(dsr_proof(breaking.steps)).decode().splitlines() if proof else None,
    )
    result.revealed = breaking.revealed
    return result


def solve(
    formula: Formula,
    *,
    jobs: int = 1,
    time_limit: float | None = None,
    solver: str | None = None,
    as_written: bool = False,
    start: Iterable[int] | None = None,
    proof: str | os.PathLike[str] | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
) -> Answer:
    """Solve or optimise as `symbreak --solve` does, in `jobs` processes that race. A model has been checked.

    `solver` is a name of PySAT's, or "cp-sat". The search begins with a model that has the literals of `start`.
    After `time_limit` seconds, the answer has the best model known, or is UNKNOWN.
    `proof` is a path for VeriPB's proof of the answer. The formula is written beside it, with the ending ".opb".
    With a `checkpoint` folder or a Dask `scheduler`, the search goes by cubes.
    If Ctrl-C comes after a model was found, the KeyboardInterrupt has the best one as its attribute `answer`.

    >>> solve([[1, 2], [-1]])[:2]
    ('SATISFIABLE', [-1, 2])
    """
    from symbreak.sat.solvers import check_solver
    from symbreak.search.plan import Task, solve_task

    if not isinstance(solver, str | None):
        raise TypeError(f"solver must be a name or None, not {type(solver).__name__}")
    name = None if solver is None else check_solver(solver)
    jobs, folder, address = checked_spread(jobs, checkpoint, scheduler)
    seconds = None if time_limit is None else validation.seconds(time_limit)
    problem = to_problem(formula)
    limit = Clock()
    limit.limit(float("inf") if seconds is None else seconds)
    if proof is not None:
        from symbreak.proofs.files import certify_answer, check_beside, no_proof
        from symbreak.proofs.instance import instance_of

        path, instance = os.fspath(proof), instance_of(problem)
        check_beside(path, instance)
    task = Task(
        problem, Options(as_written=bool(as_written)), name, jobs, seconds, checkpoint=folder, scheduler=address
    )
    literals = None if start is None else validation.literals("start", start, problem.variables)
    solved = solve_task(task._replace(start=literals), Clock())
    for failure in solved.failures:
        warnings.warn(failure, RuntimeWarning, stacklevel=2)
    answer = solved.answer
    if answer.status not in ("UNSATISFIABLE", "UNKNOWN"):
        true = set(answer.model)
        model = [variable if variable in true else -variable for variable in range(1, problem.variables + 1)]
        answer = answer._replace(model=model, cost=own_cost(formula, model, answer.cost))
    answer = answer.with_bound(
        answer.cost if answer.status == "OPTIMUM FOUND" else own_bound(formula, solved.answer.bound)
    )
    if solved.interruption is not None:
        solved.interruption.answer = answer  # type: ignore[attr-defined]
        raise solved.interruption
    if proof is not None and certify_answer(path, instance, solved.answer, task.options, limit.remaining()) is None:
        warnings.warn(no_proof(path), RuntimeWarning, stacklevel=2)
    return answer


def symmetry_graph(
    formula: Formula, *, symmetries: Kind = "mixed", frozen: Iterable[int] = ()
) -> networkx.Graph[tuple[str, int]]:
    """The coloured graph whose automorphisms are the formula's symmetries (Sakallah, section 10.6).

    Nodes are `("literal", l)`, `("variable", v)` and `("clause", i)`, and for constraints and costs `("sum", i)`,
    `("weight", i)`, `("soft", i)`, `("parity", i)` and `("pattern", i)`. Each has an int attribute `color`. With a
    parity of more than 8 variables, an automorphism may turn it from odd to even.
    """
    import networkx

    labels, colours, edges = pipeline.coloured_graph(to_problem(formula), checked_options(symmetries, frozen))
    graph: networkx.Graph[tuple[str, int]] = networkx.Graph()
    graph.add_nodes_from((label, {"color": colour}) for label, colour in zip(labels, colours, strict=True))
    graph.add_edges_from((labels[one], labels[other]) for one, other in edges)
    return graph
