"""The page of `--report`: one file without scripts or links, whose size does not grow with the formula."""

from collections import defaultdict
from html import escape
from itertools import groupby, islice

from symbreak import __version__
from symbreak.command.outcome import Outcome
from symbreak.command.report_matrix import MOST_COLUMNS, MOST_ROWS, matrix_svg
from symbreak.command.report_orbits import Orbit, orbits
from symbreak.command.request import Request
from symbreak.command.summary import answer_in_words, input_size, shown_structures, structure_in_words, winner_in_words
from symbreak.command.terminal.page import bar, html_table, left_out, page
from symbreak.command.terminal.wording import abbreviated, counted
from symbreak.files.cycles import format_cycles
from symbreak.files.paths import input_name
from symbreak.groups.structures import variables_of
from symbreak.prepare.reveal.findings import in_words
from symbreak.results import Structure, Symmetries

MOST_PICTURES = 16
MOST_TABLE_ROWS = 12
_MOST_RANGES = 10
_MOST_CYCLE_CHARACTERS = 84

_STYLE = """
:root { --true: var(--accent); --false: #f5c98f; --free: #e9edf2; }
@media (prefers-color-scheme: dark) { :root { --false: #7a5320; --free: #272e38; } }
figure { display: inline-block; vertical-align: top; max-width: 100%; margin: .6em 2em .8em 0; }
figcaption { margin-bottom: .3em; }
svg { max-width: 100%; height: auto; }
text { font: 10px monospace; text-anchor: middle; fill: var(--ink); }
.on-true { fill: var(--page); }
.true { fill: var(--true); background: var(--true); }
.false { fill: var(--false); background: var(--false); }
.free { fill: var(--free); background: var(--free); }
.grid { stroke: var(--page); fill: none; }
.key { display: inline-block; height: .8em; width: .8em; margin-right: .3em; }
"""


def report_html(request: Request, outcome: Outcome) -> bytes:
    """The content of the `--report` file."""
    title = f"Symmetries of {escape(input_name(request.source))}"
    group = outcome.group
    sections = {}
    if (description := outcome.description) is not None:
        sections["In your names"] = _sentences([*description.facts, f"the order is {description.order}"])
        sections["Near misses"] = _sentences(description.near_misses)
    sections["Matrices"] = _matrices(outcome)
    if group and group.generators:
        sections |= {"Orbits": _orbits(group, outcome.problem.variables), "Generators": _generators(group)}
    sections["Time per phase"] = _phases(outcome.clock.seconds)
    footer = f"symbreak {__version__}, mode {request.mode}, {request.symmetries} symmetries"
    return page(title, _STYLE, _overview(request, outcome), sections, footer)


def _overview(request: Request, outcome: Outcome) -> str:
    breaking = outcome.breaking
    order = "unknown" if outcome.order is None else abbreviated(outcome.order)
    if outcome.group_is_as_written:
        order += " as written; --revealed gives the group behind the encodings"
    added = f"{counted(outcome.added_variables, 'variable')}, {counted(len(breaking.added), 'clause')}"
    rows = {
        "Input": input_size(outcome),
        "Revealed": ", ".join(in_words(outcome.revealed, MOST_TABLE_ROWS)),
        "Group order": "1: the formula has no symmetry that may be used" if order == "1" else order,
        "Generators": f"{outcome.generators:,}",
        "Breaking": ", ".join(f"{name}: {count:,}" for name, count in breaking.counts.items()),
        "Fixed literals": f"{len(breaking.fixed):,}, with those that follow by simplification" * bool(breaking.fixed),
        "Added": "the empty clause: the formula is unsatisfiable" if breaking.refuted else added,
        "Proof": "only steps that can be certified were taken" * (request.proof is not None),
        "Time limit": "reached, so the group and its breaking may be incomplete" * outcome.clock.cut_short,
        "Answer": answer_in_words(outcome),
        "Found by": winner_in_words(outcome),
    }
    cells = (f"<tr><th>{label}</th><td>{escape(text)}</td></tr>" for label, text in rows.items() if text)
    return "\n".join(["<table>", *cells, "</table>"])


def _sentences(texts: list[str]) -> str:
    return "\n".join(f"<p>{escape(text[0].upper() + text[1:])}.</p>" for text in texts)


def _matrices(outcome: Outcome) -> str:
    if not (structures := shown_structures(outcome)):
        return ""
    fixed = set(outcome.breaking.fixed)
    keys = {"true": "fixed true", "false": "fixed false", "free": "not fixed"}
    legend = " &ensp; ".join(f'<span class="key {state}"></span>{text}' for state, text in keys.items())
    figures = [_figure(structure, fixed) for structure in structures[:MOST_PICTURES]]
    rest = left_out(len(structures) - MOST_PICTURES, "of this size or smaller")
    return "\n".join([f"<p>Each cell is a literal: &ensp; {legend}</p>", *figures]) + rest


def _figure(structure: Structure, fixed: set[int]) -> str:
    rows, columns = len(structure.matrix), len(structure.matrix[0])
    variables = variables_of(structure)
    note = f"{sum(v in fixed or -v in fixed for v in variables):,} of {counted(len(variables), 'variable')} fixed"
    if rows > MOST_ROWS or columns > MOST_COLUMNS:
        note += f"; the first {min(rows, MOST_ROWS)} rows and {min(columns, MOST_COLUMNS)} columns are shown"
    caption = f'<b>{structure_in_words(structure)}</b><br><span class="note">{note}</span>'
    return f"<figure><figcaption>{caption}</figcaption>{matrix_svg(structure, fixed)}</figure>"


def _orbits(group: Symmetries, variables: int) -> str:
    alike: dict[tuple[int, bool], list[Orbit]] = defaultdict(list)
    found = orbits(group.generators)
    for orbit in found:
        alike[len(orbit.variables), orbit.negated].append(orbit)
    shown = list(alike.values())[:MOST_TABLE_ROWS]
    rows = [
        (len(each), len(each[0].variables), "yes" if each[0].negated else "no", _ranges(each[0].variables))
        for each in shown
    ]
    moved = sum(len(orbit.variables) for orbit in found)
    return (
        f"<p>The generators move {moved:,} of {counted(variables, 'variable')},"
        f" in {counted(len(found), 'orbit')}.</p>\n"
        + html_table(("Orbits", "Size", "Holds x and -x", "Variables of one such orbit"), rows)
        + left_out(len(found) - sum(map(len, shown)), "of this size or smaller")
    )


def _generators(group: Symmetries) -> str:
    rows = []
    for generator in group.generators[:MOST_TABLE_ROWS]:
        cycles = format_cycles(generator)
        if len(cycles) > _MOST_CYCLE_CHARACTERS:
            head = cycles[:_MOST_CYCLE_CHARACTERS]
            cycles = f"{head[: head.rfind(')') + 1] or head.rpartition(' ')[0]} …"
        rows.append((len(generator), f"<code>{cycles}</code>"))
    rest = left_out(len(group.generators) - MOST_TABLE_ROWS, "that <code>--generators FILE</code> writes with these")
    return html_table(("Variables moved", "Cycles"), rows) + rest


def _phases(seconds: dict[str, float]) -> str:
    longest = max(seconds.values(), default=0) or 1
    unit, scale = ("Seconds", 1.0) if longest >= 1 else ("Milliseconds", 1000.0)
    rows = [(escape(name), scale * spent, bar(20 * spent / longest)) for name, spent in seconds.items()]
    return html_table(("Phase", unit, ""), [*rows, ("<b>total</b>", scale * sum(seconds.values()), "")])


def _ranges(variables: list[int]) -> str:
    """The start of an ascending list, as `--freeze` takes it."""
    runs = ([v for _, v in run] for _, run in groupby(enumerate(variables), key=lambda pair: pair[1] - pair[0]))
    texts = [f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in islice(runs, _MOST_RANGES + 1)]
    return ", ".join(texts[:_MOST_RANGES] + ["…"] * (len(texts) > _MOST_RANGES))
