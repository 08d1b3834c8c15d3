"""Whatever is done to an encoding, revealing keeps exactly the models, and breaking keeps its guarantees."""

import pytest
from pysat.card import ITotalizer
from support.brute import assignments, image, variables_of
from support.encoded import DAMAGES, FAMILIES, encoded
from support.encoders import WEIGHTED
from support.projection import check_projection, projected_models, remaining, solver_for
from support.runs import preprocess
from support.seeds import NotApplicable, seeded

from symbreak.base.clock import Clock
from symbreak.prepare.reveal.modules import Scope, replace_modules
from symbreak.prepare.reveal.stage import reveal_models
from symbreak.prepare.simplify import Reduction
from symbreak.prepare.whole_group import find_symmetries
from symbreak.problem.graph import build_graph
from symbreak.problem.options import Goal
from symbreak.problem.techniques import KEEPING_MODELS


def ranges(rng, writer, slip):
    """Weighted sums that are held at one value, or, with a slack that nothing else mentions, between two."""
    rows, columns = writer.matrix(2, rng.randint(6, 8))
    sizes, encoding = rng.choices(rng.sample(range(1, 8), 3), k=len(columns)), rng.choice(WEIGHTED)
    total, slack = sum(sizes[:3]), rng.choice([[], [], [1], [1, 2]])
    for row in rows:
        weights = [sizes[0] + abs(slip()), *sizes[1:], *slack]
        writer.sum(encoding, row + writer.new(len(slack)), "=", total + slip(), weights)
    writer.clauses += [[-v for v in column] for column in columns]
    return rows


def choices(rng, writer, slip):
    """Exactly-ones through adders, which only strengthening shows."""
    rows, columns = writer.matrix(rng.randint(3, 4), rng.randint(3, 5))
    for row in rows:
        writer.sum("ADDER", row, "=", 1 + abs(slip()))
    for column in columns:
        writer.sum("ADDER", column, "<=", 2)
    return rows


each_family = pytest.mark.parametrize("family", [*FAMILIES, ranges, choices], ids=lambda family: family.__name__)


def drawn(rng, family):
    return encoded(rng, family, rng.choices(DAMAGES, k=rng.choice([1, 1, 2, 3])))


def check_revealing(case, **settings):
    formula = build_graph(case.problem(), case.options(**settings))
    soft = [v for v in range(2 * formula.variables, formula.vertices) if formula.role(v) == "soft"]
    pinned = [*case.frozen, *variables_of([map(formula.dimacs, formula.neighbours(v)) for v in soft])]
    if found := replace_modules(formula, [], Scope(), Clock()):
        check_projection(found[0], case.clauses, pinned)
    if (found := reveal_models(Reduction(formula, KEEPING_MODELS), Clock(), Scope())).findings:
        with solver_for(case.clauses) as (_, model):
            # Unit propagation takes variables away, pinned or not. Those have one value in all models.
            free = [v for v in pinned if model([v]) and model([-v])]
        check_projection(found.formula, case.clauses, free)


def least_costs(case, added):
    """For each assignment to the frozen variables, the least cost, or None if there is no model."""
    top = max(variables_of([*case.clauses, *added, case.main, case.frozen, *(c for _, c in case.soft)]))
    relaxed = [[*clause, top + i] for i, (_, clause) in enumerate(case.soft, 1)]
    paid = [top + i for i, (weight, _) in enumerate(case.soft, 1) for _ in range(weight)] or [top + 1]
    with ITotalizer(paid, len(paid), top + len(paid)) as total:
        clauses, bounds = case.clauses + added + relaxed + total.cnf.clauses, [*([-x] for x in total.rhs), []]
    with solver_for(clauses) as (_, model):
        return [
            next((cost for cost, bound in enumerate(bounds) if model([*values, *bound])), None)
            for values in assignments(case.frozen)
        ]


@each_family
@seeded(40)
def test_the_revealed_formula_has_the_projected_models(rng, family):
    check_revealing(drawn(rng, family), symmetries=rng.choice(["mixed", "mixed", "variable"]))


@each_family
@seeded(40)
def test_no_answer_and_no_optimum_changes(rng, family):
    case = drawn(rng, family)
    if rng.random() < 0.3:
        case = case._replace(frozen=tuple({*case.frozen, *rng.sample(case.main, rng.randint(1, 3))}))
    problem, expected = case.problem(), least_costs(case, [])
    for mode in "auto", "fix", "lex":
        added = preprocess(problem, case.options(mode=mode)).added.clauses()
        assert least_costs(case, added) == expected, mode
        assert mode != "fix" or max(variables_of(added), default=0) <= problem.variables


@each_family
@seeded(6)
def test_the_revealed_group_permutes_the_models_and_lex_keeps_one_of_each_class(rng, family):
    case = encoded(rng, family, [rng.choice(["none", "none", "constant", "freeze", "slip"])])
    problem, options = case.problem(), case.options(mode="lex")
    found = reveal_models(Reduction.start(problem, Goal("group"), options, Clock()), Clock(), Scope())
    if (
        not found.findings
        or len(variables := remaining(found.formula)) > 24
        or max(variables, default=0) > problem.variables
    ):
        raise NotApplicable
    generators = find_symmetries(problem, options, Clock(), revealed=True).generators
    assert {v for generator in generators for v in generator} <= set(variables) - set(case.frozen)
    added = preprocess(problem, options).added.clauses()
    reached = projected_models(case.clauses + added, variables)
    for model in (queue := list(reached)):
        images = {frozenset(image(generator, literal) for literal in model) for generator in generators} - reached
        reached |= images
        queue += images
    assert reached == projected_models(case.clauses, variables)
