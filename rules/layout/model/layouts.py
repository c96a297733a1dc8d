"""The lines of a batch, the layouts that they form, and the reads of those."""

from dataclasses import dataclass

import numpy as np

from alnlint.framework import Ints, Mask, Parsed, arrays
from alnlint.framework.model import Table, shared

from .grammar import GRAMMAR, LayoutBatch

_SHORTEST_SEQUENCE = 4


@dataclass
class Lines(Table):
    """Every line. A broken line still counts as a header or a read."""

    text: Parsed
    layout: Ints  # -1 before the first header
    is_header: Mask
    is_unmarked: Mask  # a header that does not start with '>'
    is_read: Mask
    is_run_on: Mask  # both a read and the next header, with no line end between them
    is_sequence: Mask  # sequence that belongs on the line above
    is_wrapped: Mask  # the next line `is_sequence`


@dataclass
class Layouts(Table):
    header: Parsed
    declared_reads: Ints
    read_lines: Ints  # how many it has, sound or not
    start: Ints
    end: Ints
    is_wrapped: Mask  # some of its sequence is below the header


@dataclass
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
def lines_of(batch: LayoutBatch) -> Lines:
    text = batch.all
    is_suspect = ~text.sound & ~text.is_a("header")
    is_unmarked = _parses_as("unmarked_header", text, is_suspect)
    is_run_on = _parses_as("run_on_header", text, is_suspect & ~is_unmarked)
    is_header = text.is_a("header") | is_unmarked | is_run_on
    layout = np.cumsum(is_header) - 1 - is_run_on
    is_letters = _parses_as("bare_sequence", text, is_suspect & (layout >= 0))
    # A letter or two are more likely the stump of a read's name, unless they end a sequence.
    is_long = is_letters & (text.length >= _SHORTEST_SEQUENCE)
    is_sequence = is_long | (is_letters & arrays.previous(is_long, False))
    return Lines(
        text=text,
        layout=layout,
        is_header=is_header,
        is_unmarked=is_unmarked,
        is_read=~(text.is_a("header", "blank", "comment") | is_unmarked | is_sequence),
        is_run_on=is_run_on,
        is_sequence=is_sequence,
        is_wrapped=np.append(is_sequence, False)[1:],
    )


def _parses_as(rule: str, text: Parsed, where: Mask) -> Mask:
    result = where.copy()
    if where.any():
        result[where] = GRAMMAR.parse(text.take(where), rule).sound
    return result


@shared
def read_lines_of(batch: LayoutBatch) -> Lines:
    """The read lines that follow a header, sound or not."""
    lines = lines_of(batch)
    return lines.take(lines.is_read & (lines.layout >= 0))


@shared
def layouts_of(batch: LayoutBatch) -> Layouts:
    lines = lines_of(batch)
    header = lines.text.take(lines.is_header)
    count, start, end = header.fields("READ_COUNT", "CONTIG_START", "CONTIG_END")
    read_lines = arrays.count_by(read_lines_of(batch).layout, len(header))
    return Layouts(
        header, count.ints, read_lines, start.ints, end.ints, lines.is_wrapped[header.row]
    )


@shared
def reads_of(batch: LayoutBatch) -> Reads:
    layouts, lines = layouts_of(batch), read_lines_of(batch)
    sound = lines.text.sound.nonzero()[0]
    text, layout = lines.text.take(lines.text.sound), lines.layout[sound]
    length, start, left, right = text.fields("LENGTH", "START", "CLIP_LEFT", "CLIP_RIGHT")
    first_surplus = np.cumsum(layouts.read_lines) - layouts.read_lines + layouts.declared_reads
    has_strays = layouts.header.sound & (layouts.read_lines > layouts.declared_reads + 1)
    is_stray = has_strays[layout] & (sound >= first_surplus[layout])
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
