"""The compiler and the check of models, against a naive reading of the same axioms."""

import operator
import random
from itertools import combinations, product

import pytest
from pysat.solvers import Minisat22
from support.zap_language import Axiom, clique_with_groups, pigeons_with_quantifiers

from symbreak.errors import InputError
from zapsolver.language.axiom import first_violated
from zapsolver.language.compiler import compile_statements
from zapsolver.language.grounding import ground
from zapsolver.language.parser import parse_statements
from zapsolver.language.theory import parse_zap

#: The sorts of each predicate's arguments. A variable's first letter is its sort.
PREDICATES = {"a": "", "p": "s", "q": "t", "e": "ss", "r": "st", "w": "sts"}
KEYWORDS = ("FORALL", "NOTEQ", "EXISTS")
RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
    "%2=": lambda true, bound: true % 2 == bound % 2,
}


def random_axiom(rng, most_literals):
    """The text, the axiom, and the literals of each binding."""
    sizes = {"s": rng.randint(1, 4), "t": rng.randint(1, 3)}
    names = rng.choices(list(PREDICATES), k=2)

    def term(sort):
        return rng.randint(1, sizes[sort]) if rng.random() < 0.2 else f"{sort}{rng.randrange(3)}"

    chosen = rng.choices(names, k=rng.randint(1, most_literals))
    literals = [(rng.random() < 0.6, name, [term(sort) for sort in PREDICATES[name]]) for name in chosen]
    variables = sorted({t for _, _, terms in literals for t in terms if isinstance(t, str)})
    rng.shuffle(variables)
    quantifiers = sorted(((rng.choice(KEYWORDS), v) for v in variables), key=lambda pair: pair[0] == "EXISTS")
    declarations = [f"SORT {sort} {size} ;" for sort, size in sizes.items()]
    declarations += [f"PREDICATE {name}({' '.join(sorts)}) ;" for name, sorts in PREDICATES.items()]
    axiom = Axiom(quantifiers, literals)
    return " ".join(declarations) + "\n", axiom, list(axiom.sides(lambda variable: sizes[variable[0]]))


def named_clauses(theory):
    names = list(theory.names())
    return {frozenset((each > 0, names[abs(each) - 1]) for each in clause) for clause in ground(theory).clauses()}


def forbidding(side, relation, bound):
    """For each assignment of the side's atoms that breaks the constraint, the clause that forbids it."""
    atoms = sorted({name for _, name in side})
    for values in product([False, True], repeat=len(atoms)):
        value = dict(zip(atoms, values, strict=True))
        if not relation(sum(value[name] == sign for sign, name in side), bound):
            yield frozenset((not value[name], name) for name in atoms)


@pytest.mark.parametrize("seed", range(4))
def test_quantified_clauses_have_the_instances_of_their_bindings(seed):
    rng = random.Random(seed)
    for _ in range(150):
        declarations, axiom, sides = random_axiom(rng, 4)
        wanted = {frozenset(side) for side in sides if len(set(side)) == len({name for _, name in side})}
        assert named_clauses(parse_zap(declarations + axiom.text())) == wanted, declarations + axiom.text()


@pytest.mark.parametrize("symbol", RELATIONS)
def test_constraints_have_the_models_of_their_bindings(symbol):
    def implies(premises, conclusions):
        numbers = {name: i for i, name in enumerate({n for c in premises | conclusions for _, n in c}, start=1)}
        with Minisat22() as solver:
            for clause in premises:
                solver.add_clause([numbers[name] if sign else -numbers[name] for sign, name in clause])
            return not any(solver.solve([-numbers[n] if sign else numbers[n] for sign, n in c]) for c in conclusions)

    rng, compared = random.Random(symbol), 0
    while compared < 120:
        declarations, axiom, sides = random_axiom(rng, rng.choice([1, 3]))
        width, bound = max(map(len, sides), default=0), rng.choice([-1, 0, 1, 1, 2, 2, 3, 5])
        if width > 5 or len(sides) > 40:
            continue
        text = declarations + axiom._replace(result=f"{symbol} {bound}").text()
        weights = (side.count(each) - side.count((not each[0], each[1])) for side in sides for each in side)
        if symbol != "%2=" and max(weights, default=0) > 1:
            with pytest.raises(InputError, match="cannot count a literal twice"):
                parse_zap(text)
            continue
        wanted = {clause for side in sides for clause in forbidding(side, RELATIONS[symbol], bound)}
        found = named_clauses(parse_zap(text))
        assert implies(wanted, found), text
        assert implies(found, wanted), text
        compared += 1


@pytest.mark.parametrize("effort", [0, 10**6])
def test_the_check_agrees_with_the_naive_reading(effort):
    rng, verdicts = random.Random(effort), []
    for _ in range(300):
        declarations, axiom, sides = random_axiom(rng, 3)
        symbol, bound = rng.choice(list(RELATIONS)), rng.randint(0, 2)
        counts = len(axiom.literals) == 1
        text = declarations + axiom._replace(result=f"{symbol} {bound}" * counts).text()
        signature, axioms = compile_statements(parse_statements(text))
        value = {name: rng.random() < 0.6 for name in signature.names()}
        totals = [sum(value[name] == sign for sign, name in side) for side in sides]
        verdicts.append(all(RELATIONS[symbol](total, bound) if counts else total for total in totals))
        true = {v if value[name] else -v for v, name in enumerate(signature.names(), start=1)}
        assert (first_violated(axioms, true, effort) is None) == verdicts[-1], text
    assert 50 < sum(verdicts) < 250


@pytest.mark.parametrize("effort", [0, 7, 10**6])
def test_the_check_sees_every_image_of_a_clause(effort):
    _, axioms = compile_statements(parse_statements("GROUP G < ((a b c d)) > ;\na -b GROUP G ;"))
    models = [signs for signs in product([1, -1], repeat=4) if not first_violated(axioms, _signed(signs), effort)]
    assert models == [(1, 1, 1, 1), (-1, -1, -1, -1)]


def _signed(signs):
    return {sign * v for v, sign in enumerate(signs, start=1)}


def test_widening_keeps_the_instances():
    rng, widened = random.Random(1), 0
    for _ in range(300):
        groups = {}
        for name in "ABC":
            cycle = [rng.choice([1, 1, -1]) * v for v in rng.sample(range(1, 7), rng.randint(2, 3))]
            groups[name] = cycle + [-each for each in cycle] * (rng.random() < 0.2)
        clause = frozenset(rng.choice([1, 1, -1]) * v for v in rng.sample(range(1, 7), rng.randint(1, 3)))
        names = rng.sample("ABC", rng.randint(1, 2))

        def spelled(literals):
            return " ".join(f"{'-' * (each < 0)}x[{abs(each)}]" for each in literals)

        text = "SORT s 6 ; PREDICATE x(s) ;" + "".join(f"GROUP {n} < (({spelled(c)})) > ;" for n, c in groups.items())
        theory = parse_zap(f"{text} {spelled(clause)} GROUP {' '.join(names)} ;")
        moves = [
            {sign * a: sign * b for a, b in zip(c, c[1:] + c[:1], strict=True) for sign in (1, -1)}
            for c in map(groups.get, names)
        ]
        orbit = [clause]
        for instance in orbit:
            orbit += {frozenset(move.get(each, each) for each in instance) for move in moves}.difference(orbit)
        assert set(map(frozenset, ground(theory).clauses())) == set(orbit)
        moved = {v for generator in theory.clauses[0].group.generators for v in generator}
        widened += moved != {abs(each) for move in moves for each in move}
    assert widened > 10


@pytest.mark.parametrize(
    "text",
    [
        clique_with_groups(4, 3, 2),
        pigeons_with_quantifiers(5, 4),
        pigeons_with_quantifiers(5, 4, "FORALL(h) EXISTS(p) in[p h] <= 1 ;"),
    ],
    ids=["clique", "pigeons", "counted pigeons"],
)
def test_clauses_share_one_group(text):
    assert len({id(clause.group) for clause in parse_zap(text).clauses}) == 1


def test_forall_includes_equal_atoms_and_noteq_does_not():
    pairs = {frozenset([(False, f"p[{a}]"), (False, f"p[{b}]")]) for a, b in combinations("123", 2)}
    units = {frozenset([(False, f"p[{a}]")]) for a in "123"}
    assert named_clauses(parse_zap("SORT s 3; PREDICATE p(s); NOTEQ(x y) -p[x] -p[y];")) == pairs
    assert named_clauses(parse_zap("SORT s 3; PREDICATE p(s); FORALL(x y) -p[x] -p[y];")) == pairs | units


def test_noteq_of_many_variables_is_one_pattern():
    variables = [f"x{i}" for i in range(20)]
    axiom = f"NOTEQ({' '.join(variables)}) {' '.join(f'p[{v}]' for v in variables)} ;"
    (clause,) = parse_zap(f"SORT s 30 ; PREDICATE p(s) ; {axiom}").clauses
    assert clause.count_instances() == 30_045_015


def test_predicates_are_numbered_before_undeclared_atoms():
    theory = parse_zap("größe -r [2, 1] ; PREDICATE r(s s) ; SORT s 2 ; PREDICATE flag() ; SORTED ;")
    assert list(theory.names()) == ["r[1 1]", "r[1 2]", "r[2 1]", "r[2 2]", "flag", "größe", "SORTED"]
    assert [clause.literals for clause in theory.clauses] == [(6, -3), (7,)]
