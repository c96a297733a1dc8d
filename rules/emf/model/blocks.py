"""The blocks of a batch. Cutting a file into batches goes by the same table."""

import numpy as np

from alnlint.framework import Ending, Ints, Mask, Parsed, Spans, arrays
from alnlint.framework.model import Table, shared

from .context import EmfBatch
from .grammar import GRAMMAR

DESCRIPTORS = ("seq", "comp", "score", "tree", "id")
HEADING_KINDS = (*DESCRIPTORS, "note", "unknown")
REQUIRED_HEADERS = ("format", "date", "release")
ABSENT = -1


class Blocks(Table):
    """Lines are indexes into the batch's lines, and rows are indexes into its rows.

    Stray lines and a lone // make an entry too. `has_content` tells them from real blocks.
    """

    first_line: Ints
    data: Ints  # the DATA line, or ABSENT
    end: Ints  # the // line, or ABSENT
    first_row: Ints
    row_count: Ints
    seq_count: Ints  # these three count lines of the heading, if that is in this batch
    descriptor_count: Ints
    unknown_count: Ints
    is_continued: Mask  # its heading was in an earlier batch
    is_last: Mask  # the batch ends before its //

    @property
    def has_data(self) -> Mask:
        return self.data > ABSENT

    @property
    def has_end(self) -> Mask:
        return self.end > ABSENT

    @property
    def has_content(self) -> Mask:
        return (self.descriptor_count + self.row_count > 0) | self.has_data | self.is_continued

    @property
    def lists_its_columns(self) -> Mask:
        """An unknown line may have been meant as a SEQ line, so it makes the columns unknown."""
        return self.has_data & (self.seq_count > 0) & (self.unknown_count < 1)

    def of(self, spans: Spans) -> Ints:
        """The block that each span is in."""
        return self.first_line.searchsorted(spans.line_index, "right") - 1


def misspelt_ends(lines: Parsed, has_more: bool) -> Ints:
    """The lines such as `/` that stand where a // is due. `has_more` says that rows follow."""
    if lines.kinds.all():
        return lines.line_index[:0]
    broken = lines.take(lines.kinds == 0)
    found: Ints = broken.line_index[GRAMMAR.parse(broken, "misspelt_end").sound]
    if not len(found):
        return found
    said = lines.take(~lines.is_a("blank", "comment"))
    goes_on = np.append(said.is_a("row", "tree_row", "end") | (said.kinds == 0), has_more)
    return found.compress(~goes_on[said.line_index.searchsorted(found, "right")])


def is_row(lines: Parsed, has_more: bool) -> Mask:
    """A line in a grid whose kind the scanner could not tell is taken for a broken row."""
    result: Mask = lines.is_a("row", "tree_row") | (lines.kinds == 0)
    result[misspelt_ends(lines, has_more)] = False
    return result


def find_blocks(lines: Parsed, row_mask: Mask, is_continued: bool) -> Blocks:
    # One row stands for each run of rows, since the others cannot begin or end a block.
    chosen = (~row_mask | ~arrays.previous(row_mask, False)).nonzero()[0]
    marks = lines.take(chosen)
    is_mark = ~marks.is_a("blank", "comment", "other_header", *REQUIRED_HEADERS)
    headers_before = np.cumsum(marks.is_a(*REQUIRED_HEADERS))[is_mark]
    marks = marks.take(is_mark)
    is_rows, is_data = row_mask[marks.line_index], marks.is_a("data")
    is_end = ~(is_rows | is_data | marks.is_a(*HEADING_KINDS))  # misspelt or not
    follows_grid = arrays.previous(is_rows | is_data, is_continued)
    begins = arrays.previous(is_end, not is_continued) | (follows_grid & ~is_rows & ~is_end)
    # A writer that is restarted writes its headers again. One header alone may have gone astray.
    is_restart = headers_before - arrays.previous(headers_before, 0) > 1
    begins |= is_restart & marks.is_a("seq", "comp", "note")
    first_line = marks.line_index[begins]
    if is_continued:
        first_line = np.append(0, first_line)
    count, block = len(first_line), np.cumsum(begins) - 1 + is_continued

    def line_of(where: Mask) -> Ints:
        line = np.full(count, ABSENT)
        line[block[where]] = marks.line_index[where]
        return line

    others = chosen[~row_mask[chosen]]
    first_row = first_line - others.searchsorted(first_line)
    number = np.arange(count)
    return Blocks(
        first_line=first_line,
        data=line_of(is_data),
        end=(end := line_of(is_end)),
        first_row=first_row,
        row_count=np.append(first_row, len(lines) - len(others))[1:] - first_row,
        seq_count=arrays.count_by(block, count, marks.is_a("seq")),
        descriptor_count=arrays.count_by(block, count, marks.is_a(*DESCRIPTORS)),
        unknown_count=arrays.count_by(block, count, marks.is_a("unknown")),
        is_continued=(number == 0) & is_continued,
        is_last=(number == count - 1) & (end == ABSENT),
    )


@shared
def row_mask(batch: EmfBatch) -> Mask:
    return is_row(batch.all, has_more=batch.ending is Ending.MORE)


@shared
def blocks(batch: EmfBatch) -> Blocks:
    return find_blocks(batch.all, row_mask(batch), batch.context.is_in_grid)


def is_open(batch: EmfBatch) -> Mask:
    """Which block goes on in the next batch, or was cut short by damage to the file."""
    return blocks(batch).is_last & (batch.ending in (Ending.MORE, Ending.DAMAGE))


@shared
def _other_than_rows(batch: EmfBatch) -> Parsed:
    return batch.all.take(~row_mask(batch))


def lines_of(batch: EmfBatch, *kinds: str) -> Parsed:
    """The lines of these kinds, sound or broken. This passes over the rows, so it is quick."""
    others = _other_than_rows(batch)
    return others.take(others.is_a(*kinds))


def sound_lines(batch: EmfBatch, *kinds: str) -> Parsed:
    return _other_than_rows(batch).of(*kinds)
