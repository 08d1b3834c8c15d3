"""The choices of a search for a stable set."""

from typing import Literal, NamedTuple

Kind = Literal["points", "cubes", "orbits"]
Start = Literal["clause", "point", "space", "neighbourhoods"]
Undecided = Literal["generate", "split"]

DEFAULT_KIND: Kind = "cubes"
DEFAULT_MAX_CLUSTERS = 1_000_000


class CubeSettings(NamedTuple):
    """The choices that Goldberg's Figure 2 leaves open. None of them changes the answer."""

    #: The first cubes (5.5 and 5.6).
    start: Start = "clause"
    #: What to do with a cube that neither falsifies a clause nor satisfies them all.
    undecided: Undecided = "generate"
    #: The conflicts that generating one clause may take, after which the cube is split.
    conflicts: int = 1000
    #: Join the waiting cubes that falsify one clause (5.7, item 1).
    merging: bool = True
    #: Take a cube as uncovered once the test has made `branchings` branchings (5.7, item 2).
    bounded_coverage: bool = True
    branchings: int = 30
    #: Add generated clauses to the formula (5.7, item 3).
    keeping: bool = True


CUBE_DEFAULTS = CubeSettings()
