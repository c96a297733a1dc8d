"""Lines whose first word is no known type."""

import numpy as np

from alnlint.framework import Mask, Parsed
from alnlint.framework.model import Table, lookalike_in, shared

from ..format import GRAMMAR, MafBatch
from .blocks import block_of, blocks, content

_UNUSED_TYPES = [bytes([letter]) for letter in b"bdfghjklmnotuvwxyz"]
_LOOSE_SHAPES = ("QUALITY_SHAPE", "A_SHAPE", "TRACK_SHAPE")


class UnknownLines(Table):
    lines: Parsed
    shapes: Parsed  # the same lines, parsed as `mistyped`
    is_mistyped: Mask  # it is a line of a known type, with a wrong first word
    continues_unknown_block: Mask  # the first line of its paragraph is unknown too


@shared
def unknown_lines(batch: MafBatch) -> UnknownLines | None:
    is_unknown = batch.all.is_a("unknown") | (batch.all.kinds == 0)
    if not is_unknown.any():
        return None
    lines = batch.all.take(is_unknown & ~is_stranded_score(batch))
    block = blocks(batch).take(block_of(batch, lines))
    opens_block = block.first_line.line_index == lines.line_index
    shapes = GRAMMAR.parse(lines, "mistyped")
    # A new type of line may well have a score or a name, but not all the fields of a known one.
    is_loose = shapes.weigh(dict.fromkeys(_LOOSE_SHAPES, 1), {}) > 0
    is_mistyped = shapes.sound & ~(is_loose & lines["TYPE"].equals(*_UNUSED_TYPES))
    is_mistyped |= opens_block & (block.s_lines > 0)
    if not batch.text.is_ascii:
        has_lookalike = [bool(lookalike_in(lines["TYPE"], index)) for index in range(len(lines))]
        is_mistyped |= np.array(has_lookalike, np.bool_)
    return UnknownLines(lines, shapes, is_mistyped, block.first_line.is_a("unknown") & ~opens_block)


@shared
def is_stranded_score(batch: MafBatch) -> Mask:
    """For each line of the batch, whether it is the score that Ensembl put below `a# id: 1`."""
    lines, result = batch.all, np.zeros(len(batch.all), np.bool_)
    below = lines.take(
        np.flatnonzero(lines["GLUED_A"].present[:-1] & lines.is_a("unknown")[1:]) + 1
    )
    result[below.line_index] = GRAMMAR.parse(below, "stranded_score").sound
    return result


@shared
def is_control_blank(batch: MafBatch) -> Mask:
    """For each line of `content`, whether it is blank but for form feeds, vertical tabs or CRs."""
    lines = content(batch).lines
    return GRAMMAR.accepts(lines, "white_space", where=lines.is_a("unknown"))
