"""The page of --report."""

import math
import re
from html.parser import HTMLParser

import networkx
import pytest
from support import brute
from support.command import dimacs, parse_output, symbreak
from support.families import pigeonhole, random_3sat, shuffled

from symbreak import Structure, detect_symmetries
from symbreak.command.report import MOST_PICTURES
from symbreak.command.report_matrix import MOST_COLUMNS, MOST_ROWS, matrix_svg
from symbreak.command.report_orbits import orbits


class Page(HTMLParser):
    """The elements of a page whose tags must be balanced, each as its tag, its attributes and its own text."""

    def __init__(self, html):
        super().__init__()
        self.size, self.elements, self._open = len(html), [], []
        self.feed(html)
        assert not self._open
        self.text = " ".join(element["text"] for element in self.elements if element["text"])

    def handle_starttag(self, tag, attributes):
        self.elements.append({"tag": tag, "text": "", **dict(attributes)})
        if tag not in ("meta", "br"):
            self._open.append(self.elements[-1])

    def handle_endtag(self, tag):
        assert self._open.pop()["tag"] == tag

    def handle_data(self, data):
        if self._open:
            self._open[-1]["text"] += data.strip("\n")

    def all(self, tag):
        return [element for element in self.elements if element["tag"] == tag]


@pytest.fixture
def report(tmp_path):
    def run(clauses, *options, name="in.cnf"):
        (tmp_path / name).write_text(dimacs(clauses))
        result = symbreak(tmp_path / name, "--report", tmp_path / "report.html", *options)
        assert result.returncode == 0, result.stderr
        return Page((tmp_path / "report.html").read_text(encoding="utf-8")), parse_output(result.stdout)[1]

    return run


def test_the_page_tells_the_group_and_the_phases(report):
    page, _ = report(shuffled(pigeonhole(5, 4)))
    assert f"Group order {math.factorial(5) * math.factorial(4)} Generators 7" in page.text
    assert "5 rows and 4 columns" in page.text
    assert "20 of 20 variables, in 1 orbit." in page.text
    assert {"read", "graph", "write"} <= {cell["text"] for cell in page.all("td")}


@pytest.mark.parametrize("mode", ["auto", "fix"])
def test_the_fixed_cells_are_the_units_of_the_output(report, mode):
    page, output = report(shuffled(pigeonhole(4, 5)), "--mode", mode)
    signs = {"on-true": 1, "on-false": -1}
    drawn = {signs[cell["class"]] * int(cell["text"]) for cell in page.all("text") if cell["class"] in signs}
    assert drawn == {clause[0] for clause in output if len(clause) == 1} != set()


def test_a_formula_without_symmetry_has_no_empty_sections(report):
    page, _ = report(random_3sat(30, 130), "--as-written")
    assert "no symmetry" in page.text
    assert [heading["text"] for heading in page.all("h2")] == ["Time per phase"]


@pytest.mark.parametrize("clauses", [[], [[]], [[1], [-1]], [[1, -1]], [[1, 2], [-1, -2]]])
def test_the_smallest_formulas(report, clauses):
    assert "Group order" in report(clauses)[0].text


def test_a_search_that_was_cut_short_says_so(report):
    assert "may be incomplete" in report(pigeonhole(5, 4), "--time-limit", "1e-9")[0].text


@pytest.mark.parametrize(("name", "shown"), [("<i>a&amp;\"é'.cnf",) * 2, ("a\udcff\n.cnf", r"a\udcff\n.cnf")])
def test_the_name_stays_text_and_the_page_needs_nothing_else(report, name, shown):
    page, _ = report(pigeonhole(3, 3), name=name)
    assert shown in page.all("h1")[0]["text"] == page.all("title")[0]["text"]
    assert not any(element["tag"] in ("i", "script") or {"src", "href"} & set(element) for element in page.elements)
    assert not re.search(r"url\(|@import", page.text)


def test_many_matrices_orbits_and_generators_make_a_small_page(report):
    clauses = [[size * 100 + i for i in range(size)] for size in range(3, 43)]
    page, _ = report(clauses, "--mode", "lex")
    assert len(page.all("svg")) == MOST_PICTURES
    assert f"Not shown: {40 - MOST_PICTURES} more" in page.text
    assert page.size < 100_000


def test_a_large_matrix_is_cropped_around_its_fixed_cells():
    matrix = [list(range(start, start + 300)) for start in range(1, 60_000, 300)]
    svg = matrix_svg(Structure("rows", (200,), matrix), {60_000})
    assert f"{MOST_ROWS} by {MOST_COLUMNS} cells" in svg
    assert re.search(r'class="true" d="M0 0h(\d+)v\1h-\1z"', svg)
    assert len(svg) < 10_000


@pytest.mark.parametrize("clauses", [[[1, 2], [-1, -2], [3, 4, -5]], [[1, -2], [3]], [[1, 2, 3], [1, -2, 4], [5, 1]]])
def test_orbits_agree_with_enumeration(clauses):
    moves = networkx.Graph((v, abs(image)) for element in brute.group(clauses) for v, image in element.items())
    negated = {v for element in brute.group(clauses) for v, image in element.items() if image == -v}
    expected = [(sorted(orbit), orbit <= negated) for orbit in networkx.connected_components(moves)]
    assert sorted(orbits(detect_symmetries(clauses).generators)) == sorted(expected) != []
