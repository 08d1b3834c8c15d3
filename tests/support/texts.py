"""Problems as text in each format, and back, by code that shares nothing with the readers and writers."""

import re

from support.problems import Row, Stated

#: The kinds of row that each dialect can state.
DIALECTS = {
    "xor": ("clause", "parity"),
    "knf": ("clause", "count"),
    "cnf+": ("clause", "count"),
    "wcnf": ("clause", "soft"),
    "wcnf with top": ("clause", "soft"),
    "opb": ("clause", "count", "sum"),
    "opb with costs": ("clause", "count", "sum", "cost"),
}


def _joined(*words):
    return " ".join(map(str, words))


def _opb_terms(terms):
    return " ".join(f"{weight:+} {'~' * (literal < 0)}x{abs(literal)}" for weight, literal in terms)


def _opb_lines(stated):
    hard = stated.of_kind("clause", "count", "sum")
    yield f"* #variable= {stated.variables} #constraint= {len(hard)}"
    if costs := [(row.value, -row.literals[0]) for row in stated.of_kind("cost")]:
        yield f"{'max' if stated.maximise else 'min'}: {_opb_terms(costs)} ;"
    for row in hard:
        yield f"{_opb_terms(row.terms)} {'>= 1' if row.kind == 'clause' else _joined(*row[2:])} ;"


def _lines(row, dialect, top):
    if row.kind == "soft":
        return [_joined(row.value, *row.literals, 0)]
    if row.kind != "count":
        start = "x" if row.kind == "parity" else {"wcnf": "h ", "wcnf with top": f"{top} "}.get(dialect, "")
        return [start + _joined(*row.literals, 0)]
    sides = [side for side in (">=", "<=") if row.relation in (side, "=")]
    if dialect == "cnf+":
        return [_joined(*row.literals, side, row.value) for side in sides]
    at_most = (len(row.terms) - row.value, *(-literal for literal in row.literals))
    return [_joined("k", *((row.value, *row.literals) if side == ">=" else at_most), 0) for side in sides]


def as_text(stated, dialect):
    if dialect.startswith("opb"):
        return "\n".join([*_opb_lines(stated), ""])
    top = 1 + sum(row.value for row in stated.of_kind("soft"))
    lines = [line for row in stated.rows for line in _lines(row, dialect, top)]
    counts = f"{stated.variables} {len(lines)}"
    # Without a header, only a clause can show the format and the count of variables.
    first = {
        "xor": f"p cnf {counts}",
        "wcnf": f"h {stated.variables} -{stated.variables} 0",
        "wcnf with top": f"p wcnf {counts} {top}",
    }
    return "\n".join([first.get(dialect, f"p {dialect} {counts}"), *lines, ""])


def _unit_terms(words):
    return tuple((1, int(word)) for word in words)


def _from_opb(header, lines):
    rows, maximise = [], False
    for line in lines:
        terms = tuple((int(w), -int(v) if tilde else int(v)) for w, tilde, v in re.findall(r"(\S+) (~?)x(\d+)", line))
        if line.startswith(("min:", "max:")):
            rows += [Row("cost", ((1, -literal),), value=weight) for weight, literal in terms]
            maximise = line.startswith("max")
        else:
            *_, relation, bound, end = line.split()
            assert end == ";"
            rows.append(Row("sum", terms, relation, int(bound)))
    assert int(header[4]) == sum(row.kind == "sum" for row in rows)
    return Stated(int(header[2]), rows, maximise)


def _row(words, weighted, top):
    if words[-2:-1] in (["<="], [">="]):
        return Row("count", _unit_terms(words[:-2]), words[-2], int(words[-1]))
    assert words.pop() == "0"
    if words[:1] == ["k"]:
        return Row("count", _unit_terms(words[2:]), ">=", int(words[1]))
    if words and words[0].startswith("x"):
        return Row("parity", _unit_terms([words[0][1:], *words[1:]]))
    if weighted and words[0] not in ("h", top):
        return Row("soft", _unit_terms(words[1:]), value=int(words[0]))
    return Row("clause", _unit_terms(words[weighted:]))


def from_text(text):
    """The problem of a tidy text without comments, whose header must be right."""
    lines = text.splitlines()
    header = lines.pop(0).split() if text[0] in "*p" else []
    if text[0] == "*":
        stated = _from_opb(header, lines)
    else:
        top = header[4] if len(header) > 4 else None
        rows = [_row(line.split(), not header or header[1] == "wcnf", top) for line in lines]
        assert not header or int(header[3]) == len(rows)
        stated = Stated(int(header[2]) if header else 0, rows)
    highest = max((abs(literal) for row in stated.rows for literal in row.literals), default=0)
    assert not header or highest <= stated.variables
    return stated._replace(variables=max(highest, stated.variables))


def as_stated(problem):
    """What a reader made, in the form that can be enumerated."""
    rows = [Row("clause", _unit_terms(clause)) for clause in problem.cnf.clauses()]
    rows += [Row("sum", tuple(terms), relation, bound) for terms, relation, bound in problem.sums.rows()]
    rows += [Row("parity", _unit_terms(row)) for row in problem.parities.clauses()]
    if problem.costs is None:
        return Stated(problem.variables, rows)
    rows += [Row("soft", _unit_terms(clause), value=weight) for weight, clause in problem.costs.terms()]
    return Stated(problem.variables, rows, problem.costs.maximise)
