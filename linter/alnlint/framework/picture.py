"""What a format says about the surroundings of a finding, for the HTML report to draw.

A format that has pictures has a module `picture` in its folder, with a function

    def draw(batch: Batch, place: Place) -> Picture | None

It is imported only when an HTML report is wanted. It is called for a few findings of each rule, and
has to cope with any faulty input. It gives None where a picture would add nothing.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from alnlint.findings import Place
from alnlint.framework.batch import Batch
from alnlint.scanning.parsed import Parsed
from alnlint.scanning.spans import Spans
from alnlint.wording import decode

MOST_COLUMNS = 60
MOST_ROWS = 12
MOST_SEGMENTS = 40
LONGEST_LABEL = 60


@dataclass(frozen=True)
class Row:
    """One sequence of an alignment, or something that runs beside one."""

    label: str
    detail: str  # such as its coordinates
    # One character for each column that is shown. A blank stands for a cell that is not there.
    cells: str
    kind: Literal["sequence", "annotation", "genome"] = "sequence"
    is_faulty: bool = False
    marked: frozenset[int] = frozenset()  # indexes into `cells`


@dataclass(frozen=True)
class Alignment:
    """A window on a block: a row for each sequence, and a column for each position."""

    title: str
    rows: tuple[Row, ...]
    numbers: tuple[int, ...]  # what the ruler calls each column
    marked_column: int | None = None  # an index into the cells
    column_noun: str = "column"  # what the ruler counts
    left_out: tuple[str, ...] = ()  # such as "12 rows"


class Segment(NamedTuple):
    """From `start` to `end` on the axis, both included."""

    start: int
    end: int
    is_clipped: bool = False


@dataclass(frozen=True)
class Track:
    label: str
    detail: str
    segments: tuple[Segment, ...]  # none if the track cannot be placed
    is_reverse: bool = False
    is_faulty: bool = False


@dataclass(frozen=True)
class Tracks:
    """Things that lie along one axis, such as the reads of a contig."""

    title: str
    axis: Track
    tracks: tuple[Track, ...]
    left_out: tuple[str, ...] = ()


Picture = Alignment | Tracks
Draw = Callable[[Batch[Any], Place], Picture | None]


def line_at(batch: Batch[Any], place: Place) -> Parsed:
    """The line of a finding, as a column of one."""
    index = place.line - batch.text.first_line
    return batch.all.take(slice(index, index + 1))


def range_track(
    name: str, start: int, end: int, *, is_reverse: bool = False, is_faulty: bool = False
) -> Track:
    """For a range that counts from 0 and leaves out its end. It may run backwards."""
    segments = (Segment(min(start, end) + 1, max(start, end)),) if start != end else ()
    return Track(name, f"{start:,} to {end:,}", segments, is_reverse, is_faulty)


def sequence_track(name: bytes, size: int) -> Track:
    return Track(label(name), f"{size:,} bases", (Segment(min(size, 1), size),))


def few_segments(segments: Sequence[Segment]) -> tuple[Segment, ...]:
    """At most MOST_SEGMENTS. The last one stands for all the rest."""
    first, rest = segments[: MOST_SEGMENTS - 1], segments[MOST_SEGMENTS - 1 :]
    return (*first, Segment(rest[0].start, rest[-1].end)) if rest else tuple(first)


def window(count: int, focus: int, size: int) -> range:
    """At most `size` of the indexes below `count`, with `focus` as near the middle as can be."""
    first = max(0, min(focus - size // 2, count - size))
    return range(first, min(count, first + size))


def rows_around(count: int, focus: int) -> list[int]:
    """The rows to show: those near `focus`, and the first, to which the others are aligned."""
    near = list(window(count, focus, MOST_ROWS))
    return [0, *near[1:]] if near else []


def characters(spans: Spans, index: int, columns: range) -> str:
    """Some characters of a field, which may be far too long to decode whole."""
    start, end = int(spans.start[index]), int(spans.end[index])
    if spans.source.is_ascii:
        return decode(spans.source.view[start:end][columns.start : columns.stop])
    return decode(spans.source.view[start:end][: 4 * columns.stop])[columns.start : columns.stop]


def label(name: bytes) -> str:
    """A name from a file, at a length that a picture has room for."""
    text = decode(name[: 4 * LONGEST_LABEL + 4])
    return text if len(text) <= LONGEST_LABEL else text[: LONGEST_LABEL - 3] + "..."


def left_out(*counts: tuple[int, str]) -> tuple[str, ...]:
    """Words for `left_out`, from counts with their nouns."""
    return tuple(f"{count:,} {noun}{'' if count == 1 else 's'}" for count, noun in counts if count)
