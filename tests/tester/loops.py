"""Trials of the incremental solver: clauses come in batches, with calls under assumptions between them."""

from pathlib import Path
from random import Random

from pysat.solvers import Solver as PlainSolver
from support.command import symbreak as command
from support.problems import Row

import symbreak
from tester.asking import SECONDS
from tester.specs import Truth
from tester.writing import Written

_SOLVERS = ["cadical195", "glucose4", "minisat22", "minicard", "gluecard4", "minisat-gh"]


def check_loop(trial):
    """Each call must agree with enumeration. Later clauses spoil the symmetry that earlier calls have used."""
    rng, spec = Random(trial.seed), trial.spec
    name = rng.choice(_SOLVERS)
    has_counts = "card" in name and "command" not in trial.options
    encodings = {"sum": "DECISION_DIAGRAM", "parity": "gates"} | ({} if has_counts else {"count": "seqcounter"})
    spec = spec._replace(encodings=tuple((encodings | dict(spec.encodings) | {"comparison": "gates"}).items()))
    spec = spec._replace(rows=tuple(row for row in spec.rows if _is_taken(spec._replace(rows=(row,)), has_counts)))
    written, own = Written(spec, trial.seed), range(1, spec.variables + 1)
    calls, added, truth = [], [], Truth(spec)
    for _ in range(rng.randint(2, 5)):
        literals = [rng.choice([v, -v]) for v in rng.sample(own, rng.choice([0, 0, 1, 2, 3]))]
        calls.append((added, written.own(literals), bool(truth.having(literals))))
        clause, added = [rng.choice([v, -v]) for v in rng.sample(own, rng.randint(1, 3))], []
        if rng.random() < 0.6:
            spec = spec._replace(rows=(*spec.rows, Row("clause", tuple((1, x) for x in clause))))
            added, truth = [written.own(clause)], Truth(spec)
    replies = _by_command(name, written, calls) if "command" in trial.options else _by_solver(name, written, calls)
    with PlainSolver("minicard", written.clauses) as plain:
        for terms, _, bound in written.sums:
            plain.add_atmost([x for _, x in terms], bound)
        for (added, assumptions, expected), (answer, literals) in zip(calls, replies, strict=True):
            plain.append_formula(added)
            assert answer == expected
            assert set(assumptions) <= set(literals) if answer else set(literals) <= set(assumptions)
            assert plain.solve(literals) == answer, "the model or the core is false"


def _is_taken(spec, has_counts):
    """Whether a solver of PySAT's takes the one row of this problem, as it is encoded."""
    written, (row,) = Written(spec, 0), spec.rows
    is_plain = row.kind == "count" and row.relation == "<=" and len(set(map(abs, row.literals))) == len(row.terms)
    return not written.parities and (not written.sums or (has_counts and is_plain))


def _by_solver(name, written, calls):
    with symbreak.Solver(name, written.clauses) as solver:
        for terms, _, bound in written.sums:
            solver.add_atmost([x for _, x in terms], bound)
        for added, assumptions, _ in calls:
            solver.append_formula(added)
            answer = solver.solve(assumptions)
            yield answer, solver.get_model() if answer else (assumptions and solver.get_core()) or []


def _by_command(name, written, calls):
    rows = [[*clause, 0] for clause in written.clauses]
    for added, assumptions, _ in calls:
        rows += [*([*clause, 0] for clause in added), ["a", *assumptions, 0]]
    Path("in.icnf").write_text("p inccnf\n" + "".join(f"{' '.join(map(str, row))}\n" for row in rows))
    result = command("in.icnf", "--solve", "--solver", name, "--time-limit", SECONDS)
    assert result.returncode in (10, 20), result.stderr
    for block in f"\n{result.stdout}".split("\ns ")[1:]:
        status, *lines = block.splitlines()
        yield status == "SATISFIABLE", [int(word) for line in lines for word in line.split()[1:] if word != "0"]
