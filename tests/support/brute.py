"""Answers by enumeration, for formulas of a few variables."""

from itertools import permutations, product

from pysat.solvers import Solver


def image(permutation, literal):
    moved = permutation.get(abs(literal), abs(literal))
    return moved if literal > 0 else -moved


def variables_of(clauses):
    return sorted({abs(literal) for clause in clauses for literal in clause})


def assignments(variables):
    """Every assignment as a tuple of literals, counting upwards with the first variable as the highest bit."""
    return product(*((-variable, variable) for variable in variables))


def satisfies(assignment, clauses):
    true = set(assignment)
    return all(not true.isdisjoint(clause) for clause in clauses)


def models(clauses, count):
    """The models over the variables 1 to `count`."""
    return {assignment for assignment in assignments(range(1, count + 1)) if satisfies(assignment, clauses)}


def extendable(clauses, variables):
    """The assignments to `variables` that extend to a model. A solver settles the other variables."""
    if any(not clause for clause in clauses):
        return set()
    with Solver(name="minisat22", bootstrap_with=clauses) as solver:
        return {assignment for assignment in assignments(variables) if solver.solve(assumptions=list(assignment))}


def is_symmetry(permutation, clauses):
    original = {frozenset(clause) for clause in clauses}
    return {frozenset(image(permutation, literal) for literal in clause) for clause in original} == original


def is_of_kind(permutation, kind):
    if kind == "variable":
        return all(literal > 0 for literal in permutation.values())
    return kind == "mixed" or all(abs(literal) == variable for variable, literal in permutation.items())


def group(clauses, kind="mixed", frozen=()):
    """Every symmetry on the variables that occur, without its fixed points."""
    free = [variable for variable in variables_of(clauses) if variable not in frozen]
    elements = []
    for targets in [free] if kind == "value" else permutations(free):
        for signs in product((1,) if kind == "variable" else (1, -1), repeat=len(free)):
            candidate = {v: s * t for v, s, t in zip(free, signs, targets, strict=True) if v != s * t}
            if is_symmetry(candidate, clauses):
                elements.append(candidate)
    return elements


def closure(clauses, generators):
    """The clauses and all their images under the group of the generators, each once and sorted."""
    found = list(dict.fromkeys(tuple(sorted(clause)) for clause in clauses))
    seen = set(found)
    for clause in found:
        for generator in generators:
            moved = tuple(sorted(image(generator, literal) for literal in clause))
            if moved not in seen:
                seen.add(moved)
                found.append(moved)
    return [list(clause) for clause in found]


def sympy_order(generators):
    """The order of the group of the generators, by SymPy's Schreier-Sims."""
    from sympy.combinatorics import Permutation, PermutationGroup

    literals = sorted({sign * variable for generator in generators for variable in generator for sign in (1, -1)})
    if not literals:
        return 1
    point = {literal: index for index, literal in enumerate(literals)}
    return PermutationGroup([Permutation([point[image(g, x)] for x in literals]) for g in generators]).order()
