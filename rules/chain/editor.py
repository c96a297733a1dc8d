"""A chain file in an editor: what each field is, where a block lies, and the chains."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from alnlint.framework import Parsed, plural
from alnlint.framework.editor import (
    COMMENT,
    Block,
    Cursor,
    Description,
    Field,
    FieldSpans,
    FormatEditor,
    Location,
    Role,
    keywords,
    label,
    named_fields,
    whole_lines,
)

from . import grammar
from .format import CHAIN, ChainBatch, Context
from .model.chains import chains, continues_chain
from .model.lines import role_of_line

_HEADER = Field(Role.KEYWORD, "header", "Starts a chain: a gapped alignment of two sequences.")
_FIELDS = {
    "SCORE": Field(Role.NUMBER, "score", "The score of the chain."),
    "T_NAME": Field(Role.NAME, "tName", "The target sequence, which liftOver lifts from."),
    "T_SIZE": Field(Role.NUMBER, "tSize", "The length of the whole target sequence."),
    "T_STRAND": Field(Role.SYMBOL, "tStrand", "The strand of the target. Readers expect `+`."),
    "T_START": Field(Role.NUMBER, "tStart", "Where the chain starts in the target, from 0."),
    "T_END": Field(Role.NUMBER, "tEnd", "Where it ends in the target. The end is exclusive."),
    "Q_NAME": Field(Role.NAME, "qName", "The query sequence, which liftOver lifts to."),
    "Q_SIZE": Field(Role.NUMBER, "qSize", "The length of the whole query sequence."),
    "Q_STRAND": Field(
        Role.SYMBOL, "qStrand", "On `-`, qStart and qEnd count along the reverse complement."
    ),
    "Q_START": Field(Role.NUMBER, "qStart", "Where the chain starts in the query, from 0."),
    "Q_END": Field(Role.NUMBER, "qEnd", "Where it ends in the query. The end is exclusive."),
    "ID": Field(Role.KEY, "id", "The number by which a net refers to the chain."),
    "SIZE": Field(Role.NUMBER, "size", "The length of a block without gaps."),
    "DT": Field(Role.NUMBER, "dt", "The target bases between this block and the next."),
    "DQ": Field(Role.NUMBER, "dq", "The query bases between this block and the next."),
}


class _Position(NamedTuple):
    """A place on one side of a chain, as the file counts it."""

    name: str
    size: int
    strand: str
    start: int

    @classmethod
    def of(cls, header: Parsed, side: str) -> "_Position":
        name, size, strand, start = header.fields(
            *(f"{side}_{field}" for field in ("NAME", "SIZE", "STRAND", "START"))
        )
        return cls(label(name, 0), int(size.ints[0]), strand.text(0), int(start.ints[0]))

    def region(self, offset: int, length: int) -> str:
        """On the forward strand and from 1, as a genome browser has it."""
        start = self.start + offset
        if length < 0 or start + length > self.size:
            return f"{self.name} (impossible range)"
        start = self.size - start - length if self.strand == "-" else start
        return f"{self.name}:{start + 1}-{start + length} ({self.strand})"


class _Header(NamedTuple):
    location: Location
    target: _Position
    query: _Position


class _Rows(NamedTuple):
    """What a batch has of a chain, up to some line."""

    starts_here: bool
    header: _Header | None  # if it is here, and sound
    is_sound: bool
    target_bases: int
    query_bases: int


def _rows_before(batch: ChainBatch, row: int) -> _Rows:
    table = chains(batch)
    index = int(table.first_line.row.searchsorted(row, "right")) - 1
    if index < 0:
        return _Rows(False, None, True, 0, 0)
    first = int(table.first_line.row[index])
    lines, header = batch.all.take(slice(first, row)), None
    if len(line := lines.take(slice(1)).of("header")):
        header = _Header(Location.of(line, 0), _Position.of(line, "T"), _Position.of(line, "Q"))
    size, dt, dq = lines.totals("SIZE", "DT", "DQ").sum(axis=1).tolist()
    starts_here = index > 0 or not continues_chain(batch)
    return _Rows(starts_here, header, bool(lines.sound.all()), size + dt, size + dq)


def _last_rows(batch: ChainBatch) -> _Rows:
    return _rows_before(batch, len(batch.all))


def _chain_so_far(cursor: Cursor[Context]) -> list[_Rows]:
    """Its parts before the cursor's line, from the first."""
    parts, number = [_rows_before(cursor.batch, cursor.row)], cursor.number
    while number and not parts[-1].starts_here:
        number -= 1
        parts.append(cursor.batches.summary(number, _last_rows))
    return parts[::-1]


def _title(header: Parsed) -> str:
    if not len(header.of("header")):
        return "chain"
    return " → ".join(
        position.region(0, int(header[end].ints[0]) - position.start)
        for position, end in (
            (_Position.of(header, "T"), "T_END"),
            (_Position.of(header, "Q"), "Q_END"),
        )
    )


class ChainEditor(FormatEditor[Context]):
    format = CHAIN

    def fields(self, batch: ChainBatch, lines: Parsed) -> Iterator[FieldSpans]:
        yield from whole_lines(lines, {"comment": COMMENT})
        yield from keywords(lines, {"header": _HEADER})
        yield from named_fields(lines, _FIELDS)

    def blocks(self, batches: Iterable[ChainBatch]) -> Iterator[Block]:
        block, rows = None, 0  # the last chain so far, which the next batch may continue
        for batch in batches:
            table, rows_so_far = chains(batch), np.cumsum(role_of_line(batch) > grammar.Role.HEADER)
            bounds = zip(table.first_line.row.tolist(), table.last_line.row.tolist(), strict=True)
            for index, (first, last) in enumerate(bounds):
                if index or not block or not continues_chain(batch):
                    yield from [block] if block else []
                    title = _title(batch.all.take(slice(first, first + 1)))
                    block, rows = Block(batch.text.first_line + first, 0, title, ""), 0
                rows += int(rows_so_far[last] - rows_so_far[first]) + (not table.has_header[index])
                last_line = batch.text.first_line + last
                block = block._replace(last_line=last_line, detail=plural(rows, "block"))
        yield from [block] if block else []

    def describe(self, cursor: Cursor[Context]) -> Description | None:
        row = cursor.line.of("row")
        if not len(row) or cursor.index_in(row["SIZE"]) is None:
            return None
        parts, size = _chain_so_far(cursor), int(row["SIZE"].ints[0])
        header = parts[0].header
        if not header or not size or not all(part.is_sound for part in parts):
            return None
        target = header.target.region(sum(part.target_bases for part in parts), size)
        query = header.query.region(sum(part.query_bases for part in parts), size)
        return Description("Block", {"size": f"{size:,}", "target": target, "query": query})

    def definition(self, cursor: Cursor[Context]) -> Location | None:
        """From a row to the header of its chain."""
        header = _chain_so_far(cursor)[0].header if cursor.line.is_a("row")[0] else None
        return header.location if header else None


EDITORS = (ChainEditor(),)
