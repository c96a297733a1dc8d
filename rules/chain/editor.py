"""A chain file in an editor: what each field is, where a block lies, and the chains."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import Parsed
from alnlint.framework.editor import (
    COMMENT,
    BlockLines,
    Cursor,
    Description,
    Edges,
    Field,
    FieldSpans,
    FormatEditor,
    Location,
    Role,
    keywords,
    label,
    named_fields,
    whole_lines,
    with_doubt,
)
from alnlint.framework.model import Array
from alnlint.framework.sides import TARGET, Side

from . import grammar
from .format import CHAIN, ChainBatch, Context
from .model.chains import chains, continues_chain
from .model.headers import sides_of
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
_BROKEN = 2  # the column of `_sums` that follows the two sides


class ChainEditor(FormatEditor[Context]):
    format = CHAIN
    counted = "block"

    def fields(self, batch: ChainBatch, lines: Parsed) -> Iterator[FieldSpans]:
        yield from whole_lines(lines, {"comment": COMMENT})
        yield from keywords(lines, {"header": _HEADER})
        yield from named_fields(lines, _FIELDS)

    def block_lines(self, batch: ChainBatch) -> BlockLines:
        lines = batch.all.take(role_of_line(batch) >= grammar.Role.HEADER)
        is_first = np.isin(
            lines.line_index, chains(batch).first_line.line_index[int(continues_chain(batch)) :]
        )
        is_row = role_of_line(batch)[lines.line_index] > grammar.Role.HEADER
        return BlockLines(lines, is_first, is_row, lambda i: _name(lines.take(slice(i, i + 1))))

    def describe(self, cursor: Cursor[Context]) -> Description | None:
        row = cursor.line.of("row")
        if cursor.index_in(row["SIZE"]) is None or not (size := int(row["SIZE"].ints[0])):
            return None
        header, above, whole = _chain_around(cursor)
        if not len(header) or above[_BROKEN]:
            return None
        facts = {"size": f"{size:,}"}
        for number, side in enumerate(sides_of(header)):
            start, end = int(side.start.ints[0]), int(side.end.ints[0])
            fits = whole[_BROKEN] or whole[number] == end - start
            region = _region(header, side, start + above[number], size)
            facts[side.role] = with_doubt(
                region, "" if fits else "the rows and the header disagree"
            )
        return Description("Block", facts)

    def definition(self, cursor: Cursor[Context]) -> Location | None:
        """From a row to the header of its chain."""
        if cursor.line.is_a("row")[0] and len(header := _chain_around(cursor)[0]):
            return Location.of(header, 0)
        return None


def _region(header: Parsed, side: Side, start: int, length: int) -> str:
    """On the forward strand and from 1, as a genome browser has it."""
    name, size = label(side.name, 0), int(side.size.ints[0])
    strand = header["T_STRAND" if side.role == TARGET else "Q_STRAND"].text(0)
    if length < 0 or start + length > size:
        return f"{name} (impossible range)"
    start = size - start - length if strand == "-" else start
    return f"{name}:{start + 1}-{start + length} ({strand})"


def _name(header: Parsed) -> str:
    if not len(header.of("header")):
        return "chain"
    return " → ".join(
        _region(header, side, int(side.start.ints[0]), int(side.end.ints[0] - side.start.ints[0]))
        for side in sides_of(header)
    )


def _sums(batch: ChainBatch) -> Array:
    """For each chain: its target bases, its query bases, and whether a line is broken."""
    table = chains(batch)
    sums = np.column_stack((table.size + table.dt, table.size + table.dq, ~table.is_sound))
    return sums.astype(object)  # those of several batches may pass 64 bits together


def _edges(batch: ChainBatch) -> Edges:
    rest, own = np.split(_sums(batch), [int(continues_chain(batch))])
    return Edges(rest.sum(axis=0), own[-1].copy() if len(own) else None)


def _chain_around(cursor: Cursor[Context]) -> tuple[Parsed, Array, Array]:
    """Its header if that is sound, the sums above the cursor, and the sums of all of it."""
    batch, firsts = cursor.batch, chains(cursor.batch).first_line.line_index
    index = int(firsts.searchsorted(cursor.line_index, "right")) - 1
    lines = batch.all.take(slice(firsts[index], cursor.line_index))
    size, dt, dq = map(sum, lines.totals("SIZE", "DT", "DQ").tolist())
    above = np.array([size + dt, size + dq, not lines.sound.all()], object)
    whole = _sums(batch)[index] + (cursor.later_part(_edges) if index == len(firsts) - 1 else 0)
    if index == 0 and continues_chain(batch):
        number, earlier = cursor.earlier_part(_edges)
        batch, index = cursor.batches.batch(number), -1
        above, whole = above + earlier, whole + earlier
    return batch.all.take(chains(batch).first_line.line_index[[index]]).of("header"), above, whole


EDITORS = (ChainEditor(),)
