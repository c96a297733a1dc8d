"""What the lines that the grammar rejects turn out to be."""

from typing import NamedTuple

import numpy as np

from alnlint.framework import Mask, Parsed, Spans
from alnlint.framework.model import shared

from ..format import GRAMMAR, PafBatch


class Mistakes(NamedTuple):
    lines: Parsed
    is_spaced: Mask  # it would be a record if its blanks were tabs, or else `is_mashmap`
    is_mashmap: Mask  # it has the ten columns of MashMap's older form
    is_heading: Mask  # it names the columns


@shared
def mistakes(batch: PafBatch) -> Mistakes:
    lines = batch.broken()
    look = GRAMMAR.parse(lines, "mistake")
    is_spaced, is_mashmap, is_heading = (
        field.present & look.sound
        for field in look.fields("SPACED_RECORD", "MASHMAP_RECORD", "HEADING")
    )
    # Two tabs in a row are an empty column, and a blank at either end stands for no tab.
    is_spaced &= (
        lines.part(lines.start + 1, np.maximum(lines.end - 1, lines.start + 1)).count(b" ") > 0
    )
    return Mistakes(lines, is_spaced | is_mashmap, is_mashmap, is_heading)


def digits_from(spans: Spans, offset: int) -> Spans:
    """The digits that start at an offset of a column of one. They are absent if none do."""
    return GRAMMAR.parse(spans.part(np.array([offset]), spans.end), "leading_digits")["DIGITS"]
