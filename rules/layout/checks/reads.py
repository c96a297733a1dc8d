"""A read's clips and place."""

from collections.abc import Iterator

from alnlint.framework import ERROR, WARNING, Findings, Found, Mask

from ..format import LAYOUT
from ..model.grammar import LayoutBatch
from ..model.layouts import layouts_of, reads_of
from ..model.segments import geometry_of
from .contigs import contig_note


@LAYOUT.rule("LYT302", "clips-leave-no-base", ERROR)
def clips_leave_no_base(batch: LayoutBatch) -> Iterator[Found]:
    """The two clips together are shorter than the read.

    Bad:
        >c1 1 1 90
        r1 + 20 1 12 8
                  ^^^^

    Good:
        >c1 1 1 90
        r1 + 20 1 12 7
    """
    reads = reads_of(batch)
    left, right = reads.clip_left, reads.clip_right
    clips = reads.text["CLIP_LEFT"].through(reads.text["CLIP_RIGHT"])
    yield clips.report(
        ~reads.has_bases,
        lambda i: (
            f"the clips, {left[i]} + {right[i]} = {left[i] + right[i]},"
            f" leave no base of a read of {reads.length[i]}"
        ),
    )


@LAYOUT.rule("LYT303", "clips-omitted", WARNING)
def clips_omitted(batch: LayoutBatch) -> Iterator[Found]:
    """A read line gives its two clips.

    The specification requires them. Both readers take 0 and 0 without.

    Bad:
        >c1 1 1 90
        r1 + 20 1
                ^

    Good:
        >c1 1 1 90
        r1 + 20 1 0 0
    """
    reads = reads_of(batch).text
    yield reads["START"].report(~reads["CLIP_LEFT"].present, "no clips follow the start", "add 0 0")


def _outside(batch: LayoutBatch, wholly: bool) -> Findings:
    reads, extents = reads_of(batch), geometry_of(batch).extents
    low, high = layouts_of(batch).start[reads.layout], layouts_of(batch).end[reads.layout]
    first, last = extents.first_position, extents.last_position
    is_apart: Mask = (last < low) | (first > high)
    is_out = is_apart if wholly else ~is_apart & ((first < low) | (last > high))
    return reads.text["START"].report(
        is_out & extents.is_known & reads.has_contig,
        lambda i: (
            f"the read is aligned from {reads.start[i]} + {reads.clip_left[i]} = {first[i]} to"
            f" {last[i]}, {'wholly' if wholly else 'partly'}"
            f" outside the contig's {low[i]} to {high[i]}"
        ),
        note=lambda i: contig_note(batch, reads.layout[i]),
    )


@LAYOUT.rule("LYT304", "read-outside-contig", WARNING)
def read_outside_contig(batch: LayoutBatch) -> Iterator[Found]:
    """Some aligned base of a read lies on its contig.

    Bad:
        >c1 1 1 90
        r1 + 20 200 0 0
                ^^^

    Good:
        >c1 1 1 90
        r1 + 20 80 0 0
    """
    yield _outside(batch, wholly=True)


@LAYOUT.rule("LYT305", "read-overhang", ERROR, default=False)
def read_overhang(batch: LayoutBatch) -> Iterator[Found]:
    """No aligned base of a read lies beyond its contig's ends.

    nrcl writes reads that overhang by a few bases, so this is off by default.

    Bad:
        >c1 1 1 90
        r1 + 20 80 0 0
                ^^

    Good:
        >c1 1 1 90
        r1 + 20 80 0 9
    """
    yield _outside(batch, wholly=False)
