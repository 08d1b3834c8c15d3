"""Runs the pipeline and a solver so that each step has a proof. A technique whose step has none is left out."""

from collections.abc import Callable
from typing import TYPE_CHECKING, TextIO, TypeVar

from symbreak.base.clock import Clock
from symbreak.native.problems import Cnf
from symbreak.prepare.pipeline import preprocess, reduce
from symbreak.prepare.prepared import Breaking, added_clauses
from symbreak.prepare.simplify import Reduction
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem
from symbreak.problem.steps import Covered, Ordered, Predicates, Revealed
from symbreak.proofs.instance import Instance, with_limit
from symbreak.proofs.veripb.derivation import Derivation
from symbreak.proofs.veripb.writer import HEADER, UncertifiableError, Writer, clause, footer

if TYPE_CHECKING:
    from symbreak.results import Answer

_T = TypeVar("_T")
#: The share of the time left that the proof of an output may spend on solvers. The rest is for doing without them.
_SOLVERS_SHARE = 0.5


def prove_answer(out: TextIO, instance: Instance, answer: "Answer", options: Options, clock: Clock) -> list[str]:
    """Write the proof of a complete answer, and return the techniques that were left out.

    An optimum is proved by refuting the problem of finding a cheaper model.
    """
    problem, name = instance.problem, instance.name
    model = instance.whole_model(answer.model)
    # The checker takes an empty model for none.
    values = " ".join(name(literal) if literal > 0 else f"~{name(-literal)}" for literal in model or [1])
    if answer.status == "SATISFIABLE":
        out.write(HEADER + footer("NONE", f"SAT : {values}"))
        return []
    head, conclusion = HEADER, _refuted(problem)
    if answer.status == "OPTIMUM FOUND":
        cost = instance.cost(model)
        head, conclusion = f"{head}obji {cost};\n", f"BOUNDS {cost} {cost} : {values}"
        problem = with_limit(problem, cost)

    def attempt(options: Options) -> None:
        out.write(head)
        _refute(out, name, problem, reduce(problem, options, clock)[0], clock)
        out.write(footer("NONE", conclusion))

    # The sums are encoded along the order, which is all that counters would add.
    options = options._replace(solving=True, without=[*options.without, "counters"])
    if instance.has_own_variables:
        options = options._replace(generators=None)  # They say nothing of those variables.
    return _without_what_fails(out, attempt, options)[1]


def prove_breaking(out: TextIO, instance: Instance, options: Options, clock: Clock) -> tuple[Breaking, list[str]]:
    """Break, and write the proof that the output is as good as the input. Also returns what was left out."""
    problem = instance.problem

    def attempt(options: Options) -> Breaking:
        breaking = preprocess(problem, options, clock)
        revealed = [step for step in breaking.steps if isinstance(step, Revealed)]
        if not breaking.refuted:
            _check_reversible(revealed)
        with clock.phase("prove"):
            out.write(HEADER)
            writer = _writer_for(out, instance.name, problem, breaking)
            writer.limit.limit(clock.remaining() * _SOLVERS_SHARE)
            derivation = Derivation(writer, problem, breaking.steps, checked=not (breaking.refuted or revealed))
            derivation.start()
            if breaking.refuted:
                out.write(footer("NONE", _refuted(problem)))
                return breaking
            derivation.finish(_open_covers(breaking))
            derivation.end_in_output()
            claim = "DERIVABLE" if revealed else "EQUISATISFIABLE" if problem.costs is None else "EQUIOPTIMAL"
            out.write(footer(f"{claim} FILE", "NONE"))
        return breaking

    return _without_what_fails(out, attempt, options)


def _check_reversible(steps: list[Revealed]) -> None:
    """The output keeps the encodings, so the proof must give values to all variables that revealing took away."""
    if any(step.values for step in steps):
        raise UncertifiableError("integers")
    if any(each.parities for step in steps for each in step.passes):
        raise UncertifiableError("revealing")


def _without_what_fails(out: TextIO, attempt: Callable[[Options], _T], options: Options) -> tuple[_T, list[str]]:
    left_out: list[str] = []
    limit = Clock()
    limit.limit(options.time_limit)
    while True:
        try:
            return attempt(options._replace(proof=True, proof_format="veripb", time_limit=limit.remaining())), left_out
        except UncertifiableError as error:
            left_out.append(technique := str(error))
            as_written = options.as_written or technique == "revealing"
            options = options._replace(without=[*options.without, technique], as_written=as_written)
            out.seek(0)
            out.truncate()


def _writer_for(out: TextIO, name: Callable[[int], str], problem: Problem, breaking: Breaking) -> Writer:
    """Its new variables come after those of the steps."""
    values = (step.values.variables for step in breaking.steps if isinstance(step, Revealed))
    return Writer(out, name, max(problem.variables, breaking.added.variables, *values))


def _refute(out: TextIO, name: Callable[[int], str], problem: Problem, reduction: Reduction, clock: Clock) -> None:
    """The steps, and a solver's refutation of what they leave."""
    breaking = Breaking(reduction.steps, added_clauses(reduction.steps, problem.variables))
    writer = _writer_for(out, name, problem, breaking)
    derivation = Derivation(writer, problem, reduction.steps, checked=False)
    with clock.phase("prove"):
        derivation.start()
        if reduction.refuted:
            writer.rup(clause([]))
        else:
            _solve(writer, derivation, reduction, breaking)


def _solve(writer: Writer, derivation: Derivation, reduction: Reduction, breaking: Breaking) -> None:
    from symbreak.groups.leader_test import Ranking
    from symbreak.proofs.search import logged_search, trim_leader_search

    ranked, covers = breaking.ranked, _open_covers(breaking)
    added = [step.clauses for step in reduction.steps if isinstance(step, Ordered | Predicates)]
    # Row covers were made before the fixing that followed, so they may have fixed literals.
    added.append(Cnf([*covers, *zip(breaking.fixed if covers else ())]))
    with logged_search(writer, derivation, reduction.formula, added, ranked.order if ranked else ()) as solver:
        ranking = Ranking(ranked.order, ranked.generators, exact=False) if ranked else None
        if ranking is not None:
            (propagator := solver.oracle.keep_to_leaders(ranking)).keep_reasons()
        if solver.oracle.satisfiable():
            raise RuntimeError("the search for a proof has found a model that contradicts the answer")
        if ranking is None:
            solver.trim(Cnf([[]]))
        else:
            trim_leader_search(solver, derivation, ranking, propagator.reasons(), [], Cnf())
        derivation.finish(covers)


def _open_covers(breaking: Breaking) -> list[list[int]]:
    covers = (each for step in breaking.steps if isinstance(step, Covered) for each in step.clauses)
    return list(filter(set(breaking.fixed).isdisjoint, covers))


def _refuted(problem: Problem) -> str:
    return "UNSAT" if problem.costs is None else "BOUNDS INF INF"
