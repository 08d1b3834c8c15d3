"""How ZAP's searches share their work, which is counted in the units of the kernels' meter. None changes an answer."""

from typing import NamedTuple

_MILLION = 1_000_000

#: The work of loading an entry, beyond what the kernels count.
WORK_PER_ENTRY = 200


class Policy(NamedTuple):
    """The scheduler's constants. An *advance* is work that a search gets for each doubling of its groups."""

    turn: int = 4 * _MILLION
    #: A step that keeps other searches waiting is broken off after this much work, or all that its search has done.
    least_overrun: int = 200 * _MILLION

    #: Relaxations wait for this much work of the whole problem, on top of the work of loading it.
    head_start: int = 4 * _MILLION
    #: They get as much work as the whole problem until their advance is used up, and then a share.
    relaxation_advance: int = 10 * _MILLION
    largest_relaxation_advance: int = 2_000 * _MILLION
    relaxation_share: float = 1 / 4

    #: A sweep waits for this much work of the ordinary search after decisions by activity.
    work_before_sweep: int = 10 * _MILLION
    #: It gets a multiple of that work until its advance is used up, and then a share.
    sweep_multiple: int = 4
    sweep_advance: int = 2 * _MILLION
    sweep_share: float = 1 / 16
    #: The same holds for each search by rows, with this advance.
    rows_advance: int = 100 * _MILLION

    #: So many transporter nodes take as long as an ordinary conflict. The plain search gets the conflicts by which the
    #: others fall short of that, between these two numbers, and at most half of all work.
    nodes_per_conflict: int = 30
    first_plain_conflicts: int = 2_000
    most_plain_conflicts: int = 50_000


POLICY = Policy()
