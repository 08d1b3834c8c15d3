"""The pigeonhole principle and its relatives. Each is satisfiable exactly when there are enough holes."""

from functools import partial
from math import comb
from random import Random

from zapsolver.compare.families.family import Clauses, Counts, Family, Form, Size
from zapsolver.compare.families.listing import atom, declarations, with_groups

_IN = {"in": ("pigeon", "hole")}


def _counts(pigeons: int, holes: int, functional: bool = False) -> Counts:
    pairs = holes * comb(pigeons, 2) + functional * pigeons * comb(holes, 2)
    return Counts(pigeons * holes, pigeons + pairs, pigeons * holes + 2 * pairs)


def _clauses(_: Random, pigeons: int, holes: int, functional: bool = False) -> Clauses:
    from cnfgen import PigeonholePrinciple

    return list(PigeonholePrinciple(pigeons, holes, functional=functional).clauses())


def _axioms(name: str) -> list[str]:
    return [f"FORALL(p) EXISTS(h) {name}[p h] ;", f"NOTEQ(p q h) -{name}[p h] -{name}[q h] ;"]


def _quantified(_: Random, pigeons: int, holes: int, functional: bool) -> list[str]:
    one_hole = ["NOTEQ(p h k) -in[p h] -in[p k] ;"] * functional
    return [*declarations({"pigeon": pigeons, "hole": holes}, _IN), *_axioms("in"), *one_hole]


def _grouped(_: Random, pigeons: int, holes: int, functional: bool) -> list[str]:
    somewhere = " ".join(atom("in", 1, hole + 1) for hole in range(holes))
    one_hole = ["-in[1 1] -in[1 2]"] * (functional and holes > 1)
    return with_groups({"pigeon": pigeons, "hole": holes}, _IN, [somewhere, "-in[1 1] -in[2 1]", *one_hole])


def _pigeonhole(name: str, summary: str, functional: bool) -> Family:
    return Family(
        name,
        summary,
        (Size("pigeons", 10, least=2), Size("holes", lambda pigeons: pigeons - 1)),
        Form(partial(_counts, functional=functional), partial(_clauses, functional=functional)),
        {
            "zap": Form(lambda p, h: Counts(p * h, 3, 5), partial(_quantified, functional=functional)),
            "groups": Form(
                lambda p, h: Counts(p * h, 3, 2 * p * h + 2 * p + 3 * h + 4), partial(_grouped, functional=functional)
            ),
        },
    )


def _channel_clauses(random: Random, tracks: int, nets: int) -> Clauses:
    first, offset = _clauses(random, nets, tracks), nets * tracks
    return first + [[each + offset if each > 0 else each - offset for each in clause] for clause in first]


def _channel_quantified(_: Random, tracks: int, nets: int) -> list[str]:
    sorts = {"west_net": nets, "west_track": tracks, "east_net": nets, "east_track": tracks}
    predicates = {side: (f"{side}_net", f"{side}_track") for side in ("west", "east")}
    return [*declarations(sorts, predicates), *_axioms("west"), *_axioms("east")]


FAMILIES = [
    _pigeonhole("pigeonhole", "Each pigeon has a hole, and no hole has two.", functional=False),
    _pigeonhole("functional-pigeonhole", "Each pigeon has exactly one hole, and no hole has two.", functional=True),
    Family(
        "channel",
        "In each of two channels, each net has a track of its own.",
        (Size("tracks", 10), Size("nets", lambda tracks: tracks + 1, least=2)),
        Form(lambda tracks, nets: Counts(*(2 * count for count in _counts(nets, tracks))), _channel_clauses),
        {"zap": Form(lambda tracks, nets: Counts(2 * tracks * nets, 4, 6), _channel_quantified)},
    ),
]
