"""Prepares a problem so that each step has a proof, and writes the proof of the steps.

A technique whose step has no proof is left out. A *frame* is the part of a proof that surrounds a search's fragments.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from symbreak.base.clock import Clock
from symbreak.native.problems import Cnf, Sums
from symbreak.prepare.pipeline import prepare
from symbreak.prepare.prepared import Prepared
from symbreak.problem.options import Goal, Options
from symbreak.problem.problem import Problem
from symbreak.problem.steps import NO_GROUP, Ordered, OrderedGroup, Predicates, Restated, Revealed
from symbreak.proofs.draft import Draft, Logging
from symbreak.proofs.dsr import dsr_proof
from symbreak.proofs.instance import Instance
from symbreak.proofs.veripb.derivation import Derivation
from symbreak.proofs.veripb.writer import HEADER, UncertifiableError, Writer, clause, footer

_T = TypeVar("_T")
#: The share of the time left that the proof of an output may spend on solvers. The rest is for doing without them.
_SOLVERS_SHARE = 0.5


class Frame(NamedTuple):
    """What a search must work on so that its fragments fit the draft."""

    prepared: Prepared
    logging: Logging
    #: The clauses that the checker has as they are, and those that it has by unit propagation, if not the input's.
    added: Cnf = Cnf()
    left: Restated | None = None
    group: OrderedGroup = NO_GROUP
    #: The proof's highest variable, and the techniques whose steps could not be certified.
    top: int = 0
    left_out: tuple[str, ...] = ()
    #: Tells this frame from others.
    digest: str = ""


def begin_dsr(draft: Draft, problem: Problem, goal: Goal, options: Options, clock: Clock) -> Frame:
    """The steps in DSR, which leave exactly the input and the added clauses."""
    prepared = prepare(problem, goal, options, clock)
    draft.head.writelines(piece.decode() for piece in dsr_proof(prepared.steps))
    return Frame(prepared, Logging("dsr"), prepared.added)


def begin_refutation(
    draft: Draft, head: str, problem: Problem, name: Callable[[int], str], options: Options, clock: Clock
) -> Frame:
    """The steps for VeriPB, after the lines of `head`. If they refute the problem, no search is needed."""

    def attempt(options: Options) -> Frame:
        prepared = prepare(problem, Goal("solve", "veripb"), options, clock)
        with clock.phase("prove"):
            draft.head.write(HEADER + head)
            writer = _writer_for(draft, name, problem, prepared)
            derivation = Derivation(writer, problem, prepared.steps, checked=False)
            derivation.start()
            if prepared.left is None:
                writer.rup(clause([]))
                return Frame(prepared, Logging("veripb"))
            added = [step.clauses for step in prepared.steps if isinstance(step, Ordered | Predicates)]
            return framed(draft, writer, derivation, prepared, prepared.left, added)

    frame, left_out = _without_what_fails(draft, attempt, options)
    return frame._replace(left_out=left_out)


def framed(
    draft: Draft, writer: Writer, derivation: Derivation, prepared: Prepared, left: Restated, added: list[Cnf]
) -> Frame:
    """Write the middle of the proof, which unloads the order and encodes the sums that are `left`."""
    writer.out = draft.middle
    derivation.finish(covers := prepared.open_covers)
    clauses = Cnf.joined([*added, Cnf(covers), derivation.encode_sums()])
    frame = Frame(prepared, Logging("veripb", writer.name, derivation.loaded), clauses, left._replace(sums=Sums()))
    return frame._replace(group=prepared.group or NO_GROUP, top=writer.top)


def prove_output(draft: Draft, instance: Instance, options: Options, clock: Clock) -> Frame:
    """Break, and write the whole proof that the output is as good as the input."""
    problem = instance.problem

    def attempt(options: Options) -> Prepared:
        prepared = prepare(problem, Goal("break", "veripb"), options, clock)
        revealed = [step for step in prepared.steps if isinstance(step, Revealed)]
        if not prepared.refuted:
            _check_reversible(revealed)
        with clock.phase("prove"):
            draft.head.write(HEADER)
            writer = _writer_for(draft, instance.name, problem, prepared)
            writer.limit.limit(clock.remaining() * _SOLVERS_SHARE)
            derivation = Derivation(writer, problem, prepared.steps, checked=not (prepared.refuted or revealed))
            derivation.start()
            if prepared.refuted:
                draft.head.write(footer("NONE", refuted(problem)))
                return prepared
            derivation.finish(prepared.open_covers)
            derivation.end_in_output()
            claim = "DERIVABLE" if revealed else "EQUISATISFIABLE" if problem.costs is None else "EQUIOPTIMAL"
            draft.head.write(footer(f"{claim} FILE", "NONE"))
        return prepared

    prepared, left_out = _without_what_fails(draft, attempt, options)
    return Frame(prepared, Logging("veripb"), left_out=left_out)


def refuted(problem: Problem) -> str:
    """VeriPB's conclusion for a problem without a model."""
    return "UNSAT" if problem.costs is None else "BOUNDS INF INF"


def _check_reversible(steps: list[Revealed]) -> None:
    """The output keeps the encodings, so the proof must give values to all variables that revealing took away."""
    if any(step.values for step in steps):
        raise UncertifiableError("integers")
    if any(each.parities for step in steps for each in step.passes):
        raise UncertifiableError("revealing")


def _without_what_fails(draft: Draft, attempt: Callable[[Options], _T], options: Options) -> tuple[_T, tuple[str, ...]]:
    left_out: list[str] = []
    limit = Clock()
    limit.limit(options.time_limit)
    while True:
        try:
            rest = options._replace(time_limit=limit.remaining(), without=[*options.without, *left_out])
            return attempt(rest), tuple(left_out)
        except UncertifiableError as error:
            left_out.append(str(error))
            draft.clear()


def _writer_for(draft: Draft, name: Callable[[int], str], problem: Problem, prepared: Prepared) -> Writer:
    """Its new variables come after those of the steps."""
    values = (step.values.variables for step in prepared.steps if isinstance(step, Revealed))
    return Writer(draft.head, name, max(problem.variables, prepared.added.variables, *values))
