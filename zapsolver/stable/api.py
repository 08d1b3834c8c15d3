"""The public functions for stable sets."""

import math
from collections.abc import Iterable

from symbreak.base import validation
from symbreak.base.child import in_child
from symbreak.base.libraries import load
from symbreak.frontend import to_cnf
from symbreak.native.problems import Cnf
from zapsolver.language.grounding import ground
from zapsolver.language.theory import Theory
from zapsolver.stable.checker.reading import CertificateError, parse_certificate
from zapsolver.stable.checker.stability import check_stability
from zapsolver.stable.search import Search, StableResult
from zapsolver.stable.settings import (
    CUBE_DEFAULTS,
    DEFAULT_KIND,
    DEFAULT_MAX_CLUSTERS,
    CubeSettings,
    Kind,
    Start,
    Undecided,
)

__all__ = ["CertificateError", "CubeSettings", "StableResult", "check_certificate", "find_stable_set"]


def find_stable_set(
    formula: Iterable[Iterable[int]] | Theory,
    clusters: Kind = DEFAULT_KIND,
    *,
    cubes: CubeSettings = CUBE_DEFAULTS,
    max_clusters: int = DEFAULT_MAX_CLUSTERS,
    time_limit: float | None = None,
) -> StableResult:
    """Decide a formula by building a stable set of points, cubes or orbits. A model is checked before it is returned.

    The search runs in a forked process, for at most `time_limit` seconds.

    >>> result = find_stable_set([[1], [2], [-1, -2]], "orbits")
    >>> result.satisfiable, result.clusters
    (False, 3)
    """
    validation.check_choice("clusters", clusters, Kind)
    search = Search(clusters, _checked(cubes), validation.integer("max_clusters", max_clusters, 1))
    seconds = validation.seconds(time_limit)
    cnf = _ground(formula)
    if clusters == "cubes":
        load("pysat.solvers")  # once, and not in each child
    result = search.run_within(seconds, cnf)
    if result.model is not None and (index := cnf.first_falsified(result.model)) is not None:
        raise RuntimeError(f"the model that was found falsifies clause {index + 1}; this is a bug in zap")
    return result


def check_certificate(formula: Iterable[Iterable[int]] | Theory, certificate: str | bytes) -> int:
    """Confirm that a certificate proves the formula unsatisfiable, and return its number of clusters.

    Raises CertificateError with the first reason if it does not.

    >>> check_certificate([[1], [-1]], find_stable_set([[1], [-1]], "points").certificate)
    2
    """
    if not isinstance(certificate, str | bytes):
        raise TypeError(f"certificate must be JSON text, not {type(certificate).__name__}")
    cnf = _ground(formula)
    parsed = parse_certificate(certificate, cnf.variables)
    if parsed.generated:  # these take a solver, which Ctrl-C would leave in disorder
        load("pysat.solvers")
        in_child(lambda _: check_stability(cnf.clauses(), parsed), math.inf, name="the check")
    else:
        check_stability(cnf.clauses(), parsed)
    return len(parsed.clusters)


def _ground(formula: Iterable[Iterable[int]] | Theory) -> Cnf:
    return ground(formula) if isinstance(formula, Theory) else to_cnf(formula)


def _checked(cubes: CubeSettings) -> CubeSettings:
    if not isinstance(cubes, CubeSettings):
        raise TypeError(f"cubes must be a CubeSettings, not {type(cubes).__name__}")
    validation.check_choice("start", cubes.start, Start)
    validation.check_choice("undecided", cubes.undecided, Undecided)
    return cubes._replace(
        conflicts=validation.integer("conflicts", cubes.conflicts, 1),
        branchings=validation.integer("branchings", cubes.branchings, 0),
    )
