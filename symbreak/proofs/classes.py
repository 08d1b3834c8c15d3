"""The proof that a list has a model of every class.

Dominance takes each model to one that passes the leader test, and a solver shows that each of those is listed.
"""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple, TextIO

from symbreak.base.clock import Clock
from symbreak.detect import given
from symbreak.detect.search import Search
from symbreak.errors import InputError
from symbreak.groups.leader_test import Ranking
from symbreak.native.problems import Cnf
from symbreak.native.symmetry import Lifter, witness_of
from symbreak.prepare.classes.action import Action, action_of
from symbreak.prepare.classes.view import shown_variables
from symbreak.prepare.reveal.stage import Scope, reveal
from symbreak.prepare.simplify import Reduction, simplify
from symbreak.problem.graph import build_graph
from symbreak.problem.literals import negation, variable
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem
from symbreak.problem.steps import Ranked, Revealed, Step
from symbreak.proofs.instance import Instance
from symbreak.proofs.search import Reason, logged_search, trim_leader_search
from symbreak.proofs.veripb.derivation import Derivation
from symbreak.proofs.veripb.writer import HEADER, Sum, UncertifiableError, Writer, clause, footer
from symbreak.search.classes import job_with_predicates

_ALL_WORK = 2**62
_NO_WITNESS = (
    "no proof can be given for this group, since it does not permute the constraints that the checker has; count"
    " under a smaller one, as with --as-written, or write XOR lines as clauses first, with --to cnf"
)
_NOT_REVEALED = "no proof can be given for the constraints behind the encodings; count with --as-written"


class Listed(NamedTuple):
    """What the proof is about."""

    #: How many classes the list stands for, with those of the variables that nothing constrains.
    classes: int
    #: The constraints which say that a model is one of the list, as OPB. Empty if there is no model.
    text: str


def check_group(problem: Problem, instance: Instance, options: Options) -> None:
    """Raise InputError if the group that makes the classes can have no proof."""
    _view_for(instance, action_of(problem, options, Clock()), _projected(problem, options))


def prove_classes(out: TextIO, problem: Problem, instance: Instance, options: Options) -> Listed:
    """List the leaders again, and write the proof. Raises InputError if there can be none."""
    action = action_of(problem, options, Clock())
    reduction, whole = _view_for(instance, action, _projected(problem, options))
    job, predicates = job_with_predicates(problem, action, options.chain_length, "list")
    order, shift = [*job.order, *action.view.constants], instance.problem.variables - problem.variables
    added, bits = (part.shifted(problem.variables, shift) for part in (predicates.clauses, predicates.bits))
    steps: list[Step] = [
        Ranked(order, job.generators, whole),
        predicates._replace(clauses=added, order=order, bits=bits),
    ]
    out.write(HEADER)
    writer = Writer(out, instance.name, max(instance.problem.variables, added.variables))
    derivation = Derivation(
        writer, instance.problem, [*reduction.steps, *([] if reduction.refuted else steps)], checked=False
    )
    try:
        derivation.start()
    except UncertifiableError:
        raise InputError(_NOT_REVEALED) from None
    listed, leaders, constraints = writer.fresh(), list[list[int]](), list[tuple[str, Sum]]()
    if not reduction.refuted:
        units = Cnf(zip(reduction.formula.in_dimacs(reduction.fixed)))
        with logged_search(writer, derivation, reduction.formula, [units, added], [*order, listed]) as solver:
            oracle = solver.oracle
            judge = _Judge(ranking := Ranking(order, job.generators, job.size), leaders)
            (propagator := oracle.keep_to_leaders(ranking, judge)).keep_reasons()
            guard = oracle.numbering.inner(-listed)
            oracle.solver.observe(abs(guard))
            propagator.start_task(guard, _ALL_WORK)
            if oracle.attempt([guard], -1) is not False:
                raise RuntimeError("the solver accepted a model that had been rejected")
            exclusions = Cnf([listed, *(-each for each in leader)] for leader in leaders)
            reasons = [*propagator.reasons(), *judge.reasons]
            trim_leader_search(solver, derivation, ranking, reasons, [listed], exclusions)
            derivation.finish()
            writer.line("@list rup >= 0")
            constraints = _define_list(writer, listed, leaders)
    if not leaders:
        writer.rup(clause([]))
        out.write(footer("NONE", "UNSAT"))
        return Listed(0, "")
    _keep_only_list(writer, listed, constraints)
    out.write(footer("DERIVABLE FILE", "NONE"))
    text = "".join(f"{writer.text(constraint)} ;\n" for _, constraint in constraints)
    return Listed(len(leaders) * action.unused.totals()[0], text)


class _Judge:
    """Rejects each model: a leader once it is listed, and any other with a clause of the leader test."""

    def __init__(self, ranking: Ranking, leaders: list[list[int]]) -> None:
        self._ranking, self._leaders = ranking, leaders
        self.reasons: list[Reason] = []

    def __call__(self, codes: list[int]) -> list[int]:
        ranking = self._ranking
        pruning = ranking.leaders.refute([code for code in codes if code < ranking.moved], _ALL_WORK, False)
        if pruning is not None:
            self.reasons.append((pruning, witness_of(ranking.leaders)))
            return pruning
        self._leaders.append(sorted((ranking.literals[code] for code in codes), key=abs))
        return [negation(code) for code in codes]


def _projected(problem: Problem, options: Options) -> Options:
    """The options for the checker's problem, which may have more variables. Given generators choose no subgroup."""
    if options.generators is not None:
        options = options._replace(symmetries="mixed", frozen=())
    if options.projection is None:
        return options._replace(projection=[(1, problem.variables)], as_written=True)
    return options


def _view_for(instance: Instance, action: Action, options: Options) -> tuple[Reduction, Cnf]:
    """A formula that has the action's generators as symmetries, and its whole group, which extends them to witnesses.

    The formula as written is tried first, since it needs no proof.
    """
    clock, formula = Clock(), build_graph(instance.problem, options)
    shown = [variable(code) for v in shown_variables(instance.problem, options) if (code := formula.literal(v)) >= 0]
    written = simplify(Reduction(formula, proving=True, keeps_models=True), clock)
    if written.refuted or not action.generators:
        return written, Cnf()
    if (whole := _whole_group(written, shown, action, options)) is not None:
        return written, whole
    behind = written if options.as_written else reveal(written, clock, Scope(options.without, projection=shown))
    if behind is written or (whole := _whole_group(behind, shown, action, options)) is None:
        raise InputError(_NO_WITNESS)
    if any(each.parities for step in behind.steps if isinstance(step, Revealed) for each in step.passes):
        raise InputError(_NOT_REVEALED)
    return behind, whole


def _whole_group(reduction: Reduction, shown: Sequence[int], action: Action, options: Options) -> Cnf | None:
    """Generators on all variables, in rows. None if they do not span the action's."""
    formula = reduction.formula
    occurring = [v for v in shown if formula.occurs(v)]
    group = Search(formula.with_apart(occurring, False), options.engine, Clock()).complete(count=True).group
    present = {v for v in action.view.open if (code := formula.literal(v)) >= 0 and formula.occurs(variable(code))}
    # What a generator does to the variables that the formula has lost is a symmetry by itself.
    absent = ({v: image for v, image in g.items() if v not in present} for g in action.generators)
    generators = [*(given.in_dimacs(g, formula) for g in group.generators()), *filter(None, absent)]
    whole = Cnf([*chain(*g.items())] for g in generators)
    lifter = Lifter(whole, action.view.open)
    return whole if all(lifter.lifted([*chain(*g.items())]) is not None for g in action.generators) else None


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
