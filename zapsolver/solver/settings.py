"""The techniques that can be switched off, as in Figure 8 of ZAP III. No setting changes an answer."""

from typing import Any, NamedTuple

from symbreak.base.validation import integer
from zapsolver.native.zap import Switches


class Settings(NamedTuple):
    """How the front end, the searches and the transporter work."""

    #: The pruning lemmas, by their numbers in section 5.5.
    lemma_24: bool = True
    lemma_25: bool = True
    lemma_26: bool = True
    #: Watching sets (section 7). Without them, every assignment to a clause's variables starts a search.
    watching: bool = True
    #: Resolve the instances that are falsified earliest (Procedure 8.4).
    minimal_resolvents: bool = True
    #: Special methods for flips and for products of symmetric groups. Without them, all groups use their chains.
    fast_paths: bool = True
    #: Keep a clause that has few instances as ordinary clauses.
    grounding: bool = True
    #: A learned clause is irrelevant if each instance has more literals than this plus one that are not false.
    relevance: int = 3
    #: Start with decisions that lose no generality. This needs the fast paths.
    symmetric_branching: bool = True
    #: Choose each variable's first value from the clauses and the size of the groups. Without it, that is false.
    phase_choice: bool = True
    #: Resolve with the largest subgroup that has a fast path, where the whole group has none.
    subgroups: bool = True
    #: Limit the work on learned orbits, stable extensions and minimal resolvents by what they have been worth.
    credit: bool = True
    #: A second search tries to refute the problem without the clauses that have small groups.
    relaxations: bool = True
    #: Further searches go by columns where the problem counts, and by rows on graphs. This needs symmetric branching.
    sweep: bool = True
    #: A second search does without the groups that the front end found, while those keep the transporters busy.
    plain_search: bool = True
    #: Find the groups of clauses and constraints that come without one.
    detection: bool = True
    #: Put constraints in the place of their encodings.
    revealing: bool = True
    #: Make constraints of parities that are spelt out as clauses.
    parities: bool = True
    #: Set aside clauses that spoil the symmetry of the rest.
    strays: bool = True
    #: Branch first on a largest set of interchangeable columns that exclude each other.
    cliques: bool = True

    def as_written(self) -> "Settings":
        """These settings, but the groups are those of the formula as it stands."""
        return self._replace(revealing=False, parities=False, strays=False)

    def as_in_paper(self) -> "Settings":
        """These settings without any technique that the paper lacks. Missing groups are still found."""
        return self._replace(**dict[str, Any].fromkeys(_ADDITIONS, False))


_OF_THE_PAPER = "lemma_24", "lemma_25", "lemma_26", "watching", "minimal_resolvents", "relevance", "detection"
_ADDITIONS = [name for name in Settings._fields if name not in _OF_THE_PAPER]


def switches(settings: Settings) -> Switches:
    """The kernels' form of the settings."""
    if not isinstance(settings, Settings):
        raise TypeError(f"settings must be a Settings, not {type(settings).__name__}")
    return Switches(
        bool(settings.lemma_24),
        bool(settings.lemma_25),
        bool(settings.lemma_26),
        bool(settings.watching),
        bool(settings.minimal_resolvents),
        bool(settings.fast_paths),
        bool(settings.grounding),
        integer("relevance", settings.relevance, 0),
        bool(settings.symmetric_branching),
        bool(settings.phase_choice),
        bool(settings.subgroups),
        bool(settings.credit),
    )


DEFAULTS = Settings()
#: The settings that each word of `--without` switches off.
TECHNIQUES = {"pruning": ["lemma_24", "lemma_25", "lemma_26"]} | {
    name.replace("_", "-"): [name] for name, default in DEFAULTS._asdict().items() if default is True
}
