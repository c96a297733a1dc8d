"""MAF in an editor: what each field is, where a residue lies in its genome, and the blocks."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from alnlint.framework import Batch, Parsed, plural
from alnlint.framework.editor import (
    COMMENT,
    Block,
    Cursor,
    Description,
    Field,
    FieldSpans,
    FormatEditor,
    Role,
    keywords,
    label,
    named_fields,
    whole_lines,
)

from .format import MAF

_STATUSES = (
    "`C` contiguous, `I` bases in between, `N` the start or end of a sequence, `n` a new sequence"
    " that is bridged by another, `M` missing data, `T` a tandem duplication."
)
_LINES = {
    "header": Field(Role.KEYWORD, "header", "The version of the format, and how it was scored."),
    "track": Field(Role.KEYWORD, "track line", "How a genome browser shows the file."),
    "a": Field(Role.KEYWORD, "a line", "Starts an alignment block."),
    "s": Field(Role.KEYWORD, "s line", "One sequence of the block."),
    "i": Field(Role.KEYWORD, "i line", "What comes before and after the row above it."),
    "e": Field(Role.KEYWORD, "e line", "A species that has no aligned bases in this block."),
    "q": Field(Role.KEYWORD, "q line", "The quality of each base of the row above it."),
    "r": Field(Role.KEYWORD, "r line", "The gene that the block lies upstream of."),
    "p": Field(Role.KEYWORD, "p line", "LAST's probability that each column is right."),
    "c": Field(Role.KEYWORD, "c line", "LAST's expected counts of matches and gaps."),
}
_FIELDS = {
    "KEY": Field(Role.KEY),
    "VALUE": Field(Role.TEXT),
    "TRACK_NAME": Field(Role.TEXT, "name", "The name of the track."),
    "VERSION": Field(Role.NUMBER, "version", "The version of the format."),
    "SCORE": Field(Role.NUMBER, "score", "The score of the block."),
    "PASS": Field(Role.NUMBER, "pass", "The pass of the aligner that found the block."),
    "SRC": Field(Role.NAME, "src", "The source sequence, usually as `species.chromosome`."),
    "START": Field(
        Role.NUMBER,
        "start",
        "Where the region starts, counted from 0. On the minus strand it counts from the start of"
        " the reverse complement.",
    ),
    "SIZE": Field(Role.NUMBER, "size", "The number of bases in the region, without gaps."),
    "STRAND": Field(Role.SYMBOL, "strand", "`-` if the row is of the reverse complement."),
    "SRC_SIZE": Field(Role.NUMBER, "srcSize", "The length of the whole source sequence."),
    "TEXT": Field(Role.RESIDUES, "text", "The aligned residues, with `-` for a gap."),
    "STATUS": Field(Role.SYMBOL, "status", f"Why nothing is aligned: {_STATUSES}"),
    "LEFT_STATUS": Field(Role.SYMBOL, "leftStatus", f"Before this block: {_STATUSES}"),
    "LEFT_COUNT": Field(Role.NUMBER, "leftCount", "The bases since the block before."),
    "RIGHT_STATUS": Field(Role.SYMBOL, "rightStatus", f"After this block: {_STATUSES}"),
    "RIGHT_COUNT": Field(Role.NUMBER, "rightCount", "The bases up to the next block."),
    "QUALITY": Field(
        Role.NUMBER, "quality", "One for each column: `0` to `9`, or `F` if finished."
    ),
    "REGION_TYPE": Field(Role.KEY, "type", "How the block relates to the gene."),
    "GENE_ID": Field(Role.NAME, "geneId", "The gene."),
    "PROBABILITIES": Field(Role.NUMBER, "probabilities", "One for each column, coded as in FASTQ."),
    "EXPECTED_COUNT": Field(Role.NUMBER, "count", "An expected count."),
}
_BLOCK_LINES = ("a", "s", "i", "e", "q", "r", "p", "c")
_CODON = 3


class MafEditor(FormatEditor[Any]):
    format = MAF

    def fields(self, batch: Batch[Any], lines: Parsed) -> Iterator[FieldSpans]:
        yield from whole_lines(lines, dict.fromkeys(("comment", "eof"), COMMENT))
        yield from keywords(lines, _LINES)
        yield from named_fields(lines, _FIELDS)

    def blocks(self, batches: Iterable[Batch[Any]]) -> Iterator[Block]:
        for batch in batches:
            lines = batch.all.take(batch.all.is_a(*_BLOCK_LINES))
            firsts = np.flatnonzero(lines.is_a("a")).tolist()
            is_row = lines.is_a("s")
            for first, stop in zip(firsts, [*firsts[1:], len(lines)], strict=False):
                rows = first + np.flatnonzero(is_row[first:stop])
                is_named = len(rows) > 0 and lines.sound[rows[0]]
                name = _region(lines, rows[0]) if is_named else "block"
                detail = plural(len(rows), "row")
                yield Block(int(lines.line[first]), int(lines.line[stop - 1]), name, detail)

    def describe(self, cursor: Cursor[Any]) -> Description | None:
        row = cursor.line.of("s")
        if not len(row) or cursor.index_in(row["TEXT"]) is None:
            return None
        text, column = row["TEXT"].raw(0), cursor.offset - int(row["TEXT"].start[0])
        species, dot, sequence = label(row["SRC"], 0).partition(".")
        facts = {"species": species, "sequence": sequence} if dot else {"sequence": species}
        position = _position(row, text, column)
        if position and _lies_in_source(row, 0):
            facts |= {"position": position, "strand": row["STRAND"].text(0)}
        facts["column"] = f"{column + 1:,}"
        return Description("Residue" if position else "Gap", facts)


def _forward(rows: Parsed, index: int, first: int, last: int) -> list[int]:
    """The forward positions, from 1, of a row's bases with these numbers, from 0. Lowest first."""
    start = int(rows["START"].ints[index])
    if rows["STRAND"].raw(index) == b"+":
        return [start + first + 1, start + last + 1]
    length = int(rows["SRC_SIZE"].ints[index])
    return [length - start - last, length - start - first]


def _lies_in_source(rows: Parsed, index: int) -> bool:
    start, size, length = (int(rows[name].ints[index]) for name in ("START", "SIZE", "SRC_SIZE"))
    return start + size <= length


def _region(rows: Parsed, index: int) -> str:
    size = int(rows["SIZE"].ints[index])
    if not (size and _lies_in_source(rows, index)):
        return label(rows["SRC"], index)
    low, high = _forward(rows, index, 0, size - 1)
    return f"{label(rows['SRC'], index)}:{low}-{high}"


def _position(row: Parsed, text: bytes, column: int) -> str | None:
    """None for a gap. Writers count bases in several ways, and the row's size shows which."""
    size = int(row["SIZE"].ints[0])
    ways = [_characters, _characters_but_dots, _translated_bases]
    if _characters(text) % _CODON == 0:
        ways.append(_three_letter_names)
    fitting = next((count for count in ways if count(text) == size), None)
    count = fitting or _characters_but_dots
    if text[column] in (b"-." if count is _characters_but_dots else b"-"):
        return None
    before, last = count(text[:column]), count(text[: column + 1]) - 1
    low, high = _forward(row, 0, min(before, last), last)
    if not fitting and (low < 1 or high > row["SRC_SIZE"].ints[0]):
        return "unknown (size and text disagree)"
    position = f"{low:,}" if low == high else f"{low:,}-{high:,}"
    return position if fitting else f"{position} (uncertain: size and text disagree)"


def _characters(text: bytes) -> int:
    return len(text) - text.count(b"-")


def _characters_but_dots(text: bytes) -> int:
    return _characters(text) - text.count(b".")


def _translated_bases(text: bytes) -> int:
    """In LAST's translated rows, a letter is a codon, and `\\` and `/` shift the frame by one."""
    forward, back = text.count(b"\\"), text.count(b"/")
    return _CODON * (_characters(text) - forward - back) + forward - back


def _three_letter_names(text: bytes) -> int:
    """LAST's protein rows beside codons. A name that has begun is counted."""
    return -(-_characters(text) // _CODON)


EDITORS = (MafEditor(),)
