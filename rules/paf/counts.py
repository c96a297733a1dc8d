"""The counts of a PAF file."""

from alnlint.framework.counting import BatchCounts, Counter, Heading, count_pairs
from alnlint.framework.sides import TARGET

from .format import PafBatch
from .model.operations import PAIRED, alignments
from .model.records import records, span


class PafCounter(Counter[BatchCounts]):
    @staticmethod
    def heading(_context: None, _path: str, /) -> Heading:
        return Heading("pairwise", TARGET)

    @staticmethod
    def measure(batch: PafBatch, /) -> BatchCounts:
        """A record with no cg or cs tag does not say where its gaps are, so its range counts."""
        table = records(batch)
        aligned = span(table.target)
        for found in alignments(batch).values():
            aligned[found.record[found.is_sound]] = found.counts.total(PAIRED)[found.is_sound]
        target = table.target.take(~table.is_no_hit)
        counts = count_pairs(target.name, target.size.ints, aligned[~table.is_no_hit])
        counts.left_out = len(batch.broken())
        return counts

    def add(self, measured: BatchCounts, /) -> list[BatchCounts]:
        return [measured]


COUNTER = PafCounter
