"""The experiments in scripts/bench/, at tiny sizes and without the peers."""

import csv
import json
import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support.command import PATIENCE, dimacs, error_of

SCRIPTS = Path(__file__).parents[1] / "scripts" / "bench"


def script(name, *words, tools=None):
    path = {"PATH": f"{tools}{os.pathsep}{os.environ['PATH']}"} if tools else {}
    command = [sys.executable, str(SCRIPTS / f"{name}.py"), *map(str, words)]
    return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, env=os.environ | path)


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def column(table, index):
    return [line.split("|")[index + 1].strip() for line in table.splitlines()[2:]]


def stand_ins(folder, **bodies):
    for name, body in bodies.items():
        (folder / name).write_text(f"#!/bin/sh\n{body}\n")
        (folder / name).chmod(0o755)
    return folder


@pytest.fixture
def formulas(tmp_path):
    for name, clauses in {"yes/a.cnf": [[1, 2], [-1]], "no/b.cnf": [[1], [-1]]}.items():
        (tmp_path / "in" / name).parent.mkdir(parents=True)
        (tmp_path / "in" / name).write_text(dimacs(clauses))
    return tmp_path / "in"


def test_compare_peers_scores_zap_and_heeds_the_manifest(formulas, tmp_path):
    result = script("compare_peers", formulas, tmp_path / "out", "--methods", "zap", "--time-limit", 100)
    assert result.returncode == 0, result.stderr
    table = [line.split()[:3] for line in result.stdout.splitlines()[1:4]]
    assert table == [["no", "1", "1"], ["yes", "1", "1"], ["total", "2", "2"]]
    (formulas / "manifest.tsv").write_text("file\tanswer\nyes/a.cnf.xz\tUNSAT\nno/b.cnf\tUNSAT\n", encoding="utf-16")
    result = script("compare_peers", formulas, tmp_path / "out", "--methods", "zap", "--time-limit", 100)
    assert result.returncode == 1
    assert "wrong answer: 1\n  yes/a.cnf: the methods disagree: manifest says UNSAT, zap says SAT" in result.stdout


def test_compare_peers_catches_a_solver_that_lies(formulas, tmp_path):
    tools = stand_ins(tmp_path, kissat="echo s SATISFIABLE; echo v -1 2 0; exit 10")
    result = script("compare_peers", formulas, tmp_path / "out", "--methods", "kissat", tools=tools)
    assert result.returncode == 1
    assert "best peer" in result.stdout
    assert "wrong answer: 1\n  no/b.cnf: kissat gave a bad model" in result.stdout


def test_the_encoded_set_has_each_problem_in_each_encoding(tmp_path):
    result = script("make_encoded_set", tmp_path, "--problems", "exams-25", "--encodings", "pairwise", "totalizer")
    assert result.returncode == 0, result.stderr
    names = [line.split("\t")[0] for line in (tmp_path / "manifest.tsv").read_text().splitlines()[1:]]
    assert sorted(tmp_path / name for name in names) == sorted(tmp_path.glob("*/*"))
    assert len(names) == 1 + 2 * 2
    # Each of 25 exams has a clause and 28 pairs, and a sequential counter for 3 of 25 has 66 variables and 151 clauses.
    header = f"p cnf {25 * 8 + 8 * 66} {25 * 29 + 8 * 151}"
    assert (tmp_path / "pairwise" / "packing-exams-25-in-8x3.cnf").read_text().startswith(header)


def test_measure_size_prints_a_row_for_each_formula(tmp_path):
    tools = stand_ins(tmp_path, satsuma='cat "$2"', symbreak='cp "$2" "$3"')
    result = script("measure_size", "--variables", 100, "--holes", 3, "--repeats", 1, tools=tools)
    assert result.returncode == 0, result.stderr
    assert column(result.stdout, 1) == ["42", "420", "22", "22"]
    result = script("measure_size", "--formats", "--variables", 100, "--repeats", 1, tools=tools)
    assert [cell.split(",")[0] for cell in column(result.stdout, 0)] == ["DIMACS", "OPB", "OPB", "WCNF", "WCNF"]
    result = script("measure_size", "--holes", 1000, tools=tools)
    assert "would pass the limit" in error_of(result)


def test_compare_counts_shows_a_wrong_count_and_a_run_that_the_limit_stops(tmp_path):
    tools = stand_ins(tmp_path, smsg="echo Number of graphs: 411")
    result = script("compare_counts", "triangle-free-8", "--methods", "smsg", tools=tools)
    assert result.returncode == 0, result.stderr
    assert re.fullmatch(r"\| triangle-free-8 \| 410 \| [\d.]+ \(411 graphs\) \|", result.stdout.splitlines()[2])
    stand_ins(tmp_path, smsg="sleep 1000")
    result = script("compare_counts", "triangle-free-8", "--methods", "smsg", "--time-limit", 0.1, tools=tools)
    assert result.stdout.splitlines()[2] == "| triangle-free-8 | 410 | over 0.1 |"


def test_measure_cubes_reads_only_the_records_of_cubes(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(SCRIPTS)
    records_in = runpy.run_path(str(SCRIPTS / "measure_cubes.py"))["records_in"]
    records = [{"version": 1}, {"cube": 0, "seconds": 2.0, "parts": [[], []]}, {"cube": None, "bound": 3}]
    (tmp_path / "cubes.log").write_text("".join(f"00000000 {json.dumps(each)}\n" for each in records) + "0000")
    assert records_in(tmp_path) == [(0, 2.0, 2)]


def test_zap_scaling_measures_each_part(tmp_path):
    result = script("zap_scaling", tmp_path, "--largest", 5, "--seeds", 1, "--jobs", 2)
    assert result.returncode == 0, result.stderr
    assert result.stdout == (tmp_path / "tables.md").read_text()
    assert "Of 8 files, MiniSat solves 8" in result.stdout
    ablation = [row for row in rows(tmp_path / "runs.csv") if row["part"] == "ablation"]
    assert len({row["method"] for row in ablation}) == 11
    assert {(row["size"], row["variables"], row["answer"]) for row in ablation} == {("4", "12", "UNSAT")}
    strays = [row for row in rows(tmp_path / "runs.csv") if row["part"] == "strays"]
    assert (len(strays), {row["answer"] for row in strays}) == (6 * 3, {"UNSAT"})
    assert "| tseitin-regular, shuffled DIMACS | 5 |" in result.stdout
    assert "| ZAP, explicit generators | 5 |" in result.stdout
    assert b"Glucose" in (tmp_path / "pigeonhole.svg").read_bytes()
    assert b"without pruning" in (tmp_path / "ablation.svg").read_bytes()


def test_repeat_papers_reports_on_both_experiments(tmp_path):
    result = script("repeat_papers", tmp_path, "--quick", "--time-limit", 0.3)
    assert result.returncode == 0, result.stderr
    handbook, paper = (rows(tmp_path / name / "results.csv") for name in ("handbook", "zap-paper"))
    assert (len(handbook), len(paper)) == (5 * 4, 3 * 5)
    sizes = {row["family"]: (int(row["variables"]), int(row["clauses"])) for row in handbook}
    # As Table 10.12 has them for hole7, chnl10_11 and x1_16.
    assert (sizes["Hole"], sizes["ChnlRoute"], sizes["XOR"][0]) == ((56, 204), (220, 1122), 46)
    assert all((tmp_path / name / "report.html").is_file() for name in ("handbook", "zap-paper"))


@pytest.fixture
def page(tmp_path):
    """The benchmarks page in a copy of the manual."""
    return shutil.copytree(SCRIPTS.parents[1] / "docs", tmp_path / "docs") / "reference" / "benchmarks.md"


def table_in(page, name):
    return page.read_text().split(f"<!-- {name} -->\n")[1].split("\n\n")[0]


def test_every_table_of_the_benchmarks_page_is_written_by_the_command(page, monkeypatch):
    monkeypatch.syspath_prepend(SCRIPTS)
    names = runpy.run_path(str(SCRIPTS / "write_benchmarks.py"))["TABLES"]
    assert re.findall(r"^([^|\n]*)\n\|", page.read_text(), re.MULTILINE) == [f"<!-- {name} -->" for name in names]


def test_write_benchmarks_compares_with_the_peers_and_resumes(page, tmp_path):
    results, calls = tmp_path / "results", tmp_path / "calls"
    for folder in tmp_path / "real" / "cnf", results / "sets" / "cnfgen", results / "sets" / "published":
        folder.mkdir(parents=True)
        (folder / "no.cnf").write_text(dimacs([[1], [-1]]))
        (folder / "manifest.tsv").write_text("file\tanswer\nno.cnf\tUNSAT\n")
    tools = stand_ins(tmp_path, kissat=f"echo >>'{calls}'; exit 20", satsuma='cat "$2"')
    words = [results, "--docs", tmp_path / "docs", "--time-limit", 100, "--tables", "preprocessing", "losses"]
    assert "needs the files of --real" in error_of(script("write_benchmarks", *words))
    words += ["--real", tmp_path / "real", "--breakid-set", tmp_path / "real" / "cnf"]
    untouched = table_in(page, "graphs")
    for _ in range(2):
        result = script("write_benchmarks", *words, tools=tools)
        assert result.returncode == 0, result.stderr
        assert len(calls.read_text()) == 3  # All sets have the same file, which three methods hand to Kissat.
    table = table_in(page, "preprocessing")
    assert [cell.partition(" (")[0] for i in (2, 3, 4) for cell in column(table, i)] == ["1"] * 9 + ["not run"] * 3
    assert (column(table_in(page, "losses"), 3), table_in(page, "graphs")) == (["none"] * 4, untouched)
    assert "satsuma + Kissat (3)" in (tmp_path / "docs" / "figures" / "solved.svg").read_text()
    (tmp_path / "real" / "manifest.tsv").write_text("file\tanswer\ncnf/no.cnf\tSAT\n")
    assert "some answer is wrong" in script("write_benchmarks", *words, tools=tools).stderr


def test_write_benchmarks_sums_up_what_a_script_has_printed(page, tmp_path):
    rows = "| program | answer | clingo | after symbreak |\n| --- | --- | --- | --- |\n| a | 3 | 0.50 | - |\n"
    (tmp_path / "programs.md").write_text(rows + "| b | 1 | - | 0.10 |\n| c | 2 | - | 0.20 |\n")
    (tmp_path / "one.lp").write_text("1 { x(1..3) } 1.")
    words = ["--docs", tmp_path / "docs", "--tables", "programs", "--programs", tmp_path, "--time-limit", 100]
    result = script("write_benchmarks", tmp_path, *words)
    assert result.returncode == 0, result.stderr
    assert table_in(page, "programs").splitlines()[2:] == [
        "| Public | 1 of 1 | 1 of 1 | none |",
        "| Ours † | 1 of 3 | 2 of 3 | `a` |",
    ]
