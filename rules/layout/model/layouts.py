"""The layouts of a batch and their reads.

A layout that is larger than a batch is cut between two reads. Each of its batches has an entry for
it, with its header, and has only the reads that are in that batch.
"""

from collections.abc import Callable

import numpy as np

from alnlint.framework import Ending, Ints, Mask, Parsed, arrays
from alnlint.framework.earlier_line import after_earlier_line
from alnlint.framework.model import Table, shared
from alnlint.framework.records import Records, Split

from .grammar import GRAMMAR, LayoutBatch
from .lines import lines_of, read_lines_of


class Layouts(Table):
    header: Parsed  # a copy, if the batch has a context: use its `line`, not its `line_index`
    declared_reads: Ints
    read_lines: Ints  # how many it has up to the end of this batch, sound or not
    junk_lines: Ints  # how many of those are junk
    double_lines: Ints  # how many of those hold two reads
    first_surplus: Ints  # the entry of `read_lines_of` that would be one more than declared
    start: Ints
    end: Ints
    is_wrapped: Mask  # some of its sequence is below the header
    is_continued: Mask  # its header is in an earlier batch
    is_whole: Mask  # it is certain to begin and end in this batch


class Reads(Table):
    """The sound read lines that follow a header."""

    text: Parsed
    layout: Ints
    length: Ints
    start: Ints
    clip_left: Ints
    clip_right: Ints
    has_bases: Mask  # the clips leave some
    is_stray: Mask  # one of several past the declared count, whose own header may be lost
    has_contig: Mask  # its header can be trusted


@shared
def layouts_of(batch: LayoutBatch) -> Layouts:
    lines, reads, context = lines_of(batch), read_lines_of(batch), batch.context
    header, is_wrapped = lines.text.take(lines.is_header), lines.is_wrapped[lines.is_header]
    read_lines = arrays.count_by(reads.layout, len(header) + (context is not None))
    junk_lines = arrays.count_by(reads.layout, len(read_lines), reads.is_junk)
    double_lines = arrays.count_by(reads.layout, len(read_lines), reads.is_double)
    end_of_reads = np.cumsum(read_lines)
    is_continued = np.zeros(len(read_lines), np.bool_)
    if context is not None:
        text = after_earlier_line(context.header, batch.text.first_line - context.lines, header)
        header = GRAMMAR.parse_lines(text, "line")
        is_wrapped = np.append(context.is_wrapped, is_wrapped)
        read_lines[0] += context.read_lines
        junk_lines[0] += context.junk_lines
        double_lines[0] += context.double_lines
        is_continued[0] = True
    is_whole = ~is_continued
    is_whole[-1:] &= batch.ending is not Ending.MORE
    count, start, end = header.fields("READ_COUNT", "CONTIG_START", "CONTIG_END")
    return Layouts(
        header=header,
        declared_reads=count.ints,
        read_lines=read_lines,
        junk_lines=junk_lines,
        double_lines=double_lines,
        first_surplus=end_of_reads - read_lines + count.ints,
        start=start.ints,
        end=end.ints,
        is_wrapped=is_wrapped,
        is_continued=is_continued,
        is_whole=is_whole,
    )


def split_layouts(batch: LayoutBatch, part: Callable[[int], Records]) -> Split[Records]:
    """Only the layouts that span batches. `part` says what the batch shows of one."""
    layouts = layouts_of(batch)
    is_begun = ~layouts.is_whole & ~layouts.is_continued
    rest = part(0) if layouts.is_continued.any() else None
    return Split(rest, None, part(len(layouts) - 1) if is_begun.any() else None)


@shared
def reads_of(batch: LayoutBatch) -> Reads:
    layouts, lines = layouts_of(batch), read_lines_of(batch)
    sound = lines.text.sound.nonzero()[0]
    text, layout = lines.text.take(lines.text.sound), lines.layout[sound]
    length, start, left, right = text.fields("LENGTH", "START", "CLIP_LEFT", "CLIP_RIGHT")
    has_strays = layouts.header.sound & (layouts.read_lines > layouts.declared_reads + 1)
    is_stray = has_strays[layout] & (sound >= layouts.first_surplus[layout])
    return Reads(
        text=text,
        layout=layout,
        length=length.ints,
        start=start.ints,
        clip_left=left.ints,
        clip_right=right.ints,
        has_bases=left.ints + right.ints < length.ints,
        is_stray=is_stray,
        has_contig=(layouts.header.sound & (layouts.start <= layouts.end))[layout] & ~is_stray,
    )
