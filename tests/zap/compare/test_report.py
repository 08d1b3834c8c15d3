"""The report of a comparison, read back with the standard library's parsers."""

import base64
import csv
import math
import random
from html.parser import HTMLParser
from xml.etree import ElementTree

import matplotlib
import pytest

from zapsolver.compare.report import page, plots, write_report
from zapsolver.compare.report.drawing import series_style
from zapsolver.compare.report.plots import scatter
from zapsolver.compare.report.time_axis import TimeAxis
from zapsolver.compare.results import Run

pytestmark = pytest.mark.filterwarnings("error")


def run(file, method, status="UNSAT", seconds=1.0, variables=10, **more):
    family = more.pop("family", file.rpartition("/")[0] or ".")
    return Run(file, "ab12", family, variables, 20, 100, method, status, seconds, more.pop("limit", 10.0), **more)


class Page(HTMLParser):
    """The tags, the text, and the rows of cells under each heading."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.images, self.text, self.rows, self.inside = set(), [], "", {}, None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags |= {tag, *(f"@{name}" for name, _ in attributes)}
        self.inside = tag if tag in ("h2", "td", "th") else self.inside
        if tag == "img":
            self.images.append(base64.b64decode(dict(attributes)["src"].removeprefix("data:image/svg+xml;base64,")))
        elif tag == "tr":
            self.section.append([])
        elif tag in ("td", "th"):
            self.section[-1].append("")

    def handle_endtag(self, tag):
        self.inside = None if tag == self.inside else self.inside

    def handle_data(self, data):
        self.text += data
        if self.inside == "h2":
            self.section = self.rows[data] = []
        elif self.inside:
            self.section[-1][-1] += data


def report(runs, folder):
    write_report(runs, folder)
    return Page((folder / "report.html").read_text(encoding="utf-8"))


def spreadsheet(folder):
    assert (folder / "results.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    with (folder / "results.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def labels(svg):
    return [each.text for each in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


SMALL = [
    run("a/1.cnf", "slow", seconds=2.0, variables=10, statistics={"decisions": 7}),
    run("a/1.cnf", "pre+slow", seconds=0.5, variables=10),
    run("a/2.cnf", "slow", "TIMEOUT", 10.0, variables=20),
    run("a/2.cnf", "pre+slow", "SAT", 1.5, variables=20),
    run("a/3.cnf", "slow", "TIMEOUT", 10.0, variables=40),
    run("a/3.cnf", "pre+slow", seconds=4.0, variables=40),
    run("b/1.cnf", "slow", seconds=0.0),
    run("b/1.cnf", "pre+slow", "MEMOUT", 3.0),
]


def test_the_tables_hold_the_scores_and_every_run(tmp_path):
    found = report(SMALL, tmp_path)
    assert found.rows["Summary"] == [
        ["Method", "Solved", "", "PAR-2", "SAT", "UNSAT", "time-out", "memory"],
        ["pre+slow", "3 of 4", "", "6.50", "1", "2", "0", "1"],
        ["slow", "2 of 4", "", "10.50", "0", "2", "2", "0"],
    ]
    assert found.rows["By family"][1:] == [
        ["a", "3", "1 (14.00)", "3 (2.00)"],
        ["b", "1", "1 (0.00)", "0 (20.00)"],
        ["total", "4", "2 (10.50)", "3 (6.50)"],
    ]
    assert ["2.cnf", "20", "20", "SAT", "time-out", "1.50"] in found.rows["Runs"]
    assert found.images == [(tmp_path / f"{name}.svg").read_bytes() for name in ("cactus", "scatter", "scaling")]
    assert {"slow (2)", "pre+slow (3)", "time limit"} <= set(labels(found.images[0]))
    assert all("unsolved" in labels(image) for image in found.images[1:])
    rows = spreadsheet(tmp_path)
    assert [(row["file"], row["method"], float(row["par2"])) for row in rows] == [
        (each.file, each.method, each.seconds if each.status.endswith("SAT") else 20) for each in SMALL
    ]
    assert [row["stats_decisions"] for row in rows[:2]] == ["7", ""]


def test_the_bytes_depend_on_the_runs_alone(tmp_path):
    write_report(SMALL, tmp_path / "one")
    with matplotlib.rc_context({"text.usetex": True, "lines.linewidth": 9, "axes.facecolor": "red"}):
        write_report(SMALL, tmp_path / "two")
    one, two = ({path.name: path.read_bytes() for path in (tmp_path / name).iterdir()} for name in ("one", "two"))
    assert len(one) == 5
    assert one == two


def test_wrong_answers_and_crashes_come_first(tmp_path):
    runs = [run("f", "a", "SAT"), run("f", "b"), run("g", "a", "BAD-MODEL", message="clause 3 is false")]
    runs += [run(name, "b", "CRASH", message="signal 11") for name in "ghi"]
    found = report(runs, tmp_path)
    assert list(found.rows)[:3] == ["Wrong answers", "Failures", "Summary"]
    assert "a says SAT, b says UNSAT" in found.text
    assert "clause 3 is false" in found.text
    assert "No answers disagree" not in found.text
    assert found.rows["Failures"][1:] == [["b", "g and 2 more", "signal 11"]]
    assert found.rows["Runs"][1] == ["f", "10", "20", "disputed", "SAT 1.00", "UNSAT 1.00"]


def test_names_stay_text(tmp_path):
    plain = ['"><script>alert(1)</script>', r"$\frac{$ x $", "_hidden", "größe 日本語", "&amp;"]
    formulas = ["=1+1", "+1", "-1", "@SUM(1)", " =1", "\uff1d1"]
    shown = {"a\nb\x00": r"a\nb\x00", "\udcff": r"\udcff", "\t=1": r"\t=1"} | {name: name for name in plain + formulas}
    runs = [run(f"x{n}", name, variables=n, family=plain[1]) for name in shown for n in (1, 2, 3)]
    runs += [run(name, plain[0], "CRASH", family=name, message=name) for name in shown]
    found = report(runs, tmp_path)
    assert not found.tags & {"script", "a", "link", "@href"}
    assert found.rows["Runs"][0][4:] == list(shown.values())
    assert [row[1:] for row in found.rows["Failures"][1:]] == [[text, text] for text in shown.values()]
    assert set(shown.values()) <= set(labels(found.images[2]))
    expected = ["'" * (name in formulas) + text for name, text in shown.items()]
    for column in "file", "family", "message":
        assert [row[column] for row in spreadsheet(tmp_path)[-len(shown) :]] == expected


@pytest.mark.parametrize(
    ("runs", "drawn", "words"),
    [
        ([], set(), "There are no runs."),
        ([run("f", "only", variables=0)], {"cactus"}, "1 method on 1 file"),
        ([run("f", "a", limit=math.inf), run("f", "b", "UNKNOWN", limit=math.inf)], {"cactus", "scatter"}, "inf s"),
        ([run(f"f{n}", m, "TIMEOUT", variables=n) for n in (7, 8, 9) for m in "ab"], {"scatter", "scaling"}, "Nothing"),
    ],
)
def test_plots_that_cannot_be_drawn_are_left_out_and_old_ones_go(tmp_path, runs, drawn, words):
    for name in "cactus", "scatter", "scaling":
        (tmp_path / f"{name}.svg").write_text("old")
    assert words in report(runs, tmp_path).text
    assert {path.stem for path in tmp_path.glob("*.svg")} == drawn
    assert len(spreadsheet(tmp_path)) == len(runs)


def test_a_large_comparison_says_what_it_leaves_out(tmp_path, monkeypatch):
    monkeypatch.setattr(page, "MOST_FILES", 1000)
    monkeypatch.setattr(plots, "MOST_PANELS", 2)
    rng = random.Random(0)
    runs = [run(f"d{n % 14}/f{n}", m, seconds=rng.random(), variables=n + 1) for n in range(1200) for m in "ab"]
    found = report(runs, tmp_path)
    assert "Not shown: 12 more panels" in found.text
    assert "Not shown: 200 more files" in found.text
    assert len(spreadsheet(tmp_path)) == 2400


def test_a_preprocessor_is_set_against_its_solver_alone():
    plot = scatter([run("f", method) for method in ("one", "two", "pre+two")])
    assert [text for text in labels(plot.svg) if "(s)" in text] == ["one (s)", "two (s)", "two (s)", "pre+two (s)"]


def test_unsolved_runs_lie_past_the_limit_however_soon_they_ended():
    time = TimeAxis(SMALL)
    assert all((time.place(each, lane) > 10) != each.solved for each in SMALL for lane in (0, 1))
    assert all(time.place(each) > time.low for each in SMALL)


def test_a_dozen_methods_differ_without_colour():
    assert len({series_style(index)["marker"] for index in range(12)}) == 12
