"""Finds a lemma that bounds a set well enough. cpp/lemma_index.hpp is the twin.

The *room* is the most that the bound may be, and a lemma *misses* the nodes that its set lacks.
Lemmas of about the same bound share a bucket. A bucket is a bit-sliced index (O'Neil and Quass,
1997): for each node, one bit for each lemma says whether it holds that node. One pass through a
set's nodes then finds all the lemmas that miss only a few of them.

A bucket forgets its oldest lemmas when they seldom help, as SAT solvers do with learned clauses.
An old lemma that does help is entered again. Forgetting loses time, and never a proof.
"""

from collections.abc import Sequence

from tfvs.engine import tuning
from tfvs.engine.bits import descending, highest
from tfvs.engine.lemmas import Store

BLOCK = 256  # lemmas that the C++ tests at once, and that are forgotten together


class _Bucket:
    """Bit i of a column stands for `lemmas[i]`."""

    def __init__(self, outside: int, bound: int) -> None:
        self.lemmas: list[int] = []  # the oldest first
        self.least = bound  # no lemma here has a lower bound
        self.first = outside  # the nodes that its first lemma lacked
        self.varying = 0  # the nodes on which some lemma differed from that one
        self.differing: dict[int, int] = {}  # for each of those, the column of such lemmas
        self.scans = self.hits = 0  # in the oldest block, since the newest was begun

    def add(self, lemma: int, outside: int, bound: int) -> None:
        if len(self.lemmas) % BLOCK == 0:
            self._forget()
        for v in descending(outside ^ self.first):
            self.differing[v] = self.differing.get(v, 0) | 1 << len(self.lemmas)
        self.varying |= outside ^ self.first
        self.least = min(self.least, bound)
        self.lemmas.append(lemma)

    def _forget(self) -> None:
        """Drop the oldest blocks, if the scans of the oldest seldom found a lemma there."""
        if self.hits * tuning.SCANS_FOR_A_HIT < self.scans:
            dropped = BLOCK * min(2, len(self.lemmas) // BLOCK - 1)  # two, so that it shrinks
            del self.lemmas[:dropped]
            self.differing = {v: column >> dropped for v, column in self.differing.items()}
        self.scans = self.hits = 0

    def near(self, nodes: int, misses: int, weights: Sequence[int], slack: int) -> int:
        """The lemmas that miss at most so many of these nodes, and none heavier than the slack."""
        within = [(1 << len(self.lemmas)) - 1] * (misses + 1)  # item i: those with up to i misses
        for v in descending(nodes & self.varying):
            holding = self.differing[v] if self.first >> v & 1 else ~self.differing[v]
            spared = 0  # those that can afford to miss v
            for i, lemmas in enumerate(within):
                within[i] = lemmas & holding | spared
                if weights[v] <= slack:
                    spared = lemmas
            if not within[-1]:
                break
        return within[-1]


class Index:
    """`work` counts the effort so far."""

    def __init__(self, store: Store, weights: Sequence[int], grain: int) -> None:
        self._store, self._weights, self._grain = store, weights, grain
        self._lightest = max(min(weights, default=1), 1)
        self._buckets: dict[int, _Bucket] = {}
        self._recent: dict[tuple[int, int], list[int]] = {}
        self.work = 0

    def add(self, lemma: int) -> None:
        outside, bound = self._store.outside[lemma], self._store.bounds[lemma]
        if (level := bound // self._grain) not in self._buckets:
            self._buckets[level] = _Bucket(outside, bound)
        self._buckets[level].add(lemma, outside, bound)

    def remember(self, v: int, room: int, lemma: int) -> None:
        """This lemma was enough for a set before v. It is tried first for the next such set."""
        recent = self._recent_for(v, room)
        recent.insert(0, lemma)
        del recent[tuning.RECENT :]

    def find(self, v: int, nodes: int, room: int) -> int:
        """A lemma that bounds these nodes, which are before v, by `room`. 0 if none is found."""
        recent = self._recent_for(v, room)
        for place, lemma in enumerate(recent):
            if self._store.bound(lemma, nodes, room) <= room:
                recent.insert(0, recent.pop(place))
                return lemma
        level = room // self._grain  # a bucket further below it leaves room for more misses
        for below in range(tuning.MISSES + 1):
            bucket = self._buckets.get(level - below)
            if bucket and (lemma := self._scan(bucket, nodes, room, min(below + 1, tuning.MISSES))):
                self.remember(v, room, lemma)
                return lemma
        return 0

    def _recent_for(self, v: int, room: int) -> list[int]:
        """The lemmas that last helped for v with about this room, the latest first."""
        return self._recent.setdefault((v, room // self._grain % tuning.RECENT_LEVELS), [])

    def _scan(self, bucket: _Bucket, nodes: int, room: int, misses: int) -> int:
        """The newest lemma of a bucket that is enough, among those that miss few nodes, or 0."""
        self.work += tuning.BUCKET_TICKS
        slack = room - bucket.least  # the weight that a lemma can miss at most
        lacking = nodes & bucket.first & ~bucket.varying  # from every lemma
        slack -= self._store.weight(lacking, slack)
        misses = min(misses - lacking.bit_count(), slack // self._lightest)
        if misses < 0:
            return 0
        blocks = (len(bucket.lemmas) - 1) // BLOCK + 1
        candidates = bucket.near(nodes, misses, self._weights, slack)
        while candidates:
            place = highest(candidates)
            candidates ^= 1 << place
            lemma, block = bucket.lemmas[place], place // BLOCK
            self.work += tuning.CANDIDATE_TICKS
            if self._store.bound(lemma, nodes, room) > room:
                continue
            self.work += tuning.BLOCK_TICKS * (blocks - block)  # those that the C++ has scanned
            if block == 0:
                bucket.scans += 1
                bucket.hits += 1
            if 2 * block + 1 < blocks:  # in the older half: enter it again, or it may be forgotten
                self.add(lemma)
            return lemma
        self.work += tuning.BLOCK_TICKS * blocks
        bucket.scans += 1
        return 0
