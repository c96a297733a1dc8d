"""The D: and I: attributes, which have one form: for each segment, a list of steps such as 4T."""

import numpy as np

from alnlint.framework import Ints, Mask, Parsed, Spans, arrays
from alnlint.framework.model import Array, Table, shared

from .attributes import attributes_of
from .grammar import LayoutBatch
from .segments import geometry_of


class StepLists(Table):
    """An entry for each attribute."""

    text: Parsed
    read: Ints
    lists: Ints  # how many it has
    fits: Mask  # the read's segments are known, and each has a list


class Steps(Table):
    increment: Spans
    character: Array  # as a byte
    read: Ints
    segment: Ints  # the read's first one, unless `is_placed`
    position: Ints  # in the segment, from 1
    layout_position: Ints
    is_placed: Mask  # its attribute `fits`


def _steps(batch: LayoutBatch, kind: str) -> tuple[StepLists, Steps]:
    (_, segments, extents), (text, read) = geometry_of(batch), attributes_of(batch).of(kind)
    first, last = extents.first_segment[read], extents.last_segment[read]
    slashes, increment = text.all("SLASH"), text.all("INCREMENT")
    lists = arrays.count_by(slashes.owner, len(text)) + 1
    fits = extents.is_known[read] & (lists == last - first + 1)

    owner, slashes_before = increment.owner, slashes.start.searchsorted
    list_number = slashes_before(increment.start) - slashes_before(text.start)[owner]
    segment = first[owner] + np.where(fits[owner], list_number, 0)
    position = arrays.running_total(increment.ints, segment)
    return StepLists(text, read, lists, fits), Steps(
        increment=increment,
        character=increment.byte_at(increment.end),
        read=read[owner],
        segment=segment,
        position=position,
        layout_position=segments.start[segment] + position - 1,
        is_placed=fits[owner],
    )


@shared
def differences_of(batch: LayoutBatch) -> tuple[StepLists, Steps]:
    return _steps(batch, "differences")


@shared
def indels_of(batch: LayoutBatch) -> tuple[StepLists, Steps]:
    return _steps(batch, "indels")
