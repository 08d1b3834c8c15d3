"""The proof that a list has a model of every class.

Dominance takes each model to one that passes the leader test, and a solver shows that each of those is listed.
"""

import os
from collections.abc import Sequence
from io import StringIO
from itertools import chain

from symbreak.base.clock import Clock
from symbreak.detect import given
from symbreak.detect.search import Search
from symbreak.errors import InputError
from symbreak.native.problems import Cnf
from symbreak.native.symmetry import Lifter
from symbreak.prepare.prepared import Prepared
from symbreak.prepare.reveal.stage import Scope, restated, reveal
from symbreak.prepare.simplify import Reduction, propagate, simplify
from symbreak.problem.literals import variable
from symbreak.problem.options import Goal, Options
from symbreak.problem.problem import Problem
from symbreak.problem.steps import OrderedGroup, Predicates, Revealed
from symbreak.proofs.draft import Draft
from symbreak.proofs.frames import Frame, framed
from symbreak.proofs.instance import Instance
from symbreak.proofs.veripb.derivation import Derivation
from symbreak.proofs.veripb.writer import HEADER, Sum, UncertifiableError, Writer, clause, footer

_NO_WITNESS = (
    "no proof can be given for this group, since it does not permute the constraints that the checker has; count"
    " under a smaller one, as with --as-written, or write XOR lines as clauses first, with --to cnf"
)
_NOT_REVEALED = "no proof can be given for the constraints behind the encodings; count with --as-written"


def begin_list(
    draft: Draft, problem: Problem, instance: Instance, prepared: Prepared, options: Options, clock: Clock
) -> Frame | None:
    """The frame of the proof, or None if unit propagation refutes the problem. Raises InputError if there is none."""
    assert prepared.group is not None
    assert prepared.classes is not None
    reduction, whole = _with_witnesses(instance, prepared.group, _projected(problem, options), clock)
    if reduction.refuted:
        return None
    group = prepared.group._replace(order=[*prepared.group.order, *prepared.classes.constants], whole=whole)
    (predicates,) = (step for step in prepared.steps if isinstance(step, Predicates))
    shift = instance.problem.variables - problem.variables
    added, bits = (part.shifted(problem.variables, shift) for part in (predicates.clauses, predicates.bits))
    steps = [*reduction.steps, group, predicates._replace(clauses=added, order=group.order, bits=bits)]
    draft.head.write(HEADER)
    writer = Writer(draft.head, instance.name, max(instance.problem.variables, added.variables))
    derivation = Derivation(writer, instance.problem, steps, checked=False)
    try:
        derivation.start()
    except UncertifiableError:
        raise InputError(_NOT_REVEALED) from None
    listed, left = writer.fresh(), restated(reduction, Cnf(), replaces=True)
    frame = framed(draft, writer, derivation, Prepared(steps), left, [added])
    return frame._replace(logging=frame.logging._replace(listed=listed))


def end_list(draft: Draft, frame: Frame, leaders: list[list[int]]) -> tuple[str, str]:
    """Define the list. Returns the tail of the proof, and as OPB the constraints by which a model is in the list."""
    writer, listed = Writer(draft.middle, frame.logging.name, frame.top, "l"), frame.logging.listed
    draft.middle.seek(0, os.SEEK_END)
    writer.line("@list rup >= 0")
    constraints = _define_list(writer, listed, leaders)
    writer.out = tail = StringIO()
    if not leaders:
        writer.rup(clause([]))
        return tail.getvalue() + footer("NONE", "UNSAT"), ""
    _keep_only_list(writer, listed, constraints)
    text = "".join(f"{writer.text(constraint)} ;\n" for _, constraint in constraints)
    return tail.getvalue() + footer("DERIVABLE FILE", "NONE"), text


def _projected(problem: Problem, options: Options) -> Options:
    """The options for the checker's problem, which may have more variables. Given generators choose no subgroup."""
    if options.generators is not None:
        options = options._replace(symmetries="mixed", frozen=(), generators=None)
    if options.projection is None:
        return options._replace(projection=[(1, problem.variables)], as_written=True)
    return options


def _with_witnesses(instance: Instance, group: OrderedGroup, options: Options, clock: Clock) -> tuple[Reduction, Cnf]:
    """A formula that has the group's generators as symmetries, and its whole group, which extends them to witnesses.

    The formula as written is tried first, since it needs no proof.
    """
    unsubsumed = propagate(Reduction.start(instance.problem, Goal("count", "veripb"), options, clock), clock)
    written = simplify(unsubsumed, clock)
    scope = Scope.of(written.formula, options)
    if written.refuted or not group.generators:
        return written, Cnf()
    if (whole := _whole_group(written, scope.projection or (), group, options)) is not None:
        return written, whole
    behind = reveal(written, clock, scope, unsubsumed)
    if behind is written or (whole := _whole_group(behind, scope.projection or (), group, options)) is None:
        raise InputError(_NO_WITNESS)
    if any(each.parities for step in behind.steps if isinstance(step, Revealed) for each in step.passes):
        raise InputError(_NOT_REVEALED)
    return behind, whole


def _whole_group(reduction: Reduction, shown: Sequence[int], wanted: OrderedGroup, options: Options) -> Cnf | None:
    """Generators on all variables, in rows. None if they do not span the wanted group."""
    formula, searched = reduction.formula, sorted(map(abs, wanted.order))
    occurring = [v for v in shown if formula.occurs(v)]
    group = Search(formula.with_apart(occurring, False), options.engine, Clock()).complete(count=True).group
    present = {v for v in searched if (code := formula.literal(v)) >= 0 and formula.occurs(variable(code))}
    # What a generator does to the variables that the formula has lost is a symmetry by itself.
    absent = ({v: image for v, image in g.items() if v not in present} for g in wanted.generators)
    generators = [*(given.in_dimacs(g, formula) for g in group.generators()), *filter(None, absent)]
    whole = Cnf([*chain(*g.items())] for g in generators)
    lifter = Lifter(whole, searched)
    return whole if all(lifter.lifted([*chain(*g.items())]) is not None for g in wanted.generators) else None


def _define_list(writer: Writer, listed: int, leaders: list[list[int]]) -> list[tuple[str, Sum]]:
    """Give each leader a selector, and derive the clauses by which the solver has excluded it unless `listed` is true.

    Returns the constraints of the list, each with the label of a copy that holds only if `listed` is true. While that
    is open, the checker need not visit them whenever it propagates.
    """
    selectors = [writer.define(Sum([(1, each) for each in leader], len(leader))) for leader in leaders]
    one_of = clause(selector for selector, _, _ in selectors)
    some = writer.red(clause([-listed, *(each for _, each in one_of.terms)]), writer.setting(-listed))
    any_is = writer.red(Sum([(len(leaders), listed), *one_of.negated().terms], len(leaders)), writer.setting(listed))
    constraints = []
    for leader, (selector, implies, follows) in zip(leaders, selectors, strict=True):
        size = len(leader)
        writer.rup(clause([listed, *(-each for each in leader)]), follows, any_is)
        guarded = writer.pol(writer.added([(1, implies), (size, writer.literals[-listed])]))
        constraints.append((guarded, Sum([(size or 1, -selector), *((1, each) for each in leader)], size)))
    writer.delete([any_is, *(label for _, *labels in selectors for label in labels)])
    return [*constraints, (some, one_of)]


def _keep_only_list(writer: Writer, listed: int, constraints: list[tuple[str, Sum]]) -> None:
    """Make the core the constraints of the list."""
    unit = writer.rup(clause([listed]))
    labels = [writer.rup(each, unit, guarded) for guarded, each in constraints]
    writer.line("del range 1 @list")
    writer.to_core(labels)
