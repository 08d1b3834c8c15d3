"""Models as files, in the strict forms that every solver reads."""

from itertools import combinations

from models.model import Model, Relation, Terms


def opb(model: Model) -> str:
    """OPB without negated literals and without `<=`. The model must have no soft clauses."""
    rows: list[tuple[Terms, Relation, int]] = [([(1, each) for each in group], "=", 1) for group in model.choices]
    rows += model.sums
    rows += [([(1, literal) for literal in clause], ">=", 1) for clause in model.clauses]
    lines = [f"* #variable= {model.variables} #constraint= {len(rows)}"]
    if model.objective:
        lines.append(f"min: {_sum(model.objective, 1)} ;")
    for terms, relation, bound in rows:
        sign = -1 if relation == "<=" else 1
        rest = bound - sum(weight for weight, literal in terms if literal < 0)
        lines.append(f"{_sum(terms, sign)} {relation.replace('<', '>')} {sign * rest} ;")
    return "\n".join(lines) + "\n"


def wcnf(model: Model) -> str:
    """WCNF with its choices as pairs. The model must have no sums, since an encoding would hide its symmetry."""
    if model.sums or model.objective:
        raise ValueError("a model with sums has no WCNF form")
    pairs = [[-one, -other] for group in model.choices for one, other in combinations(group, 2)]
    rows = [("h", clause) for clause in model.choices + pairs + model.clauses] + model.soft
    return "".join(f"{weight} {' '.join(map(str, clause))} 0\n" for weight, clause in rows)


def _sum(terms: Terms, sign: int) -> str:
    return " ".join(f"{sign * (weight if literal > 0 else -weight):+} x{abs(literal)}" for weight, literal in terms)
