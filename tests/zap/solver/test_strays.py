"""Clauses with small groups among clauses with large ones, and the relaxations that leave them out."""

from collections import Counter
from itertools import combinations
from random import Random

import pytest
from support.brute import models
from support.seeds import seeded
from support.zap_groups import ALL_SETTINGS, KINDS, instances, random_group, random_literals, related_groups
from support.zap_solving import EAGER, augmented, entry, never, solved

from symbreak.native.problems import Cnf
from symbreak.problem.graph import build_graph
from symbreak.problem.options import Options
from symbreak.problem.problem import Problem
from zapsolver import Group, Settings, Solver, parse_zap
from zapsolver.compare.families import FAMILIES
from zapsolver.groups.group import TRIVIAL, wrap
from zapsolver.solver.scheduler import Scheduler

#: Without relaxations, the refutations below take far more conflicts.
MOST_CONFLICTS = 1_000
PIGEONS = FAMILIES["pigeonhole"].instance([16]).text("zap").decode()
CLIQUE = FAMILIES["clique-colouring"].instance([12]).text("zap").decode()


class Enumerated:
    """A solver whose relaxations go first, beside the list of all models."""

    COUNT = 9

    def __init__(self, rng):
        self.solver = Scheduler(rng.choice(ALL_SETTINGS), policy=EAGER)
        self.models = [frozenset(model) for model in models([], self.COUNT)]

    def add(self, literals, group, generators):
        self.solver.add([entry(literals, group)])
        ground = instances(literals, generators)
        self.models = [model for model in self.models if not any(map(model.isdisjoint, ground))]

    def extensions(self, literals):
        return [model for model in self.models if model.issuperset(literals)]

    def solve(self, assumptions, leaves=lambda: False):
        def hear(literals, handle):
            for instance in instances(literals, wrap(handle).generators):
                assert not any(map(instance.isdisjoint, self.models))
            if leaves():
                raise KeyboardInterrupt

        answer = self.solver.solve(assumptions, never, hear)
        assert answer is bool(self.extensions(assumptions))
        if answer:
            assert set(self.solver.model) >= set(assumptions)
            assert len(self.extensions(self.solver.model)) == 2 ** (self.COUNT - len(self.solver.model))
        else:
            assert set(self.solver.core) <= set(assumptions)
            assert not self.extensions(self.solver.core)
        return answer


def random_session(rng):
    """Add clauses and strays between calls, some of which are left early. Then list the models that remain."""
    both, count = Enumerated(rng), Enumerated.COUNT
    samples = [random_group(rng, kind, count - 1) for kind in rng.sample(KINDS[1:], 2)]
    samples = rng.choice([samples, samples[:1], related_groups(rng, 4, count - 1)])
    for _ in range(rng.randint(2, 8)):
        for _ in range(rng.randint(0, 3)):
            group, generators, _ = rng.choice(samples)
            both.add(random_literals(rng, count, rng.randint(2, 4)), group, generators)
        for _ in range(rng.randint(0, 2)):
            both.add(random_literals(rng, count, rng.randint(1, 4)), TRIVIAL, [])
        assumptions = random_literals(rng, count, rng.randint(0, 4))
        try:
            both.solve(assumptions, lambda: rng.random() < 0.3)
        except KeyboardInterrupt:
            both.solve(assumptions)
    while len(both.models) < 30 and both.solve([]):
        both.add([-literal for literal in both.solver.model], TRIVIAL, [])
    return both.solver.statistics()


@seeded(3)
def test_answers_cores_and_learned_clauses_agree_with_enumeration(rng):
    counts = sum((Counter(random_session(rng)) for _ in range(60)), Counter())
    assert counts["relaxations"] > counts["refuted_relaxations"] > 0


def loaded(text):
    theory, solver = parse_zap(text), Solver()
    for clause in theory.clauses:
        solver.add_clause(clause.literals, clause.group)
    return solver, theory


def solve_briefly(solver, assumptions=()):
    return solver.solve(assumptions, progress=lambda counts: counts["conflicts"] > MOST_CONFLICTS)


@pytest.mark.parametrize("text", [PIGEONS, CLIQUE], ids=["pigeons", "clique"])
@pytest.mark.parametrize(("count", "width"), [(3, 1), (20, 3)])
def test_random_strays_leave_a_refutation_short(text, count, width):
    (solver, theory), rng = loaded(text), Random(count)
    for _ in range(count):
        solver.add_clause([-abs(x) for x in random_literals(rng, theory.variables, width)])
    assert solve_briefly(solver) is False
    assert (solver.get_core(), solver.solve()) == ([], False)


def test_strays_may_have_groups_and_the_rest_may_need_a_constant():
    text = PIGEONS.replace("SORT hole 15", "SORT hole 16") + "FORALL(p) -in[p 16] ;"
    text += "".join(f"FORALL(h) -in[{p} h] -in[{p + 1} {p}] ; -in[{p} {p + 2}] ;" for p in range(1, 13))
    solver, _ = loaded(text + "in[1 1] in[2 5] in[3 7] >= 2 ;")
    assert "SORT hole 16" in text
    assert solve_briefly(solver) is False


@pytest.mark.parametrize("assumed", [False, True])
def test_a_switch_stays_with_the_symmetric_part(assumed):
    solver, theory = loaded(PIGEONS.replace("EXISTS(h)", "EXISTS(h) -on"))
    on = list(theory.names()).index("on") + 1
    strays = [-v for v in Random(0).sample([v for v in range(1, theory.variables + 1) if v != on], 12)]
    assert solver.solve([-on]) is True
    solver.append_formula([literal] for literal in strays[:6])
    if not assumed:
        solver.add_clause([on])
    assert solve_briefly(solver, strays[6:] + [on] * assumed) is False
    assert solver.get_core() == [on] * assumed
    assert solve_briefly(solver) is assumed


def test_a_model_is_found_beside_a_part_that_has_none():
    text = PIGEONS.replace("EXISTS(h)", "EXISTS(h) -on") + "FORALL(p) on idle[p] ; PREDICATE idle(pigeon) ;"
    solver, theory = loaded(text + "".join(f"-in[{p} {p * 7 % 15 + 1}] ;" for p in range(1, 13)))
    assert solve_briefly(solver) is True
    assert theory.violated_line(solver.get_model()) is None


def test_interrupted_calls_add_up():
    solver, _ = loaded(PIGEONS + "-in[3 4] ; -in[5 6] ; -in[7 1] ;")
    answers = []
    while len(answers) < 200 and False not in answers:
        polls = iter(range(3))
        answers.append(solver.solve(progress=lambda _, polls=polls: next(polls) == 2))
    assert answers == [None] * max(1, len(answers) - 1) + [False]


def test_a_formula_with_a_group_and_strays_without():
    instance = FAMILIES["pigeonhole"].instance([14])
    somewhere = parse_zap(instance.text("zap").decode()).clauses[0]
    solver = Scheduler(Settings())
    solver.add([entry(build_graph(Problem(instance.cnf()), Options()), somewhere.group)])
    solver.add([entry(build_graph(Problem(Cnf([[-1], [-2, 3], [-4, -3]])), Options()), TRIVIAL)])
    for v in range(20, 180, 15):
        solver.add([entry([-v], TRIVIAL)])
    assert solver.solve([], lambda: solver.statistics()["conflicts"] > MOST_CONFLICTS, None) is False
    assert solver.statistics()["refuted_relaxations"] == 1


@seeded(12)
def test_stray_units_are_set_aside_before_they_propagate(rng):
    """What they leave of the pigeons has fewer symmetries, though enough to look promising."""
    units = [[literal] for literal in random_literals(rng, 20 * 19, 8)]
    cnf = Cnf([*FAMILIES["pigeonhole"].instance([20]).cnf().clauses(), *units])
    moved = {v for generator in augmented(Problem(cnf)).generators() for v in generator}
    assert len(moved) == 20 * 19


@seeded(25)
def test_parities_are_not_merged_until_strays_outweigh_them(rng):
    cnf = FAMILIES["tseitin-regular"].instance([40]).cnf()
    clauses = [*cnf.clauses(), *(random_literals(rng, cnf.variables, rng.randint(2, 3)) for _ in range(20))]
    formula = augmented(clauses)
    assert not formula.revealed
    assert solved(formula, most_conflicts=5 * MOST_CONFLICTS)[0] is False


def test_strays_that_matter_are_obeyed():
    """Seven pigeons fit, unless plain clauses close a hole."""
    for closed, answer in (6, True), (7, False):
        solver = Scheduler(Settings(), policy=EAGER)
        holes = [list(range(first, 50, 7)) for first in range(1, 8)]
        for hole in holes:
            solver.add([entry([-hole[0], -hole[1]], Group.symmetric(hole))])
        for clause in [*zip(*holes, strict=True), *([-v] for v in holes[0][:closed])]:
            solver.add([entry(clause, TRIVIAL)])
        assert solver.solve([], never) is answer
        assert (solver.statistics()["relaxations"], solver.statistics()["refuted_relaxations"]) == (1, 0)
        if answer:
            model = set(solver.model)
            assert holes[0][6] in model
            assert not any(a in model and b in model for hole in holes for a, b in combinations(hole, 2))
