"""What holds only in resequencing files."""

from collections.abc import Iterator

from alnlint.framework import (
    WARNING,
    Finding,
    Found,
    arrays,
)

from ..format import EMF, EmfBatch
from ..model.blocks import blocks
from ..model.grammar import Subformat
from ..model.individuals import possible_names, scored_names
from ..model.regions import has_sound_heading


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
