"""Names of methods, and the built-in methods on real formulas."""

import gzip
import lzma
import random
import sys
from pathlib import Path

import pytest
from support.command import dimacs
from support.comparing import SATISFIABLE, UNSATISFIABLE, write_files

from symbreak import InputError
from zapsolver.command import solve
from zapsolver.compare import methods
from zapsolver.compare.methods import obstacle, parse_methods
from zapsolver.compare.runner import compare


def parsed(name, preprocessors=None, solvers=None):
    (method,) = parse_methods([name], preprocessors or {}, solvers or {})
    return method


def pigeons(count, holes):
    at = [[p * holes + h + 1 for h in range(holes)] for p in range(count)]
    clauses = at + [[-a[h], -b[h]] for i, a in enumerate(at) for b in at[:i] for h in range(holes)]
    random.Random(0).shuffle(clauses)
    return dimacs(clauses)


def test_every_built_in_method_answers_and_counts(tmp_path):
    files = {"fits.cnf.gz": gzip.compress(pigeons(3, 3).encode()), "full.cnf.xz": lzma.compress(pigeons(4, 3).encode())}
    names = ["minisat", "symbreak+glucose", "symbreak:lex+cadical", "symbreak:fix+kissat", "zap:no-pruning:relevance=2"]
    names += ["stable:points", "stable:cubes", "stable:orbits"]
    runs = compare([write_files(tmp_path / "in", files)], names, tmp_path / "out", jobs=2)

    expected = [(file, name, status) for file, status in zip(files, ["SAT", "UNSAT"], strict=True) for name in names]
    assert [(run.file, run.method, run.status) for run in runs] == expected
    for run in runs[len(names) :]:
        assert (run.family, run.variables, run.clauses, run.bytes) == ("in", 12, 22, len(pigeons(4, 3)))
        assert run.statistics["solver_seconds"] + run.preprocessing_seconds < run.seconds
        assert (run.preprocessing_seconds > 0) == (run.preprocessing_peak_memory > 0) == ("+" in run.method)
        assert run.peak_memory >= max(1, run.preprocessing_peak_memory)
    counts = {run.method: run.statistics for run in runs}
    assert counts["minisat"]["conflicts"] > 0
    assert {"decisions", "transporter_nodes"} <= set(counts["zap:no-pruning:relevance=2"])
    assert counts["stable:points"]["clusters"] > counts["stable:orbits"]["clusters"] > 0


def test_zap_text_is_grounded_only_for_methods_that_need_it(tmp_path):
    atoms = " ".join(f"x{i}" for i in range(60))
    files = {"huge.zap": f"{atoms} %2= 1 ;", "small.zap": "SORT s 2 ; PREDICATE p(s s) ; p[1 2] p[2 1] ; -p[2 1] ;"}
    runs = compare([write_files(tmp_path / "in", files)], ["zap", "minisat"], tmp_path / "out", jobs=2)
    assert [run.status for run in runs] == ["SAT", "TOO-LARGE", "SAT", "SAT"]
    assert runs[1].message.startswith(f"the ground form has {2**59:,} clauses")
    assert runs[1].par2 == 120


def test_pysat_takes_the_empty_clause_and_the_empty_formula(tmp_path):
    files = {"a.cnf": "p cnf 0 0\n", "b.cnf": "p cnf 1 2\n1 0\n0\n"}
    names = ["minisat", "glucose", "cadical", "kissat"]
    runs = compare([write_files(tmp_path / "in", files)], names, tmp_path / "out", jobs=2)
    assert [run.status for run in runs] == ["SAT"] * 4 + ["UNSAT"] * 4


def test_python_files_in_the_current_folder_are_not_imported(tmp_path, monkeypatch):
    traps = {f"{name}.py": "raise SystemExit(3)" for name in ("json", "psutil", "pysat", "symbreak")}
    monkeypatch.chdir(write_files(tmp_path, {"a.cnf": SATISFIABLE, **traps}))
    monkeypatch.setattr("sys.path", [entry for entry in sys.path if entry not in ("", ".")])
    assert [run.status for run in compare(["a.cnf"], ["minisat"], "out")] == ["SAT"]


def test_every_switch_is_one_of_zap_solve(tmp_path):
    switches = [f"no-{technique}" for technique in methods.TECHNIQUES]
    words = parsed(":".join(["zap", *switches])).solver.words
    without = [word.removeprefix("--without=") for word in words if word.startswith("--without=")]
    assert len(without) == len(switches)
    source = str(write_files(tmp_path, {"a": UNSATISFIABLE}) / "a")
    assert solve.run(solve.Request(source, without=without, quiet=True)) == 20


def test_a_definition_has_all_but_the_name():
    assert parsed("symbreak+zap").definition == parsed("symbreak:auto+zap").definition
    assert parsed("a", solvers={"a": "x  {in}"}).definition == parsed("b", solvers={"b": "x '{in}'"}).definition
    names = ["zap", "zap:no-watching", "symbreak+zap", "symbreak:lex+zap", "minisat", "glucose", "stable:cubes"]
    assert len({parsed(name).definition for name in names}) == len(names)
    assert "python-sat-" in parsed("minisat").definition


def test_placeholders_are_filled_once_and_no_word_is_split():
    step = parsed("a", solvers={"a": "x --file={in} '{a b}' $HOME {out} {stats}"}).solver
    words = step.command(Path("/a {out}/in"), Path("/b c"), Path("/stats"))
    assert words == ["x", "--file=/a {out}/in", "{a b}", "$HOME", "/b c", "{stats}"]


def test_a_worker_with_another_version_is_refused():
    method = parsed("zap")
    assert obstacle([method]) is None
    older = method._replace(solver=method.solver._replace(version="symbreak-0.0.0"))
    assert "needs symbreak-0.0.0, but symbreak-" in obstacle([older])


@pytest.mark.parametrize(
    ("name", "solvers", "message"),
    [
        ("minisatt", {}, "no solver 'minisatt'; choose from minisat"),
        ("", {}, "no solver ''"),
        ("symbreak", {}, "no solver 'symbreak'"),
        ("stable:lines", {}, "no solver 'stable:lines'"),
        ("symbreak:all+zap", {}, "no preprocessor 'symbreak:all'"),
        ("symbreak+symbreak+zap", {}, "only one preprocessor"),
        ("zap:no-luck", {}, "no switch 'no-luck'"),
        ("zap:relevance=-1", {}, "no switch 'relevance=-1'"),
        ("kissat", {"kissat": "kissat {in}"}, "kissat is built in"),
        ("a+b", {"a+b": "x {in}"}, "cannot name a command"),
        ("a", {"a": "x"}, "needs {in}"),
        ("a", {"a": ""}, "needs {in}"),
        ("a", {"a": "x '{in}"}, "no closing quotation"),
        ("a", {"a": "x {in} > {out}"}, "no shell"),
    ],
)
def test_bad_methods(name, solvers, message):
    with pytest.raises(InputError, match=message):
        parsed(name, solvers=solvers)
