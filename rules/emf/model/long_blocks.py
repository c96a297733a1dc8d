"""Follows a block across batches, so that a rule sees its totals as if it lay in one."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from alnlint.framework import FileRule, Found, Mask, Settings
from alnlint.framework.model import shared

from .blocks import blocks, is_open
from .context import EmfBatch
from .totals import Totals, totals_of, whole_blocks


class Edges(NamedTuple):
    """The blocks at either end of a batch that are only partly in it."""

    continued: Totals | None
    begun: Totals | None


@shared
def edges(batch: EmfBatch) -> Edges:
    def part(which: Mask) -> Totals | None:
        if not which.any():
            return None
        totals = totals_of(batch, which)
        return totals._replace(
            blocks=totals.blocks.detached(),
            expected=totals.expected.detached(),
            wrong_lines=[wrong.detached() for wrong in totals.wrong_lines],
        )

    return Edges(part(blocks(batch).is_continued), part(blocks(batch).has_data & is_open(batch)))


class LongBlock:
    """Adds up the parts of a block that spans batches. It is given the edges of each, in order."""

    so_far: Totals | None = None  # of the block that the batches so far end in

    def add(self, edges: Edges) -> Totals | None:
        """The totals of the block that has ended in this batch, if one has."""
        ended = None
        if self.so_far and edges.continued:
            self.so_far = self.so_far.followed_by(edges.continued)
            if not self.so_far.blocks.is_open[0]:
                ended, self.so_far = self.so_far, None
        self.so_far = edges.begun or self.so_far
        return ended


class TotalsRule(FileRule[Edges]):
    """A rule about whole blocks. A subclass gives `judge`, which sees each block once."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._long_block = LongBlock()

    @staticmethod
    @abstractmethod
    def judge(totals: Totals) -> Iterator[Found]: ...

    @classmethod
    def check_batch(cls, batch: EmfBatch) -> Iterable[Found]:
        has_whole_blocks = (blocks(batch).has_data & ~is_open(batch)).any()
        return cls.judge(whole_blocks(batch)) if has_whole_blocks else ()

    @classmethod
    def summarise(cls, batch: EmfBatch) -> Edges:
        return edges(batch)

    def add(self, summary: Edges) -> Iterable[Found]:
        ended = self._long_block.add(summary)
        return self.judge(ended) if ended else ()

    def finish(self, complete: bool) -> Iterable[Found]:
        unfinished = self._long_block.so_far
        return self.judge(unfinished) if unfinished else ()
