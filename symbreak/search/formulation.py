"""A job as a solver gets it: restated, encoded and numbered. Its models are lifted to models of the input."""

from collections.abc import Sequence
from functools import cached_property

from symbreak.groups.leader_test import LeaderTest
from symbreak.native.problems import Cnf, Costs
from symbreak.problem.problem import Problem
from symbreak.sat.encoding import along, as_cnf
from symbreak.sat.objective import Objective
from symbreak.sat.oracle import Extender, Numbering, Oracle
from symbreak.search.work import Job

_START_CONFLICTS = 1_000


class Formulation:
    """Each part is made when it is first asked for."""

    def __init__(self, job: Job, wanted: Sequence[int] = ()) -> None:
        """Solvers know the variables of the `wanted` literals, even if no clause has them."""
        self.job, self._wanted = job, [*job.group.order, *wanted]
        problem = job.problem
        if (restated := job.restated) is not None:
            # Its models have the new variables too, so that the restated objective can be checked on them.
            widened = problem._replace(cnf=Cnf.joined([problem.cnf, Cnf([], restated.definitions.variables)]))
            problem = self._restated if restated.replaces else widened
        #: What is searched, together with the job's added clauses.
        self.problem = along(problem, job.order)

    @cached_property
    def parts(self) -> list[Cnf]:
        """The problem's clauses, the added ones, and those of the encodings, if there are any."""
        return as_cnf(self.problem, self.job.added)

    @cached_property
    def objective(self) -> Objective | None:
        """The problem's costs as a sum of literals."""
        costs = self.problem.costs
        return None if costs is None else Objective(costs, max(part.variables for part in self.parts))

    @cached_property
    def numbering(self) -> Numbering:
        """All clauses, as a solver gets them."""
        return self.with_added(self.job.added)

    @cached_property
    def test(self) -> LeaderTest:
        """The leader test. Only classes and conditions need an exact one."""
        return LeaderTest(self.job.group, exact=self.job.aim != "solve" or self.job.condition is not None)

    def with_added(self, added: Cnf) -> Numbering:
        """All clauses, but with these in the place of the job's added ones."""
        parts, objective = [self.parts[0], added, *self.parts[2:]], self.objective
        if objective is None:
            return Numbering(parts, self._wanted)
        return Numbering([*parts, objective.clauses], [*(literal for _, literal in objective.terms), *self._wanted])

    def oracle(self, solver: str) -> Oracle:
        """A solver with all clauses, and with the leader test if the job has a group."""
        oracle = Oracle(solver, self.numbering)
        if self.job.group.generators:
            oracle.keep_to_leaders(self.test)
        return oracle

    def lifted(self, model: Sequence[int]) -> list[int]:
        """The model of the input that goes with one of `problem`. Raises RuntimeError if their costs differ."""
        written, restated = self.job.problem, self.job.restated
        if restated is None:
            return list(model)
        whole: list[int] | None = [literal for literal in model if abs(literal) <= written.variables]
        if restated.replaces:
            kept = set(restated.kept)
            whole = self._to_input.extended(literal for literal in model if abs(literal) in kept)
        if whole is None:
            raise RuntimeError("a model of the restated problem does not extend to the input")
        costs = self._restated.costs
        if costs is None or written.costs is None or self._restated.first_fault(model) is not None:
            return whole
        if costs.value(model) != written.costs.value(whole):
            raise RuntimeError("the restated objective disagrees with the input's on a model")
        return whole

    def lowered(self, model: Sequence[int] | None) -> list[int] | None:
        """A model of `problem` that agrees with one of the input, if one is found."""
        if model is None or self.job.restated is None:
            return None if model is None else list(model)
        return self._from_input.extended(model, _START_CONFLICTS)

    @cached_property
    def _restated(self) -> Problem:
        """The restated problem, whose objective is maximised if the input's is."""
        restated, costs = self.job.restated, self.job.problem.costs
        assert restated is not None
        if costs is not None and costs.maximise:
            costs = Costs(((-weight, clause) for weight, clause in restated.costs.terms()), True)
        elif costs is not None:
            costs = restated.costs
        return Problem(restated.clauses, restated.sums, restated.parities, costs)

    @cached_property
    def _to_input(self) -> Extender:
        assert self.job.restated is not None
        return Extender(self.job.problem, self.job.restated.definitions)

    @cached_property
    def _from_input(self) -> Extender:
        assert self.job.restated is not None
        return Extender(self.problem, self.job.restated.definitions)
