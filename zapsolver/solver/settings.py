"""The techniques that can be switched off, as in Figure 8 of ZAP III. No setting changes an answer."""

from typing import NamedTuple

from symbreak.base.validation import integer
from zapsolver.native.zap import Switches


class Settings(NamedTuple):
    """How the solver and the transporter work."""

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
    )


DEFAULTS = Settings()
#: The settings that each word of `--without` switches off.
TECHNIQUES = {"pruning": ["lemma_24", "lemma_25", "lemma_26"]} | {
    name.replace("_", "-"): [name] for name, default in DEFAULTS._asdict().items() if default is True
}
