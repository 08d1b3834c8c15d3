"""What a reader makes of a text, as plain values."""

from symbreak.errors import InputError
from symbreak.files.reading import parse_problem


def parse(text, name="in"):
    return parse_problem([text], name)


def parts(problem):
    """The rows of each kind that the problem has."""
    found = {"clauses": problem.cnf.clauses(), "sums": problem.sums.rows(), "parities": problem.parities.clauses()}
    costs = {} if problem.costs is None else {"costs": problem.costs.terms()}
    return {kind: rows for kind, rows in found.items() if rows} | costs


def outcome(chunks):
    try:
        problem, layout, warnings = parse_problem(chunks, "in")
    except InputError as error:
        return str(error)
    return parts(problem), problem.variables, layout._replace(names=layout.names.others), warnings


def check_chunks(text):
    whole = outcome([text])
    assert outcome(bytes([byte]) for byte in text) == whole, text
    for cut in range(len(text)):
        assert outcome([text[:cut], b"", text[cut:]]) == whole, (text, cut)
