"""Run every method on every file, and keep the results in a folder."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from symbreak.errors import InputError
from zapsolver.compare.cluster import run_on_cluster
from zapsolver.compare.inputs import Content, Input, find_inputs
from zapsolver.compare.job import Job
from zapsolver.compare.limits import DEFAULT_MEMORY_LIMIT, DEFAULT_TIME_LIMIT, limit_fault
from zapsolver.compare.local import run_locally
from zapsolver.compare.methods import Method, obstacle, parse_methods
from zapsolver.compare.results import Run
from zapsolver.compare.store import Key, Store


def compare(
    sources: Iterable[str | Path],
    methods: Sequence[str],
    folder: str | Path,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    memory_limit: int | None = DEFAULT_MEMORY_LIMIT,
    preprocessors: Mapping[str, str] | None = None,
    solvers: Mapping[str, str] | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
    warn: Callable[[str], None] = lambda _: None,
) -> list[Run]:
    """The runs, by file and then by method. Those that `folder` holds already are not repeated. No report is written.

    `sources` are files in any format, or folders to search. A method is `SOLVER` or `PREPROCESSOR+SOLVER`:

    - solvers: minisat, glucose, cadical, kissat; zap, with switches as in `zap:no-pruning:relevance=5` (the words of
      `zap solve --without`); stable:points, stable:cubes, stable:orbits; a key of `solvers`;
    - preprocessors: symbreak, symbreak:lex, symbreak:fix; a key of `preprocessors`.

    Outside commands name their files `{in}` and `{out}`, and without `{out}` write to standard output:
    `preprocessors={"satsuma": "satsuma fix {in}"}, solvers={"kissat-bin": "kissat -q {in}"}` allows the method
    `satsuma+kissat-bin`. The limits are in seconds and MiB. `progress` hears how many runs are done, and of how many.
    Bad input raises InputError before anything runs.
    """
    if isinstance(sources, str | Path) or isinstance(methods, str):
        raise TypeError("sources and methods must be lists, even of one item")
    if fault := limit_fault(time_limit, memory_limit, jobs):
        raise InputError(": ".join(fault))
    if scheduler is not None and not scheduler.strip():
        raise InputError("the scheduler's address is empty")
    chosen = parse_methods(methods, preprocessors or {}, solvers or {})
    inputs = find_inputs(sources)
    ledger = _Ledger(Store(Path(folder)), inputs, chosen, time_limit, memory_limit, progress, warn)
    if missing := ledger.missing():
        needed = list(dict.fromkeys(method for each in missing.values() for method in each))
        if scheduler is None and (reason := obstacle(needed)):
            raise InputError(reason)
        for source in missing:
            Content(source, warn)
        work = _work(missing, ledger)
        results = run_locally(work, jobs) if scheduler is None else run_on_cluster(work, needed, scheduler, warn)
        with closing(results):
            for job, run in results:
                ledger.add(job.method, run)
    return ledger.runs()


class _Ledger:
    """Which runs are wanted, and which of them have been made."""

    def __init__(
        self,
        store: Store,
        inputs: Sequence[Input],
        methods: Sequence[Method],
        time_limit: float,
        memory_limit: int | None,
        progress: Callable[[int, int], None] | None,
        warn: Callable[[str], None],
    ) -> None:
        self.limits = (float(time_limit), memory_limit)
        self._store = store
        self._progress = progress or (lambda _done, _total: None)
        self._wanted = {(each, method): self._key(each.content_hash, method) for each in inputs for method in methods}
        keys = set(self._wanted.values())
        self._total = len(keys)
        self._made = {key: run for key, run in store.read(warn).items() if key in keys}
        self._progress(len(self._made), self._total)

    def missing(self) -> dict[Input, list[Method]]:
        """The runs still to make. One serves all files with the same content."""
        missing: dict[Input, list[Method]] = {}
        seen = set(self._made)
        for (source, method), key in self._wanted.items():
            if key not in seen:
                seen.add(key)
                missing.setdefault(source, []).append(method)
        return missing

    def add(self, method: Method, run: Run) -> None:
        self._store.append(method.definition, run)
        self._made[self._key(run.content_hash, method)] = run
        self._progress(len(self._made), self._total)

    def runs(self) -> list[Run]:
        """All that are wanted, under the names that files and methods have now."""
        return [
            replace(self._made[key], file=source.file, family=source.family, method=method.name)
            for (source, method), key in self._wanted.items()
        ]

    def _key(self, content_hash: str, method: Method) -> Key:
        return Key(content_hash, method.definition, *self.limits)


def _work(missing: Mapping[Input, Sequence[Method]], ledger: _Ledger) -> Iterator[tuple[Job, bytes]]:
    """Each job with its formula. A file is unpacked and grounded once, when its turn comes."""
    for source, methods in missing.items():
        content = Content(source)
        about = (source.file, source.content_hash, source.family, content.variables, content.clauses, content.size)
        for method in methods:
            blank = Run(*about, method.name, "UNKNOWN", 0.0, *ledger.limits, objective=content.objective)
            if content.text is not None and (content.format != "zap" or method.reads_zap):
                yield Job(blank, method, content.format), content.text
            elif isinstance(content.dimacs, bytes):
                yield Job(blank, method, "cnf"), content.dimacs
            else:
                ledger.add(method, replace(blank, status="TOO-LARGE", message=content.dimacs))
