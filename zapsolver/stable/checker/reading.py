"""The text of a certificate to plain values of the right shape. Nothing in it is trusted."""

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from symbreak.errors import InputError

#: The most bytes of a certificate, after unpacking.
MAX_BYTES = 256 * 2**20
#: The most lists and objects, and the most commas. Each takes far more memory than its text.
MAX_LISTS = 10_000_000
MAX_COMMAS = 64_000_000
_MOST_DIGITS = 20
_MOST_SHOWN = 40

#: For each kind in version 1: its own keys, and those of a cluster.
_KEYS = {
    "points": (["variables"], ["point", "clause"]),
    "orbits": (["variables", "permutations"], ["point", "clause", "moves"]),
    "cubes": (["generated"], ["cube", "clause"]),
}


class CertificateError(InputError):
    """A certificate that does not prove the formula unsatisfiable. The message is the first reason."""


class Cluster(NamedTuple):
    """A point or a cube, and the clause that it claims to falsify."""

    clause: list[int]
    #: A digit for each of the certificate's variables.
    point: str = ""
    cube: frozenset[int] = frozenset()
    #: For each literal of the clause, the permutations to apply to that neighbour. None if there are none.
    moves: list[list[int]] | None = None


class Certificate(NamedTuple):
    """A well-formed certificate, which may still be false."""

    kind: str
    variables: list[int]
    generated: list[list[int]]
    #: Bijections of literals that commute with negation, and stay within `variables`.
    permutations: list[dict[int, int]]
    #: At least one.
    clusters: list[Cluster]


@contextmanager
def within(key: str, index: int | None = None) -> Iterator[None]:
    """Put a place, such as clusters[3], before the reason of a failure in the block."""
    try:
        yield
    except CertificateError as error:
        raise CertificateError(f"{key}{'' if index is None else f'[{index}]'}: {error}") from None


def parse_certificate(text: str | bytes, highest: int) -> Certificate:
    """Read a certificate for a formula whose variables go up to `highest`."""
    top = _json(text)
    if not isinstance(top, dict) or top.get("format") != "zap-stable-set":
        raise CertificateError('this is not a certificate: it lacks "format": "zap-stable-set"')
    version, kind = top.get("version"), top.get("kind")
    if type(version) is not int or version != 1:
        raise CertificateError(f"the version is {_shown(version)}; this release reads version 1")
    if not isinstance(kind, str) or kind not in _KEYS:
        raise CertificateError(f"the kind is {_shown(kind)}, not points, cubes or orbits")
    own_keys, cluster_keys = _KEYS[kind]
    _require_keys(top, ["format", "version", "kind", *own_keys, "clusters"])

    with within("variables"):
        variables = _consistent(top.get("variables", []), highest)
        if min(variables, default=1) < 0:
            raise CertificateError(f"{min(variables)} is not a variable")
    certificate = Certificate(kind, variables, [], [], [])
    listed = set(variables)
    for index, value in _entries(top, "generated"):
        with within("generated", index):
            certificate.generated.append(_consistent(value, highest))
    for index, value in _entries(top, "permutations"):
        with within("permutations", index):
            certificate.permutations.append(_permutation(value, highest, listed))
    for index, value in _entries(top, "clusters"):
        with within("clusters", index):
            _require_keys(value, cluster_keys)
            certificate.clusters.append(_cluster(value, highest, certificate))
    if not certificate.clusters:
        raise CertificateError("there are no clusters, and an empty set proves nothing")
    return certificate


def bounded(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """The chunks of a certificate's text, or CertificateError as soon as they pass a limit."""
    size = lists = commas = 0
    for chunk in chunks:
        size += len(chunk)
        lists += chunk.count(b"[") + chunk.count(b"{")
        commas += chunk.count(b",")
        sizes = (size, MAX_BYTES, "bytes"), (lists, MAX_LISTS, "lists and objects"), (commas, MAX_COMMAS, "commas")
        for count, most, noun in sizes:
            if count > most:
                raise CertificateError(f"a certificate may have at most {most:,} {noun}")
        yield chunk


def _json(text: str | bytes) -> Any:
    next(bounded([text.encode(errors="replace") if isinstance(text, str) else text]))
    try:
        text = text.removeprefix("\ufeff") if isinstance(text, str) else text
        return json.loads(text, object_pairs_hook=_object, parse_int=_integer)
    except json.JSONDecodeError as error:
        raise CertificateError(f"line {error.lineno}, column {error.colno}: not JSON: {error.msg}") from None
    except UnicodeError:
        raise CertificateError("not JSON: the text is not in UTF-8, UTF-16 or UTF-32") from None
    except RecursionError:
        raise CertificateError("the JSON is nested too deeply; a certificate has at most 5 levels") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = {}
    for key, value in pairs:
        if key in fields:
            raise CertificateError(f"the key {_shown(key)} stands twice in one object")
        fields[key] = value
    return fields


def _integer(digits: str) -> int:
    if len(digits) > _MOST_DIGITS:
        raise CertificateError(f"a number has more than {_MOST_DIGITS} digits")
    return int(digits)


def _shown(value: object) -> str:
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    text = json.dumps(value)
    return text if len(text) <= _MOST_SHOWN else f"{text[:_MOST_SHOWN]}..."


def _require_keys(value: object, keys: list[str]) -> None:
    if not isinstance(value, dict):
        raise CertificateError(f"expected an object, not {_shown(value)}")
    for key in keys:
        if key not in value:
            raise CertificateError(f'the key "{key}" is missing')
    for key in value:
        if key not in keys:
            raise CertificateError(f"the key {_shown(key)} does not belong here")


def _list(value: object) -> list[Any]:
    if not isinstance(value, list):
        raise CertificateError(f"expected a list, not {_shown(value)}")
    return value


def _entries(top: dict[str, Any], key: str) -> Iterator[tuple[int, Any]]:
    with within(key):
        return enumerate(_list(top.get(key, [])))


def _literals(value: object, highest: int) -> list[int]:
    literals = _list(value)
    for literal in literals:
        if type(literal) is not int or not 0 < abs(literal) <= highest:
            raise CertificateError(f"{_shown(literal)} is not a literal of the formula's {highest:,} variables")
    return literals


def _consistent(value: object, highest: int) -> list[int]:
    """Literals of different variables."""
    literals = _literals(value, highest)
    seen = set()
    for variable in map(abs, literals):
        if variable in seen:
            raise CertificateError(f"variable {variable} stands twice")
        seen.add(variable)
    return literals


def _permutation(value: object, highest: int, listed: set[int]) -> dict[int, int]:
    """Each literal of a cycle has an image and is one. So if no literal has two images, this is a bijection."""
    images: dict[int, int] = {}
    for each in _list(value):
        cycle = _literals(each, highest)
        for literal, image in zip(cycle, cycle[1:] + cycle[:1], strict=True):
            if abs(literal) not in listed:
                raise CertificateError(f'variable {abs(literal)} is not in "variables"')
            if images.setdefault(literal, image) != image:
                raise CertificateError(f"{literal} has two images")
            images[-literal] = -image
    return images


def _cluster(fields: dict[str, Any], highest: int, certificate: Certificate) -> Cluster:
    clause = _consistent(fields["clause"], highest)
    if certificate.kind == "cubes":
        return Cluster(clause, cube=frozenset(_consistent(fields["cube"], highest)))
    point = fields["point"]
    if not isinstance(point, str) or len(point) != len(certificate.variables) or point.strip("01"):
        raise CertificateError(f"the point is not a string of {len(certificate.variables):,} digits 0 and 1")
    if certificate.kind == "points":
        return Cluster(clause, point)
    moves = _list(fields["moves"])
    if len(moves) != len(clause):
        raise CertificateError('"moves" must have one list for each literal of the clause')
    for word in moves:
        for number in _list(word):
            if type(number) is not int or not 0 <= number < len(certificate.permutations):
                raise CertificateError(f"{_shown(number)} is not the number of a permutation")
    return Cluster(clause, point, moves=moves)
