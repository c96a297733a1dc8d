"""The reads that an `L:` attribute names."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from alnlint.framework import (
    ERROR,
    Ending,
    Finding,
    Findings,
    Found,
    Ints,
    Mask,
    Place,
    Spans,
    arrays,
)
from alnlint.framework.model import Array, Hashes, SelectedLines, shared
from alnlint.framework.places import place_of, placed
from alnlint.framework.records import RecordRule, Split

from ..format import LAYOUT
from ..model.attributes import attributes_of
from ..model.grammar import LayoutBatch
from ..model.layouts import layouts_of, reads_of, split_layouts
from ..model.lines import read_lines_of


class _Links(NamedTuple):
    """Of a layout that spans batches. A lost or garbled read may be the one that is meant."""

    read_names: list[Hashes]  # of each batch
    pending: list[tuple[bytes, Array]]  # a line and a place for each link that left its batch
    has_garbled_read: bool
    lacks_reads: bool  # so far

    def followed_by(self, rest: "_Links") -> "_Links":
        is_garbled = self.has_garbled_read or rest.has_garbled_read
        read_names, pending = self.read_names + rest.read_names, self.pending + rest.pending
        return _Links(read_names, pending, is_garbled, rest.lacks_reads)


@LAYOUT.rule("LYT405", "unknown-link", ERROR)
class UnknownLink(RecordRule[_Links]):
    """`L:` names reads of the same layout, before or after this one.

    The first unknown name of an attribute is reported.

    Bad:
        >c1 2 1 90
        r1 + 20 1 0 0 L:r3
                        ^^
        r2 - 20 60 0 0

    Good:
        >c1 2 1 90
        r1 + 20 1 0 0 L:r2
        r2 - 20 60 0 0
    """

    @classmethod
    def check_batch(cls, batch: LayoutBatch) -> Iterator[Found]:
        links, layout = _unresolved_links(batch)
        if len(links):
            is_checkable = (
                layouts_of(batch).is_whole & ~_has_garbled_read(batch) & ~_lacks_reads(batch)
            )
            yield links.each(
                arrays.first_in_group(links.line_index, is_checkable[layout]),
                lambda i: _unknown_link(links.place(i), links, i),
            )

    @staticmethod
    def split(batch: LayoutBatch) -> Split[_Links]:
        return split_layouts(batch, lambda layout: _links_of(batch, layout))

    @staticmethod
    def judge(links: _Links) -> Iterator[Found]:
        if links.pending and not links.lacks_reads and not links.has_garbled_read:
            read_names = np.concatenate(links.read_names)
            read_names.sort()
            yield from (_still_unknown(*part, read_names) for part in links.pending)


def _links_of(batch: LayoutBatch, layout: int) -> _Links:
    lines, (links, layout_of_link) = read_lines_of(batch), _unresolved_links(batch)
    links = links.take(layout_of_link == layout)
    return _Links(
        read_names=[lines.text.take(lines.layout == layout)["READ"].hashes],
        pending=[(bytes(links.as_lines().source.data), placed(links))] if len(links) else [],
        has_garbled_read=_has_garbled_read(batch)[layout],
        lacks_reads=_lacks_reads(batch)[layout],
    )


def _still_unknown(texts: bytes, places: Array, sorted_names: Hashes) -> Findings:
    text = SelectedLines(texts, places["line"])
    links = Spans(text, text.line_indexes, text.starts, text.ends)
    nearest = sorted_names.take(sorted_names.searchsorted(links.hashes), mode="clip")
    is_unknown = arrays.first_in_group(links.line, nearest != links.hashes)
    return links.each(is_unknown, lambda i: _unknown_link(place_of(places[i]), links, i))


@shared
def _unresolved_links(batch: LayoutBatch) -> tuple[Spans, Ints]:
    """The links that name no read of their layout in this batch, and the layout of each."""
    lines, (attribute, read) = read_lines_of(batch), attributes_of(batch).of("links")
    links = attribute.all("LINK")
    layout = reads_of(batch).layout[read[links.owner]]
    if not len(links):
        return links, layout
    known = arrays.combine(lines.text["READ"].hashes, lines.layout)
    is_unresolved = arrays.index_in(arrays.combine(links.hashes, layout), known) < 0
    return links.take(is_unresolved), layout[is_unresolved]


def _has_garbled_read(batch: LayoutBatch) -> Mask:
    lines = read_lines_of(batch)
    broken = lines.take(~lines.text.sound)
    is_garbled = ~broken.text["ORIENTATION"].present
    return arrays.count_by(broken.layout, len(layouts_of(batch)), is_garbled) > 0


def _lacks_reads(batch: LayoutBatch) -> Mask:
    layouts = layouts_of(batch)
    lacks: Mask = layouts.read_lines < layouts.declared_reads
    lacks[-1:] |= batch.ending is Ending.DAMAGE
    return lacks


def _unknown_link(place: Place, links: Spans, index: int) -> Finding:
    return Finding(place, f"there is no read {links.quoted(index)} in this layout")
