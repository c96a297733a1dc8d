"""What the lines that the grammar rejects turn out to be."""

from typing import NamedTuple

import numpy as np

from alnlint.framework import Mask, Parsed, Spans
from alnlint.framework.model import shared

from ..format import GRAMMAR, PafBatch

KEEP_LOGS_APART = "send standard error to another file than the alignments"


class Mistakes(NamedTuple):
    lines: Parsed
    is_log: Mask
    is_spaced: Mask  # it would be a record if its blanks were tabs
    is_heading: Mask  # it names the columns


@shared
def mistakes(batch: PafBatch) -> Mistakes:
    lines = batch.broken()
    look = GRAMMAR.parse(lines, "mistake")
    is_log, is_spaced, is_heading = (
        field.present & look.sound for field in look.fields("LOG_LINE", "SPACED_RECORD", "HEADING")
    )
    # Two tabs in a row are an empty column, and a blank at either end stands for no tab.
    is_spaced &= (
        lines.part(lines.start + 1, np.maximum(lines.end - 1, lines.start + 1)).count(b" ") > 0
    )
    return Mistakes(lines, is_log, is_spaced, is_heading)


def log_advice(spans: Spans, index: int, offset: int) -> str | None:
    """Help for a fault at an offset of a span, if a log message was written into the line there."""
    rest = spans.take(slice(index, index + 1))
    rest = rest.part(np.array([offset]), rest.end)
    bracket = rest.find(b"[")
    if bracket[0] < 0 or not GRAMMAR.parse(rest.part(offset + bracket, rest.end), "log_text").sound:
        return None
    return f"a log message breaks into this line; {KEEP_LOGS_APART}"
