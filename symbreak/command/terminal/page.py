"""What the HTML reports share: a page without scripts or links, and its tables."""

from collections.abc import Iterable, Mapping, Sequence

_STYLE = """
:root { color-scheme: light dark; --page: #fff; --ink: #1c2430; --faint: #5b6675; --rule: #dde2e8; --accent: #14599f; }
@media (prefers-color-scheme: dark) { :root { --page: #14181e; --ink: #e4e8ee; --faint: #9aa5b3; --rule: #333b46;
  --accent: #7db8f5; } }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 860px; margin: 2em auto; padding: 0 1em;
  background: var(--page); color: var(--ink); }
h1 { font-size: 1.5em; overflow-wrap: anywhere; }
h2 { font-size: 1.15em; margin: 1.8em 0 .5em; border-bottom: 1px solid var(--rule); }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .12em 1.4em .12em 0; text-align: left; vertical-align: baseline; }
th, footer, .note { color: var(--faint); font-weight: normal; }
th { white-space: nowrap; }
td { overflow-wrap: anywhere; }
.number { text-align: right; white-space: nowrap; }
code { font-size: .85em; }
footer { margin-top: 2.5em; font-size: .85em; }
.bar { display: inline-block; height: .8em; background: var(--accent); }"""


class Numeric(str):
    """HTML that a table sets like a number."""


Cell = str | float


def page(title: str, style: str, lead: str, sections: Mapping[str, str], footer: str) -> bytes:
    """A whole file. All texts are HTML already, and empty sections are left out."""
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{title}</title>\n<style>{_STYLE}{style}</style>\n</head>\n<body>\n<h1>{title}</h1>",
        lead,
        *(f"<h2>{heading}</h2>\n{content}" for heading, content in sections.items() if content),
        f"<footer>{footer}</footer>",
        "</body>\n</html>\n",
    ]
    return "\n".join(lines).encode()


def html_table(headings: Sequence[str], rows: Sequence[Sequence[Cell]]) -> str:
    """Strings are HTML already. Numbers go to the right."""
    styles = ["" if type(value) is str else ' class="number"' for value in rows[0]]

    def line(tag: str, values: Iterable[Cell]) -> str:
        texts = (x if isinstance(x, str) else f"{x:,}" if isinstance(x, int) else f"{x:,.2f}" for x in values)
        return f"<tr>{''.join(f'<{tag}{style}>{text}</{tag}>' for style, text in zip(styles, texts, strict=True))}</tr>"

    return "\n".join(["<table>", line("th", headings), *(line("td", row) for row in rows), "</table>"])


def bar(ems: float) -> str:
    """A bar of this width."""
    return f'<span class="bar" style="width: {ems:.2f}em"></span>'


def left_out(number: int, which: str) -> str:
    """A note on what did not fit, if anything."""
    return f'\n<p class="note">Not shown: {number:,} more {which}.</p>' if number > 0 else ""
