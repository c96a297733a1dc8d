"""What the lines that the grammar rejects turn out to be."""

from typing import NamedTuple

from alnlint.framework import Mask, Parsed
from alnlint.framework.model import shared

from ..format import GRAMMAR, PafBatch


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
    # Two tabs in a row, or one before the name, are an empty column.
    is_spaced &= lines.find(b" ") >= 0
    return Mistakes(lines, is_log, is_spaced, is_heading)
