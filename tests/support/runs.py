"""The product's inner entry points, for problems and options that are plain values already."""

from support.command import PATIENCE
from symbreak.api.query import Query
from symbreak.api.run import Run
from symbreak.base.clock import Clock
from symbreak.prepare.pipeline import prepare
from symbreak.problem.options import Goal, Options
from symbreak.search import coordinator, portfolio
from symbreak.search.strategies.stepwise import ended
from symbreak.search.work import Result


def preprocess(problem, options=None, *, kind="break", proof=None):
    """`proof` is a format, or True for DSR."""
    return prepare(problem, Goal(kind, "dsr" if proof is True else proof or None), options or Options(), Clock())


def run_of(problem, kind, options=None, proof_format=None, **fields):
    return Run(Query(problem, Goal(kind, proof_format), options or Options(), time_limit=PATIENCE, **fields), Clock())


def values_of(run, kind):
    """Do the run, and return the values of its events of this kind."""
    return [value for each, value in run.events() if each == kind]


def solve_alone(problem, solver, on_cost=lambda _: None):
    return coordinator.solve_alone(problem, solver, PATIENCE, on_cost)


class _Scripted:
    def __init__(self, work):
        self._work = work

    def search(self, _batch, report):
        return ended(bool(self._work(lambda model: report(Result(model=model)))))


def script(monkeypatch, work_for):
    """`work_for` gets a member's kind, solver and arguments. It may return a function of a reporter of models.

    That function then stands in for the member's strategy, and returns whether the search is complete.
    """
    real = portfolio._member

    def member(kind, solver, strategy, *arguments):
        original, work = real(kind, solver, strategy, *arguments), work_for(kind, solver, arguments)
        return original if work is None else original._replace(make=lambda: _Scripted(work))

    monkeypatch.setattr(portfolio, "_member", member)
