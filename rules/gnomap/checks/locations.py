"""Locations: their syntax, their dialects, and their place in the source."""

from collections.abc import Iterator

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
    all_but,
    arrays,
    explain,
)
from alnlint.framework.model import Array, Repeated
from alnlint.framework.places import place_of, placed

from ..format import TABLE
from ..model.dialect import TableBatch
from ..model.grammar import GRAMMAR, parses_as
from ..model.locations import Locations, locations_of
from ..model.mistakes import has_span, location_advice, quotes_advice, shift_advice
from ..model.rows import Rows, rows_of

_NOT_DIGIT = all_but(b"0123456789")


@TABLE.rule(
    "GNO301",
    "malformed-location",
    ERROR,
    yields_to=("malformed-row", "version-in-row"),
    syntax=True,
)
def malformed_location(batch: TableBatch) -> Iterator[Found]:
    """A location follows INSDC's grammar, or a form that real writers use.

    `join` and `order` cannot be mixed. `bond()` and `?` belong to protein formats.

    Bad:
        gene→aaa→-→join(100..200;300..900)
                                ^

    Good:
        gene→aaa→-→complement(join(<100..200,300..>900))
    """
    locations, rows = locations_of(batch), rows_of(batch)
    unread = locations.all.part(locations.all.stops, locations.all.end)

    def finding(index: int) -> Finding:
        fault = explain(locations.all, index, words=False)
        if parses_as("protein_location", unread, index):
            fault = fault._replace(help="this belongs to protein formats, and not to INSDC")
        row = int(rows.readable.line_index.searchsorted(locations.all.line_index[index]))
        help = (
            shift_advice(rows, row)
            or quotes_advice(locations.all, index)
            or location_advice(locations.all, index)
        )
        return fault._replace(
            message=f"malformed location: {fault.message}", help=help or fault.help
        )

    yield locations.all.each(~locations.all.sound, finding)
    if locations.has_rare_forms:
        sound, message = locations.sound, "malformed location: join and order are mixed"
        is_mixed = (locations.count("join") > 0) & (locations.count("order") > 0)
        yield sound.report(is_mixed, message)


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
    locations = locations_of(batch)
    if locations.is_reversed.any():
        first, last = locations.span_first, locations.span_last
        yield locations.spans.report(
            locations.is_reversed,
            lambda i: f"the span starts at {first[i]}, after its end {last[i]}",
            "write the minus strand as complement(a..b)",
        )


def _non_insdc_forms(locations: Locations) -> Iterator[tuple[Repeated, Mask | None, str]]:
    """Nodes, which of them are not current INSDC, and what they are."""
    sound, positions = locations.sound, locations.positions
    is_insertion = locations.span_first == locations.span_last + 1
    if is_insertion.any():
        yield locations.spans, is_insertion, "an insertion site written as n+1..n"
    if positions.ints.min(initial=1) < 1:
        yield positions, positions.ints < 1, "a position below 1"
    if locations.has_rare_forms:
        yield sound.all("further"), None, "a list in complement(), with no join"
        yield sound.all("one_of"), None, "one-of()"
        yield sound.all("within"), None, "a base within a range (a.b)"
        yield sound.all("UNVERSIONED"), None, "an accession without its version"
        left, right = locations.ends_of(sites := sound.all("site"))
        is_apart = (right != left + 1) & (right != 1)
        yield sites, is_apart, "a site between bases that are not neighbours"
        marks = sound.all("BEFORE")
        yield marks, marks.byte_at(marks.start - 1) == ord("."), "'<' on the end of a span"
        marks = sound.all("AFTER")
        yield marks, np.isin(marks.start, locations.spans.start), "'>' on the start of a span"
    if locations.count("join", "order", "complement").max(initial=0) < 2:
        return
    lists, flips = sound.all("join", "order"), sound.all("complement")
    # A node comes after those within it, so all lists of a location but its last are inner ones.
    yield lists, lists.owner == np.append(lists.owner[1:], -1), "a list inside a list"
    is_doubled = np.isin(flips.start - len("complement("), flips.start)
    yield flips, is_doubled, "a complement of a complement"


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
    locations = locations_of(batch)
    is_unreported = np.ones(len(locations.sound), np.bool_)
    for nodes, where, what in _non_insdc_forms(locations):
        is_odd = is_unreported[nodes.owner] if where is None else is_unreported[nodes.owner] & where
        is_unreported[nodes.owner[is_odd]] = False
        yield nodes.report(
            arrays.first_in_group(nodes.owner, is_odd), f"{what} is not current INSDC"
        )


def _widened(sources: Array) -> Array:
    """Gives each source the range of those before it too. They are sorted by chromosome."""
    firsts = arrays.first_of_runs(sources["chromosome"]).nonzero()[0]
    ends = np.append(firsts[1:], len(sources))
    has_several = ends - firsts > 1
    for own in map(slice, firsts[has_several], ends[has_several]):
        sources["low"][own] = np.minimum.accumulate(sources["low"][own])
        sources["high"][own] = np.maximum.accumulate(sources["high"][own])
    return sources


def _latest_sources(sources: Array, rows: Array) -> tuple[Ints, Mask]:
    """For each row, the last source of its chromosome before it, and whether there is one."""
    stride = max(int(rows["line"].max(initial=0)), int(sources["line"].max())) + 1

    def position(extents: Array) -> Ints:
        chromosome = sources["chromosome"].searchsorted(extents["chromosome"])
        result: Ints = chromosome * stride + extents["line"]
        return result

    latest = position(sources).searchsorted(position(rows)) - 1
    return latest, (latest >= 0) & (sources["chromosome"][latest] == rows["chromosome"])


@TABLE.rule("GNO304", "outside-source", WARNING)
class OutsideSource(FileRule[Array]):
    """A feature lies within the range of the source rows before it.

    In a merged table, only those of its own chromosome count. Parts on other accessions are left
    out.

    Bad:
        gene→aaa→-→8000..9500
                   ^^^^^^^^^^

    Good:
        gene→aaa→-→8000..9000
    """

    # For each chromosome, its latest source row, with the range that all its sources cover.
    sources: Array | None = None

    @classmethod
    def summarise(cls, batch: TableBatch) -> Array:
        """The locations that have positions on this sequence and no reversed span."""
        locations = locations_of(batch)
        sound, (low, high) = locations.sound, locations.extent
        is_checkable = low <= high
        if locations.is_reversed.any():
            is_checkable[locations.spans.owner[locations.is_reversed]] = False
        rows = rows_of(batch)
        is_source = rows.is_source[locations.row]
        chromosome = rows.column("chromosome").hashes[locations.row]  # one, unless it is merged
        extents = placed(sound, low=low, high=high, is_source=is_source, chromosome=chromosome)
        return extents.compress(is_checkable)

    def add(self, summary: Array) -> Iterator[Found]:
        sources = summary.compress(summary["is_source"])
        sources = sources if self.sources is None else np.concatenate((self.sources, sources))
        if not len(sources):
            return
        sources = _widened(sources.take(sources["chromosome"].argsort(kind="stable")))
        self.sources = sources.compress(arrays.last_of_runs(sources["chromosome"]))
        latest, has_source = _latest_sources(sources, summary)
        # A position below 1 has its own warning.
        is_below = (summary["low"] < sources["low"][latest]) & (summary["low"] > 0)
        is_above = summary["high"] > sources["high"][latest]
        is_outside = (is_below | is_above) & has_source & ~summary["is_source"]
        outside, bounds = summary.compress(is_outside), sources.take(latest[is_outside])

        def finding(index: int) -> Finding:
            message = (
                f"the feature covers {outside['low'][index]}..{outside['high'][index]},"
                f" outside the source's {bounds['low'][index]}..{bounds['high'][index]}"
            )
            note = Note(place_of(bounds[index]), "the source")
            return Finding(place_of(outside[index]), message, related=(note,))

        yield Findings(outside["line"], finding)


@TABLE.rule("GNO305", "shifted-location", WARNING)
def shifted_location(batch: TableBatch) -> Iterator[Found]:
    """A row of version 1 does not have a bare number for its location and a span in a field beside.

    A tab too few or too many has probably moved the span, so that readers take the id or the map
    for the location.

    Bad:
        gene→aaa→100..900→17
                 ^^^^^^^^

    Good:
        gene→aaa→-→100..900→17
    """
    if batch.context.key_line or "map" not in batch.context.columns:
        return
    locations = locations_of(batch)
    is_number = locations.sound.find(_NOT_DIGIT) < 0
    if is_number.any():
        rows, row = rows_of(batch), locations.row[is_number]
        yield _spans_in(
            rows, "map", row, "a tab seems to be missing before it; write '-' for a null field"
        )
        yield _spans_in(rows, "id", row, "there seems to be a tab too many before it")


def _spans_in(rows: Rows, role: str, row: Ints, help: str) -> Findings:
    cells = GRAMMAR.parse(rows.column(role).take(row), "location")
    message = f"the {role} field holds a location, and the location field only a number"
    return cells.report(has_span(cells), message, help)
