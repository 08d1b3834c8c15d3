"""Which cubes go out next, and with what effort."""

from collections.abc import Sequence

from symbreak.search.frontier import Frontier
from symbreak.search.strategies.leaders import BATCH_WORK
from symbreak.search.work import Batch, Cube, Effort, Pruning, Reply

#: The whole search is tried briefly, and then split into many parts.
FIRST = Effort(conflicts=2_000, clauses=2_000, parts=1_000)
#: For those parts, most of which are easy, and for any cube while workers would be idle.
BRIEF = Effort(conflicts=10_000, clauses=5_000, parts=16)
LATER = Effort(conflicts=50_000, clauses=20_000, parts=16)
#: With a proof, trimming doubles the time that a kill loses with a cube, and a split must refute the parts it drops.
LOGGED = Effort(conflicts=1_000, parts=4, work=BATCH_WORK)
#: For a whole count on one process and without a checkpoint. Most of those end within it.
PLAIN = Effort(conflicts=200_000, clauses=20_000, parts=1_000)
#: Before it is split, a search for a model goes by turns. These are the conflicts of the first, and each later one
#: has twice as many. Too few conflicts say nothing of how often the leader test prunes.
FIRST_TURN = 600
TELLING_TURN = 4_000
#: The conflicts of a turn after which other jobs wait for a split.
_LONGEST_TURN = 40_000
#: The most clauses of the leader test that the workers share.
MOST_SHARED = 5_000


class Cubes:
    """The state of one search among leaders, which gets `whole_work` before it is split."""

    def __init__(self, whole_work: float, is_plain: bool, has_proof: bool) -> None:
        """A plain search has one local worker and no checkpoint."""
        self._whole_work, self._is_plain, self._has_proof = whole_work, is_plain, has_proof
        #: The place of the last fragment that was taken from each solver's life, and the lives that have lost one.
        self._places: dict[bytes, int] = {}
        self._broken: set[bytes] = set()
        self._shared: dict[tuple[int, ...], Sequence[tuple[int, int]]] = {}
        self.frontier = Frontier()
        #: The conflicts of the last turn on the whole search.
        self.turn = 0
        #: The work of all its batches in this run.
        self.work = 0

    @property
    def is_whole(self) -> bool:
        """Whether it is still given turns on the empty cube."""
        return self.work < self._whole_work and not self.frontier.is_split()

    def next_batch(self, workers: int) -> Batch:
        """The batch for one of so many workers. Some cube must be waiting."""
        frontier = self.frontier
        generation, share = frontier.next_generation(), frontier.waiting() // workers
        cubes: dict[int, Cube] = frontier.take(generation, BATCH_WORK, share // 2)
        if self.is_whole:
            self.turn = min(2 * self.turn or FIRST_TURN, 2**30 if self._is_plain else _LONGEST_TURN)
            return Batch(cubes, Effort(self.turn))
        if self._has_proof and not self._is_plain:
            effort = LOGGED
        elif generation == 0:
            effort = PLAIN if self._is_plain else FIRST
        else:
            effort = BRIEF if generation == 1 or share == 0 else LATER
        shared: list[Pruning] = list(self._shared.items())
        return Batch(cubes, effort, shared=shared, streams=self._is_plain, broken=tuple(self._broken))

    def take(self, reply: Reply) -> Reply:
        """Note a reply's work and clauses, and let the cubes that it left undone wait again. Returns what counts of it.

        A cluster may lose a reply and deliver the next, whose fragment cites the lost one. Its cubes count as undone.
        """
        if reply.life and self._places.get(reply.life, 0) + 1 != reply.place:
            self._broken.add(reply.life)
            reply = Reply(dict.fromkeys(reply.results))
        self._places[reply.life] = reply.place
        self.work += reply.work
        self._shared |= dict(reply.shared[: MOST_SHARED - len(self._shared)])
        for number in (number for number, result in reply.results.items() if result is None):
            self.frontier.put_back(number)
        return reply
