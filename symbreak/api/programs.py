"""The options under which the pipeline keeps a logic program's answer sets."""

from symbreak.base.validation import merged
from symbreak.files.aspif import Program
from symbreak.problem.options import Options


def for_program(options: Options, program: Program) -> Options:
    """A symmetry that negates an atom need not keep the loops, so a program with loops gets none."""
    frozen = [*options.frozen, *program.frozen]
    if program.has_loops:
        if options.symmetries == "value":
            frozen.append((1, program.atoms + len(program.definitions)))
        options = options._replace(symmetries="variable")
    return options._replace(frozen=merged(frozen), atoms=program.atoms, has_loops=program.has_loops)
