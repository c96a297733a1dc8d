"""D: and I: attributes: a list of positions for each segment."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import ERROR, WARNING, Finding, Findings, Found, Ints, Note, arrays, plural

from .format import LAYOUT, LayoutBatch
from .geometry import Steps, differences, geometry, indels
from .records import attributes, records

_MOST_TERMS = 8


def _list_counts(batch: LayoutBatch, steps: Steps, code: str) -> Findings:
    segments = geometry(batch).segments[steps.read]
    return steps.attribute.each(
        steps.is_judged & ~steps.fits,
        lambda i: Finding(
            steps.attribute.place(i),
            f"{code} has {plural(steps.lists[i], 'list')},"
            f" but the read has {plural(segments[i], 'segment')}",
            "separate the lists with '/'; a list may be empty",
        ),
    )


@LAYOUT.rule("LYT420", "list-count", ERROR)
def list_count(batch: LayoutBatch) -> Iterator[Found]:
    """`D:` and `I:` have one list for each segment.

    Bad:
        >c1 1 1 90
        r1 + 20 1 0 0 G:10-31 I:4d
                              ^^^^

    Good:
        >c1 1 1 90
        r1 + 20 1 0 0 G:10-31 I:4d/
    """
    yield _list_counts(batch, differences(batch), "D:")
    yield _list_counts(batch, indels(batch), "I:")


def _past_segment(batch: LayoutBatch, steps: Steps, deletions: Ints) -> Findings:
    length = geometry(batch).segment_length[steps.segment]

    def word(index: int) -> Finding:
        first = int(steps.segment.searchsorted(steps.segment[index]))
        terms = steps.increments.ints[first : index + 1].tolist()
        if len(terms) > _MOST_TERMS:
            terms = [steps.position[index - 1], terms[-1]]
        total = " + ".join(map(str, terms)) + f" = {steps.position[index]}" * (len(terms) > 1)
        room = plural(length[index], "base")
        room += f" and {plural(deletions[index], 'deletion')}" if deletions[index] else ""
        message = (
            f"position {total} is past the end of segment {steps.list[index] + 1}, which has {room}"
        )
        return Finding(steps.increments.place(index), message)

    is_past = steps.is_placed & (steps.position > length + deletions)
    return steps.increments.each(arrays.first_in_group(steps.segment, is_past), word)


@LAYOUT.rule("LYT421", "position-past-segment", ERROR)
def position_past_segment(batch: LayoutBatch) -> Iterator[Found]:
    """The increments of a `D:` or `I:` list add up to at most the length of its segment.

    `I:` counts in the raw read, so each of its deletions allows one more.

    Bad:
        >c1 1 1 90
        r1 + 20 1 2 0 I:10-9-
                           ^

    Good:
        >c1 1 1 90
        r1 + 20 1 2 0 I:10d9-
    """
    steps = differences(batch)
    yield _past_segment(batch, steps, np.zeros_like(steps.segment))
    steps = indels(batch)
    is_deletion = steps.attribute.all("INDEL").starts_with(b"d")
    deletions = np.bincount(steps.segment, is_deletion).astype(np.int64)
    yield _past_segment(batch, steps, deletions[steps.segment])


def _zeros(steps: Steps, code: str) -> Findings:
    increments = steps.increments
    return increments.each(
        increments.ints == 0, lambda i: Finding(increments.place(i), f"an increment of {code} is 0")
    )


@LAYOUT.rule("LYT422", "zero-difference-increment", ERROR)
def zero_difference_increment(batch: LayoutBatch) -> Iterator[Found]:
    """Each `D:` increment is at least 1, since a column has one character.

    Bad:
        >c1 1 1 4 ACGT
        r1 + 4 1 0 0 D:2T0A
                         ^

    Good:
        >c1 1 1 4 ACGT
        r1 + 4 1 0 0 D:2T1A
    """
    yield _zeros(differences(batch), "D:")


@LAYOUT.rule("LYT423", "zero-indel-increment", WARNING)
def zero_indel_increment(batch: LayoutBatch) -> Iterator[Found]:
    """Each `I:` increment is at least 1.

    A 0 may be meant as a gap of two, which the specification has no way to write.

    Bad:
        >c1 1 1 90
        r1 + 20 1 0 0 I:4-0-
                          ^

    Good:
        >c1 1 1 90
        r1 + 20 1 0 0 I:4-1-
    """
    yield _zeros(indels(batch), "I:")


@LAYOUT.rule("LYT424", "differences-without-sequence", WARNING)
def differences_without_sequence(batch: LayoutBatch) -> Iterator[Found]:
    """A layout with `D:` attributes gives its contig's sequence, which they are differences from.

    The first one of a layout is reported.

    Bad:
        >c1 1 1 4
        r1 + 4 1 0 0 D:2T
                     ^^^^

    Good:
        >c1 1 1 4 ACGT
        r1 + 4 1 0 0 D:2T
    """
    found, steps = records(batch), differences(batch)
    layout = found.layout[steps.read]
    lacks = found.has_contig[steps.read] & ~found.headers["SEQUENCE"].present[layout]
    yield steps.attribute.each(
        arrays.first_in_group(layout, lacks),
        lambda i: Finding(
            steps.attribute.place(i),
            "D: gives differences from a contig that has no sequence",
            related=(Note(found.headers.place(layout[i]), "the header"),),
        ),
    )


def _same(one: int, other: int) -> bool:
    return bytes([one]).upper().replace(b"*", b"-") == bytes([other]).upper().replace(b"*", b"-")


def _implied(batch: LayoutBatch, number: int) -> Iterator[tuple[int, int]]:
    """The offsets in S: for which a D: attribute or its contig gives a character, and that."""
    found, shape, steps = records(batch), geometry(batch), differences(batch)
    read, data = int(steps.read[number]), batch.text.data
    layout = found.layout[read]
    contig, end = found.headers["SEQUENCE"], int(found.headers["CONTIG_END"].ints[layout])
    origin = end - int(contig.length[layout]) + 1
    has_contig = found.has_contig[read] and origin in (
        1,
        found.headers["CONTIG_START"].ints[layout],
    )
    own = range(*steps.increments.owner.searchsorted([number, number + 1]))
    given = {(steps.segment[i], steps.position[i] - 1): data[steps.increments.end[i]] for i in own}
    offset = int(found.clip_left[read])
    for segment in range(shape.first_segment[read], shape.last_segment[read] + 1):
        start, length = int(shape.segment_start[segment]), int(shape.segment_length[segment])
        for column in range(length):
            if (segment, column) in given:
                yield offset + column, given[segment, column]
            elif has_contig and origin <= start + column <= end:
                yield offset + column, data[contig.start[layout] + start + column - origin]
        if segment < shape.last_segment[read]:
            offset += length + int(
                shape.end_clip[segment - read] + shape.start_clip[segment - read]
            )


@LAYOUT.rule(
    "LYT425",
    "sequence-contradicts-differences",
    WARNING,
    yields_to=("position-past-segment", "zero-difference-increment"),
)
def sequence_contradicts_differences(batch: LayoutBatch) -> Iterator[Found]:
    """A read that has both `S:` and `D:` has the same sequence by both.

    Bad:
        >c1 1 1 4 ACGT
        r1 + 4 1 0 0 S:ACGT D:2T
                        ^

    Good:
        >c1 1 1 4 ACGT
        r1 + 4 1 0 0 S:ATGT D:2T
    """
    steps, (attribute, reads) = differences(batch), attributes(batch).of("sequence")
    sequences = attribute["SEQUENCE"]
    for read, own, number in zip(
        *np.intersect1d(reads, steps.read, return_indices=True), strict=True
    ):
        if not steps.fits[number] or sequences.length[own] != records(batch).length[read]:
            continue
        sequence = sequences.raw(own)
        for offset, implied in _implied(batch, number):
            if sequence[offset] != implied and not _same(sequence[offset], implied):
                message = f"S: has '{sequence[offset]:c}' here, but by D: it is '{implied:c}'"
                note = Note(steps.attribute.place(number), "the differences from the contig")
                yield Finding(sequences.character(own, offset).place(0), message, related=(note,))
                break
