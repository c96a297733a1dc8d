"""What each line of a batch is, and which layout it is in."""

import numpy as np

from alnlint.framework import Ints, Mask, Parsed, arrays
from alnlint.framework.model import Table, shared

from .grammar import GRAMMAR, LayoutBatch

_SHORTEST_SEQUENCE = 4


class Lines(Table):
    """Every line. A broken line still counts as a header or a read."""

    text: Parsed
    layout: Ints  # -1 before the first header
    is_header: Mask
    is_unmarked: Mask  # a header that does not start with '>'
    is_read: Mask
    is_junk: Mask  # it counts as a read, but looks so unlike one that the header may not count it
    is_double: Mask  # two reads, with no line end between them
    is_run_on: Mask  # both a read and the next header, with no line end between them
    is_sequence: Mask  # sequence that belongs on the line above
    is_wrapped: Mask  # the next line `is_sequence`


@shared
def lines_of(batch: LayoutBatch) -> Lines:
    return classify(batch.all, is_continued=batch.context is not None)


def classify(text: Parsed, is_continued: bool) -> Lines:
    is_suspect = ~text.sound & ~text.is_a("header")
    is_unmarked = GRAMMAR.accepts(text, "unmarked_header", where=is_suspect)
    is_run_on = GRAMMAR.accepts(text, "run_on_header", where=is_suspect & ~is_unmarked)
    is_header = text.is_a("header") | is_unmarked | is_run_on
    layout: Ints = np.cumsum(is_header) - is_run_on
    layout -= 0 if is_continued else 1
    is_letters = GRAMMAR.accepts(text, "bare_sequence", where=is_suspect & (layout >= 0))
    # A few letters alone are more likely a read line that was cut, unless they follow sequence.
    is_long = is_letters & (text.length >= _SHORTEST_SEQUENCE)
    is_sequence = is_long | (is_letters & arrays.previous(is_long, False))
    is_read = ~(text.is_a("header", "blank", "comment") | is_unmarked | is_sequence)
    return Lines(
        text=text,
        layout=layout,
        is_header=is_header,
        is_unmarked=is_unmarked,
        is_read=is_read,
        is_junk=_is_unlike_a_read(text, where=is_read & is_suspect & ~is_run_on),
        is_double=GRAMMAR.accepts(text, "two_reads", where=is_read & is_suspect),
        is_run_on=is_run_on,
        is_sequence=is_sequence,
        is_wrapped=np.append(is_sequence, False)[1:],
    )


def _is_unlike_a_read(text: Parsed, where: Mask) -> Mask:
    """Such as a log message, a row of column names, or the rest of a line that was wrapped."""
    if where.any():
        where = where & ~text["ORIENTATION"].present
    return where & ~GRAMMAR.accepts(text, "read_shape", where=where)


def is_foreign(text: Parsed) -> Mask:
    """The lines that have no sign of a header, a read or a sequence."""
    is_odd = _is_unlike_a_read(text, where=~text.sound & ~text.is_a("header"))
    return is_odd & ~GRAMMAR.accepts(text, "bare_sequence", where=is_odd)


@shared
def read_lines_of(batch: LayoutBatch) -> Lines:
    """The read lines that follow a header, sound or not."""
    lines = lines_of(batch)
    is_chosen = lines.is_read & (lines.layout >= 0)
    return lines if is_chosen.all() else lines.take(is_chosen)  # saves a copy in a large layout
