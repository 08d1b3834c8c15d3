"""A user's file of generators, checked against the problem."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from symbreak.detect.given import is_allowed
from symbreak.errors import InputError
from symbreak.files.chunks import join_chunks, read_chunks
from symbreak.files.generators import MAX_BYTES, parse_generators, why_empty
from symbreak.files.paths import input_name
from symbreak.prepare.generators import first_rejected
from symbreak.problem.options import Options, Permutation
from symbreak.problem.problem import Problem

if TYPE_CHECKING:
    from symbreak.names.parsing import Names


def read_permutations(path: str, variables: int) -> tuple[list[tuple[int, Permutation]], list[str]]:
    """The permutations of a file, each after its line number, and a warning if it has none."""
    name = input_name(path)
    text = join_chunks(read_chunks(path), MAX_BYTES, f"{name}: a generator file").decode(errors="replace")
    numbered = parse_generators(text, name, variables)
    return numbered, [] if numbered else [f"{name}: {why_empty(text)}"]


def read_generators(
    path: str, problem: Problem, options: Options, names: "Callable[[], Names]" = dict
) -> tuple[list[Permutation], list[str]]:
    """The checked generators of a file, and a warning if it has none or the options rule some out."""
    name, (numbered, warnings) = input_name(path), read_permutations(path, problem.variables)
    if not numbered:
        return [], warnings
    generators = [generator for _, generator in numbered]
    if (rejection := first_rejected(problem, generators, options)) is not None:
        from symbreak.names.messages import refusal

        words = refusal(problem, options, names(), generators, rejection)
        raise InputError(f"{name}: line {numbered[rejection.position][0]}: this permutation {words}")
    left_out = [line for line, generator in numbered if not is_allowed(generator, options)]
    if not left_out:
        return generators, []
    others = f" (and so are {len(left_out) - 1} more)" if len(left_out) > 1 else ""
    rules = "--freeze or --symmetries" if options.projection is None else "--freeze, --symmetries or the projection"
    return generators, [f"{name}: line {left_out[0]}: this generator is ruled out by {rules}{others}"]
