"""Runs the pipeline and a solver so that each step has a proof. A technique whose step has none is left out."""

from collections.abc import Callable
from itertools import chain
from shutil import copyfileobj
from tempfile import TemporaryFile
from typing import TextIO, TypeVar

from symbreak.base.clock import Clock
from symbreak.breaking.outcome import Breaking, added_clauses
from symbreak.breaking.ranking import Ranking
from symbreak.certifying.instance import Instance, with_limit
from symbreak.formula.problem import Problem
from symbreak.native.problems import Cnf
from symbreak.native.symmetry import constraints_of
from symbreak.options import Options
from symbreak.pipeline import preprocess, reduce
from symbreak.proofs.veripb.derivation import Derivation
from symbreak.proofs.veripb.writer import UncertifiableError, Writer, clause
from symbreak.simplify.reduction import Reduction
from symbreak.solving.answer import Answer
from symbreak.steps import Ordered, Predicates

_T = TypeVar("_T")
_HEADER = "pseudo-Boolean proof version 3.0\n"


def prove_answer(out: TextIO, instance: Instance, answer: Answer, options: Options, clock: Clock) -> list[str]:
    """Write the proof of a complete answer, and return the techniques that were left out.

    An optimum is proved by refuting the problem of finding a cheaper model.
    """
    problem, name = instance.problem, instance.name
    model = instance.whole_model(answer.model)
    values = " ".join(name(literal) if literal > 0 else f"~{name(-literal)}" for literal in model)
    if answer.status == "SATISFIABLE":
        out.write(_HEADER + _footer("NONE", f"SAT : {values}"))
        return []
    head, conclusion = _HEADER, _refuted(problem)
    if answer.status == "OPTIMUM FOUND":
        cost = instance.cost(model)
        head, conclusion = f"{head}obji {cost};\n", f"BOUNDS {cost} {cost} : {values}"
        problem = with_limit(problem, cost)

    def attempt(options: Options) -> None:
        out.write(head)
        _refute(out, name, problem, reduce(problem, options, clock)[0], clock)
        out.write(_footer("NONE", conclusion))

    return _without_what_fails(out, attempt, options._replace(solving=True))[1]


def prove_breaking(out: TextIO, instance: Instance, options: Options, clock: Clock) -> tuple[Breaking, list[str]]:
    """Break, and write the proof that the output is as good as the input. Also returns what was left out."""
    problem = instance.problem

    def attempt(options: Options) -> Breaking:
        breaking = preprocess(problem, options, clock)
        if breaking.revealed and not breaking.refuted:
            # The output keeps the encodings, which the proof has had to delete.
            raise UncertifiableError("revealing")
        with clock.phase("prove"):
            out.write(_HEADER)
            writer = Writer(out, instance.name, max(problem.variables, breaking.added.variables))
            derivation = Derivation(writer, problem, breaking.steps, checked=not breaking.refuted)
            derivation.start()
            derivation.finish()
            if breaking.refuted:
                out.write(_footer("NONE", _refuted(problem)))
                return breaking
            derivation.sums.restore()
            if derivation.added:
                writer.line(f"core id {' '.join(derivation.added)}")
            out.write(_footer(f"{'EQUISATISFIABLE' if problem.costs is None else 'EQUIOPTIMAL'} FILE", "NONE"))
        return breaking

    return _without_what_fails(out, attempt, options)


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


def _refute(out: TextIO, name: Callable[[int], str], problem: Problem, reduction: Reduction, clock: Clock) -> None:
    """The steps, and a solver's refutation of what they leave."""
    breaking = Breaking(reduction.steps, added_clauses(reduction.steps, problem.variables))
    writer = Writer(out, name, max(problem.variables, breaking.added.variables))
    derivation = Derivation(writer, problem, reduction.steps, checked=False)
    with clock.phase("prove"):
        derivation.start()
        if not reduction.refuted:
            _solve(writer, derivation, reduction, breaking)
        writer.rup(clause([]))


def _solve(writer: Writer, derivation: Derivation, reduction: Reduction, breaking: Breaking) -> None:
    """The leader test's clauses are known last, but are written first, while the core is still symmetric."""
    from symbreak.proofs.veripb.encodings import encode
    from symbreak.proofs.veripb.logged import LoggedSolver

    out, ranked = writer.out, breaking.ranked
    with TemporaryFile("w+", encoding="ascii") as encodings:
        writer.out = encodings
        encoded = Cnf(chain.from_iterable(encode(writer, *each) for each in derivation.sums.live.items()))
        writer.out = out
        added = [step.clauses for step in reduction.steps if isinstance(step, Ordered | Predicates)]
        with LoggedSolver(
            [constraints_of(reduction.formula)[0], *added, encoded], ranked.order if ranked else ()
        ) as solver:
            ranking = Ranking(ranked.order, ranked.generators, exact=False) if ranked else None
            if ranking is not None:
                (propagator := solver.oracle.keep_to_leaders(ranking)).keep_reasons()
            if solver.oracle.satisfiable():
                raise RuntimeError("the search for a proof has found a model that contradicts the answer")
            if ranking is not None:
                for codes, g in propagator.reasons():
                    pairs = ((ranking.literals[code], ranking.literals[image]) for code, image in g.moves())
                    moves = [each if v > 0 else -each for v, image in pairs for each in (v, image)]
                    derivation.add_leader_clause([ranking.literals[code] for code in codes], moves)
            derivation.finish()
            encodings.seek(0)
            copyfileobj(encodings, out)
            solver.write_lemmas(writer)


def _refuted(problem: Problem) -> str:
    return "UNSAT" if problem.costs is None else "BOUNDS INF INF"


def _footer(output: str, conclusion: str) -> str:
    return f"output {output};\nconclusion {conclusion};\nend pseudo-Boolean proof;\n"
