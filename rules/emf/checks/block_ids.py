"""The ID lines that Ensembl gives its blocks."""

from collections.abc import Iterator

from alnlint.framework import (
    ERROR,
    Finding,
    Found,
    Note,
    arrays,
)

from ..format import EMF, EmfBatch
from ..model.blocks import blocks, lines_of


@EMF.rule("EMF118", "second-id", ERROR)
def second_id(batch: EmfBatch) -> Iterator[Found]:
    """A block has at most one ID line.

    Two usually mean that the rows of one block and the SEQ lines of the next were lost.

    Bad:
        SEQ ant 2 100 100 1
        ID 7
        ID 8
        ^^^^
        DATA
        A
        //

    Good:
        SEQ ant 2 100 100 1
        ID 7
        DATA
        A
        //
    """
    lines = lines_of(batch, "id")
    block = blocks(batch).of(lines)
    yield lines.each(
        ~arrays.first_of_runs(block),
        lambda i: Finding(
            lines.place(i),
            "this block already has an ID",
            related=(Note(lines.place(int(block.searchsorted(block[i]))), "its first one"),),
        ),
    )
