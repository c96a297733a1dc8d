"""The sound records of a batch, and their two sides."""

from dataclasses import dataclass
from functools import cached_property

from alnlint.framework import Ints, Mask, Parsed, Spans
from alnlint.framework.model import shared

from ..format import PafBatch

NO_HIT = b"*"


@dataclass(frozen=True)
class Side:
    """The four columns of the query or of the target, with a row for each record."""

    noun: str  # "query" or "target"
    name: Spans
    length: Spans
    start: Spans  # from 0, and on the forward strand
    end: Spans

    def label(self, column: str) -> str:
        """What a column is called: "Start" gives qStart or tStart."""
        return self.noun[0] + column

    @cached_property
    def span(self) -> Ints:
        return self.end.ints - self.start.ints

    @cached_property
    def is_in_range(self) -> Mask:
        return (self.span >= 0) & (self.end.ints <= self.length.ints)


@dataclass(frozen=True)
class Records:
    lines: Parsed
    query: Side
    target: Side
    is_minus: Mask
    is_no_hit: Mask  # its strand is *, as from `minimap2 --paf-no-hit`

    @property
    def sides(self) -> tuple[Side, Side]:
        return self.query, self.target


def side_of(lines: Parsed, noun: str) -> Side:
    columns = (f"{noun.upper()}_{column}" for column in ("NAME", "LENGTH", "START", "END"))
    return Side(noun, *lines.fields(*columns))


@shared
def records(batch: PafBatch) -> Records:
    lines = batch.lines("record")
    strand = lines["STRAND"]
    return Records(
        lines,
        query=side_of(lines, "query"),
        target=side_of(lines, "target"),
        is_minus=strand.starts_with(b"-"),
        is_no_hit=strand.starts_with(NO_HIT),
    )
