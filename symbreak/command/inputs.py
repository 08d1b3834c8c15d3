"""Reading what a request names: the formula, and maybe its generators."""

from typing import NamedTuple

from symbreak.base.clock import Clock
from symbreak.command.request import Request
from symbreak.files.names import input_name
from symbreak.files.reading import read_dimacs
from symbreak.native.problems import Cnf
from symbreak.options import Options


class Inputs(NamedTuple):
    """All that the pipeline needs, and what the user should hear before it starts."""

    cnf: Cnf
    comments: bytes
    #: The request's options, with the generators of `--use-generators`.
    options: Options
    warnings: list[str]


def read_inputs(request: Request, clock: Clock) -> Inputs:
    """Read and check the input files."""
    options = request.options()
    with clock.phase("read"):
        dimacs = read_dimacs(request.source)
        warnings = list(dimacs.warnings)
        if dimacs.projected:
            warnings.append(
                f"{input_name(request.source)}: a 'c ind' or 'c p show' line suggests model counting, but breaking"
                " symmetries changes model counts; a projected count is kept if --freeze lists all its variables"
            )
        if request.use_generators is not None:
            from symbreak.frontend import read_generators

            generators, more = read_generators(request.use_generators, dimacs.cnf, options)
            options = options._replace(generators=generators)
            warnings += more
    return Inputs(dimacs.cnf, dimacs.comments, options, warnings)
