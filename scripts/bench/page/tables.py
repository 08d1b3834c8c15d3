"""What each table measures, and its rows. The first row has the headings."""

from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import median

import compare_constraint_solvers as solving
import compare_peers as peers
from manifests import stem

from page.measuring import Measurer, Printed
from zapsolver.compare.results import Run, grouped, scores

Table = list[Sequence[object]]
_PREPROCESSORS = ["symbreak", "satsuma-fix"]
_SOLVERS = [solving.OURS, "scip", "cp-sat"]
_THEOREMS = {"3-5-14": "R(3,5) ≤ 14", "4-4-18": "R(4,4) ≤ 18", "3-6-18": "R(3,6) ≤ 18"}
_GRAPHS = ["triangle-free-11", "ramsey-3-6-16", "ramsey-3-7-23", "square-free-15-31", "girth-five-16-29"]
_GRAPHS += ["girth-five-17-32", "diameter-two-5-25", "cage-5-5-28"]
#: Marks a set that a feature was built on.
BUILT_ON = " †"
_NOT_RUN = "not run"


def cnf_runs(measurer: Measurer) -> dict[str, list[Run]]:
    """The runs on each set of CNF files. A plain solver would spend the whole limit on most files but the real ones."""
    sets = {
        "Real": (measurer.folder("real"), ["cnf"], ["kissat", "zap"]),
        "BreakID's": (measurer.folder("breakid-set"), [], ["zap"]),
        "CNFgen's": (measurer.generated("cnfgen", "make_cnfgen_set"), [], []),
        f"Published{BUILT_ON}": (measurer.generated("published", "make_published_set"), [], ["zap"]),
    }
    return {
        name: measurer.compared(peers.runs_on, root, parts, [*_PREPROCESSORS, *further])
        for name, (root, parts, further) in sets.items()
    }


def preprocessing(measurer: Measurer) -> Table:
    """Files solved and PAR-2."""
    titles = {"symbreak": "symbreak", "satsuma-fix": "satsuma", "kissat": "Kissat alone", "zap": "`zap solve`"}
    table: Table = [["set", "files", *titles.values()]]
    for name, runs in cnf_runs(measurer).items():
        found = scores(runs)
        cells = (f"{found[each].solved} ({found[each].par2:.2f})" if each in found else _NOT_RUN for each in titles)
        table.append([name, found["symbreak"].runs, *cells])
    return table


def losses(measurer: Measurer) -> Table:
    """The files that only a peer solves, and how often a peer is quicker."""
    table: Table = [["set", "a peer is quicker", "median preprocessing", "only a peer solves"]]
    for name, runs in cnf_runs(measurer).items():
        ours, best = [run for run in runs if run.method == "symbreak"], peers.best_peer(runs)
        pairs = list(zip(ours, best, strict=True))
        quicker = sum(peer.par2 < own.par2 for own, peer in pairs)
        seconds = median(run.preprocessing_seconds for run in ours)
        lost = [f"`{stem(own.file).rpartition('/')[2]}`" for own, peer in pairs if peer.solved and not own.solved]
        table.append([name, f"{quicker} of {len(pairs)}", f"{seconds:.2f} s", ", ".join(lost) or "none"])
    return table


def constraints(measurer: Measurer) -> Table:
    """Files decided or optimised."""
    catalogue, real = measurer.generated("catalogue", "make_constraint_set", "--size", 40), measurer.folder("real")
    runs = measurer.compared(solving.runs_on, catalogue, [], _SOLVERS)
    sets = grouped(runs, lambda run: f"Textbook, {'with an objective' if run.objective else 'decisions'}{BUILT_ON}")
    sets["Real"] = measurer.compared(solving.runs_on, real, ["opb", "wcnf"], _SOLVERS)
    table: Table = [["set", "files", "`symbreak --solve`", "SCIP", "CP-SAT", "best peer per file"]]
    for name, own in sets.items():
        found = scores(own + peers.best_peer(own))
        table.append([name, found["scip"].runs, *(found[each].solved for each in (*_SOLVERS, "best peer"))])
    return table


def graphs(measurer: Measurer) -> Table:
    """Seconds beside SAT Modulo Symmetries."""
    limit = 3 * measurer.given.time_limit
    words = [*_GRAPHS, "--methods", "symbreak", "smsg", "--time-limit", limit]
    return _as_printed(measurer.printed("graphs", "compare_counts", *words))


def cpmpy(measurer: Measurer) -> Table:
    """Models solved."""
    examples = str(measurer.folder("csplib").resolve())
    words = ["--file", Path(__file__).parents[1] / "models" / "csplib.py", *measurer.limits]
    sets = {
        "CSPLib": measurer.printed("csplib", "compare_cpmpy", *words, CSPLIB_EXAMPLES=examples),
        f"Ours{BUILT_ON}": measurer.printed("cpmpy", "compare_cpmpy", *measurer.limits),
    }
    table: Table = [["set", "`CPM_symbreak`", "CP-SAT", "CP-SAT with our breaking", "CP-SAT with the model's own"]]
    for name, rows in sets.items():
        table.append([name, *(_solved(rows, each) for each in ("symbreak", "CP-SAT", "with ours", "by hand"))])
    return table


def programs(measurer: Measurer) -> Table:
    """Logic programs solved."""
    files = sorted(measurer.folder("programs").glob("*.lp"))
    sets = {
        "Public": measurer.printed("public-programs", "compare_clingo", *files, *measurer.limits),
        f"Ours{BUILT_ON}": measurer.printed("programs", "compare_clingo", *measurer.limits),
    }
    table: Table = [["set", "clingo", "after symbreak", "only clingo alone solves"]]
    for name, rows in sets.items():
        lost = [
            f"`{row['program']}`" for row in rows if _is_time(row["clingo"]) and not _is_time(row["after symbreak"])
        ]
        table.append([name, _solved(rows, "clingo"), _solved(rows, "after symbreak"), ", ".join(lost) or "none"])
    return table


def encodings(measurer: Measurer) -> Table:
    """Groups found and refutations by counting, behind encodings."""
    folder, jobs = measurer.given.results / "sets" / "encoded", measurer.given.jobs
    rows = measurer.printed("revealing", "measure_revealing", folder, "--jobs", jobs)
    table: Table = [["task", "done", "encodings with a miss"]]
    for held_out, name in (
        ("no", f"Find the group{BUILT_ON}"),
        ("yes", "Find the group, in families that were held out"),
    ):
        own = [row for row in rows if row["held out"] == held_out]
        files, missed = sum(int(row["encodings"]) for row in own), [x for row in own for x in row["missed"].split()]
        table.append([name, f"{files - len(missed)} of {files}", ", ".join(sorted(set(missed))) or "none"])
    # That script ends with an error if it misses a refutation.
    times = [float(x) for row in measurer.printed("counting", "measure_counting") for x in [*row.values()][1:]]
    table.append([f"Refute by counting{BUILT_ON}", f"{len(times)} of {len(times)}, within {max(times):.1f} s", "none"])
    return table


def proofs(measurer: Measurer) -> Table:
    """All published refutations together, and three of them beside ZAP's."""
    published, jobs = measurer.generated("published", "make_published_set"), measurer.given.jobs
    ours = measurer.printed("proofs", "measure_proofs", "answers", published, *measurer.limits)
    files = [published / "ramsey" / f"{name}.cnf" for name in _THEOREMS]
    zap = measurer.printed("refutations", "measure_proofs", "refutations", *files, "--jobs", jobs)
    columns = ("plain", "proving", "megabytes", "checking")
    table: Table = [[f"theorem{BUILT_ON}", "by", "seconds without a proof", "with one", "MB", "seconds to check"]]
    for name, theorem in _THEOREMS.items():
        for solver, rows in ("symbreak", ours), ("ZAP", zap):
            found = [row for row in rows if row["file"] == f"ramsey/{name}.cnf"]
            table.append([theorem, solver, *(found[0][each] if found else "over" for each in columns)])
    verified = [row for row in ours if _is_time(row["checking"])]
    for title, summary in ("Median", median), ("Maximum", max):
        cells = (f"{summary(float(row[each]) for row in verified):.2f}" for each in columns)
        table.append([f"{title} of the {len(verified)} verified, of {len(ours)} refuted", "symbreak", *cells])
    return table


def cubes(measurer: Measurer) -> Table:
    """Searches that are split."""
    return _as_printed(measurer.printed("cubes", "measure_cubes", "ramsey-3-6-15", "girth-five-19-39"))


def size(measurer: Measurer) -> Table:
    """Time and memory on large formulas."""
    return _as_printed(measurer.printed("size", "measure_size", "--repeats", 1))


def formats(measurer: Measurer) -> Table:
    """Time and memory for each format."""
    return _as_printed(measurer.printed("formats", "measure_size", "--formats", "--repeats", 1))


TABLES: dict[str, Callable[[Measurer], Table]] = {
    each.__name__: each
    for each in (preprocessing, losses, constraints, graphs, encodings, proofs, cpmpy, programs, cubes, size, formats)
}


def _as_printed(rows: Printed) -> Table:
    return [list(rows[0]), *(list(row.values()) for row in rows)]


def _is_time(cell: str) -> bool:
    return cell[:1].isdigit()


def _solved(rows: Printed, method: str) -> str:
    """An empty cell is a run that was not made."""
    cells = [row[method] for row in rows if row[method]]
    return f"{sum(map(_is_time, cells))} of {len(cells)}"
