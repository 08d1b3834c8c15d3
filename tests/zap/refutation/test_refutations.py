"""Each refutation that the searches write is verified, and none is for a formula that has a model."""

from collections import Counter
from itertools import combinations

import pytest
from pysat.card import EncType
from pysat.solvers import Minisat22
from support.brute import assignments, models
from support.encoded import DAMAGES, FAMILIES, encoded
from support.families import pigeonhole, shuffled
from support.seeds import NotApplicable, seeded
from support.zap_groups import ALL_SETTINGS, KINDS, instances, random_group, random_literals, related_groups
from support.zap_language import clique_with_groups, pigeons_with_a_group, pigeons_with_quantifiers, tseitin
from support.zap_solving import EAGER, augmented, counted_pigeons, entry, never

from symbreak.native.problems import Cnf, Sums
from symbreak.problem.problem import Problem
from zapsolver import CertificateError, Settings, parse_zap
from zapsolver.groups.group import TRIVIAL
from zapsolver.language.writing import zap_lines
from zapsolver.native import zap as native
from zapsolver.refutation.checker import _Checker, check_refutation
from zapsolver.refutation.reading import parse_line
from zapsolver.solver.policy import POLICY
from zapsolver.solver.refuting import write_refutation
from zapsolver.solver.scheduler import Scheduler

COUNT = 9


def refutation(formula, settings=None, policy=POLICY):
    """The text for a problem, a theory or a list of entries, or None if there is a model."""
    settings, proof, found, pieces = settings or Settings(), native.Proof(), None, []
    scheduler = Scheduler(settings, proof, policy)
    if isinstance(formula, Problem):
        scheduler.add_reading((found := augmented(formula, settings, proof=True)).reading())
    else:
        scheduler.add(formula if isinstance(formula, list) else [entry(c.literals, c.group) for c in formula.clauses])
    if scheduler.solve([], never):
        return None
    write_refutation(pieces.append, proof, found)
    return b"".join(pieces)


def is_accepted(formula, text):
    try:
        check_refutation(formula, text)
    except CertificateError:
        return False
    return True


def barely_unsatisfiable(rng):
    """Clauses with groups of any kinds, each with its generators, of which only the last takes the last model."""
    samples = [random_group(rng, kind, COUNT) for kind in rng.sample(KINDS, rng.randint(1, 3))]
    samples = rng.choice([samples, samples, related_groups(rng, 6, COUNT)])
    clauses = []
    with Minisat22() as oracle:
        while oracle.solve():
            group, generators, _ = rng.choice(samples) if rng.random() < 0.8 else (TRIVIAL, [], 0)
            clauses.append((random_literals(rng, COUNT, rng.randint(3, 5)), group, generators))
            oracle.append_formula(map(list, instances(clauses[-1][0], generators)))
    return clauses


def ground(clauses):
    return Problem(
        Cnf([each for literals, _, generators in clauses for each in instances(literals, generators)], COUNT)
    )


def random_refutation(rng):
    clauses = barely_unsatisfiable(rng)
    entries = [entry(literals, group) for literals, group, _ in clauses]
    return clauses, refutation(entries, rng.choice(ALL_SETTINGS), rng.choice([EAGER, POLICY]))


@seeded(2)
def test_refutations_with_groups_of_all_kinds_hold_but_not_without_the_last_clause(rng):
    keywords = Counter()
    for _ in range(100):
        clauses, text = random_refutation(rng)
        keywords += check_refutation(ground(clauses), text)
        assert not is_accepted(ground(clauses[:-1]), text)
    assert len(keywords) == 9


def damaged(rng, text):
    lines = [line.split() for line in text.splitlines()]
    for _ in range(rng.randint(1, 3)):
        line = rng.choice(lines[1:])
        place, damage = rng.randrange(len(line) or 1), rng.randrange(7)
        if damage == 0:
            lines.insert(rng.randrange(1, len(lines)), lines.pop())
        elif damage == 1:
            line[:] = rng.choice(lines)
        elif damage == 2:
            del line[place : place + 1]
        elif damage == 3:
            line.insert(place, rng.choice([b":", b"0", b"-", b"1.5", b"\xff", b"9" * 10, b"9" * 5000, b"flips"]))
        else:
            line[place : place + 1] = [b"%d" % rng.randint(-COUNT, 2 * COUNT)]
    return b"\n".join(map(b" ".join, lines))


@seeded(60)
def test_no_damage_makes_a_refutation_of_a_satisfiable_neighbour(rng):
    clauses, text = random_refutation(rng)
    neighbour, whole = ground(clauses[:-1]), ground(clauses)
    copies = [damaged(rng, text) for _ in range(15)]
    assert not any(is_accepted(neighbour, copy) for copy in copies)
    assert not all(is_accepted(whole, copy) for copy in copies)


@seeded(3)
def test_each_step_that_is_accepted_after_damage_follows(rng):
    """Steps are tried one by one against a formula with models, and a line that is rejected is replaced."""
    verdicts = Counter()
    for _ in range(25):
        clauses, text = random_refutation(rng)
        formula = ground(clauses[: rng.randint(len(clauses) // 2, len(clauses) - 1)])
        checker, left = _Checker(formula), models(formula.cnf.clauses(), COUNT)
        for keyword, parts in map(parse_line, text.splitlines()[1:]):
            if keyword in ("input", "resolvent") and rng.random() < 0.3:
                parts[0] = [rng.randint(1, len(checker._groups))]
            try:
                checker.take(keyword, parts)
                verdicts["accepted"] += 1
            except CertificateError:
                checker._steps.append(rng.choice(checker._steps or [((1, -1), checker._groups[0])]))
                verdicts["rejected"] += 1
        for clause, group in checker._steps:
            assert all(not each.isdisjoint(model) for each in instances(clause, group.generators) for model in left)
    assert min(verdicts.values()) > 50


@seeded(60)
def test_ground_forms_through_the_front_end(rng):
    clauses = ground(barely_unsatisfiable(rng)).cnf.clauses()
    problem = Problem(Cnf([[3 * literal for literal in clause] for clause in shuffled(clauses, rng.random())]))
    assert is_accepted(problem, refutation(problem, rng.choice(ALL_SETTINGS), EAGER))


@seeded(60)
def test_named_groups(rng):
    group = random_group(rng, rng.choice(KINDS[1:]), COUNT)
    clauses = [random_literals(rng, COUNT, rng.randint(3, 5))]
    while models([each for clause in clauses for each in instances(clause, group.generators)], COUNT):
        clauses += [random_literals(rng, COUNT, rng.randint(2, 5)) for _ in range(len(clauses))]
    theory = parse_zap("\n".join(zap_lines(COUNT, [g for g in group.generators if g], clauses)))
    assert is_accepted(theory, refutation(theory, rng.choice(ALL_SETTINGS), EAGER))


def random_constraint(rng):
    """As terms, a relation and a bound, where the relation `odd` is a parity."""
    literals = random_literals(rng, 7, rng.randint(3, 7))
    if rng.random() < 0.3:
        return [(1, literal) for literal in literals], "odd", 1
    weights = rng.choice([[1], [1], [1, 2], [2, 3, 5, -2]])
    terms = [(rng.choice(weights), literal) for literal in literals]
    return terms, rng.choice([">=", "<=", "="]), sum(weight for weight, _ in terms) // 2 + rng.randint(-1, 1)


def problem_of(rows):
    parities = [[literal for _, literal in terms] for terms, relation, _ in rows if relation == "odd"]
    return Problem(Cnf([], 7), Sums(row for row in rows if row[1] != "odd"), Cnf(parities))


@seeded(150)
def test_sums_and_parities(rng):
    rows, left = [], list(assignments(range(1, 8)))
    while left:
        rows.append(random_constraint(rng))
        left = [model for model in left if problem_of(rows[-1:]).first_fault(model) is None]
    text = refutation(problem_of(rows), rng.choice(ALL_SETTINGS), rng.choice([EAGER, POLICY]))
    assert is_accepted(problem_of(rows), text)
    assert not is_accepted(problem_of(rows[:-1]), text)


def counts_and_parities(odd):
    """The quantifier keeps the axioms from the front end."""
    first, second = (" ".join(f"x[{i}]" for i in half) for half in (range(1, 9), range(9, 17)))
    return f"SORT s 16; PREDICATE x(s); {first} {second} = 8; {first} %2= 0; {second} %2= {odd}; FORALL(i) x[i] y;"


def capacity(pigeons):
    return pigeons_with_quantifiers(pigeons, 8, "FORALL(z) EXISTS(p) in[p z] <= 2 ;")


#: Each unsatisfiable text, and a satisfiable one with the same atoms.
NEIGHBOURS = {
    "pigeons": (pigeons_with_quantifiers(12, 11), pigeons_with_quantifiers(12, 11).replace("EXISTS(h)", "EXISTS(h) a")),
    "pigeons with a group": (pigeons_with_a_group(9, 8), pigeons_with_a_group(9, 8).replace("GROUP G ;", ";", 1)),
    "clique": (clique_with_groups(6, 5, 4), clique_with_groups(6, 5, 4).replace("GROUP N C ;", "GROUP N ;")),
    "parities": (tseitin(9, 1) + "a != 0 ;", tseitin(9, 2) + "a != 0 ;"),
    "capacities": (capacity(17), capacity(17).replace("<= 2", "<= 3")),
    "counts and parities": (counts_and_parities(1), counts_and_parities(0)),
    "not equal": ("a b c != 1 ; a b c < 2 ; a b c ;", "a b c != 2 ; a b c < 2 ; a b c ;"),
}


@pytest.mark.parametrize("name", NEIGHBOURS)
@seeded(2)
def test_families_in_the_language_with_strays(rng, name):
    theory, neighbour = map(parse_zap, NEIGHBOURS[name])
    assert refutation(neighbour) is None
    assert is_accepted(theory, text := refutation(theory))
    assert not is_accepted(neighbour, text)
    names = list(theory.names())
    strays = "".join(f"{a} -{b} ;" for a, b in (rng.sample(names, 2) for _ in range(5)))
    theory = parse_zap(NEIGHBOURS[name][0] + strays)
    assert is_accepted(theory, refutation(theory, policy=EAGER._replace(turn=10_000)))


@pytest.mark.parametrize("encoding", ["seqcounter", "totalizer", "cardnetwrk", "kmtotalizer"])
@seeded(2)
def test_capacities_behind_encodings(rng, encoding):
    clauses = shuffled(counted_pigeons(9, 4, 2, getattr(EncType, encoding)), rng.random())
    text = refutation(Problem(Cnf(clauses)))
    assert check_refutation(Problem(Cnf(clauses)), text)["count"] == 4
    lines = text.splitlines()
    word, bound, *rest = lines[2].split()
    lines[2] = b" ".join([word, b"%d" % (int(bound) + 1), *rest])
    counted = {abs(int(literal)) for literal in rest[1:]}
    helpers = set(map(int, lines[1].split()[1:]))
    encoding = [clause for clause in clauses if set(map(abs, clause)) <= counted | helpers]
    with pytest.raises(CertificateError, match="line 3: the count is not seen to follow"):
        check_refutation(Problem(Cnf(encoding, Cnf(clauses).variables)), b"\n".join(lines))


@pytest.mark.parametrize("family", FAMILIES)
@seeded(10)
def test_encodings_of_all_kinds_with_clauses_that_take_their_models(rng, family):
    clauses = list(encoded(rng, family, [rng.choice(["none", rng.choice(DAMAGES)])]).clauses)
    count = max(abs(literal) for clause in clauses for literal in clause)
    own = sorted(rng.sample(range(1, count + 1), min(count, 5)))
    with Minisat22(bootstrap_with=clauses) as oracle:
        if not oracle.solve():
            raise NotApplicable
        while oracle.solve():
            clauses.append([-oracle.get_model()[v - 1] for v in own])
            oracle.add_clause(clauses[-1])
    assert is_accepted(Problem(Cnf(clauses)), text := refutation(Problem(Cnf(clauses))))
    assert not is_accepted(Problem(Cnf(clauses[:-1], count)), text)


@seeded(30)
def test_the_plain_search_is_certified_too(rng):
    problem = rng.choice([ground(barely_unsatisfiable(rng)), Problem(Cnf(counted_pigeons(5, 2, 2)))])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Scheduler, "_due_plain", lambda self: self._plain if rng.random() < 0.5 else None)
        assert is_accepted(problem, refutation(problem, policy=EAGER))


def test_the_papers_procedures_alone_are_certified():
    theory = parse_zap(pigeons_with_quantifiers(7, 6))
    assert is_accepted(theory, refutation(theory, Settings().as_in_paper()))


def test_a_refutation_of_pigeons_is_as_short_as_the_search():
    for pigeons in 10, 20:
        problem = Problem(Cnf(pigeonhole(pigeons, pigeons - 1)))
        counts = check_refutation(problem, refutation(problem))
        assert counts["resolvent"] <= 2 * pigeons
        assert counts["instance"] <= pigeons**2


def test_a_group_is_not_accepted_for_an_input_that_lacks_one_instance():
    clauses = pigeonhole(5, 4)
    text = refutation(Problem(Cnf(clauses)))
    assert not any(is_accepted(Problem(Cnf(rest)), text) for rest in combinations(clauses, len(clauses) - 1))
