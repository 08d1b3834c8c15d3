"""Compares each reply of the product with enumeration, and sends its proofs to the checkers."""

import shutil
import subprocess
from functools import cache
from itertools import islice, product
from pathlib import Path
from random import Random

from pysat.solvers import Solver
from support import dsr
from support.brute import image
from support.command import dimacs
from support.problems import RELATIONS
from support.veripb import verdict

from tester.asking import Question


def check_question(trial, written, truth):
    """Ask, and with a checkpoint ask again after losing its last lines."""
    question = Question(trial, written)
    check = {"break": _check_output, "solve": _check_answer}.get(trial.goal, _check_classes)
    for _ in range(2 if "checkpoint" in question.options else 1):
        reply = question.ask()
        check(reply, question, written, truth)
        _check_proof(reply, written, truth)
        for log in Path().glob("kept/*.log"):
            text = log.read_bytes()
            log.write_bytes(text[: Random(trial.seed).randint(0, len(text))])


def _check_output(reply, question, written, truth):
    """The output has only models of the input, at their costs, and a best one for any frozen values."""
    output, sign = reply.formula, -1 if written.maximise else 1
    if question.options.get("mode") == "fix" and "to" not in question.options:
        assert output.variables <= written.variables
    with _solver_for(output, written.variables) as solver:
        assert not any(solver.solve(written.own(each)) for each in islice(truth.non_models(), 8))
        for values in product(*((v, -v) for v in question.frozen)):
            if not (models := truth.having(values)):
                assert not solver.solve(written.own(values))
                continue
            cost, best = truth.best(models)
            assert any(solver.solve(written.own(each)) for each in truth.members(best)), "every best model is lost"
            true = set(solver.get_model())
            assert written.is_model(true)
            paid = [w for w, x in output.minimise if x in true] + [w for w, c in output.soft if true.isdisjoint(c)]
            assert sum(paid) == sign * cost


def _solver_for(formula, variables):
    """Each sum and parity is a decision diagram, which owes nothing to the product's encodings."""
    rows = [(terms, relation, bound, 0) for terms, relation, bound in formula.linear]
    rows += [([(1, x) for x in row], "=", 1, 2) for row in formula.parities]
    top = max(variables, formula.variables, *(abs(x) for clause in formula.clauses for x in clause))
    true = top = top + 1
    solver = Solver("minisat22", [[true], *(clause or [-true] for clause in formula.clauses)])
    for terms, relation, bound, modulus in rows:
        layer = {0: true}
        for weight, literal in terms:
            before, layer = layer, {}
            for (total, node), (added, case) in product(before.items(), [(weight, literal), (0, -literal)]):
                reached = (total + added) % modulus if modulus else total + added
                solver.add_clause([-node, -case, layer.setdefault(reached, top := top + 1)])
        solver.append_formula([-node] for total, node in layer.items() if not RELATIONS[relation](total, bound))
    return solver


def _check_answer(reply, _question, written, truth):
    if not truth.models:
        assert reply.status == "UNSATISFIABLE"
        return
    assert reply.status == ("OPTIMUM FOUND" if written.costs else "SATISFIABLE")
    assert written.is_model(reply.model)
    if written.costs:
        assert reply.cost == written.cost(reply.model) == truth.best(truth.models)[0], "the optimum is false"


def _check_classes(reply, question, written, truth):
    shown = question.projection
    cut = ([x for x in each if shown is None or abs(x) in shown] for each in truth.members(truth.models))
    models = {frozenset(written.own(each)) for each in cut}
    if reply.counts is not None:
        assert reply.counts[1] == len(models)
    if reply.classes is not None:
        assert sum(size for _, size in reply.classes) == len(models)
        assert len(models.intersection(frozenset(model) for model, _ in reply.classes)) == len(reply.classes)
    if reply.generators is None:
        return
    frozen = set(map(abs, written.own(question.frozen)))
    assert all(frozen.isdisjoint(g) for g in reply.generators)
    class_of = classes_of(models, reply.generators)
    count = len(set(map(id, class_of.values())))
    assert reply.counts is None or reply.counts[0] == count
    if reply.classes is not None:
        assert [len(class_of[frozenset(model)]) for model, _ in reply.classes] == [size for _, size in reply.classes]
        assert len({id(class_of[frozenset(model)]) for model, _ in reply.classes}) == count


def classes_of(models, generators):
    """The list of each model's images."""
    class_of = {}
    for first in models:
        members = [] if first in class_of else class_of.setdefault(first, [first])
        for model in members:
            for moved in (frozenset(image(g, x) for x in model) for g in generators):
                assert moved in models, "a generator takes a model to an assignment that is none"
                if moved not in class_of:
                    class_of[moved] = members
                    members.append(moved)
    return class_of


def _check_proof(reply, written, truth):
    if isinstance(reply.proof, str):
        derived = dsr.check_proof(written.clauses, reply.proof)
        added = [] if reply.formula is None else map(frozenset, reply.formula.clauses)
        assert frozenset() in derived or derived.issuperset(c for c in added if c.isdisjoint(-x for x in c))
        assert frozenset() not in derived or not truth.models
        assert frozenset() in derived or reply.status != "UNSATISFIABLE"
        if frozenset() in derived and _is_installed("dsr-trim") and all(written.clauses):
            # With a tautology in the formula, dsr-trim rejects some plain DRAT proofs.
            clauses = [each for each in written.clauses if set(each).isdisjoint(-x for x in each)]
            Path("plain.cnf").write_text(dimacs(clauses, written.variables))
            Path("plain.dsr").write_text(reply.proof + "\n")
            said = subprocess.run(["dsr-trim", "plain.cnf", "plain.dsr"], capture_output=True, text=True, timeout=60)
            assert "s VERIFIED UNSAT" in said.stdout, said.stdout + said.stderr
    elif reply.proof is not None and _is_installed("veripb"):
        said = verdict(*reply.proof)
        assert said.startswith("s VERIFIED"), said
        if reply.formula is None:
            assert ("UNSATISFIABLE" in said or "INF" in said) == (not truth.models), said


@cache
def _is_installed(program):
    return shutil.which(program) is not None
