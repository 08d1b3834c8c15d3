"""Reading what a request names: the formula, and maybe its generators."""

from typing import NamedTuple

from symbreak.clock import Clock
from symbreak.command.request import Request
from symbreak.errors import InputError
from symbreak.files.names import input_name
from symbreak.files.reading import read_chunks, read_dimacs
from symbreak.native.problems import Cnf
from symbreak.options import Options, Permutation


class Inputs(NamedTuple):
    """All that the pipeline needs, and what the user should hear before it starts."""

    cnf: Cnf
    comments: bytes
    #: The request's options, with the generators of `--use-generators`.
    options: Options
    warnings: list[str]


def read_inputs(request: Request, clock: Clock) -> Inputs:
    """Read and check the input files."""
    options = request.options
    with clock.phase("read"):
        dimacs = read_dimacs(request.source)
        warnings = list(dimacs.warnings)
        if dimacs.projected:
            warnings.append(
                f"{input_name(request.source)}: a 'c ind' or 'c p show' line suggests model counting, but breaking"
                " symmetries changes model counts; a projected count is kept if --freeze lists all its variables"
            )
        if request.use_generators is not None:
            generators, more = read_generators(request.use_generators, dimacs.cnf, options)
            options = options._replace(generators=generators)
            warnings += more
    return Inputs(dimacs.cnf, dimacs.comments, options, warnings)


def read_generators(path: str, cnf: Cnf, options: Options) -> tuple[list[Permutation], list[str]]:
    """The checked generators of a file, and warnings about those that the options rule out."""
    from symbreak.detect.given import is_allowed
    from symbreak.files.cycles import parse_generators
    from symbreak.pipeline import first_non_symmetry

    name = input_name(path)
    by_line = parse_generators(b"".join(read_chunks(path)).decode(errors="replace"), name, cnf.variables)
    generators = list(by_line.values())
    if (index := first_non_symmetry(cnf, generators)) is not None:
        raise InputError(f"{name}: line {list(by_line)[index]}: this permutation is not a symmetry of the formula")
    left_out = [line for line, generator in by_line.items() if not is_allowed(generator, options)]
    if not left_out:
        return generators, []
    others = f" (and so are {len(left_out) - 1} more)" if len(left_out) > 1 else ""
    return generators, [f"{name}: line {left_out[0]}: this generator is ruled out by --freeze or --symmetries{others}"]
