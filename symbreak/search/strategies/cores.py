"""Raising the lower bound by cores: OLL (Morgado, Dodaro and Marques-Silva), with strata and hardening."""

from pysat.card import ITotalizer

from symbreak.problem.linear import Terms
from symbreak.sat.objective import Best
from symbreak.sat.oracle import Oracle, Steps

#: The conflicts for one try at dropping a literal from a core, and the longest core for which that is tried.
_SHRINK_CONFLICTS = 300
_SHRINK_LENGTH = 300
#: The search has stalled when the work since its last core exceeds this amount and this share of the work before.
_PATIENCE = 200_000
_PATIENCE_SHARE = 0.25
#: Cores say nothing new until they pass a bound that is known already. The work of a search that has stalled below
#: such a bound counts so many times, which leaves the time to the searches for models.
_STALLED_COST = 6


class CoreSearch:
    """Moves weight from literals to the lower bound. It looks only at models that are better than the best."""

    def __init__(self, oracle: Oracle, terms: Terms, lower: int, best: Best) -> None:
        self._oracle, self._best, self._lower = oracle, best, lower
        #: The solver's work at the last core and at the last look, and the work as it counts.
        self._last_core = self._spent = self._work = 0
        self._weights = {literal: weight for weight, literal in terms}
        #: For the highest output in use of each counter: the counter, the output's index and the weight of each.
        self._outputs: dict[int, tuple[ITotalizer, int, int]] = {}

    def work(self) -> int:
        """The work as it counts for taking turns, in the units of `Oracle.work`."""
        spent = self._oracle.work()
        has_stalled = spent - self._last_core > _PATIENCE + _PATIENCE_SHARE * self._last_core
        is_behind = self._lower < self._best.lower
        self._work += (spent - self._spent) * (_STALLED_COST if has_stalled and is_behind else 1)
        self._spent = spent
        return self._work

    def run(self) -> Steps[None]:
        """Ends when no model is better than the best."""
        oracle, weights = self._oracle, self._weights
        level = max(weights.values(), default=0) // 2
        # Counters wait until no core is left without them, which keeps the cores small.
        waiting: list[tuple[list[int], int]] = []
        while self._lower < self._best.cost:
            self._best.raise_lower(self._lower)
            self._harden()
            assumptions = [-literal for literal, weight in weights.items() if weight > level]
            if (yield from oracle.decide(assumptions)):
                self._best.offer(oracle.outer_model(self._best.variables))
                if not waiting:
                    level = max((weight for weight in weights.values() if weight <= level), default=0) // 2
                while waiting:
                    self._count(*waiting.pop())
                continue
            core = [-literal for literal in (yield from self._shrunk(oracle.core() if assumptions else []))]
            if not core:
                return
            least = self._charge(core)
            if len(core) == 1:
                oracle.add(core)
            else:
                waiting.append((core, least))

    def _harden(self) -> None:
        gap = self._best.cost - self._lower
        for literal in [literal for literal, weight in self._weights.items() if weight >= gap]:
            self._oracle.add([-literal])
            del self._weights[literal]

    def _shrunk(self, core: list[int]) -> Steps[list[int]]:
        if len(core) > _SHRINK_LENGTH:
            return core
        # The lightest literals are tried first, since the lightest that stays is all that the bound gains.
        untried = sorted(core, key=lambda literal: -self._weights[-literal])
        kept: list[int] = []
        while untried and len(kept) + len(untried) > 1:
            yield
            literal = untried.pop()
            if self._oracle.attempt(kept + untried, _SHRINK_CONFLICTS) is False:
                needed = set(self._oracle.core())
                kept, untried = ([each for each in part if each in needed] for part in (kept, untried))
            else:
                kept.append(literal)
        return kept + untried

    def _charge(self, core: list[int]) -> int:
        """One of the literals is true: move the least weight from each to the bound, and return it."""
        least = min(self._weights[literal] for literal in core)
        self._lower += least
        self._last_core = self._oracle.work()
        for literal in core:
            self._weights[literal] -= least
            if not self._weights[literal]:
                del self._weights[literal]
            if literal in self._outputs:
                counter, index, weight = self._outputs.pop(literal)
                self._use_output(counter, index + 1, weight)
        return least

    def _count(self, core: list[int], weight: int) -> None:
        counter = ITotalizer(core, ubound=1, top_id=self._oracle.encoder.top)
        self._use_output(counter, 1, weight)

    def _use_output(self, counter: ITotalizer, index: int, weight: int) -> None:
        """Put a weight on having more than `index` of the counter's literals."""
        if index < len(counter.lits):
            counter.increase(ubound=index, top_id=self._oracle.encoder.top)
            self._oracle.take(counter)
            self._weights[counter.rhs[index]] = weight
            self._outputs[counter.rhs[index]] = counter, index, weight
