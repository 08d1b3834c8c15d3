"""The public functions: lists of clauses, Constraints or PySAT's formulas in, plain Python values out."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict, overload

from symbreak.api.arguments import checked_query
from symbreak.api.conversion import own_bound, own_cost, with_breaking
from symbreak.api.run import Run
from symbreak.base.clock import Clock
from symbreak.prepare.whole_group import find_symmetries
from symbreak.problem.constraints import Constraints
from symbreak.problem.graph import coloured_graph
from symbreak.problem.options import (
    DEFAULT_CHAIN_LENGTH,
    DEFAULT_TIME_LIMIT,
    Condition,
    Engine,
    Goal,
    Kind,
    Mode,
    ProofFormat,
)
from symbreak.proofs.dsr import dsr_proof
from symbreak.results import Answer, BreakingClauses, Symmetries

if TYPE_CHECKING:
    import networkx
    from pysat.formula import CNF, WCNF
    from typing_extensions import Unpack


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
    query = checked_query(
        "group", formula=formula, symmetries=symmetries, engine=engine, frozen=frozen, time_limit=time_limit
    )
    options = query.options._replace(describe=True)
    return find_symmetries(query.problem, options, Clock(), order=order, revealed=bool(revealed))


class _BreakingOptions(TypedDict, total=False):
    mode: Mode
    symmetries: Kind
    engine: Engine
    frozen: Iterable[int]
    project: Iterable[int] | None
    generators: Iterable[Mapping[int, int]] | None
    names: Any
    variables: int
    chain_length: int
    time_limit: float | None
    as_written: bool
    without: Iterable[str]
    proof: str | os.PathLike[str] | None
    proof_format: ProofFormat


@overload
def break_symmetries(formula: list[list[int]], **options: Unpack[_BreakingOptions]) -> list[list[int]]: ...
@overload
def break_symmetries(formula: Constraints, **options: Unpack[_BreakingOptions]) -> Constraints: ...
@overload
def break_symmetries(formula: Formula, **options: Unpack[_BreakingOptions]) -> Any: ...
def break_symmetries(
    formula: Formula,
    *,
    mode: Mode = "auto",
    symmetries: Kind = "mixed",
    engine: Engine = "auto",
    frozen: Iterable[int] = (),
    project: Iterable[int] | None = None,
    generators: Iterable[Mapping[int, int]] | None = None,
    names: Any = None,
    variables: int = 0,
    chain_length: int = DEFAULT_CHAIN_LENGTH,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    as_written: bool = False,
    without: Iterable[str] = (),
    proof: str | os.PathLike[str] | None = None,
    proof_format: ProofFormat = "veripb",
) -> Formula:
    """Return a new formula with symmetry-breaking clauses: of the same kind, or a list for any iterable of clauses.

    It is satisfiable exactly when `formula` is, each of its models is a model of `formula`, and the least cost is the
    same. List in `frozen` the variables that you will assume, add clauses on or enumerate. New variables start above
    those in use and above `variables`. `generators`, in the form that `detect_symmetries` returns, are checked and
    used in place of a search. With `as_written`, no symmetry is sought behind the encodings of constraints.
    `proof` is a path for a proof of the result. For VeriPB, both formulas go beside it, as ".opb" and ".out.opb".

    >>> break_symmetries([[1, 2], [-1, -2]], frozen=[1])
    [[1, 2], [-1, -2]]
    """
    query = checked_query("break", **locals())
    return with_breaking(formula, query.problem, Run(query, Clock()).to_end().breaking)


def breaking_clauses(
    formula: Formula,
    *,
    mode: Mode = "auto",
    symmetries: Kind = "mixed",
    engine: Engine = "auto",
    frozen: Iterable[int] = (),
    project: Iterable[int] | None = None,
    generators: Iterable[Mapping[int, int]] | None = None,
    names: Any = None,
    variables: int = 0,
    chain_length: int = DEFAULT_CHAIN_LENGTH,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    as_written: bool = False,
    without: Iterable[str] = (),
    proof: bool = False,
) -> BreakingClauses:
    """Return only the clauses that `break_symmetries` adds, with the fixed literals and the structures found.

    With `proof`, only steps that can be certified are taken, and the result has the lines of their DSR proof.
    That is only for a formula with nothing but clauses.

    >>> len(breaking_clauses([[1, 2], [-1, -2]]).fixed)
    2
    """
    arguments: dict[str, Any] = locals() | {"proof": None}
    query = checked_query("break", **arguments)
    query = query._replace(goal=Goal("break", "dsr" if proof else None), options=query.options._replace(describe=True))
    problem, breaking = query.problem, Run(query, Clock()).to_end().breaking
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
    mode: Mode = "auto",
    symmetries: Kind = "mixed",
    engine: Engine = "auto",
    frozen: Iterable[int] = (),
    project: Iterable[int] | None = None,
    generators: Iterable[Mapping[int, int]] | None = None,
    names: Any = None,
    chain_length: int = DEFAULT_CHAIN_LENGTH,
    without: Iterable[str] = (),
    proof_format: ProofFormat = "veripb",
    condition: Condition | None = None,
    fixed_by: Iterable[Mapping[int, int]] | None = None,
) -> Answer:
    """Solve or optimise as `symbreak --solve` does, in `jobs` processes. A model has been checked.

    `solver` is a name of PySAT's, or "cp-sat". The search begins with a model that has the literals of `start`.
    After `time_limit` seconds, the answer has the best model known, or is UNKNOWN.
    `proof` is a path for a proof of the answer. For VeriPB, the formula is written beside it, with the ending ".opb".
    With a `checkpoint` folder or a Dask `scheduler`, the search goes by cubes. The other options are those of breaking.
    `condition` and `fixed_by` restrict the models as in `enumerate_models`.
    If Ctrl-C comes after a model was found, the KeyboardInterrupt has the best one as its attribute `answer`.

    >>> solve([[1, 2], [-1]])[:2]
    ('SATISFIABLE', [-1, 2])
    """
    query = checked_query("solve", **locals())
    run = Run(query, Clock())
    try:
        run.to_end()
    except (KeyboardInterrupt, SystemExit) as interruption:
        if run.answer.status != "UNKNOWN":
            interruption.answer = _in_own_terms(formula, run.answer, query.problem.variables)  # type: ignore[union-attr]
        raise
    return _in_own_terms(formula, run.answer, query.problem.variables)


def _in_own_terms(formula: Formula, answer: Answer, variables: int) -> Answer:
    """With a literal for every variable, and with costs in the formula's own weights."""
    bound = own_bound(formula, answer.bound)
    if answer.status not in ("UNSATISFIABLE", "UNKNOWN"):
        true = set(answer.model)
        model = [variable if variable in true else -variable for variable in range(1, variables + 1)]
        answer = answer._replace(model=model, cost=own_cost(formula, model, answer.cost))
    return answer.with_bound(answer.cost if answer.status == "OPTIMUM FOUND" else bound)


def symmetry_graph(
    formula: Formula, *, symmetries: Kind = "mixed", frozen: Iterable[int] = ()
) -> networkx.Graph[tuple[str, int]]:
    """The coloured graph whose automorphisms are the formula's symmetries (Sakallah, section 10.6).

    Nodes are `("literal", l)`, `("variable", v)` and `("clause", i)`, and for constraints and costs `("sum", i)`,
    `("weight", i)`, `("soft", i)`, `("parity", i)` and `("pattern", i)`. Each has an int attribute `color`. With a
    parity of more than 8 variables, an automorphism may turn it from odd to even.
    """
    import networkx

    query = checked_query("group", formula=formula, symmetries=symmetries, frozen=frozen)
    labels, colours, edges = coloured_graph(query.problem, query.options)
    graph: networkx.Graph[tuple[str, int]] = networkx.Graph()
    graph.add_nodes_from((label, {"color": colour}) for label, colour in zip(labels, colours, strict=True))
    graph.add_edges_from((labels[one], labels[other]) for one, other in edges)
    return graph
