"""Reading what a request names: the formula, and maybe its generators."""

from symbreak.command.request import Request
from symbreak.files.names import input_name
from symbreak.files.reading import read_dimacs
from symbreak.formula.problem import Problem


class Inputs:
    """The checked input files: all that the pipeline needs, and what the user should hear before it starts."""

    def __init__(self, request: Request) -> None:
        dimacs = read_dimacs(request.source)
        self.cnf = dimacs.cnf
        self.comments = dimacs.comments
        #: The request's options, with the generators of `--use-generators`.
        self.options = request.options()
        self.warnings = list(dimacs.warnings)
        if dimacs.projected:
            self.warnings.append(
                f"{input_name(request.source)}: a 'c ind' or 'c p show' line suggests model counting, but breaking"
                " symmetries changes model counts; a projected count is kept if --freeze lists all its variables"
            )
        if request.use_generators is not None:
            from symbreak.frontend import read_generators

            generators, more = read_generators(request.use_generators, Problem(self.cnf), self.options)
            self.options = self.options._replace(generators=generators)
            self.warnings += more
