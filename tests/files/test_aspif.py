"""Reading logic programs in aspif."""

from random import Random

import pytest
from support.programs import draw_program, grounded

from symbreak import InputError
from symbreak.files.aspif import parse_program
from symbreak.files.reading import parse_problem

EVERYTHING = """
#theory t { term { + : 1, binary, left }; &sum/0 : term, {<=}, term, any }.
{ a; b; c; d; e }. #external x. p; q :- x. &sum { 1 + 2 : a; f(y), (1, 2) : not a } <= 3 :- b.
#edge (1, 2) : c. #heuristic d. [1, sign] #project e. #minimize { 1@2 : d; -3@1 : e }. #show "a 0\\n" : d.
"""


def read(text):
    return parse_problem([text.encode()], "in", takes_programs=True)


def test_only_what_a_solver_looks_at_is_frozen():
    program = read(text := grounded(EVERYTHING)).layout.program
    assert program.text.decode() + "0\n" == text
    frozen = {name.decode() for atom, name in program.shown if any(a <= atom <= b for a, b in program.frozen)}
    assert frozen >= {"a", "b", "c", "x"}
    assert frozen.isdisjoint({"d", "e", "p", "q"})


@pytest.mark.parametrize("ending", ["\r\n", "\r", " \n\n"])
def test_line_ends_make_no_difference(ending):
    text, _ = draw_program(Random(1))
    assert read(text.replace("\n", ending)).problem.cnf.clauses() == read(text).problem.cnf.clauses()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("asp 2 0 0\n0\n", "line 1: expected version 1 of aspif"),
        ("asp 1 0 0 incremental\n0\n1 0 1 1 0 0\n0\n", "line 3: the program has several steps"),
        ("asp 1 0 0\n1 0 1 1 0 0\n", "line 3: the program lacks its closing 0"),
        ("asp 1 0 0\n1 0 2 1\n0\n", "line 2: expected an atom, but the line ends"),
        ("asp 1 0 0\r\n\r\n1 0 0 0 1 0\n0\n", "line 3: expected a literal, but found '0'"),
        ("asp 1 0 0\n1 0 0 1 1 1 1 -1\n0\n", "line 2: expected a weight that is not negative"),
        ("asp 1 0 0\n1 0 1 1 0 0 7\n0\n", "line 2: found '7' after the statement"),
        ("asp 1 0 0\n4 99 a 0\n0\n", "line 2: the text ends within a string"),
        ("asp 1 0 0\n3 1 2000000000\n0\n", "line 2: atom 2000000000 is above the limit"),
        ("asp 1 0 0\n11\n0\n", "line 2: expected a type of statement"),
        ("1 2 1 1 3\n1 3 1 1 2\n0\n2 a\n3 b\n0\nB+\n0\nB-\n1\n0\n1\n", "smodels format; convert it with"),
    ],
)
def test_an_error_names_its_line_and_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_caller_that_knows_no_programs_gets_none():
    with pytest.raises(InputError, match="this is a logic program"):
        parse_problem([b"asp 1 0 0\n0\n"], "in")


def test_a_mutated_program_is_read_or_refused_with_its_line():
    rng, text, errors = Random(0), grounded(EVERYTHING).encode(), []
    for _ in range(3000):
        mutant = bytearray(text)
        place = rng.randrange(len(text))
        mutant[place : place + rng.choice([0, 1, 1, 5, 999])] = rng.choices(b"0123456789 -\n\0", k=rng.randint(0, 3))
        try:
            parse_program([mutant], "in")
        except InputError as error:
            errors.append(str(error))
    assert 1000 < len(errors) < 3000
    assert all(each.startswith("in: line ") for each in errors)
