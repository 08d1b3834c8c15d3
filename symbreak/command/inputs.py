"""Reading what a request names: the problem, and maybe its generators."""

from collections.abc import Sequence

from symbreak.command.request import Request
from symbreak.errors import InputError
from symbreak.files.names import input_name
from symbreak.files.reading import read_problem


class Inputs:
    """The checked input files: all that the pipeline needs, and what the user should hear before it starts."""

    def __init__(self, request: Request) -> None:
        file = read_problem(request.source)
        request.check_fits(file)
        self.problem = file.problem
        self.layout = file.layout
        #: The request's options, with the generators of `--use-generators`.
        self.options = request.options()
        self.warnings = list(file.warnings)
        if request.lists():
            self.options = self.options._replace(projection=self._projection(input_name(request.source)))
        elif file.projected:
            self.warnings.append(
                f"{input_name(request.source)}: a 'c ind' or 'c p show' line suggests model counting, but breaking"
                " symmetries changes model counts; a projected count is kept if --freeze lists all its variables"
            )
        if request.use_generators is not None:
            from symbreak.frontend import read_generators

            generators, more = read_generators(request.use_generators, self.problem, self.options)
            self.options = self.options._replace(generators=generators)
            self.warnings += more

    def _projection(self, name: str) -> Sequence[tuple[int, int]] | None:
        """That of the request, or else of the file. The variables that stand for products are never shown."""
        from symbreak.files.projection import projection_in

        own = self.problem.variables - self.layout.products
        ranges = self.options.projection or projection_in(self.layout.comments, name)
        if ranges is None:
            return [(1, own)] if self.layout.products else None
        if ranges and ranges[-1][1] > own:
            raise InputError(f"the projection names variable {ranges[-1][1]}, but {name} has only {own}")
        return ranges
