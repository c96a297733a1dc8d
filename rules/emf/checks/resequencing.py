"""What holds only in resequencing files."""

from collections.abc import Iterator

from alnlint.framework import WARNING, Finding, Found, Note, arrays, plural
from alnlint.framework.model import Array
from alnlint.framework.overlaps import NoOverlaps
from alnlint.framework.places import place_of, placed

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
    yield names.report(
        is_unknown & has_sound_heading(batch)[block],
        lambda i: f"no SEQ line of this block is for {names.quoted(i)}",
    )


@EMF.rule("EMF209", "overlapping-blocks", WARNING)
class OverlappingBlocks(NoOverlaps):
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

    blames_later_start = True

    @classmethod
    def summarise(cls, batch: EmfBatch) -> Array | None:
        if batch.context.subformat is not Subformat.RESEQUENCING:
            return None
        lines = seqs(batch).take(seqs(batch).is_placed)
        source = arrays.combine(lines.species.hashes, lines.region.hashes)
        return placed(
            lines.coordinates, source=source, start=lines.start.ints, end=lines.end.ints + 1
        )

    def finding(self, own: Array, other: Array) -> Finding:
        shared = plural(min(own["end"], other["end"]) - own["start"], "base")
        message = f"this block shares {shared} with line {other['line']}"
        return Finding(place_of(own), message, related=(Note(place_of(other), "that block"),))
