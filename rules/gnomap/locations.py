"""Locations: their syntax, their dialects, and their place in the source."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from alnlint.framework import (
    ERROR,
    WARNING,
    FileRule,
    Finding,
    Findings,
    Found,
    Ints,
    Mask,
    Note,
    Place,
    Settings,
    arrays,
    explain,
)
from alnlint.framework.model import Repeated

from .cells import Locations, cells, locations
from .format import TABLE, TableBatch

_COMPLEMENT = len("complement(")


@TABLE.rule("GNO301", "malformed-location", ERROR, yields_to=("malformed-row",), syntax=True)
def malformed_location(batch: TableBatch) -> Iterator[Found]:
    """A location follows INSDC's grammar, or a form that real writers use.

    `join` and `order` cannot be mixed. `bond()` and `?` belong to protein formats.

    Bad:
        gene→aaa→-→join(100..200;300..900)
                                ^

    Good:
        gene→aaa→-→complement(join(<100..200,300..>900))
    """
    found = locations(batch)

    def word(index: int) -> Finding:
        finding, stop = explain(found.all, index, words=False), int(found.all.stops[index])
        if found.all.source.data[stop : stop + 5].startswith((b"?", b"bond(")):
            finding = finding._replace(help="this belongs to protein formats, and not to INSDC")
        return finding._replace(message=f"malformed location: {finding.message}")

    yield found.all.each(~found.all.sound, word)
    yield found.sound.each(
        (found.count("join") > 0) & (found.count("order") > 0),
        lambda i: Finding(found.sound.place(i), "malformed location: join and order are mixed"),
    )


@TABLE.rule("GNO302", "reversed-span", ERROR)
def reversed_span(batch: TableBatch) -> Iterator[Found]:
    """A span's start is at most its end.

    The minus strand is `complement(a..b)`, and a feature across the origin is a `join`.

    Bad:
        gene→aaa→-→900..100
                   ^^^^^^^^

    Good:
        gene→aaa→-→complement(100..900)
    """
    found = locations(batch)
    yield found.spans.each(
        found.is_reversed,
        lambda i: Finding(
            found.spans.place(i),
            f"the span starts at {found.span_from[i]}, after its end {found.span_to[i]}",
            "write the minus strand as complement(a..b)",
        ),
    )


def _oddities(found: Locations) -> Iterator[tuple[Repeated, Mask | None, str]]:
    """Nodes, which of them are not current INSDC, and what they are."""
    sound, spans = found.sound, found.spans
    yield spans, found.span_from == found.span_to + 1, "an insertion site written as n+1..n"
    yield found.positions, found.positions.ints < 1, "a position below 1"
    has = {
        name: found.count(name).any()
        for name in ("further", "one_of", "within", "UNVERSIONED", "site", "BEFORE", "AFTER")
    }
    for name, what in (
        ("further", "a list in complement(), with no join"),
        ("one_of", "one-of()"),
        ("within", "a base within a range (a.b)"),
        ("UNVERSIONED", "an accession without its version"),
    ):
        if has[name]:
            yield sound.all(name), None, what
    if has["site"]:
        left, right = found.ends_of(sites := sound.all("site"))
        yield (
            sites,
            (right != left + 1) & (right != 1),
            "a site between bases that are not neighbours",
        )
    if has["BEFORE"]:
        marks = sound.all("BEFORE")
        yield marks, marks.byte_at(marks.start - 1) == ord("."), "'<' on the end of a span"
    if has["AFTER"]:
        marks = sound.all("AFTER")
        yield marks, np.isin(marks.start, spans.start), "'>' on the start of a span"
    if (found.count("join", "order") > 1).any():
        lists = sound.all("join", "order")
        yield lists, np.append(lists.owner[:-1] == lists.owner[1:], False), "a list inside a list"
    if (found.count("complement") > 1).any():
        flips = sound.all("complement")
        yield flips, np.isin(flips.start - _COMPLEMENT, flips.start), "a complement of a complement"


@TABLE.rule(
    "GNO303", "non-insdc-location", WARNING, yields_to=("malformed-location", "reversed-span")
)
def non_insdc_location(batch: TableBatch) -> Iterator[Found]:
    """A location has only forms that INSDC allows today.

    GMODTools and readseq write others: a list in `complement()`, positions below 1, `n+1..n`,
    `one-of()`, `a.b`, nested lists. Other parsers refuse them. There is one warning for a location.

    Bad:
        mRNA→aaa→-→complement(100..200,300..900)
                                      ^^^^^^^^^

    Good:
        mRNA→aaa→-→complement(join(100..200,300..900))
    """
    found = locations(batch)
    is_free = np.ones(len(found.sound), np.bool_)
    for nodes, where, what in _oddities(found):
        is_odd = is_free[nodes.owner] if where is None else is_free[nodes.owner] & where
        is_free[nodes.owner[is_odd]] = False
        yield _non_insdc(nodes, arrays.first_in_group(nodes.owner, is_odd), what)


def _non_insdc(nodes: Repeated, where: Mask, what: str) -> Findings:
    return nodes.each(where, lambda i: Finding(nodes.place(i), f"{what} is not current INSDC"))


class _Extents(NamedTuple):
    """A row for each location: line, column, end column, lowest and highest position."""

    facts: Ints
    is_source: Mask


@TABLE.rule("GNO304", "outside-source", WARNING)
class OutsideSource(FileRule[_Extents]):
    """A feature lies within the range of the source rows before it.

    Parts on other accessions are left out.

    Bad:
        gene→aaa→-→8000..9500
                   ^^^^^^^^^^

    Good:
        gene→aaa→-→8000..9000
    """

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.sources = np.empty((0, 5), np.int64)  # those that widened the range

    @classmethod
    def summarise(cls, batch: TableBatch) -> _Extents:
        found = locations(batch)
        low, high = found.extent
        is_sure = low <= high
        is_sure[found.spans.owner[found.is_reversed]] = False
        column = found.sound.column
        facts = np.column_stack((found.sound.line, column, column + found.sound.length, low, high))
        return _Extents(facts[is_sure], cells(batch).is_source[found.rows[is_sure]])

    def add(self, summary: _Extents) -> Iterator[Found]:
        facts = summary.facts[~summary.is_source]
        sources = np.concatenate((self.sources, summary.facts[summary.is_source]))
        if not len(sources):
            return
        sources[:, 3] = np.minimum.accumulate(sources[:, 3])
        sources[:, 4] = np.maximum.accumulate(sources[:, 4])
        self.sources = sources[-1:]
        latest = sources[:, 0].searchsorted(facts[:, 0]) - 1
        low, high = sources[latest, 3], sources[latest, 4]
        # A position below 1 has its own warning.
        is_out = (latest >= 0) & (((facts[:, 3] < low) & (facts[:, 3] > 0)) | (facts[:, 4] > high))
        outside, bounds = facts[is_out], sources[latest[is_out]]

        def word(index: int) -> Finding:
            *place, first, last = outside[index].tolist()
            *source, start, end = bounds[index].tolist()
            message = f"the feature covers {first}..{last}, outside the source's {start}..{end}"
            return Finding(Place(*place), message, related=(Note(Place(*source), "the source"),))

        yield Findings(outside[:, 0], word)
