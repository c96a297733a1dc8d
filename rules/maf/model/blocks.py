"""How the lines of a batch fall into blocks."""

import numpy as np

from alnlint.framework import Ending, Ints, Mask, Parsed, Spans, arrays
from alnlint.framework.model import Table, shared

from ..format import ASIDES, Before, MafBatch


class Content(Table):
    """Every line but comments, headers and track lines, which neither open nor end a block."""

    lines: Parsed
    is_blank: Mask
    follows_blank: Mask
    follows_text: Mask  # the first line of a file follows neither


class Blocks(Table):
    """Every paragraph, also one that lacks its `a` line."""

    first_line: Parsed
    has_a_line: Mask
    s_lines: Ints  # how many, broken or not
    is_open: Mask  # the file's text stops in it, with no blank line after it


@shared
def content(batch: MafBatch) -> Content:
    lines, before = batch.all.take(~batch.all.is_a(*ASIDES)), batch.context.before
    is_blank = lines.is_a("blank")
    return Content(
        lines,
        is_blank,
        follows_blank=arrays.previous(is_blank, before is Before.BLANK),
        follows_text=arrays.previous(~is_blank, before is Before.TEXT),
    )


@shared
def s_lines(batch: MafBatch) -> Parsed:
    """All `s` lines of the batch, the broken ones too."""
    return batch.all.take(batch.all.is_a("s")) if len(batch.broken()) else batch.lines("s")


@shared
def blocks(batch: MafBatch) -> Blocks:
    body = content(batch)
    first_line = body.lines.take(~body.is_blank & (body.lines.is_a("a") | ~body.follows_text))
    s_lines_before = s_lines(batch).line_index.searchsorted(
        np.append(first_line.line_index, len(batch.all))
    )
    is_open = np.zeros(len(first_line), np.bool_)
    is_open[-1:] = batch.ending is not Ending.MORE and not body.is_blank[-1:].any()
    return Blocks(
        first_line, first_line.is_a("a"), s_lines_before[1:] - s_lines_before[:-1], is_open
    )


@shared
def _block_of_line(batch: MafBatch) -> Ints:
    return arrays.last_at_or_before(blocks(batch).first_line.line_index, len(batch.all))


def block_of(batch: MafBatch, spans: Spans) -> Ints:
    """For each line or field, the last block that starts at or before it, or -1."""
    return _block_of_line(batch).take(spans.line_index)


def stops_in_last_block(batch: MafBatch) -> bool:
    """Whether the file ends within a block: neither a blank line nor `##eof` follows that."""
    block = blocks(batch)
    return bool(
        block.is_open.any() and not batch.all.is_a("eof")[block.first_line.line_index[-1] :].any()
    )
