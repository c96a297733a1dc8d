"""The ID lines that Ensembl gives its blocks."""

from collections.abc import Iterator
from typing import NamedTuple

from alnlint.framework import ERROR, WARNING, FileRule, Found, Note, Settings, Spans, arrays
from alnlint.framework.model import Hashes
from alnlint.framework.places import place_of, placed
from alnlint.framework.repeats import FirstUses, repeats

from ..format import EMF, EmfBatch
from ..model.blocks import blocks, lines_of
from ..model.regions import has_sound_heading, seqs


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
    yield repeats(lines, blocks(batch).of(lines), "this block already has an ID", "its first one")


class _Ids(NamedTuple):
    ids: Spans
    alignments: Hashes  # of each block's SEQ lines


@EMF.rule("EMF119", "id-of-two-blocks", WARNING)
class IdOfTwoBlocks(FileRule[_Ids | None]):
    """Blocks with the same ID align the same sequences.

    Ensembl writes a block once for each of its segments in the region, and the ID lets readers drop
    the repeats. With one ID on two different blocks, they would drop data. A repeat may have its
    SEQ lines in another order, or on the other strand.

    Bad:
        SEQ ant 2 100 100 1
        ID 7
        DATA
        A
        //
        SEQ ant 2 200 200 1
        ID 7
           ^
        DATA
        C
        //

    Good:
        SEQ ant 2 100 100 1
        ID 7
        DATA
        A
        //
        SEQ ant 2 100 100 1
        ID 7
        DATA
        A
        //
    """

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._first_uses = FirstUses()

    @classmethod
    def summarise(cls, batch: EmfBatch) -> _Ids | None:
        if not len(id_lines := lines_of(batch, "id")):
            return None
        lines, block = seqs(batch), blocks(batch).of(id_lines)
        is_used = id_lines.sound & arrays.first_of_runs(block) & has_sound_heading(batch)[block]
        fields = (lines.species, lines.region, lines.start, lines.end, lines.id)
        keys = arrays.combine(*(field.hashes for field in fields))
        alignments = arrays.hash_by(lines.block, keys, len(blocks(batch)))
        return _Ids(id_lines["BLOCK_ID"].take(is_used), alignments[block[is_used]])

    def add(self, summary: _Ids | None) -> Iterator[Found]:
        if summary is None:
            return
        ids, alignments = summary
        numbers, _ = self._first_uses.add(ids.hashes, placed(ids, alignment=alignments))
        first = self._first_uses.records[numbers]
        yield ids.report(
            first["alignment"] != alignments,
            lambda i: (
                f"the ID {ids.text(i)} is that of a different block, on line {first['line'][i]}"
            ),
            note=lambda i: Note(place_of(first[i]), "its first use"),
        )
