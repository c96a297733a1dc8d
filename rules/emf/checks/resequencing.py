"""What holds only in resequencing files."""

from collections.abc import Iterator

from alnlint.framework import (
    WARNING,
    FileRule,
    Finding,
    Findings,
    Found,
    Ints,
    Note,
    Place,
    Settings,
    arrays,
    plural,
)
from alnlint.framework.model import Hashes, Table

from ..format import EMF, EmfBatch
from ..model.blocks import blocks
from ..model.grammar import Subformat
from ..model.individuals import possible_names, scored_names
from ..model.regions import has_sound_heading, seqs


@EMF.rule("EMF208", "score-of-nobody", WARNING)
def score_of_nobody(batch: EmfBatch) -> Iterator[Found]:
    """In `SCORE aligned NAME reads`, NAME is an individual of the block.

    Bad file:
        ##FORMAT (resequencing)
        ##DATE 2024-05-01
        ##RELEASE 73
        SEQ ant reference 2 100 100 1
        SEQ ant north WGS
        SCORE aligned south reads
                      ^^^^^
        DATA
        A A 2
        //

    Good file:
        ##FORMAT (resequencing)
        ##DATE 2024-05-01
        ##RELEASE 73
        SEQ ant reference 2 100 100 1
        SEQ ant north WGS
        SCORE aligned north reads
        DATA
        A A 2
        //
    """
    if batch.context.subformat is not Subformat.RESEQUENCING:
        return
    names = scored_names(batch)
    block = blocks(batch).of(names)
    is_unknown = arrays.index_in(arrays.keys_in(block, names.hashes), possible_names(batch)) < 0
    yield names.each(
        is_unknown & has_sound_heading(batch)[block],
        lambda i: Finding(names.place(i), f"no SEQ line of this block is for {names.quoted(i)}"),
    )


class _References(Table):
    sequence: Hashes  # of the species and the region
    start: Ints
    end: Ints
    line: Ints
    column: Ints
    end_column: Ints

    def place(self, index: int) -> Place:
        return Place(int(self.line[index]), int(self.column[index]), int(self.end_column[index]))


@EMF.rule("EMF209", "overlapping-blocks", WARNING)
class OverlappingBlocks(FileRule[_References | None]):
    """The blocks of a resequencing file cover each reference base at most once.

    Otherwise an individual has two calls there. The block that starts later is reported.

    Bad file:
        ##FORMAT (resequencing)
        ##DATE 2024-05-01
        ##RELEASE 73
        SEQ ant reference 2 100 100 1
        DATA
        A
        //
        SEQ ant reference 2 100 100 1
                            ^^^^^^^
        DATA
        A
        //

    Good file:
        ##FORMAT (resequencing)
        ##DATE 2024-05-01
        ##RELEASE 73
        SEQ ant reference 2 100 100 1
        DATA
        A
        //
        SEQ ant reference 2 101 101 1
        DATA
        C
        //
    """

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._batches: list[_References] = []

    @classmethod
    def summarise(cls, batch: EmfBatch) -> _References | None:
        if batch.context.subformat is not Subformat.RESEQUENCING:
            return None
        lines = seqs(batch).take(seqs(batch).is_placed)
        field = lines.coordinates
        return _References(
            sequence=arrays.combine(lines.species.hashes, lines.region.hashes),
            start=lines.start.ints,
            end=lines.end.ints,
            line=field.line,
            column=field.column,
            end_column=field.column + field.length,
        )

    def add(self, summary: _References | None) -> tuple[()]:
        if summary:
            self._batches.append(summary)
        return ()

    def finish(self, complete: bool) -> Iterator[Found]:
        if not self._batches:
            return
        table = _References.joined(self._batches)
        other = arrays.earlier_overlapping(table.sequence, table.start, table.end + 1)
        later = (other >= 0).nonzero()[0]

        def finding(number: int) -> Finding:
            own, earlier = later[number], other[later[number]]
            shared = int(min(table.end[own], table.end[earlier]) - table.start[own] + 1)
            return Finding(
                table.place(own),
                f"this block shares {plural(shared, 'base')} with line {table.line[earlier]}",
                related=(Note(table.place(earlier), "that block"),),
            )

        yield Findings(table.line[later], finding)
