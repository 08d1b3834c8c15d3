"""report.html: one file without scripts or links."""

from base64 import b64encode
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from html import escape

from symbreak import __version__
from symbreak.command.terminal.page import Cell, Numeric, bar, html_table, left_out, page
from symbreak.command.terminal.wording import counted
from zapsolver.compare.report.names import printable, shortened
from zapsolver.compare.report.plots import Plot
from zapsolver.compare.results import Run, Score, best_cost, disagreements, grouped, scores, wrong_answers

MOST_FILES = 5_000
MOST_FAULTS = 20
#: With more files than this, each family's table starts folded.
_MOST_UNFOLDED = 200
_LONGEST_MESSAGE = 300
_IN_CSV = "in <code>results.csv</code>"
_WORDS = {
    "OPTIMUM": "OPTIMUM",
    "FEASIBLE": "feasible",
    "TIMEOUT": "time-out",
    "MEMOUT": "memory",
    "UNSUPPORTED": "unsupported",
    "TOO-LARGE": "too large",
    "UNKNOWN": "unknown",
    "CRASH": "crash",
    "BAD-MODEL": "bad model",
}

_STYLE = """
:root { --bad: #b3261e; }
@media (prefers-color-scheme: dark) { :root { --bad: #ff9188; } }
p, figcaption { max-width: 980px; }
figcaption { margin-bottom: .8em; }
.wide { overflow-x: auto; }
.wide td:first-child, .wide th:first-child { position: sticky; left: 0; background: var(--page); }
.wide th, .wide th.number { white-space: normal; vertical-align: bottom; }
.wide td { overflow-wrap: normal; border-top: 1px solid var(--rule); }
.wide td, .wide th { padding-right: 1em; }
.name { display: block; width: max-content; max-width: 24em; overflow-wrap: anywhere; }
.bad { color: var(--bad); font-weight: 600; }
.alert { border-left: 4px solid var(--bad); padding-left: 1em; overflow-wrap: anywhere; }
figure { margin: .6em 0; }
img { max-width: 100%; background: #fff; }
summary { cursor: pointer; font-weight: 600; margin: .8em 0 .2em; overflow-wrap: anywhere; }
"""


def report_html(runs: Sequence[Run], plots: Mapping[str, Plot]) -> bytes:
    """What went wrong, the scores, the plots, and every run."""
    methods = list(dict.fromkeys(run.method for run in runs))
    style = f"{_STYLE}body {{ max-width: {max(1000, 400 + 100 * len(methods))}px; }}\n"
    sections = {}
    if runs:
        sections = {
            "Wrong answers": _wrong(runs),
            "Failures": _failures(runs),
            "Summary": _summary(runs),
            "By family": _families(runs, methods),
            **{f"{name.capitalize()} plot": _figure(name, plot) for name, plot in plots.items()},
            "Runs": _runs(runs, methods),
        }
    return page("Comparison of methods", style, _lead(runs), sections, f"zap {__version__}")


def _lead(runs: Sequence[Run]) -> str:
    if not runs:
        return "<p>There are no runs.</p>"
    files, methods = len({run.file for run in runs}), len({run.method for run in runs})
    seconds = " or ".join(f"{limit:,g} s" for limit in sorted({run.time_limit for run in runs}))
    memory = " or ".join(f"{limit:,} MiB" for limit in sorted({run.memory_limit for run in runs if run.memory_limit}))
    text = f"{counted(methods, 'method')} on {counted(files, 'file')}, with {seconds}{f' and {memory}' * bool(memory)}"
    text += " for each run. Times are wall-clock and include preprocessing."
    if not any(run.solved for run in runs):
        text += " <b>Nothing was solved.</b>"
    elif not wrong_answers(runs):
        text += " No answers disagree, and no model was found wrong."
    return f"<p>{text}</p>"


def _wrong(runs: Sequence[Run]) -> str:
    if not (lines := wrong_answers(runs)):
        return ""
    items = "".join(f"<li>{_text(line)}</li>" for line in lines[:MOST_FAULTS])
    warning = '<p class="bad">Some method is wrong. Where answers disagree, the scores count both as solved.</p>'
    return f'<div class="alert">{warning}<ul>{items}</ul></div>' + left_out(len(lines) - MOST_FAULTS, _IN_CSV)


def _failures(runs: Sequence[Run]) -> str:
    """Crashes, with those of one method and one message in one row."""
    crashes = grouped((run for run in runs if run.status == "CRASH"), lambda run: repr((run.method, run.message)))
    if not crashes:
        return ""
    rows = [
        (
            _name(first.method),
            _text(first.file) + f" and {len(others):,} more" * bool(others),
            escape(shortened(first.message, _LONGEST_MESSAGE)),
        )
        for first, *others in list(crashes.values())[:MOST_FAULTS]
    ]
    table = html_table(("Method", "Crashed on", "Message"), rows)
    return f'<div class="alert">{table}</div>' + left_out(len(crashes) - MOST_FAULTS, _IN_CSV)


def _summary(runs: Sequence[Run]) -> str:
    counts = Counter((run.method, str(run.status)) for run in runs)
    statuses = ["SAT", "UNSAT", *(status for status in _WORDS if any(run.status == status for run in runs))]
    ranking = sorted(scores(runs).items(), key=lambda item: (-item[1].solved, item[1].par2))
    most = max(score.runs for _, score in ranking)
    rows: list[list[Cell]] = [
        [
            _name(method),
            Numeric(f"{score.solved:,} of {score.runs:,}"),
            bar(10 * score.solved / most),
            score.par2,
            *(counts[method, status] for status in statuses),
        ]
        for method, score in ranking
    ]
    headings = ["Method", "Solved", "", "PAR-2", *(_WORDS.get(status, status) for status in statuses)]
    return _note("PAR-2 is the mean of the seconds, with an unsolved file at twice the limit.") + _wide(headings, rows)


def _families(runs: Sequence[Run], methods: list[str]) -> str:
    families = grouped(runs, lambda run: run.family)
    if len(families) < 2:
        return ""

    def row(label: str, own: Sequence[Run]) -> list[Cell]:
        found, files = scores(own), len({run.file for run in own})
        best = min((score.par2 for score in found.values() if score.solved and score.runs == files), default=None)
        return [label, files, *(_score(found.get(method), files, best) for method in methods)]

    rows = [row(_name(family), own) for family, own in list(families.items())[:MOST_FILES]]
    table = _wide(["Family", "Files", *_headings(methods)], [*rows, row("<b>total</b>", runs)])
    note = _note("Files solved and, in brackets, PAR-2. The lowest PAR-2 of each row is bold.")
    return note + table + left_out(len(families) - MOST_FILES, _IN_CSV)


def _score(score: Score | None, files: int, best: float | None) -> Numeric:
    if score is None:
        return Numeric()
    text = f"{score.solved:,}{f' of {score.runs:,}' * (score.runs < files)} ({score.par2:,.2f})"
    return Numeric(f"<b>{text}</b>" if score.par2 == best else text)


def _figure(name: str, plot: Plot) -> str:
    # As an image, each plot keeps its own ids and styles.
    image = f'<img alt="{name} plot" src="data:image/svg+xml;base64,{b64encode(plot.svg).decode()}">'
    caption = f'<figcaption class="note">{plot.caption} Saved as <code>{name}.svg</code>.</figcaption>'
    return f"<figure>{caption}{image}</figure>" + left_out(plot.left_out, "panels")


def _runs(runs: Sequence[Run], methods: list[str]) -> str:
    files, disputed = list(grouped(runs, lambda run: run.file).values()), disagreements(runs)
    headings = ["File", "Variables", "Clauses", "Answer", *_headings(methods)]
    parts = [_note(f"Seconds, with the quickest of each row in bold. Memory and each method's counts are {_IN_CSV}.")]
    if any(run.objective for run in runs):
        parts.append(_note("A number in brackets is the cost of a checked model that is not known to be the best."))
    for family, members in grouped((run for own in files[:MOST_FILES] for run in own), lambda run: run.family).items():
        rows = [_file_row(own, methods, file in disputed) for file, own in grouped(members, lambda r: r.file).items()]
        title = f'<summary>{_text(family)} <span class="note">{counted(len(rows), "file")}</span></summary>'
        parts.append(f"<details{' open' * (len(files) <= _MOST_UNFOLDED)}>{title}{_wide(headings, rows)}</details>")
    return "\n".join(parts) + left_out(len(files) - MOST_FILES, f"files, which are {_IN_CSV}")


def _file_row(runs: list[Run], methods: list[str], disputed: bool) -> list[Cell]:
    first, solved = runs[0], [run for run in runs if run.solved]
    best = min(solved, key=lambda run: run.seconds, default=None)

    def cell(run: Run) -> str:
        if not run.solved:
            kind = "bad" if run.status in ("CRASH", "BAD-MODEL") else "note"
            hint = f' title="{escape(shortened(run.message, _LONGEST_MESSAGE))}"' * bool(run.message)
            return f'<span class="{kind}"{hint}>{_WORDS[run.status]}{f" ({run.cost})" * (run.cost is not None)}</span>'
        text = f"{run.answer} " * disputed + f"{run.seconds:,.{2 if run.seconds >= 0.1 else 3}f}"
        return f"<b>{text}</b>" if run is best else text

    cells = {run.method: cell(run) for run in runs}
    known = best.answer if best else "" if (cost := best_cost(runs)) is None else f"({cost})"
    answer = '<span class="bad">disputed</span>' if disputed else known
    name = _name(first.file.removeprefix(f"{first.family}/"))
    return [name, first.variables, first.clauses, answer, *(Numeric(cells.get(method, "")) for method in methods)]


def _wide(headings: Sequence[str], rows: Sequence[Sequence[Cell]]) -> str:
    """A table that scrolls sideways if it must."""
    return f'<div class="wide">{html_table(headings, rows)}</div>'


def _headings(methods: Iterable[str]) -> list[str]:
    """The names, which may wrap between their parts."""
    return [_text(method).replace("+", "+<wbr>").replace(":", ":<wbr>") for method in methods]


def _note(html: str) -> str:
    return f'<p class="note">{html}</p>'


def _name(name: str) -> str:
    return f'<span class="name">{_text(name)}</span>'


def _text(name: str) -> str:
    return escape(printable(name))
