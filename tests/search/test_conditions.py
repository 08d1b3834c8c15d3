"""A condition in Python restricts the classes as the same condition would restrict an enumeration."""

from itertools import combinations

import networkx
import pytest
from pysat.solvers import Minisat22
from support.cluster import local_cluster
from support.families import edges, ramsey

import symbreak
from symbreak import Constraints, InputError
from symbreak.search.work import Effort


def graphs(vertices):
    """The pair of each variable, and generators that permute the vertices."""
    pairs = dict(enumerate(combinations(range(vertices), 2), start=1))
    names = {("edge", *pair): v for v, pair in pairs.items()}
    return pairs, {"generators": symbreak.index_symmetries(names, {"edge": ["v", "v"]}), "project": list(pairs)}


def graph_of(pairs, model):
    graph = networkx.empty_graph(max(pairs.values())[1] + 1)
    graph.add_edges_from(pairs[literal] for literal in model if literal > 0)
    return graph


def needs_four_colours(vertices):
    """Rejects a graph that has a 3-colouring by the clause that some edge lies within a colour."""
    edge, top = edges(vertices), vertices * (vertices - 1) // 2
    colours = [[top + 3 * v + c + 1 for c in range(3)] for v in range(vertices)]
    apart = [[-edge[u, v], -colours[u][c], -colours[v][c]] for u, v in edge if u < v for c in range(3)]
    solver = Minisat22(colours + apart)

    def condition(model):
        if not solver.solve(model):
            return True
        true = set(solver.get_model())
        colour = [next(c for c in range(3) if each[c] in true) for each in colours]
        return [[edge[u, v] for u, v in edge if u < v and colour[u] == colour[v]]]

    return condition


@pytest.mark.parametrize("jobs", [1, 2])
def test_planar_and_connected_graphs_on_a_formula_without_clauses(jobs):
    pairs, options = graphs(6)
    for holds, classes, labelled in (networkx.is_planar, 142, 32_071), (networkx.is_connected, 112, 26_704):
        counts = symbreak.count_models([], condition=lambda m, f=holds: f(graph_of(pairs, m)), jobs=jobs, **options)
        assert counts == (classes, labelled, 720, True)


def test_clauses_of_the_condition_find_the_groetzsch_graph():
    pairs, options = graphs(11)
    (only,) = symbreak.enumerate_models(ramsey(3, 12, 11), condition=needs_four_colours(11), **options)
    assert networkx.is_isomorphic(graph_of(pairs, only.model), networkx.mycielski_graph(4))
    answer = symbreak.solve(ramsey(3, 12, 11), condition=needs_four_colours(11), **options)
    assert answer.model == only.model
    assert (
        symbreak.solve(ramsey(3, 11, 10), condition=needs_four_colours(10), **graphs(10)[1]).status == "UNSATISFIABLE"
    )


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_fewest_edges_of_a_graph_that_is_not_planar(jobs):
    pairs, options = graphs(6)
    problem = Constraints(minimise=[(1, v) for v in pairs])
    answer = symbreak.solve(
        problem, condition=lambda m: not networkx.is_planar(graph_of(pairs, m)), jobs=jobs, **options
    )
    assert (answer.status, answer.cost) == ("OPTIMUM FOUND", 9)


def test_only_leaders_and_a_few_images_are_asked_about(tmp_path):
    def condition(model):
        with open(tmp_path / "asked", "a") as log:
            print(model, file=log)
        return True

    assert symbreak.count_models([], condition=condition, **graphs(6)[1]).classes == 156
    assert 156 < len((tmp_path / "asked").read_text().splitlines()) <= 156 + 12


def test_a_condition_that_is_not_invariant_is_shown_two_models():
    with pytest.raises(InputError, match=r"not invariant.* accepts \[1, .*\] but rejects its image \[-1, "):
        symbreak.count_models([], condition=lambda model: model[0] > 0, **graphs(5)[1])


@pytest.mark.parametrize(
    "call", [symbreak.solve, symbreak.count_models, lambda *a, **k: [*symbreak.enumerate_models(*a, **k)]]
)
@pytest.mark.parametrize(
    "error", [KeyError("mine"), ChildProcessError("mine"), MemoryError("mine"), SystemExit("mine")]
)
def test_its_exception_reaches_the_caller(call, error):
    def condition(_):
        raise error

    with pytest.raises(type(error), match="mine") as raised:
        call([], condition=condition, **graphs(4)[1])
    assert "in condition" in str(raised.value.__cause__)


def test_an_exception_that_cannot_be_pickled_is_described():
    class LocalError(Exception):
        pass

    def condition(_):
        raise LocalError("mine")

    with pytest.raises(InputError, match="LocalError: mine"):
        symbreak.count_models([], condition=condition, **graphs(4)[1])


def test_an_exception_loses_no_checkpointed_work(tmp_path, monkeypatch):
    monkeypatch.setattr("symbreak.search.cubes.FIRST", Effort(conflicts=2, clauses=4, parts=100))
    monkeypatch.setattr("symbreak.search.strategies.leaders.BATCH_WORK", 0)
    options, asked = graphs(6)[1] | {"checkpoint": tmp_path / "kept"}, tmp_path / "asked"

    def until(most):
        def condition(_):
            with open(asked, "a") as log:
                log.write("x")
            return 1 / (asked.stat().st_size < most) > 0

        asked.write_text("")
        return condition

    with pytest.raises(ZeroDivisionError):
        symbreak.count_models([], condition=until(140), **options)
    assert symbreak.count_models([], condition=until(100), **options)[:2] == (156, 2**15)
    with pytest.raises(InputError, match="another problem"):
        symbreak.count_models([], **options)


def test_a_cluster_gets_a_condition_that_no_module_has(tmp_path):
    with local_cluster(tmp_path) as cluster:
        options = graphs(5)[1] | {"scheduler": cluster.scheduler_address, "time_limit": 100}
        assert symbreak.count_models([], condition=lambda m: sum(x > 0 for x in m) == 5, **options)[:2] == (6, 252)
        with pytest.raises(ZeroDivisionError):
            symbreak.count_models([], condition=lambda _: 1 / 0, **options)


@pytest.mark.parametrize(
    ("verdict", "words"),
    [
        (None, "must return True, False or a list of clauses, not None"),
        (1, "must return"),
        ([1, 2], "must return"),
        ([], "violates none"),
        ([[1, -1]], "violates none"),
        ([[7]], "variable 7, which is not in the projection"),
        ([[0]], "the literal 0"),
        ([["1"]], "must be an integer"),
    ],
)
def test_a_verdict_that_means_nothing_is_refused(verdict, words):
    with pytest.raises(InputError, match=words):
        symbreak.count_models([[7, 8]], condition=lambda _: verdict, **graphs(4)[1])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"generators": None}, "needs `generators`"),
        ({"proof": "proof"}, "proof: no checker"),
        ({"mode": "fix"}, "mode: fixing"),
        ({"start": [1]}, "start: "),
        ({"solver": "glucose4"}, "solver: only cadical195"),
    ],
)
def test_what_does_not_go_with_a_condition_is_refused_by_name(options, words):
    with pytest.raises(InputError, match=words):
        symbreak.solve([[1]], condition=bool, **{"generators": [], **options})
