"""A stable set as the text of a certificate, in the format of docs/zap/stable-sets.md."""

import json
from collections.abc import Iterable, Iterator

from symbreak.frontend import Permutation
from zapsolver.stable.formula import Formula
from zapsolver.stable.outcome import StableCubes, StablePoints, digits
from zapsolver.stable.settings import Kind

_compact = json.JSONEncoder(separators=(",", ":")).encode


def certificate_text(formula: Formula, kind: Kind, found: StablePoints | StableCubes) -> str:
    """JSON in the input's numbering, with a line for each cluster, clause and permutation."""
    fields = {"format": '"zap-stable-set"', "version": "1", "kind": _compact(kind)}
    named = formula.named
    if isinstance(found, StableCubes):
        fields["generated"] = _rows(map(named, found.generated))
        fields["clusters"] = _rows(
            {"cube": named(sorted(cube, key=abs)), "clause": named(clause)} for cube, clause in found.transport.items()
        )
    else:
        fields["variables"] = _compact(formula.names)
        if kind == "orbits":
            fields["permutations"] = _rows(list(map(named, _cycles(each))) for each in found.permutations)
        fields["clusters"] = _rows(_point_clusters(formula, found, kind == "orbits"))
    return "{\n" + ",\n".join(f'"{key}": {text}' for key, text in fields.items()) + "\n}\n"


def _rows(values: Iterable[object]) -> str:
    return "[" + ",".join(f"\n  {_compact(value)}" for value in values) + "\n]"


def _point_clusters(formula: Formula, found: StablePoints, with_moves: bool) -> Iterator[dict[str, object]]:
    for point, clause in found.transport.items():
        cluster: dict[str, object] = {"point": digits(point, formula.variables), "clause": formula.named(clause)}
        if with_moves:
            cluster["moves"] = [found.moves.get(point, {}).get(literal, ()) for literal in clause]
        yield cluster


def _cycles(permutation: Permutation) -> Iterator[list[int]]:
    """The cycles on literals, without those that are the negation of another."""
    done: set[int] = set()
    for first in sorted(permutation):
        if first not in done:
            cycle, literal = [first], permutation[first]
            while literal != first:
                cycle.append(literal)
                literal = permutation[literal] if literal > 0 else -permutation[-literal]
            done.update(map(abs, cycle))
            yield cycle
