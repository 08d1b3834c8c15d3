"""Symmetry breaking for a `clingo.Control`. This needs the extra `clingo`."""

__all__ = ["ground"]

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

try:
    import clingo
except ImportError as error:
    raise ImportError("this needs clingo; install it with: pip install 'symbreak[clingo]'") from error

from symbreak.api.programs import for_program
from symbreak.api.query import Query
from symbreak.api.run import Run
from symbreak.base.clock import Clock
from symbreak.base.validation import ranges_of
from symbreak.errors import InputError
from symbreak.files.aspif import parse_program
from symbreak.problem.options import Options

_Terms = Sequence[tuple[int, int]]


def ground(
    control: clingo.Control,
    parts: Sequence[tuple[str, Sequence[clingo.Symbol]]] = (("base", ()),),
    context: Any = None,
    *,
    frozen: Iterable[clingo.Symbol] = (),
) -> int:
    """Call `control.ground`, add rules that break the program's symmetries, and return how many.

    An answer set remains if there was one, and the optimum stays. These parts must be the whole program. List in
    `frozen` the atoms that you will assume, or that later constraints or propagators will look at.
    """
    if len(control.symbolic_atoms):
        raise InputError("this control has been grounded before, and symbreak must see the whole program")
    control.register_observer(recorder := _Recorder())
    control.ground(parts, context)
    with control.backend() as backend:
        # Opening the backend has flushed what the grounder had held back.
        lines, recorder.lines = recorder.lines, None
        problem, program = parse_program([b"asp 1 0 0\n", *(lines or ()), b"0\n"], "the ground program")
        atoms = [found.literal for each in frozen if (found := control.symbolic_atoms[each]) and found.literal]
        options = for_program(Options(frozen=ranges_of("frozen", atoms)), program)
        rules = list(program.rules_for(Run(Query(problem, options=options), Clock()).to_end().breaking.added))
        new = {abs(x) for rule in rules for x in (*rule.head, *(x for _, x in rule.body)) if abs(x) > program.atoms}
        numbers = {variable: backend.add_atom() for variable in sorted(new)}
        numbers |= {-variable: -atom for variable, atom in numbers.items()}
        for rule in rules:
            head, body = [numbers[v] for v in rule.head], [(numbers.get(x, x), weight) for weight, x in rule.body]
            if rule.bound is None:
                backend.add_rule(head, [literal for literal, _ in body])
            else:
                backend.add_weight_rule(head, rule.bound, body)
    return len(rules)


class _Recorder(clingo.Observer):
    """Writes down in aspif all that bears on the answer sets and their costs, until `lines` is None."""

    def __init__(self) -> None:
        self.lines: list[bytes] | None = []

    def _write(self, *numbers: int) -> None:
        if self.lines is not None:
            self.lines.append(f"{' '.join(map(str, numbers))}\n".encode())

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        self._write(1, int(choice), len(head), *head, 0, len(body), *body)

    def weight_rule(self, choice: bool, head: Sequence[int], lower_bound: int, body: _Terms) -> None:
        self._write(1, int(choice), len(head), *head, 1, lower_bound, len(body), *chain(*body))

    def minimize(self, priority: int, literals: _Terms) -> None:
        self._write(2, priority, len(literals), *chain(*literals))

    def external(self, atom: int, value: clingo.TruthValue) -> None:
        self._write(5, atom, 0 if value in (clingo.TruthValue.Free, clingo.TruthValue.True_) else 2)

    def assume(self, literals: Sequence[int]) -> None:
        self._write(6, len(literals), *literals)

    def acyc_edge(self, node_u: int, node_v: int, condition: Sequence[int]) -> None:
        self.assume(condition)

    def theory_element(self, element_id: int, terms: Sequence[int], condition: Sequence[int]) -> None:
        self.assume(condition)

    def theory_atom(self, atom_id_or_zero: int, term_id: int, elements: Sequence[int]) -> None:
        self._write(9, 5, atom_id_or_zero, 0, 0)

    def theory_atom_with_guard(
        self, atom_id_or_zero: int, term_id: int, elements: Sequence[int], operator_id: int, right_hand_side_id: int
    ) -> None:
        self.theory_atom(atom_id_or_zero, term_id, elements)
