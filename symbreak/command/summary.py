"""The few lines that tell a person what a run found and where its time went."""

from symbreak.command.outcome import Outcome
from symbreak.command.request import Request
from symbreak.command.terminal.wording import abbreviated, counted, seconds_spent, table
from symbreak.prepare.reveal.findings import in_words
from symbreak.results import Structure

MOST_FINDINGS = 3


def summary(request: Request, outcome: Outcome) -> str:
    """The summary as a table of two columns."""
    clock, is_solved = outcome.clock, outcome.answer is not None
    rows = [("input", input_size(outcome))]
    if is_solved and not outcome.is_prepared:
        rows.append(("breaking", "not done: the run ended without it"))
    else:
        rows += _symmetry_rows(request, outcome)
    if clock.cut_short:
        phase = "" if outcome.stopped_in is None else f" in the phase '{outcome.stopped_in}'"
        rows.append(("time limit", f"reached{phase}, so some work was left undone"))
    elif not outcome.breaking.refuted:
        rows += [("cut short", _remedy(stage, request)) for stage in sorted(clock.shortened)]
    if outcome.seconds_left is not None:
        rows.append(("work left", f"about {outcome.seconds_left:,.0f} s of processor time"))
    if is_solved:
        rows.append(("answer", answer_in_words(outcome)))
    if winner := winner_in_words(outcome):
        rows.append(("found by", winner))
    if (certified := outcome.certified) is not None and request.proof_format == "dsr":
        if certified.left_out:
            rows.append(("left out", f"{', '.join(certified.left_out)}, which --proof-format veripb would certify"))
    elif certified is not None:
        from shlex import join

        is_target = not (request.solve or request.lists() or outcome.breaking.refuted)
        output = [certified.output] if certified.output else [request.target] * is_target
        rows.append(("check with", join(["veripb", certified.input or request.source, request.proof or "", *output])))
        if request.lists():
            words = ["zap", "check", certified.input or request.source, request.proof or ""]
            words += ["--project", ",".join(request.project)] if request.project else []
            words += ["--use-generators", request.generators] if request.generators else []
            rows.append(("in full", join(words)))
        if certified.left_out:
            rows.append(("left out", f"{', '.join(certified.left_out)}, which could not be certified"))
    return table([*rows, ("seconds", seconds_spent(clock))])


def _remedy(stage: str, request: Request) -> str:
    """What a stage that its budget has ended may have missed, and the option that helps."""
    if stage == "detection":
        return "detection: the group may be larger; --generators finds all of it, for --use-generators"
    advice = "" if request.project else "; --project names the problem's own variables"
    return f"revealing: encodings may hide more symmetry{advice}"


def _symmetry_rows(request: Request, outcome: Outcome) -> list[tuple[str, str]]:
    breaking = outcome.breaking
    rows = []
    if outcome.revealed:
        rows.append(("revealed", ", ".join(in_words(outcome.revealed, MOST_FINDINGS))))
    note = " as written" * outcome.group_is_as_written
    rows.append(("symmetry", counted(outcome.generators, "generator") + note))
    if request.group_order:
        rows.append(("group order", abbreviated(outcome.order) + note if outcome.order else "unknown"))
    if (description := outcome.description) is not None:
        rows += [
            ("" if i else "in names", fact) for i, fact in enumerate([*description.facts, f"order {description.order}"])
        ]
    elif request.group_order and (structures := shown_structures(outcome)):
        rows.append(("structures", "; ".join(map(structure_in_words, structures[:MOST_FINDINGS]))))
    if (counts := outcome.counts) is not None:
        from symbreak.base.digits import decimal_digits

        bound = "" if counts.complete else "at least "
        totals = {"classes": counts.classes, "models": counts.models}
        return rows + [(name, bound + abbreviated(decimal_digits(total))) for name, total in totals.items()]
    if techniques := ", ".join(f"{name}: {count:,}" for name, count in breaking.counts.items() if count):
        rows.append(("breaking", techniques))
    if (settled := breaking.settled) is not None:
        rows.append(("settled by", settled.strategy))
    if breaking.refuted:
        rows.append(("added", "the empty clause: the formula is unsatisfiable"))
    else:
        rows.append(
            ("added", f"{counted(outcome.added_variables, 'variable')}, {counted(len(breaking.added), 'clause')}")
        )
    if outcome.encoding:
        variables, clauses = outcome.encoding_size
        rows.append(("encoding", f"{counted(variables, 'variable')}, {counted(clauses, 'clause')}"))
    if request.proof_format == "dsr":
        rows.append(("proof", "only steps that can be certified were taken"))
    return rows


def shown_structures(outcome: Outcome) -> list[Structure]:
    """Each structure once, the largest first. Of two alike, breaking's has its rows in the order of fixing."""
    from symbreak.groups.structures import variables_of

    found = [*outcome.breaking.structures, *(outcome.group.structures if outcome.group else ())]
    structures: list[Structure] = []
    covered: set[int] = set()
    for structure in sorted(found, key=lambda structure: -len(variables_of(structure))):
        # Later rounds find many small matrices within the first ones, and their cells are in the picture already.
        if not (variables := variables_of(structure)) <= covered and not variables <= outcome.breaking.gates:
            structures.append(structure)
            covered |= variables
    return structures


def structure_in_words(structure: Structure) -> str:
    """Its kind and its size."""
    rows, columns = len(structure.matrix), len(structure.matrix[0])
    return {
        "rows": f"{rows:,} interchangeable rows of {counted(columns, 'variable')}",
        "rows and columns": f"{rows:,} rows and {columns:,} columns, both interchangeable",
        "pairs": f"Edges among {rows:,} interchangeable vertices",
        "tuples": f"Tuples over {' and '.join(f'{degree:,}' for degree in structure.degrees)} interchangeable indices",
    }[structure.kind]


def input_size(outcome: Outcome) -> str:
    """The input's format unless it is DIMACS, and the count of each kind of row that it has."""
    problem, layout = outcome.problem, outcome.layout
    if (program := layout.program) is not None:
        loops = ", with loops" * program.has_loops
        return f"aspif, {counted(program.atoms, 'atom')}, {counted(program.rules, 'rule')}{loops}"
    words: list[str] = [] if layout.format == "DIMACS" else [layout.format]
    products = f" ({layout.products:,} for products)" if layout.products else ""
    words.append(counted(problem.variables, "variable") + products)
    if problem.cnf or problem.is_cnf():
        words.append(counted(len(problem.cnf), "hard clause" if layout.is_wcnf() else "clause"))
    if problem.sums:
        words.append(counted(len(problem.sums), "linear constraint"))
    if problem.parities:
        words.append(counted(len(problem.parities), "parity constraint"))
    if problem.costs is not None:
        words.append(counted(len(problem.costs), "soft clause" if layout.is_wcnf() else "objective term"))
    return ", ".join(words)


def answer_in_words(outcome: Outcome) -> str:
    """The answer with its cost, or nothing if no solver ran."""
    if (answer := outcome.answer) is None:
        return ""
    words = [answer.status.lower()] + [f"cost {answer.cost}"] * (answer.cost is not None)
    if answer.bound is not None and answer.status in ("SATISFIABLE", "UNKNOWN"):
        words += [f"bound {answer.bound}"] + [f"gap {answer.gap}"] * (answer.gap is not None)
    return ", ".join(words)


def winner_in_words(outcome: Outcome) -> str:
    """The strategy that the answer came from, or nothing if there is none."""
    if (answer := outcome.answer) is None or answer.winner is None:
        return ""
    from symbreak.search.work import Member

    return Member(answer.winner, answer.solver).name
