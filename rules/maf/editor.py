"""MAF in an editor: what each field is, where a residue lies in its genome, and the blocks."""

from collections.abc import Iterator

from alnlint.framework import Parsed, arrays
from alnlint.framework.editor import (
    COMMENT,
    BlockLines,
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
    with_doubt,
)

from .format import BLOCK_LINES, MAF, Context, MafBatch
from .model.blocks import block_of
from .model.rows import Rows, is_first_row, rows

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


class MafEditor(FormatEditor[Context]):
    format = MAF
    counted = "row"

    def fields(self, batch: MafBatch, lines: Parsed) -> Iterator[FieldSpans]:
        yield from whole_lines(lines, dict.fromkeys(("comment", "eof"), COMMENT))
        yield from keywords(lines, _LINES)
        yield from named_fields(lines, _FIELDS)

    def block_lines(self, batch: MafBatch) -> BlockLines:
        lines = batch.all.take(batch.all.is_a("a", *BLOCK_LINES))
        block = block_of(batch, lines)
        is_first = arrays.first_of_runs(block) & (block >= 0)
        return BlockLines(lines, is_first, lines.is_a("s"), lambda i: _name(batch, block[i]))

    def describe(self, cursor: Cursor[Context]) -> Description | None:
        s = rows(cursor.batch)
        if (row := cursor.index_in(s.text)) is None:
            return None
        column = cursor.offset - int(s.text.start[row])
        species, dot, sequence = label(s.src, row).partition(".")
        facts = {"species": species, "sequence": sequence} if dot else {"sequence": species}
        gaps = b"-" if s.is_exact[row] or s.is_translated[row] else b"-."
        is_gap = s.text.raw(row)[column] in gaps
        if not is_gap and s.is_in_range[row]:
            facts |= {"position": _position(s, row, column), "strand": s.lines["STRAND"].text(row)}
        facts["column"] = f"{column + 1:,}"
        return Description("Gap" if is_gap else "Residue", facts)


def _name(batch: MafBatch, block: int) -> str:
    """That of its first `s` line."""
    s = rows(batch)
    row = int(s.block.searchsorted(block))
    if row == len(s) or s.block[row] != block or not is_first_row(batch)[row]:
        return "block"
    name, start, size = label(s.src, row), s.forward_start[row], s.size[row]
    return f"{name}:{start + 1}-{start + size}" if size and s.is_in_range[row] else name


def _position(s: Rows, row: int, column: int) -> str:
    """On the forward strand, from 1. An amino acid has the range of its codon."""
    last = int(s.start[row]) + s.size_before(row, column + 1)
    low, high = min(int(s.start[row]) + s.size_before(row, column) + 1, last), last
    if s.is_minus[row]:
        low, high = s.src_size[row] + 1 - high, s.src_size[row] + 1 - low
    doubt = "size and text disagree" if s.has_wrong_size[row] or s.size_is_span[row] else ""
    if doubt and (low < 1 or high > s.src_size[row]):
        return f"unknown ({doubt})"
    return with_doubt(f"{low:,}" if low == high else f"{low:,}-{high:,}", doubt)


EDITORS = (MafEditor(),)
