"""What one call of the command asks for."""

from typing import Annotated, Literal, NamedTuple

from symbreak.api.query import NO_PROOF_OF_FIXED
from symbreak.command.terminal.arguments import Argument, Option, Quiet, Strict, UsageError, checked_seconds
from symbreak.command.terminal.paths import check_distinct
from symbreak.files.paths import input_name
from symbreak.files.reading import ProblemFile
from symbreak.native.problems import MAX_VARIABLE
from symbreak.problem.options import (
    DEFAULT_CHAIN_LENGTH,
    DEFAULT_TIME_LIMIT,
    Engine,
    Goal,
    Kind,
    Mode,
    Options,
    ProofFormat,
)
from symbreak.problem.techniques import check_switches
from symbreak.sat.solvers import DEFAULT_OPTIMISER, DEFAULT_SOLVER, check_solver


class Request(NamedTuple):
    """Add symmetry-breaking clauses to a SAT, pseudo-Boolean or MaxSAT problem, or to a logic program.

    The output is satisfiable exactly when the input is, each of its models is a model of the input, and the optimum
    is the same.
    """

    source: Annotated[
        str, Argument("DIMACS, KNF, cnf+, WCNF, OPB or aspif: plain, gzip, bzip2 or xz. - is standard input.", "IN")
    ]
    target: Annotated[str, Argument("Where the result goes, in IN's format. - is standard output.", "OUT")] = "-"
    to: Annotated[Literal["cnf"] | None, Option("Write a problem without an objective as plain DIMACS.")] = None
    mode: Annotated[
        Mode, Option("auto: the strongest mix. lex: lex-leader predicates only. fix: no new variables.")
    ] = "auto"
    symmetries: Annotated[Kind, Option("variable: permute variables. value: negate them. mixed: both at once.")] = (
        "mixed"
    )
    engine: Annotated[Engine, Option("The graph automorphism engine.")] = "auto"
    freeze: Annotated[
        list[str] | None, Option("Variables that you will assume, extend or enumerate. May be repeated.", "1-10,15")
    ] = None
    chain_length: Annotated[int, Option("The most bits that one lex-leader predicate compares.", "N")] = (
        DEFAULT_CHAIN_LENGTH
    )
    as_written: Annotated[bool, Option("Use only the symmetries of the constraints as written.")] = False
    without: Annotated[
        list[str] | None, Option("Switch techniques off, for an ablation. May be repeated.", "NAME,NAME")
    ] = None
    generators: Annotated[str | None, Option("Write the group's generators in cycle notation.", "FILE")] = None
    use_generators: Annotated[str | None, Option("Read generators instead of searching. Each is checked.", "FILE")] = (
        None
    )
    names: Annotated[
        str | None, Option("A variable's number and its name on each line.  [default: the names in IN]", "FILE")
    ] = None
    sorts: Annotated[
        list[str] | None,
        Option("Use the group that permutes these sorts of a word's indices. May be repeated.", "arc=vertex,vertex"),
    ] = None
    fixed_indices: Annotated[
        list[str] | None, Option("Indices of a sort that --sorts leaves in place. May be repeated.", "element=0,1")
    ] = None
    fixed_by: Annotated[
        str | None, Option("Solve or count only the models that these permutations take to themselves.", "FILE")
    ] = None
    group_order: Annotated[bool, Option("Also compute the exact order of the group.")] = False
    revealed: Annotated[
        bool, Option("Make --generators, --group-order and --report give the group behind the encodings.")
    ] = False
    proof: Annotated[str | None, Option("Write a proof, and take only steps that it can certify.", "FILE")] = None
    proof_format: Annotated[
        ProofFormat | None,
        Option("veripb certifies more techniques.  [default: dsr to break or solve plain DIMACS, else veripb]"),
    ] = None
    report: Annotated[str | None, Option("Write a page on the group and how it was broken.", "FILE.html")] = None
    stats: Annotated[str | None, Option("Write statistics as JSON.", "FILE")] = None
    solve: Annotated[bool, Option("Solve or optimise, and write the answer instead of the formula.")] = False
    solver: Annotated[
        str | None,
        Option(
            "A PySAT solver for --solve, or cp-sat."
            f"  [default: {DEFAULT_SOLVER}, or {DEFAULT_OPTIMISER} with an objective]",
            "NAME",
        ),
    ] = None
    start: Annotated[str | None, Option("Begin --solve with a model that has these values.", "FILE")] = None
    jobs: Annotated[
        int | None, Option("Processes for the strategies and the cubes of a search.  [default: 1]", "N")
    ] = None
    checkpoint: Annotated[str | None, Option("Keep a search's progress there; the same command resumes.", "DIR")] = None
    scheduler: Annotated[str | None, Option("Run the cubes on the workers of this Dask scheduler.", "ADDRESS")] = None
    enumerate: Annotated[bool, Option("Write one model of each class of symmetric models, with its size.")] = False
    count: Annotated[bool, Option("Write only how many classes and models there are.")] = False  # type: ignore[assignment]
    project: Annotated[
        list[str] | None,
        Option(
            "The problem's own variables, to which a count cuts the models.  [default: 'c p show' or 'c ind' lines]",
            "1-10,15",
        ),
    ] = None
    time_limit: Annotated[
        float | None,
        Option(
            "Seconds after which to go on with the symmetries found so far, or to give the best answer known."
            f"  [default: {DEFAULT_TIME_LIMIT:g} for symmetries, none for solving and counting]",
            "S",
        ),
    ] = None
    strict: Strict = False
    quiet: Quiet = False

    def checked(self) -> "Request":
        """The request with what its options imply, and the solver's full name. Raises UsageError."""
        checked_seconds(self.time_limit)
        if self.chain_length < 1:
            raise UsageError("give a number of bits, one or more", "--chain-length")
        _ranges(self.freeze, "--freeze")
        _techniques(self.without)
        self._check_listing()
        if self.sorts_by_word() and (self.use_generators is not None or self.revealed):
            raise UsageError("it does not go with --use-generators or --revealed, which give another group", "--sorts")
        if self.fixed_by_sort() and not self.sorts:
            raise UsageError("it has no effect without --sorts", "--fixed-indices")
        solver = _chosen_solver(self.solve, self.solver)
        for option, value in {
            "--jobs": self.jobs,
            "--checkpoint": self.checkpoint,
            "--scheduler": self.scheduler,
            "--fixed-by": self.fixed_by,
        }.items():
            if value is not None and not (self.solve or self.lists()):
                raise UsageError("it has no effect without --solve, --count or --enumerate", option)
        if self.proof_format is not None and self.proof is None:
            raise UsageError("it has no effect without --proof", "--proof-format")
        if self.fixed_by is not None and self.proof is not None:
            raise UsageError(NO_PROOF_OF_FIXED, "--fixed-by")
        if self.start is not None and not self.solve:
            raise UsageError("it has no effect without --solve", "--start")
        if self.jobs is not None and self.jobs < 1:
            raise UsageError("give a number of processes, one or more", "--jobs")
        if self.to is not None and self.solve:
            raise UsageError("it has no effect with --solve, which writes an answer", "--to")
        if self.revealed and not self.lists():
            self._check_revealed()
        # The output formula may replace the input, which it implies. An answer may not, and a proof needs it.
        check_distinct(self.inputs(), self.outputs(), in_place=not (self.solve or self.lists()) and self.proof is None)
        return self._replace(solver=solver, group_order=self.group_order or self.report is not None or self.lists())

    def sorts_by_word(self) -> dict[str, list[str]]:
        """What `--sorts` says. An index without a sort, or with `_`, stays."""
        if any(text.count("=") != 1 for text in self.sorts or ()):
            raise UsageError("give a word and the sort of each of its indices, as in arc=vertex,vertex", "--sorts")
        pairs = (text.split("=") for text in self.sorts or ())
        return {word.strip(): [sort.strip().strip("_") for sort in sorts.split(",")] for word, sorts in pairs}

    def fixed_by_sort(self) -> dict[str, list[str]]:
        """What `--fixed-indices` says."""
        fixed: dict[str, list[str]] = {}
        for text in self.fixed_indices or ():
            sort, _, indices = text.partition("=")
            if not indices:
                raise UsageError("give a sort and its indices that stay, as in element=0", "--fixed-indices")
            fixed.setdefault(sort.strip(), []).extend(index.strip() for index in indices.split(","))
        return fixed

    def lists(self) -> bool:
        """Whether it asks for the classes of models."""
        return self.enumerate or self.count

    def _check_listing(self) -> None:
        if self.project is not None and not _ranges(self.project, "--project"):
            raise UsageError("give one variable or more", "--project")
        if not self.lists():
            return
        others = {"--solve": self.solve, "--to": self.to, "--report": self.report}
        if other := next((name for name, value in others.items() if value), None):
            raise UsageError("it does not go with --enumerate or --count", other)

    def _check_revealed(self) -> None:
        if self.as_written or self.use_generators is not None:
            other = "--as-written" if self.as_written else "--use-generators"
            raise UsageError(f"it does not go with {other}, which keeps to the constraints as written", "--revealed")
        if not self.group_order and self.generators is None and self.report is None:
            raise UsageError("it has no effect without --generators, --group-order or --report", "--revealed")

    def for_file(self, file: ProblemFile) -> "Request":
        """The request with the format of its proof settled. Raises UsageError if an option cannot serve this input."""
        default: ProofFormat = "veripb" if file.beyond_clauses() or self.lists() else "dsr"
        request = self if self.proof is None else self._replace(proof_format=self.proof_format or default)
        request._check_fits(file)
        return request

    def _check_fits(self, file: ProblemFile) -> None:
        name = input_name(self.source)
        if file.layout.program is not None:
            self._check_fits_program(name)
        if self.proof_format == "dsr" and (kind := file.beyond_clauses()):
            raise UsageError(f"DSR proofs are for plain DIMACS CNF, and {name} is {kind}", "--proof")
        if self.proof_format == "veripb" and self.proof is not None:
            from symbreak.proofs.instance import beside

            if self.proof == "-":
                raise UsageError("a proof for VeriPB needs a file, since others may go beside it", "--proof")
            copies = {f"--proof's {ending} file": beside(self.proof, ending) for ending in (".opb", ".out.opb")}
            check_distinct(self.inputs(), self.outputs() | copies, in_place=False)
        if self.proof_format == "veripb" and self.to is not None:
            raise UsageError("VeriPB's proofs do not cover its encodings; use --solve", "--to")
        if self.to is not None and file.problem.costs is not None:
            raise UsageError(f"{name} has an objective, which DIMACS CNF cannot state", "--to")

    def _check_fits_program(self, name: str) -> None:
        searches = {"--solve": self.solve, "--count": self.count, "--enumerate": self.enumerate}
        others = {"--proof": self.proof, "--to": self.to, "--project": self.project, "--revealed": self.revealed}
        others |= {"--use-generators": self.use_generators, "--sorts": self.sorts}
        if option := next((option for option, value in (searches | others).items() if value), None):
            advice = "pipe symbreak's output into 'clingo --mode=clasp', or count the input's answer sets with clingo"
            raise UsageError(f"it does not apply to {name}, which is a logic program; {advice}", option)

    def goal(self) -> Goal:
        """What the run is for, once `for_file` has settled the format of its proof."""
        return Goal(
            "list" if self.enumerate else "count" if self.count else "solve" if self.solve else "break",
            self.proof_format,
        )

    def options(self) -> Options:
        """What the request asks of the pipeline."""
        return Options(
            self.mode,
            self.symmetries,
            self.engine,
            _ranges(self.freeze, "--freeze"),
            chain_length=min(self.chain_length, MAX_VARIABLE),
            describe=self.report is not None,
            as_written=self.as_written,
            projection=_ranges(self.project, "--project") or None,
            without=_techniques(self.without),
        )

    def needs_group(self) -> bool:
        """Whether an output tells of the input's whole group."""
        return self.group_order or self.generators is not None

    def needs_breaking(self) -> bool:
        """Whether an output besides the answer and the summary tells of symmetries."""
        return self.needs_group() or self.stats is not None

    def inputs(self) -> dict[str, str]:
        """The paths to read, by their name on the command line."""
        extras = {"--use-generators": self.use_generators, "--start": self.start, "--names": self.names}
        return _given({"IN": self.source, **extras, "--fixed-by": self.fixed_by})

    def outputs(self) -> dict[str, str]:
        """The paths to write, by their name on the command line."""
        extras = {"--generators": self.generators, "--proof": self.proof, "--report": self.report}
        return _given({"OUT": self.target, **extras, "--stats": self.stats})


def _ranges(texts: list[str] | None, option: str) -> list[tuple[int, int]]:
    if not texts:
        return []
    from symbreak.base.validation import parse_ranges

    try:
        return parse_ranges(",".join(texts))
    except ValueError as error:
        raise UsageError(str(error), option) from None


def _techniques(texts: list[str] | None) -> list[str]:
    try:
        return list(check_switches([name.strip() for text in texts or () for name in text.split(",")]))
    except ValueError as error:
        raise UsageError(str(error), "--without") from None


def _chosen_solver(solve: bool, name: str | None) -> str | None:
    if name is None:
        return None
    if not solve:
        raise UsageError("it has no effect without --solve", "--solver")
    try:
        return check_solver(name)
    except ValueError as error:
        raise UsageError(str(error), "--solver") from None


def _given(paths: dict[str, str | None]) -> dict[str, str]:
    return {name: path for name, path in paths.items() if path is not None}
