"""EMF in an editor: what each field is, whose column a cell is in, and the blocks."""

from collections.abc import Iterator

from alnlint.framework import Parsed, arrays
from alnlint.framework.editor import (
    BlockLines,
    Cursor,
    Description,
    FieldSpans,
    FormatEditor,
    Location,
    label,
)

from ..format import EMF
from ..model.blocks import HEADING_KINDS, blocks, row_mask
from ..model.context import Context, EmfBatch
from ..model.regions import seqs
from .fields import fields
from .subjects import subject_at


class EmfEditor(FormatEditor[Context]):
    format = EMF
    counted = "sequence"

    def fields(self, batch: EmfBatch, lines: Parsed) -> Iterator[FieldSpans]:
        return fields(batch, lines)

    def block_lines(self, batch: EmfBatch) -> BlockLines:
        table = blocks(batch)
        lines = batch.all.take(row_mask(batch) | batch.all.is_a(*HEADING_KINDS, "data", "end"))
        lines = lines.take(table.has_content[table.of(lines)])
        block = table.of(lines)
        is_first = arrays.first_of_runs(block) & ~table.is_continued[block]
        return BlockLines(lines, is_first, lines.is_a("seq"), lambda i: _name(batch, block[i]))

    def describe(self, cursor: Cursor[Context]) -> Description | None:
        subject = subject_at(cursor)
        return subject.describe() if subject else None

    def definition(self, cursor: Cursor[Context]) -> Location | None:
        subject = subject_at(cursor)
        return subject.definition() if subject else None


def _name(batch: EmfBatch, block: int) -> str:
    """That of its first SEQ line."""
    lines = seqs(batch)
    seq = int(lines.block.searchsorted(block))
    if not (blocks(batch).seq_count[block] and lines.is_sound[seq]):
        return "block"
    name = label(lines.id if lines.id.present[seq] else lines.region, seq)
    if lines.start.present[seq] and not lines.id.present[seq]:
        name += f":{lines.start.ints[seq]}-{lines.end.ints[seq]}"
    return f"{label(lines.species, seq)} {name}"


EDITORS = (EmfEditor(),)
