"""Reading what a request names: the problem, and maybe its generators."""

from collections.abc import Sequence
from functools import cached_property, partial
from itertools import product
from typing import TYPE_CHECKING

from symbreak.api.query import ProofFile, Query
from symbreak.base.validation import ranges_of, within
from symbreak.command.request import Request
from symbreak.errors import InputError
from symbreak.files.comments import (
    MULTIPLIER,
    PROJECTION,
    WEIGHTS,
    counted_variables,
    multiplier_in,
    projection_in,
    scale_note,
    whole_count,
)
from symbreak.files.name_comments import may_have_names
from symbreak.files.paths import input_name
from symbreak.files.reading import read_problem
from symbreak.native.symmetry import repeats_variable
from symbreak.prepare.whole_group import find_symmetries
from symbreak.problem.options import Spread

if TYPE_CHECKING:
    from symbreak.names.parsing import Names


class Inputs:
    """The checked input files: all that the pipeline needs, and what the user should hear before it starts."""

    def __init__(self, request: Request) -> None:
        file = read_problem(request.source, takes_programs=True)
        self.request = request = request.for_file(file)
        self.problem = file.problem
        self.layout = file.layout
        #: The request's options, with the generators of `--use-generators`.
        self.options = request.options()
        if self.layout.program is not None:
            from symbreak.api.programs import for_program

            self.options = for_program(self.options, self.layout.program)
        self.warnings = list(file.warnings)
        name = input_name(request.source)
        comments = self.layout.comments
        #: What the file says that its count of models must be multiplied by.
        self.multiplier = 1
        if request.solve and self.problem.costs is not None and (note := scale_note(comments)):
            self.warnings.append(f"{name}: {note}")
        is_counted = self.options.projection is None if request.lists() else request.to == "cnf"
        if is_counted and whole_count(comments) and PROJECTION.first(comments):
            self.warnings.append(
                f"{name}: the 'c t' line asks for a count over all variables, so 'c ind' and 'c p show' are ignored;"
                " write 'c t pmc' for a projected count"
            )
        if request.lists():
            if self.options.projection is None:
                self.multiplier = multiplier_in(comments, name)
            elif MULTIPLIER.first(comments):
                self.warnings.append(
                    f"{name}: the file's multiplier is ignored, since --project asks for another count"
                )
            self.options = self.options._replace(projection=self._projection(name))
            if WEIGHTS.first(comments):
                self.warnings.append(f"{name}: the weights of literals are ignored; each model counts as one")
        elif comments and not self._keeps_count():
            self.warnings.append(
                f"{name}: a line such as 'c t mc', 'c ind', 'c p show' or 'c p weight' suggests model counting, but"
                " breaking symmetries changes model counts; use --count, or --freeze all variables that are counted"
            )
        if request.project is not None and not request.lists():
            self.options = self.options._replace(projection=self._projection(name))
        #: The literals of `--start`.
        self.start: list[int] | None = None
        if request.start is not None:
            from symbreak.files.models import read_values

            self.start = read_values(request.start, self.layout, self.problem.variables)
        if request.fixed_by is not None:
            from symbreak.api.generator_file import read_permutations
            from symbreak.api.prescribed import only_fixed

            numbered, more = read_permutations(request.fixed_by, self.problem.variables)
            self.problem = only_fixed(self.problem, [each for _, each in numbered])
            self.warnings += more
        if request.use_generators is not None:
            from symbreak.api.generator_file import read_generators

            generators, more = read_generators(request.use_generators, self.problem, self.options, lambda: self.names)
            self.options = self.options._replace(generators=generators)
            self.warnings += more
        if request.names is not None or request.sorts:
            self._use_sorts(self.names)

    def query(self) -> Query:
        """All that the request asks of a run."""
        request = self.request
        spread = Spread(request.jobs or 1, request.checkpoint, request.scheduler)
        query = Query(
            self.problem, request.goal(), self.options, spread, request.solver, self.start, request.time_limit
        )
        query = query._replace(needs_prepared=request.needs_breaking(), multiplier=self.multiplier)
        if request.needs_group() and not request.lists():
            find = partial(find_symmetries, self.problem, order=request.group_order, revealed=request.revealed)
            query = query._replace(find_group=find)
        return query if request.proof is None else query._replace(proof=self._proof_file(request.proof))

    def _proof_file(self, path: str) -> ProofFile:
        """The checker reads an output only as OPB or WCNF, by its ending."""
        if self.request.proof_format == "dsr":
            return ProofFile(path)
        from symbreak.proofs.instance import instance_of

        layout, instance = self.layout, instance_of(self.problem, self.layout, self.request.source)
        if self.request.goal().kind != "break":
            return ProofFile(path, instance)
        has_ending = self.request.target.endswith(".opb" if layout.format == "OPB" else ".wcnf")
        is_readable = instance.is_readable and layout.format != "DIMACS" and has_ending
        # A copy of the output has plain names, and its own way to write a tautology. The input must agree with it.
        if instance.softs or (not is_readable and (layout.names.others or repeats_variable(self.problem.cnf))):
            return ProofFile(path, instance_of(self.problem))
        return ProofFile(path, instance, is_readable)

    @cached_property
    def names(self) -> "Names":
        """Those of `--names`, or else the file's own."""
        request = self.request
        if request.names is None and not may_have_names(self.layout, request.source):
            return {}
        from symbreak.names.reading import names_in, read_names

        if request.names is not None:
            return read_names(request.names, self.problem.variables)
        return names_in(self.layout, request.source, self.problem.variables)

    def _use_sorts(self, names: "Names") -> None:
        if not (sorts := self.request.sorts_by_word()):
            return
        from symbreak.names.indices import signings, symmetries_of_sorts
        from symbreak.names.messages import refusal
        from symbreak.prepare.generators import first_rejected

        fixed = self.request.fixed_by_sort()
        choices = [symmetries_of_sorts(names, sorts, each, fixed) for each in signings(names, sorts)]
        # Behind encodings, the sorts permute only the named variables.
        own = self.options.projection or ranges_of("--sorts", (v for v, name in names.items() if name.word in sorts))
        tries = [self.options._replace(projection=own)]
        if not self.request.lists() and self.options.projection is None:
            tries.insert(0, self.options)
        rejections = []
        for options, generators in product(tries, choices):
            if (rejection := first_rejected(self.problem, generators, options)) is None:
                self.options = options._replace(generators=generators)
                return
            rejections.append(rejection)
        words = refusal(self.problem, tries[-1], names, choices[0], rejections[-len(choices)])
        raise InputError(f"--sorts: an exchange of two indices {words}")

    def _keeps_count(self) -> bool:
        """Whether every variable that the file wants counted is frozen."""
        counted = counted_variables(self.layout.comments, self.problem.variables - self.layout.products)
        return all(within(self.options.frozen, first, last) for first, last in counted)

    def _projection(self, name: str) -> Sequence[tuple[int, int]] | None:
        """That of the request, or else of the file. The variables that stand for products are never shown."""
        own = self.problem.variables - self.layout.products
        comments = self.layout.comments
        ranges = self.options.projection or (None if whole_count(comments) else projection_in(comments, name))
        if ranges is None:
            return self._named_variables(name) or ([(1, own)] if self.layout.products else None)
        if ranges and ranges[-1][1] > own:
            raise InputError(f"the projection names variable {ranges[-1][1]}, but {name} has only {own}")
        return ranges

    def _named_variables(self, name: str) -> list[tuple[int, int]] | None:
        """The variables of an OPB file whose names, such as x11 and x21, skip numbers that no header declares."""
        from symbreak.prepare.classes.view import MOST_SHOWN

        problem, declared = self.problem, self.layout.declared
        own = problem.variables - self.layout.products
        if self.layout.format != "OPB" or own <= declared:
            return None
        used = {v for part in (problem.cnf, problem.sums, problem.parities) for v in part.used_variables() if v <= own}
        if len(used) != declared:
            used.update(range(1, min(declared, MOST_SHOWN + 1) + 1))
        if len(used) == own:
            return None
        self.warnings.append(
            f"{name}: {own - len(used):,} numbers are neither used nor declared, so they are no variables"
        )
        return ranges_of("shown", used)
