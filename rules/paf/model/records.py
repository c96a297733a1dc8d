"""The sound records of a batch, and their two sides. Coordinates are on the forward strand."""

from typing import NamedTuple

from alnlint.framework import Ints, Mask, Parsed
from alnlint.framework.model import shared
from alnlint.framework.sides import QUERY, TARGET, Labels, Side

from ..format import PafBatch, without_trailing_blanks

NO_HIT = b"*"
_LABELS = {QUERY: Labels("qLen", "qStart", "qEnd"), TARGET: Labels("tLen", "tStart", "tEnd")}


class Records(NamedTuple):
    lines: Parsed
    query: Side
    target: Side
    is_minus: Mask
    is_no_hit: Mask  # its strand is *, as from `minimap2 --paf-no-hit`
    has_stars: Mask  # so are all of columns 3 to 11, whose fields are absent and count as 0

    @property
    def sides(self) -> tuple[Side, Side]:
        return self.query, self.target


def _side(lines: Parsed, role: str) -> Side:
    columns = (f"{role.upper()}_{column}" for column in ("NAME", "LENGTH", "START", "END"))
    return Side(role, _LABELS[role], *lines.fields(*columns))


@shared
def records(batch: PafBatch) -> Records:
    lines = without_trailing_blanks(batch.lines("record"))
    strand = lines["STRAND"]
    has_stars = ~strand.present
    return Records(
        lines,
        query=_side(lines, QUERY),
        target=_side(lines, TARGET),
        is_minus=strand.first_byte_in(b"-"),
        is_no_hit=strand.first_byte_in(NO_HIT) | has_stars,
        has_stars=has_stars,
    )


def span(side: Side) -> Ints:
    return side.end.ints - side.start.ints


def is_valid_range(side: Side) -> Mask:
    """In PAF a range may be empty."""
    return (side.start.ints <= side.end.ints) & (side.end.ints <= side.size.ints)
