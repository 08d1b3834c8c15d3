"""Compares a formula of the kernels with clauses that have more variables, by a solver."""

from contextlib import contextmanager
from functools import cache
from itertools import count

from pysat.solvers import Solver

#: Comparing stops after this many assignments to the auxiliaries, each of which may serve many models.
MOST_EXTENSIONS = 150


@contextmanager
def solver_for(clauses):
    """A solver, and a function from assumptions to a model or None, with a limit on its work."""
    with Solver(name="minisat22", bootstrap_with=clauses) as solver:

        def model(assumptions=()):
            solver.conf_budget(10**6)
            answer = solver.solve_limited(assumptions=list(assumptions))
            assert answer is not None
            return set(solver.get_model()) if answer else None

        yield solver, model


def remaining(formula):
    return [formula.dimacs(2 * v) for v in range(formula.variables) if formula.occurs(v)]


def read_back(formula, top):
    """The formula's hard rows as clauses, and the definitions of the variables above `top` that those use."""
    literals, fresh = 2 * formula.variables, count(top + 1)
    true = next(fresh)
    definitions = [[true]]

    def choice(test, then, otherwise):
        g = next(fresh)
        definitions.extend([[-test, -then, g], [-test, then, -g], [test, -otherwise, g], [test, otherwise, -g]])
        return g

    def reaches(terms, bound):
        @cache
        def node(index, missing):
            if missing <= 0 or index == len(terms):
                return true if missing <= 0 else -true
            weight, literal = terms[index]
            return choice(literal, node(index + 1, missing - weight), node(index + 1, missing))

        return node(0, bound)

    def members(vertex):
        return [formula.dimacs(each) for each in formula.neighbours(vertex) if each < literals]

    rows = [[formula.dimacs(a), b] for a in range(literals) for b in members(a) if formula.dimacs(a) < b]
    for vertex in range(literals, formula.vertices):
        if (role := formula.role(vertex)) == "clause":
            rows.append(members(vertex))
        elif role == "sum":
            weights = [each for each in formula.neighbours(vertex) if each >= literals]
            terms = [(formula.value(weight), each) for weight in weights for each in members(weight)]
            rows.append([reaches(terms or [(1, each) for each in members(vertex)], formula.value(vertex))])
        elif role == "parity":
            odd = -true
            for variable in {abs(each) for each in members(vertex)}:
                odd = choice(variable, -odd, odd)
            rows.append([{True: odd, False: -odd, None: -true}[formula.is_odd(vertex)]])
    return [row or [-true] for row in rows], definitions


def check_projection(formula, clauses, kept=()):
    """The formula's models are those of the clauses, on the variables that it has and those that must be kept."""
    shown = {*remaining(formula), *kept}
    top = max([*shown, *(abs(literal) for clause in clauses for literal in clause)])
    rows, definitions = read_back(formula, top)
    with solver_for(clauses + definitions) as (_, extension), solver_for(rows + definitions) as (solver, model):
        for row in rows:
            assert extension(-literal for literal in row) is None, "a model was lost"
        fresh = count(solver.nof_vars() + 1)
        for _ in range(MOST_EXTENSIONS):
            if (found := model()) is None:
                return
            whole = extension(literal for literal in found if abs(literal) in shown)
            assert whole is not None, "a model was gained"
            # The next model must be one that these values of the auxiliaries do not serve.
            auxiliaries = {literal for literal in whole if abs(literal) not in shown}
            needed = {frozenset(x for x in c if abs(x) in shown) for c in clauses if auxiliaries.isdisjoint(c)}
            fails = {next(fresh): clause for clause in needed - set(map(frozenset, rows))}
            if not fails:
                return
            solver.append_formula([list(fails), *([-g, -x] for g, clause in fails.items() for x in clause)])


def projected_models(clauses, variables):
    """Every assignment to the variables that extends to a model, as a set of literals."""
    found = set()
    with solver_for([*clauses, *([v, -v] for v in variables)]) as (solver, model):
        while (whole := model()) is not None:
            found.add(cut := frozenset(v if v in whole else -v for v in variables))
            if not cut:
                break
            solver.add_clause([-literal for literal in cut])
    return found
