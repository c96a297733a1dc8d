"""The columns of each block: its SEQ and SCORE lines, in order."""

import numpy as np

from alnlint.framework import Ints, Mask, Parsed, arrays, quote
from alnlint.framework.model import Table, shared

from .blocks import Blocks, blocks, lines_of, row_mask
from .context import Column, Context, EmfBatch
from .grammar import GRAMMAR, Subformat


class Columns(Table):
    """Only blocks whose rows can be held to their heading have columns."""

    block: Ints
    is_score: Mask


class Widths(Table):
    """How many of the columns each block has."""

    seqs: Ints
    scores: Ints

    @property
    def total(self) -> Ints:
        return self.seqs + self.scores


@shared
def row_lines(batch: EmfBatch) -> Parsed:
    return batch.all.take(row_mask(batch))


def with_tree(rows: Parsed, table: Blocks, context: Context) -> Mask:
    """For each block, whether its DATA is a tree, as in Ensembl's gene-tree dumps."""
    result = (table.row_count > 0) & ~table.is_continued & (context.subformat is Subformat.GENE)
    result[result] = context.is_tree_dump | rows.take(table.first_row[result]).is_a("tree_row")
    return result


@shared
def holds_tree(batch: EmfBatch) -> Mask:
    return with_tree(row_lines(batch), blocks(batch), batch.context)


@shared
def columns(batch: EmfBatch) -> Columns:
    table, lines = blocks(batch), lines_of(batch, "seq", "score")
    block = table.of(lines)
    is_known = (table.lists_its_columns & ~holds_tree(batch))[block]
    carried = np.array([column.is_score for column in batch.context.columns], np.bool_)
    return Columns(
        block=np.append(np.zeros(len(carried), np.int64), block[is_known]),
        is_score=np.append(carried, lines.is_a("score")[is_known]),
    )


@shared
def widths(batch: EmfBatch) -> Widths:
    table, count = columns(batch), len(blocks(batch))
    return Widths(
        seqs=arrays.count_by(table.block, count, ~table.is_score),
        scores=arrays.count_by(table.block, count, table.is_score),
    )


def name_columns(heading: Parsed) -> tuple[Column, ...]:
    """The columns that the lines of one block's heading describe."""
    lines = heading.take(heading.is_a("seq", "score"))
    species, second = GRAMMAR.parse(lines, "compara_seq").fields("SPECIES", "REGION")
    descriptions = lines["SCORE_TYPE"]
    return tuple(
        Column(is_score, (descriptions if is_score else species).raw(index), second.raw(index))
        for index, is_score in enumerate(lines.is_a("score").tolist())
    )


def named_columns(batch: EmfBatch, block: int) -> tuple[Column, ...]:
    table = blocks(batch)
    if table.is_continued[block]:
        return batch.context.columns
    if not table.lists_its_columns[block]:
        return ()
    return name_columns(batch.all.take(slice(table.first_line[block], table.data[block])))


def column_title(batch: EmfBatch, block: int, number: int) -> str | None:
    """How a message names a column, which is counted from 0. None if there is no such column."""
    for column in named_columns(batch, block)[number : number + 1]:
        if column.is_score:
            return f"the score {quote(column.name.strip())}"
        # Individuals and paralogues share a species.
        is_compara = batch.context.subformat is Subformat.COMPARA
        return quote(column.name if is_compara else b" ".join(column[1:]))
    return None
