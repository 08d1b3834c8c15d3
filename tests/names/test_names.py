"""Groups in the user's names, the group that the user means, and why a symmetry is missing."""

import json
from itertools import combinations, permutations, product
from pathlib import Path
from random import Random

import pytest
from pysat.card import CardEnc
from pysat.formula import IDPool
from support.brute import extendable, image
from support.command import dimacs, error_of
from support.command import symbreak as command

import symbreak
from symbreak import InputError, count_models, describe_symmetries, index_symmetries
from symbreak.api.conversion import to_problem
from symbreak.base.clock import Clock
from symbreak.command.program import PROGRAM
from symbreak.command.terminal.launch import run_program
from symbreak.groups.leader_test import LeaderTest
from symbreak.names import messages
from symbreak.names.description import Describer
from symbreak.names.parsing import from_python, parsed
from symbreak.prepare.classes import action as group
from symbreak.problem.options import Options
from symbreak.problem.steps import OrderedGroup


class Model:
    def __init__(self):
        self.pool, self.clauses, self.own = IDPool(), [], set()

    def var(self, *name):
        self.own.add(self.pool.id(name))
        return self.pool.id(name)

    def count(self, encode, literals, bound):
        self.clauses += encode(list(literals), bound, vpool=self.pool).clauses

    def edge(self, u, v):
        return self.var("e", min(u, v), max(u, v))

    def classes(self, sorts):
        generators = index_symmetries(self.pool, sorts)
        return count_models(self.clauses, project=self.own, generators=generators, names=self.pool).classes

    def facts(self):
        return describe_symmetries(self.clauses, self.pool, project=self.own)


def tournaments(size):
    model = Model()
    for u, v in combinations(range(size), 2):
        model.count(CardEnc.equals, [model.var("arc", u, v), model.var("arc", v, u)], 1)
    return model


def posets(size):
    model = Model()
    model.clauses += [[-model.var("lt", u, v), -model.var("lt", v, u)] for u, v in combinations(range(size), 2)]
    for u, v, w in permutations(range(size), 3):
        model.clauses.append([-model.var("lt", u, v), -model.var("lt", v, w), model.var("lt", u, w)])
    return model


def latin(size):
    model = Model()
    for a, b, place in product(range(size), range(size), range(3)):
        cells = [model.var("L", *[a, b][:place], k, *[a, b][place:]) for k in range(size)]
        model.clauses += [cells, *([-x, -y] for x, y in combinations(cells, 2))]
    return model


def connected(size, degree=None, steps=None):
    """Every vertex is reached from vertex 0."""
    model = Model()
    reached = [model.pool.id() for _ in range(size)]
    model.clauses += [[reached[0]], *([-each] for each in reached[1:])]
    for _ in range(steps or size - 1):
        before, reached = reached, [model.pool.id() for _ in range(size)]
        for v in range(size):
            ways = [before[v]]
            for u in set(range(size)) - {v}:
                ways.append(gate := model.pool.id())
                model.clauses += [[-gate, before[u]], [-gate, model.edge(u, v)], [gate, -before[u], -model.edge(u, v)]]
            model.clauses += [[-reached[v], *ways], *([reached[v], -way] for way in ways)]
    model.clauses += [[each] for each in reached]
    for v in range(size if degree else 0):
        model.count(CardEnc.equals, (model.edge(u, v) for u in range(size) if u != v), degree)
    return model


@pytest.mark.parametrize(
    ("model", "sorts", "classes"),
    [
        (lambda: tournaments(6), {"arc": ("v", "v")}, 56),
        (lambda: posets(5), {"lt": ("v", "v")}, 63),
        (lambda: latin(4), {"L": ("x", "x", "x")}, 35),
        (lambda: latin(4), {"L": ("row", "column", "symbol")}, 2),
        (lambda: connected(5), {"e": ("v", "v")}, 21),
        (lambda: connected(6, 3), {"e": ("v", "v")}, 2),
    ],
    ids=["tournaments", "posets", "quasigroups", "isotopy", "connected", "connected cubic"],
)
def test_sorts_give_the_published_counts(model, sorts, classes):
    assert model().classes(sorts) == classes


def test_the_description_shows_how_a_group_differs():
    assert posets(5).facts()[:2] == (["in lt[*,*], 0 to 4 are interchangeable", "also reversing all lt[i,j]"], "5! x 2")
    assert connected(5).facts()[:2] == (["in e[*,*], 1 to 4 are interchangeable (not 0)"], "4!")
    facts, order, _ = latin(4).facts()
    assert (len(facts), order) == (4, "(4!)^3 x 6")
    assert "exchanging the roles of i and k in L[i,j,k]" in facts[-1]


def test_a_permutation_that_loses_models_is_refused():
    with pytest.raises(InputError, match=r"generators\[0\] is not a symmetry of the formula: .* What holds: in e"):
        connected(5, steps=2).classes({"e": ("v", "v")})


def test_a_permutation_is_accepted_only_if_it_keeps_the_projected_models():
    accepted = 0
    for seed in range(60):
        rng = Random(seed)
        clauses = [
            [rng.choice((v, -v)) for v in rng.sample(range(1, 7), rng.choice((2, 3)))] for _ in range(rng.randint(2, 7))
        ]
        swap, models = {1: rng.choice((2, -2))}, extendable(clauses, [1, 2, 3])
        swap[2] = 1 if swap[1] > 0 else -1
        try:
            counts = count_models(clauses, project=[1, 2, 3], generators=[swap])
        except InputError:
            continue
        accepted += 1
        assert {tuple(sorted((image(swap, x) for x in each), key=abs)) for each in models} == models, seed
        assert counts.models == len(models)
    assert accepted >= 10


def placement(rng, slip):
    """Jobs on hosts, with one slip. Returns the model, and the variables that the explanation should name."""
    model, jobs, hosts = Model(), range(rng.randint(6, 8)), range(rng.randint(4, 5))
    on = [[model.var("on", j, h) for h in hosts] for j in jobs]
    job, host = rng.choice(jobs), rng.choice(hosts)
    for j, row in enumerate(on):
        model.clauses += [row] * (slip != "no cover" or j != job)
        model.count(CardEnc.atmost, row, 1)
    for h, column in enumerate(zip(*on, strict=True)):
        if slip != "no capacity" or h != host:
            model.count(CardEnc.atmost, column, 2 + (slip == "bound" and h == host))
    model.clauses += {"unit": [[-on[job][host]]], "extra": [[-on[job][host], -on[job - 1][host]]]}.get(slip, [])
    return model, f"on[{job}," if slip == "no cover" else f",{host}]" if slip in (
        "bound",
        "no capacity",
    ) else f"on[{job},{host}]"


@pytest.mark.parametrize("slip", ["bound", "no capacity", "no cover", "extra", "unit"])
@pytest.mark.parametrize("seed", range(4))
def test_the_explanation_points_at_the_slip(slip, seed):
    model, culprit = placement(Random(f"{slip} {seed}"), slip)
    with pytest.raises(InputError) as caught:
        model.classes({"on": ("job", "host")})
    assert culprit in str(caught.value).partition("What holds")[0]
    assert any(culprit in each or slip.startswith("no") for each in model.facts().near_misses)


@pytest.mark.parametrize(
    ("text", "word", "indices"),
    [
        ("x[3,4]", "x", (3, 4)),
        ("x_3_4", "x", (3, 4)),
        ("p_{1,2}", "p", (1, 2)),
        ("edge[1 2]", "edge", (1, 2)),
        ("on(ann, 2)", "on", ("ann", 2)),
        ("x[1][2]=3", "x", (1, 2, 3)),
        ("shift[0]>=2", "shift", (0, ">=2")),
        ("rain", "rain", ()),
        ("('on', 'Mary Ann', 2)", "on", ("Mary Ann", 2)),
        ("on[Mary Ann , 2]", "on", ("Mary Ann", 2)),
        ("on[Mary Ann][2]", "on", ("Mary Ann", 2)),
        ('on ["Ann, Mary"]', "on", ("Ann, Mary",)),
        ("on[O'Neil,a']", "on", ("O'Neil", "a'")),
        ("edge(a b)", "edge", ("a", "b")),
        ("x[1 2][3]", "x", (1, 2, 3)),
    ],
)
def test_indices_are_read_from_names(text, word, indices):
    assert parsed(text) == (word, indices, text)


def test_faulty_names_and_sorts_are_refused():
    with pytest.raises(InputError, match="no name has the word 'f' and 2 indices; there are e with 2"):
        index_symmetries({"e[0,1]": 1}, {"f": ("v", "v")})
    with pytest.raises(InputError, match=r"takes e\[\d,\d\] to no variable"):
        index_symmetries({"e[0,1]": 1, "e[1,0]": 2, "e[1,2]": 3}, {"e": ("v", "v")})
    with pytest.raises(InputError, match=r"the name on\[Mary Ann\] is read with the indices \['Mary', 'Ann'\], but"):
        index_symmetries({"on[Jo]": 1, "on[Al]": 2, "on[Mary Ann]": 3}, {"on": ("person",)})
    with pytest.raises(InputError, match="variables 1 and 3 have the same word and indices, those of e_0"):
        index_symmetries({"e[0]": 1, "e[1]": 2, "e_0": 3}, {"e": ("v",)})
    with pytest.raises(TypeError, match="IDPool or a dict"):
        symbreak.describe_symmetries([[1]], ["a"])


@pytest.mark.parametrize("where", ["before", "after", "file"])
def test_the_command_takes_names_and_sorts(tmp_path, monkeypatch, where):
    monkeypatch.chdir(tmp_path)
    model = posets(4)
    lines = "".join(f"c {v} lt_{name[1]}_{name[2]}\r\n" for name, v in model.pool.obj2id.items())
    text = dimacs(model.clauses)
    Path("in.cnf").write_text({"before": lines + text, "after": text + lines, "file": text}[where])
    Path("names").write_text("\ufeff# posets\n" + lines.replace("c ", ""))
    given = ["in.cnf", *(["--names", "names"] * (where == "file"))]
    assert "in names     in lt[*,*], 0 to 3 are interchangeable" in command(*given, "out.cnf").stderr
    command(*given, "--count", "--sorts", "lt=point,point", "--stats", "stats")
    assert json.loads(Path("stats").read_text())["classes"] == 16


def test_the_report_has_near_misses_and_keeps_names_as_text(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("names").write_text("".join(f"{v} <script>x[{v}]\n" for v in range(1, 7)))
    result = command(
        "-",
        "--names",
        "names",
        "--report",
        "r.html",
        stdin=dimacs([[1, 2, 3, 4, 5, 6], [-1, -2, -3, -4, -5, -6], [-1, 7], [-7, 8], [-7, -8]]),
    )
    page = Path("r.html").read_text()
    assert (result.returncode, "<script>" in page, "Near misses" in page) == (0, False, True)
    assert "1 would be interchangeable with 2 to 6 but for" in page
    Path("names").write_text("1 a\n1 b\n")
    assert "line 2: variable 1 has a name already" in error_of(command("-", "--names", "names", stdin=dimacs([[1]])))


@pytest.mark.parametrize(("form", "is_described"), [("v{}", False), ("v[{}]", True), ("v_{}", True)])
def test_names_that_only_number_are_described_on_request(form, is_described):
    text = " ".join(f"+1 {form.format(v)}" for v in range(1, 6)) + " = 2 ;\n"
    assert ("in names" in command("-", stdin=text).stderr) == is_described
    assert "1 to 5 are interchangeable" in command("-", "--group-order", stdin=text).stderr


def test_a_name_with_a_blank_is_counted(tmp_path):
    cells = product(["Mary Ann", "Jo", "Al"], ["am", "pm"])
    (tmp_path / "names").write_text("".join(f"{v} {('on', *cell)}\n" for v, cell in enumerate(cells, 1)))
    words = "--count", "--names", tmp_path / "names", "--sorts", "on=person,shift"
    result = command("-", *words, stdin=dimacs([[1, 2], [3, 4], [5, 6]]))
    assert {"c group order 12", "c models 27"} <= set(result.stdout.splitlines())


@pytest.mark.parametrize("layout", ["{prose}{names}", "{names}{prose}"])
def test_prose_does_not_rename_a_variable(layout):
    names = "".join(f"c {v} lamp[{v}]\n" for v in range(1, 5))
    text = layout.format(prose="c 4 lamps\nc 1 clause\n", names=names) + dimacs([[1, 2, 3, 4]])
    result = command("-", "--count", "--sorts", "lamp=place", stdin=text)
    assert {"c group order 24", "c models 15"} <= set(result.stdout.splitlines())
    assert "4 is lamp[4] (not lamps)" in result.stderr


@pytest.mark.parametrize(("sorts", "order"), [(None, "(70!)^2 x 2"), ({"x": ("row", "column")}, "(70!)^2")])
def test_a_large_grid_is_described_without_a_stabiliser_chain(monkeypatch, sorts, order):
    model = Model()
    rows = [[model.var("x", i, j) for j in range(70)] for i in range(70)]
    problem = to_problem(rows + [[-x for x in column] for column in zip(*rows, strict=True)] + [[4901, 4902]], 0)
    options = Options(projection=[(1, 4900)], generators=sorts and index_symmetries(model.pool, sorts))
    monkeypatch.delattr(group, "LeaderTest")
    found = Describer(problem, options, from_python(model.pool)).description(near_misses=True)
    assert found[:2] == ([f"in x[{each}], 0 to 69 are interchangeable" for each in ("*,_", "_,*")], order)


@pytest.mark.parametrize(("size", "fact"), [(4, "1, 3 are interchangeable; so are 2, 4"), (400, "also rotating x[*]")])
def test_a_ring_is_described_without_a_test_for_each_pair(monkeypatch, size, fact):
    asked, contains = [], group.Membership.__contains__
    monkeypatch.setattr(group.Membership, "__contains__", lambda self, g: asked.append(g) or contains(self, g))
    names = from_python({("x", v): v for v in range(1, size + 1)})
    problem = to_problem([[v, v % size + 1] for v in names], 0)
    facts, _, _ = Describer(problem, Options(projection=[(1, size)]), names).description(near_misses=False)
    assert (fact in facts[0], len(asked) < 20) == (True, True)


def test_generators_beyond_exchanges_are_described_in_full():
    options = Options(projection=[(1, 3)], generators=[{1: 2, 2: 3, 3: 1}])
    names = from_python({("x", v): v for v in range(1, 4)})
    found = Describer(to_problem([[1, 2, 3]], 0), options, names).description(near_misses=False)
    assert found[:2] == (["also rotating x[*]"], "3")


@pytest.mark.parametrize("shown", [3, 6])
def test_membership_agrees_with_the_stabiliser_chain(shown):
    verdicts = set()
    for seed in range(60):
        rng = Random(seed)
        swap = {1: 2, 2: 1, 4: 5, 5: 4} | rng.choice([{}, {3: -3}, {6: -6}])
        clauses = [[rng.choice((v, -v)) for v in rng.sample(range(1, 7), 3)] for _ in range(rng.randint(1, 6))]
        clauses += [[image(swap, x) for x in clause] for clause in clauses]
        action = group.action_of(to_problem(clauses, 6), Options(projection=[(1, shown)]), Clock())
        members, chain = group.Membership(action), LeaderTest(OrderedGroup(action.view.open, action.generators))
        own = action.view.open[:4]
        for images, signs in product(permutations(own), product((1, -1), repeat=len(own))):
            g = {v: sign * w for v, w, sign in zip(own, images, signs, strict=True) if v != sign * w}
            assert (g in members) == chain.contains(g), (seed, g)
            verdicts.add(g in members)
    assert verdicts == {False, True}


def test_a_description_that_fails_is_a_warning(tmp_path, monkeypatch, capfd):
    def fail(*_):
        raise MemoryError

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(messages, "Describer", fail)
    Path("in.cnf").write_text("c 1 x[0]\nc 2 x[1]\n" + dimacs([[1, 2], [-1, -2]]))
    assert run_program(PROGRAM, ["in.cnf", "out.cnf", "--group-order"]) == 0
    assert "warning: the description ended without an answer: out of memory" in capfd.readouterr().err
    assert "p cnf" in Path("out.cnf").read_text()
