"""A problem as the product gets it: encoded, shuffled, and in a file or in one of Python's forms."""

from functools import cached_property
from itertools import combinations, pairwise, product
from math import prod
from random import Random

from pysat.formula import CNF, WCNF
from support.brute import image
from support.encoders import INTEGERS, ONE_ONLY, Writer
from support.problems import RELATIONS

from symbreak import Constraints
from tester.specs import COMPARISONS

#: Libraries encode weights up to this size.
_LIGHT = 1_000


class Written:
    """Clauses, sums, parities and costs. A seed other than 0 renumbers the variables and flips polarities."""

    def __init__(self, spec, seed):
        self._spec, self._rng = spec, Random(seed)
        self._writer, self._encodings = Writer(sharing=True), dict(spec.encodings)
        self._writer.new(spec.variables)
        self.clauses, self.sums, self.parities, self.costs = self._writer.clauses, [], [], []
        self.maximise = spec.maximise
        for integer in range(spec.integers):
            self._add_domain(integer)
        for comparison in spec.comparisons:
            self._add_comparison(*comparison)
        for row in spec.rows:
            self._add_row(row)
        self.variables = self._writer.top
        self.has_auxiliaries = self.variables > spec.variables
        self._renaming = {}
        if seed:
            self._shuffle()

    def own(self, literals):
        """Literals of the problem's own variables, in the numbers of this formula."""
        return [image(self._renaming, literal) for literal in literals]

    def meant(self, literals):
        """The own variables' literals among these, in the numbers of the problem."""
        return sorted((self._meant[each] for each in literals if each in self._meant), key=abs)

    def permutation(self, generator):
        pairs = zip(self.own(generator), self.own(generator.values()), strict=True)
        return {abs(source): target if source > 0 else -target for source, target in pairs if source != target}

    def is_model(self, literals):
        true = set(literals)
        return (
            not any(map(true.isdisjoint, self.clauses))
            and all(RELATIONS[r](sum(w for w, x in terms if x in true), bound) for terms, r, bound in self.sums)
            and all(sum(x in true for x in row) % 2 for row in self.parities)
        )

    def cost(self, literals):
        true = set(literals)
        return sum(weight for weight, clause in self.costs if true.isdisjoint(clause))

    def is_cnf(self):
        return not (self.sums or self.parities or self.costs)

    def forms(self):
        """The names of the Python forms that can state it."""
        is_maxsat = not (self.sums or self.parities or self.maximise) and all(w > 0 for w, _ in self.costs)
        return ["Constraints", *(["list", "CNF"] if self.is_cnf() else ["WCNF"] if is_maxsat else [])]

    def in_python(self, form):
        """The formula in one of its `forms`. Only a file can ask for a maximum, so here the weights are negated."""
        if form == "list":
            return [*self.clauses, [self.variables, -self.variables]]
        if form == "Constraints":
            sign = -1 if self.maximise else 1
            units = [(sign * weight, -clause[0]) for weight, clause in self.costs if len(clause) == 1]
            soft = [each for each in self.costs if len(each[1]) != 1]
            parts = {"linear": self.sums, "parities": self.parities, "minimise": units, "soft": soft}
            return Constraints(clauses=self.clauses, variables=self.variables, **parts)
        formula = CNF() if form == "CNF" else WCNF()
        formula.extend(self.clauses)
        for weight, clause in self.costs:
            formula.append(clause, weight)
        formula.nv = self.variables
        return formula

    def formats(self):
        """The file formats that can state it."""
        are_counts = all(weight == 1 for terms, _, _ in self.sums for weight, _ in terms)
        able = {
            "cnf": not (self.sums or self.costs),
            "knf": self.sums and are_counts and not (self.parities or self.costs),
            "opb": all(len(clause) == 1 for _, clause in self.costs) and all(self.clauses),
            "wcnf": "WCNF" in self.forms(),
        }
        return [name for name, is_able in able.items() if is_able]

    def text(self, name):
        """The file in one of its `formats`."""
        return "".join(f"{line}\n" for line in getattr(self, f"_{name}_lines")())

    def _cnf_lines(self):
        yield f"p cnf {self.variables} {len(self.clauses) + len(self.parities)}"
        yield from map(_ended, self.clauses)
        yield from (f"x{_ended(row)}" for row in self.parities)

    def _knf_lines(self):
        lines = list(map(_ended, self.clauses))
        for terms, relation, bound in self.sums:
            if relation != "<=":
                lines.append(f"k {max(0, bound)} {_ended(x for _, x in terms)}")
            if relation != ">=":
                lines.append(f"k {max(0, len(terms) - bound)} {_ended(-x for _, x in terms)}")
        return [f"p knf {self.variables} {len(lines)}", *lines]

    def _wcnf_lines(self):
        yield from (f"h {_ended(clause)}" for clause in [*self.clauses, [self.variables, -self.variables]])
        yield from (f"{weight} {_ended(clause)}" for weight, clause in self.costs)

    def _opb_lines(self):
        def name(literal):
            return f"x{literal}" if literal > 0 else f"~x{-literal}"

        def total(terms):
            return " ".join(f"{weight:+} {name(literal)}" for weight, literal in terms)

        rows = [*(([(1, x) for x in clause], ">=", 1) for clause in self.clauses), *self.sums]
        yield f"* #variable= {self.variables} #constraint= {len(rows)}"
        if self.costs:
            yield f"{'max' if self.maximise else 'min'}: {total((w, -clause[0]) for w, clause in self.costs)} ;"
        yield from (f"{total(terms)} {relation} {bound} ;" for terms, relation, bound in rows)
        yield from (f"* xor {' '.join(map(name, row))} 1" for row in self.parities)

    @cached_property
    def _meant(self):
        literals = [sign * v for v in range(1, self._spec.variables + 1) for sign in (1, -1)]
        return dict(zip(self.own(literals), literals, strict=True))

    def _shuffle(self):
        rng, variables = self._rng, range(1, self.variables + 1)
        signs = rng.choice([(1,), (1, -1)])
        self._renaming = {v: rng.choice(signs) * new for new, v in enumerate(rng.sample(variables, len(variables)), 1)}
        self.clauses = [self.own(each) for each in rng.sample(self.clauses, len(self.clauses))]
        self.parities = [self.own(each) for each in self.parities]
        self.costs = [(weight, self.own(clause)) for weight, clause in self.costs]
        self.sums = [([(w, image(self._renaming, x)) for w, x in terms], *rest) for terms, *rest in self.sums]

    def _add_domain(self, integer):
        spec = self._spec
        bits = spec.bits(integer)
        if spec.code == "order":
            self.clauses += [[low, -high] for low, high in pairwise(bits)]
        elif spec.code == "direct":
            self._writer.integer("direct", bits)
        else:
            self.clauses += [[-x for x in spec.literals(integer, v)] for v in range(spec.values, 1 << spec.width)]

    def _add_comparison(self, one, relation, other):
        spec, encoding = self._spec, self._encodings.get("comparison", "nogoods")
        if encoding == "sums":
            weights = {"order": [1] * spec.width, "binary": [1 << i for i in range(spec.width)]}
            weights = weights.get(spec.code, range(spec.values))
            for a, b, unless in self._sides(one, relation, other):
                terms = [(s * w, x) for s, i in ((-1, a), (1, b)) for w, x in zip(weights, spec.bits(i), strict=True)]
                self.sums.append(([each for each in terms if each[0]] + unless, ">=", int(relation != "<=")))
        elif encoding == "gates" and relation == "!=":
            pairs = zip(spec.bits(one), spec.bits(other), strict=True)
            self.clauses.append([self._writer.gate("xor", a, b) for a, b in pairs])
        else:
            for a, b in product(range(spec.values), repeat=2):
                if not COMPARISONS[relation](a, b):
                    literals = spec.literals(one, a) + spec.literals(other, b)
                    self.clauses.append([-x for x in literals if x > 0 or spec.code != "direct"])

    def _sides(self, one, relation, other):
        """The smaller integer, the larger one, and the terms that switch the comparison off."""
        if relation != "!=":
            return [(one, other, [])]
        (switch,) = self._writer.new(1)
        return [(one, other, [(self._spec.values, switch)]), (other, one, [(self._spec.values, -switch)])]

    def _add_row(self, row):
        encoding, literals = self._encodings.get(row.kind), row.literals
        if len(set(map(abs, literals))) < len(literals):
            encoding = None
        if row.kind in ("soft", "cost"):
            self.costs.append((row.value, literals))
        elif row.kind == "clause":
            self._add_clause(literals, encoding)
        elif row.kind == "parity":
            self._add_parity(literals, encoding)
        else:
            self._add_sum(row, encoding)

    def _add_clause(self, literals, encoding):
        writer = self._writer
        if encoding == "chain" and len(literals) > 2:
            links = writer.new(len(literals) - 2)
            self.clauses += [[literals[0], links[0]], [-links[-1], *literals[-2:]]]
            self.clauses += [[-a, x, b] for (a, b), x in zip(pairwise(links), literals[1:-2], strict=True)]
        elif encoding == "aliases":
            (alias,) = writer.new(1)
            self.clauses += [[-alias, literals[0]], [alias, -literals[0]], [alias, *literals[1:]]]
        elif encoding == "values" and len(literals) > 2:
            values = writer.new(len(literals))
            writer.integer(INTEGERS[1 + self._spec.variables % 3], values)
            self.clauses += [[-value, literal] for value, literal in zip(values, literals, strict=True)]
        else:
            self.clauses.append(literals)

    def _add_parity(self, literals, encoding):
        if encoding == "gates":
            self.clauses.append([self._writer.chain("xor", literals)])
        elif encoding == "nogoods" and len(literals) <= 5:
            even = (signs for signs in product((1, -1), repeat=len(literals)) if prod(signs) == 1)
            self.clauses += [[sign * x for sign, x in zip(signs, literals, strict=True)] for signs in even]
        else:
            self.parities.append(literals)

    def _add_sum(self, row, encoding):
        writer, literals, weights = self._writer, row.literals, [weight for weight, _ in row.terms]
        if encoding is None or min(weights) < 1 or not 0 < row.value < sum(weights) < _LIGHT:
            self.sums.append((list(row.terms), row.relation, row.value))
        elif encoding == "gates":
            self.clauses += [[writer.at_least(literals, row.value)]] if row.relation != "<=" else []
            self.clauses += [[-writer.at_least(literals, row.value + 1)]] if row.relation != ">=" else []
        elif encoding not in ONE_ONLY or (row.value == 1 and row.relation != ">="):
            writer.sum(encoding, literals, row.relation, row.value, weights)
        elif len(literals) <= 7:
            for sign, size in (1, len(literals) - row.value + 1), (-1, row.value + 1):
                if row.relation != ("<=" if sign > 0 else ">="):
                    self.clauses += [[sign * x for x in some] for some in combinations(literals, size)]
        else:
            self.sums.append((list(row.terms), row.relation, row.value))


def _ended(literals):
    return " ".join(map(str, [*literals, 0]))
