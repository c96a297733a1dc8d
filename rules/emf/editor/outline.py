"""The blocks of an EMF file, each named after its first SEQ line."""

from collections.abc import Iterable, Iterator

import numpy as np

from alnlint.framework import arrays, plural
from alnlint.framework.editor import Block, label

from ..model.blocks import HEADING_KINDS, blocks, row_mask
from ..model.context import EmfBatch
from ..model.regions import Regions, seqs


def outline(batches: Iterable[EmfBatch]) -> Iterator[Block]:
    block = None  # held back, since it may go on in the next batch
    for batch in batches:
        table, lines = blocks(batch), batch.all
        first_seq = arrays.offsets(table.seq_count)
        is_content = row_mask(batch) | lines.is_a(*HEADING_KINDS, "data", "end")
        last_content = np.maximum.accumulate(np.where(is_content, lines.row, -1))
        stops = np.append(table.first_line, len(lines))[1:]
        for index in np.flatnonzero(table.has_content).tolist():
            last = int(last_content[stops[index] - 1]) if stops[index] else -1
            if table.is_continued[index]:
                if block and last >= 0:
                    block = block._replace(last_line=batch.text.first_line + last)
                continue
            if block:
                yield block
            count = int(table.seq_count[index])
            block = Block(
                first_line=batch.text.first_line + int(table.first_line[index]),
                last_line=batch.text.first_line + last,
                name=_name(seqs(batch), int(first_seq[index])) if count else "block",
                detail=plural(count, "sequence"),
            )
    if block:
        yield block


def _name(lines: Regions, seq: int) -> str:
    if not lines.is_sound[seq]:
        return "block"
    species = label(lines.species, seq)
    if lines.id.present[seq]:
        return f"{species} {label(lines.id, seq)}"
    if not lines.start.present[seq]:
        return f"{species} {label(lines.region, seq)}"
    return f"{species} {label(lines.region, seq)}:{lines.start.ints[seq]}-{lines.end.ints[seq]}"
