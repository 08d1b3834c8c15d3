"""--enumerate and --count, and the functions behind them, as users call them."""

import json
import math
import signal
import subprocess
from itertools import combinations, islice

import networkx as nx
import pytest
from support.command import COMMAND, PATIENCE, dimacs, error_of, symbreak
from support.families import pigeonhole, random_3sat, shuffled

from symbreak import Constraints, InputError, InputWarning, count_models, enumerate_models

#: More classes than any test has time for.
ENDLESS = random_3sat(60, 60)


def triangle_free(vertices):
    edges = {pair: number for number, pair in enumerate(combinations(range(vertices), 2), start=1)}
    return edges, [[-edges[pair] for pair in combinations(each, 2)] for each in combinations(range(vertices), 3)]


def classes_in(text):
    sizes = [int(line.split()[-1]) for line in text.splitlines() if line.startswith("c class size")]
    models = [list(map(int, line.split()[1:])) for line in text.splitlines() if line.startswith("v ")]
    assert all(model.pop() == 0 for model in models)
    return list(zip(models, sizes, strict=True))


def totals_in(text):
    return [int(line.split()[-1]) for line in text.splitlines() if line.startswith(("c classes", "c models"))]


def test_the_graphs_are_those_of_the_atlas():
    edges, clauses = triangle_free(6)
    result = symbreak("-", "--enumerate", stdin=dimacs(clauses))
    graphs = [nx.Graph(pair for pair, x in edges.items() if x in model) for model, _ in classes_in(result.stdout)]
    atlas = [g for g in nx.graph_atlas_g() if len(g) == 6 and not any(nx.triangles(g).values())]
    for graph in graphs:
        graph.add_nodes_from(range(6))
    assert [sum(nx.is_isomorphic(known, graph) for graph in graphs) for known in atlas] == [1] * len(graphs)
    assert (result.returncode, totals_in(result.stdout)) == (10, [38, 5789])
    assert "group order  720" in result.stderr


def test_the_published_counts_from_a_shuffled_file(tmp_path):
    stats = tmp_path / "stats.json"
    result = symbreak("-", "--count", "--stats", stats, stdin=dimacs(shuffled(triangle_free(8)[1])))
    assert result.stdout == "c group order 40320\nc classes 410\nc models 4682270\ns SATISFIABLE\n"
    assert (
        json.loads(stats.read_text()).items() >= {"classes": 410, "models": "4682270", "group_order": "40320"}.items()
    )


def test_no_model_is_exit_20():
    result = symbreak("-", "--enumerate", stdin=dimacs(pigeonhole(5, 4)))
    assert (result.returncode, totals_in(result.stdout), classes_in(result.stdout)) == (20, [0, 0], [])


@pytest.mark.parametrize(
    ("text", "words", "totals"),
    [
        ("p cnf 3 1\n1 2 3 0\nc p show 1 0\nc p show 2 0\n", [], [1, 4]),
        ("c ind 1 2 0\r\np cnf 3 2\r\n1 2 0\r\n3 0\r\n", [], [2, 3]),
        ("c ind 1 0\np cnf 3 1\n1 2 3 0\n", ["--project", "1-2", "--project", "3"], [3, 7]),
        ("p cnf 3 1\nc p show 0\n1 2 3 0\n", [], [1, 1]),
        ("p cnf 0 0\n", [], [1, 1]),
        ("p cnf 2 1\n0\n", [], [0, 0]),
        ("p cnf 3 1\n1 2 3 0\n", ["--freeze", "1"], [5, 7]),
        ("p cnf 100 0\n", ["--symmetries", "variable"], [101, 2**100]),
        ("p cnf 100 0\n", ["--freeze", "1-99"], [2**99, 2**100]),
        ("p cnf 3 1\nx1 2 3 0\n", [], [1, 4]),
        ("p knf 4 1\nk 2 1 2 3 4 0\n", [], [3, 11]),
        ("+1 x1 +1 x2 +1 x3 = 2 ;\n", [], [1, 3]),
        ("+1 x1 x2 +1 x3 >= 1 ;\n", [], [4, 5]),
    ],
)
def test_formats_and_projections(text, words, totals):
    result = symbreak("-", "--count", "--strict", *words, stdin=text)
    assert totals_in(result.stdout) == totals


def test_the_generators_that_it_writes_give_the_same_classes_and_some_of_them_give_more(tmp_path):
    text, path = "p cnf 6 2\n1 2 4 0\n-4 3 0\n", tmp_path / "group"
    words = ["-", "--count", "--project", "1-3,5-6"]
    first = symbreak(*words, "--generators", path, stdin=text)
    assert totals_in(first.stdout) == [3, 28]
    assert symbreak(*words, "--use-generators", path, stdin=text).stdout == first.stdout
    path.write_text("(1 3)\n")
    assert totals_in(symbreak(*words, "--use-generators", path, stdin=text).stdout) == [20, 28]
    path.write_text("(1 3)\n(1 5)\n")
    assert "line 2: this permutation is not a symmetry" in error_of(
        symbreak(*words, "--use-generators", path, stdin=text)
    )


@pytest.mark.parametrize(
    ("text", "words", "cause"),
    [
        ("p cnf 2 0\n", ["--count", "--project", "3"], "names variable 3, but"),
        ("p cnf 2 0\nc ind 1 -2 0\n", ["--count"], "holds '-2', which is no variable"),
        ("p cnf 2000000000 0\n", ["--count"], "past the limit of 200,000"),
        ("p cnf 2 0\n", ["--count", "--project", "2-1"], "runs backwards"),
        ("p cnf 2 0\n", ["--count", "--solve"], "does not go with"),
        ("p cnf 2 0\n", ["--enumerate", "--mode", "fix"], "not one of every class"),
        ("min: +1 x1 ;\n", ["--enumerate"], "has an objective"),
    ],
)
def test_refusals_name_their_cause(text, words, cause):
    result = symbreak("-", *words, stdin=text)
    assert result.returncode in (1, 2)
    assert not result.stdout
    assert cause in " ".join(result.stderr.replace("│", " ").split())


def test_a_time_limit_leaves_a_partial_answer(tmp_path):
    out, stats = tmp_path / "out", tmp_path / "stats.json"
    result = symbreak("-", out, "--enumerate", "--time-limit", 0.3, "--stats", stats, stdin=dimacs(ENDLESS))
    text = out.read_text()
    assert (result.returncode, text.splitlines()[-1]) == (0, "s UNKNOWN")
    assert "c partial: the time limit" in text
    assert totals_in(text)[0] == len(classes_in(text))
    assert json.loads(stats.read_text()).items() >= {"classes": None, "models": None}.items()


def test_a_signal_leaves_what_was_written(tmp_path):
    (tmp_path / "in.cnf").write_text(dimacs(ENDLESS))
    with subprocess.Popen([*COMMAND, tmp_path / "in.cnf", "--enumerate"], stdout=subprocess.PIPE, text=True) as process:
        text = process.stdout.readline()
        process.send_signal(signal.SIGTERM)
        text += process.stdout.read()
        assert process.wait(PATIENCE) == 128 + signal.SIGTERM
    assert classes_in(text)
    assert "c partial: a signal" in text


def test_the_generator_is_lazy_and_never_ends_early_in_silence():
    assert len(list(islice(enumerate_models(ENDLESS), 5))) == 5
    with pytest.raises(TimeoutError):
        list(enumerate_models(ENDLESS, time_limit=0.1))
    assert not count_models(ENDLESS, time_limit=0.1).complete


def test_large_groups_and_many_constants():
    assert count_models(pigeonhole(12, 12)) == (1, math.factorial(12), math.factorial(12) ** 2, True)
    assert count_models([[v] for v in range(1, 301)]) == (1, 1, math.factorial(300), True)


def test_bad_arguments_fail_at_the_call():
    with pytest.raises(InputError, match="objective"):
        enumerate_models(Constraints(clauses=[[1]], minimise=[(1, 1)]))
    with pytest.raises(InputError, match="not a symmetry"):
        enumerate_models([[1, 2], [1, 3]], generators=[{1: 2, 2: 1}])
    with pytest.warns(InputWarning, match="ruled out"):
        assert count_models([[1, 2]], project=[1], generators=[{1: 2, 2: 1}]).classes == 2
