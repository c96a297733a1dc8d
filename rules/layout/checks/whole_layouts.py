"""The rules that need all the reads of a layout, which may be spread over several batches."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeVar

import numpy as np

from alnlint.framework import (
    ERROR,
    WARNING,
    Ending,
    FileRule,
    Finding,
    Findings,
    Found,
    Ints,
    Mask,
    Note,
    Place,
    Settings,
    Spans,
    arrays,
    plural,
    unsafe_fix,
)
from alnlint.framework.model import Array, Hashes, Interner, Text, shared

from ..format import LAYOUT
from ..model.attributes import attributes_of
from ..model.differences import differences_of
from ..model.grammar import LayoutBatch
from ..model.layouts import layouts_of, reads_of
from ..model.lines import read_lines_of
from ..model.sequences import contigs_of

Part = TypeVar("Part")


class LayoutRule(FileRule[dict[int, Part]]):
    """`check_batch` judges the layouts that are whole in one batch.

    The first and last layout of a batch may not be. For those, `part` says what one batch shows,
    and `judge` gets all the parts of one layout. A summary has them by the line of the header.
    """

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._header_line = 0
        self._parts: list[Part] = []

    @classmethod
    @abstractmethod
    def part(cls, batch: LayoutBatch, layout: int) -> Part: ...

    @abstractmethod
    def judge(self, parts: list[Part]) -> Iterable[Found]: ...

    @classmethod
    def summarise(cls, batch: LayoutBatch) -> dict[int, Part]:
        layouts = layouts_of(batch)
        edges = (~layouts.is_whole).nonzero()[0].tolist()
        return {int(layouts.header.line[layout]): cls.part(batch, layout) for layout in edges}

    def add(self, summary: dict[int, Part]) -> Iterator[Found]:
        for header_line, part in summary.items():
            if header_line != self._header_line:
                yield from self.finish(complete=True)
            self._header_line = header_line
            self._parts.append(part)

    def finish(self, complete: bool) -> Iterable[Found]:
        parts, self._parts = self._parts, []
        return self.judge(parts) if parts else ()


@LAYOUT.rule("LYT201", "read-count", ERROR, fix="unsafe")
class ReadCount(LayoutRule[Finding | None]):
    """A layout has as many reads as its header says.

    clview fails to load it otherwise, and mblaor does not notice that reads are lost. A last layout
    that is short of reads gets no fix, since the file may be truncated. A malformed line that looks
    nothing like a read may be counted or not, and one that holds two reads once or twice.

    Bad:
        >c1 1 1 90
            ^
        r1 + 20 1 0 0
        r2 - 20 9 0 0

    Good:
        >c1 2 1 90
        r1 + 20 1 0 0
        r2 - 20 9 0 0
    """

    @classmethod
    def check_batch(cls, batch: LayoutBatch) -> Iterator[Found]:
        layouts = layouts_of(batch)
        is_wrong = _is_miscounted(batch) & layouts.is_whole
        if is_wrong[-1:].any():  # yielded by itself, since it may be a truncation
            is_wrong[-1] = False
            yield _miscount(batch, len(layouts) - 1)
        yield layouts.header.each(is_wrong, lambda layout: _miscount(batch, layout))

    @classmethod
    def part(cls, batch: LayoutBatch, layout: int) -> Finding | None:
        return _miscount(batch, layout) if _is_miscounted(batch)[layout] else None

    def judge(self, parts: list[Finding | None]) -> Iterator[Found]:
        if last := parts[-1]:
            notes = next((part.related for part in parts if part and part.related), ())
            yield last._replace(related=notes)


def _is_miscounted(batch: LayoutBatch) -> Mask:
    layouts = layouts_of(batch)
    surplus = layouts.read_lines - layouts.declared_reads
    can_fit = (-layouts.double_lines <= surplus) & (surplus <= layouts.junk_lines)
    differs: Mask = layouts.header.sound & ~can_fit
    differs[-1:] &= batch.ending is not Ending.DAMAGE
    return differs


def _miscount(batch: LayoutBatch, layout: int) -> Finding:
    layouts = layouts_of(batch)
    declared, count = layouts.declared_reads[layout], layouts.read_lines[layout]
    place = layouts.header["READ_COUNT"].place(layout)
    message = f"the header says {plural(declared, 'read')}, but the layout has {count}"
    if count < declared and layout == len(layouts) - 1 and batch.ending is not Ending.MORE:
        help = f"the file ends after line {batch.all.line[-1]}; it may be truncated"
        return Finding(place, message, help, is_truncation=True)
    fix = unsafe_fix(f"set the count to {count}", place.replace_with(str(count)))
    if count > declared and (surplus := layouts.first_surplus[layout]) >= 0:
        note = Note(read_lines_of(batch).text.place(surplus), "the first read too many")
        return Finding(place, message, related=(note,), fix=fix)
    return Finding(place, message, fix=fix)


def _bare_places(spans: Spans) -> Array:
    """The line and column of each span, in the smallest integers that hold them."""
    places = np.column_stack((spans.line, spans.column))
    return places.astype(np.min_scalar_type(places.max(initial=0)))


class _ReadNames(NamedTuple):
    """The names that occur twice in a batch, and all those of a layout that is not whole."""

    names: Spans
    keys: Hashes  # equal for the same name in the same layout
    is_continued: bool


@LAYOUT.rule("LYT301", "repeated-read", ERROR)
class RepeatedRead(FileRule[_ReadNames]):
    """Each read name occurs once in a layout.

    Links go by name. A read may be in several layouts.

    Bad:
        >c1 2 1 90
        r1 + 20 1 0 0
        r1 - 20 9 0 0
        ^^

    Good:
        >c1 2 1 90
        r1 + 20 1 0 0
        r2 - 20 9 0 0
    """

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._numbers = Interner()
        # For each batch, by the number of its first new name: the line and column of each.
        self._places: dict[int, Array] = {}

    @classmethod
    def summarise(cls, batch: LayoutBatch) -> _ReadNames:
        layouts, reads = layouts_of(batch), reads_of(batch)
        names, header_line = reads.text["READ"], layouts.header.line[reads.layout]
        keys = arrays.combine(names.hashes, header_line, reads.is_stray)
        first = arrays.first_equal(keys)
        is_kept = (arrays.count_by(first, len(keys))[first] > 1) | ~layouts.is_whole[reads.layout]
        return _ReadNames(names.take(is_kept), keys[is_kept], batch.context is not None)

    def add(self, summary: _ReadNames) -> Iterator[Found]:
        if not summary.is_continued:
            self._numbers, self._places = Interner(), {}
        names, known = summary.names, self._numbers.count
        numbers, new = self._numbers.add(summary.keys)
        firsts = names.take(new)
        self._places[known] = _bare_places(firsts)

        def finding(index: int) -> Finding:
            here = names.place(index)
            if numbers[index] >= known:
                first = firsts.place(numbers[index] - known)
            else:
                batch = max(number for number in self._places if number <= numbers[index])
                line, column = self._places[batch][numbers[index] - batch].tolist()
                first = Place(line, column, column + here.end_column - here.column)
            message = f"the read {names.quoted(index)} is already in this layout"
            return Finding(here, message, related=(Note(first, "its first line"),))

        is_repeat = np.ones(len(names), np.bool_)
        is_repeat[new] = False
        yield names.each(is_repeat, finding)


class _Links(NamedTuple):
    """What one batch shows of a layout. A lost or garbled read may be the one that is meant."""

    read_names: Hashes
    links: bytes  # those that name no read in the batch, each on a line
    places: Array  # of those
    has_garbled_read: bool
    lacks_reads: bool  # so far


@LAYOUT.rule("LYT405", "unknown-link", ERROR)
class UnknownLink(LayoutRule[_Links]):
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
                arrays.first_in_group(links.row, is_checkable[layout]),
                lambda i: _unknown_link(links.place(i), links, i),
            )

    @classmethod
    def part(cls, batch: LayoutBatch, layout: int) -> _Links:
        lines, (links, layout_of_link) = read_lines_of(batch), _unresolved_links(batch)
        links = links.take(layout_of_link == layout)
        return _Links(
            read_names=lines.text.take(lines.layout == layout)["READ"].hashes,
            links=bytes(links.as_lines().source.data),
            places=_bare_places(links),
            has_garbled_read=_has_garbled_read(batch)[layout],
            lacks_reads=_lacks_reads(batch)[layout],
        )

    def judge(self, parts: list[_Links]) -> Iterator[Found]:
        if parts[-1].lacks_reads or any(part.has_garbled_read for part in parts):
            return
        if pending := [part for part in parts if part.links]:
            read_names = np.concatenate([part.read_names for part in parts])
            read_names.sort()
            yield from (_still_unknown(part, read_names) for part in pending)


def _still_unknown(part: _Links, sorted_names: Hashes) -> Findings:
    text, lines = Text(part.links), part.places[:, 0].astype(np.int64)
    links = Spans(text, np.arange(len(lines)), text.starts, text.ends)
    nearest = sorted_names.take(sorted_names.searchsorted(links.hashes), mode="clip")
    unknown = arrays.first_in_group(lines, nearest != links.hashes).nonzero()[0]

    def finding(number: int) -> Finding:
        index = unknown[number]
        line, column = part.places[index].tolist()
        return _unknown_link(Place(line, column, column + len(links.text(index))), links, index)

    return Findings(lines[unknown], finding)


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


@LAYOUT.rule("LYT424", "differences-without-sequence", WARNING)
class DifferencesWithoutSequence(LayoutRule[Finding | None]):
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

    @classmethod
    def check_batch(cls, batch: LayoutBatch) -> Iterator[Found]:
        yield _without_sequence(batch, layouts_of(batch).is_whole)

    @classmethod
    def part(cls, batch: LayoutBatch, layout: int) -> Finding | None:
        findings = _without_sequence(batch, np.arange(len(layouts_of(batch))) == layout)
        return findings.build(0) if len(findings.lines) else None

    def judge(self, parts: list[Finding | None]) -> list[Finding]:
        return [part for part in parts if part][:1]


def _without_sequence(batch: LayoutBatch, is_chosen: Mask) -> Findings:
    layouts, reads, (attributes, _) = layouts_of(batch), reads_of(batch), differences_of(batch)
    lacks = is_chosen & ~contigs_of(batch).sequence.present & ~layouts.is_wrapped
    layout = reads.layout[attributes.read]
    return attributes.text.each(
        arrays.first_in_group(layout, lacks[layout] & reads.has_contig[attributes.read]),
        lambda i: Finding(
            attributes.text.place(i),
            "D: gives differences from a contig that has no sequence",
            related=(Note(layouts.header.place(layout[i]), "the header"),),
        ),
    )
