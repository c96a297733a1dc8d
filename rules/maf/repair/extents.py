"""Which lines go with a block, and which with a row. Lines are indexes into `batch.all`."""

from collections.abc import Container

import numpy as np

from alnlint.framework import Ints, Mask, arrays
from alnlint.framework.model import shared

from ..format import Before, MafBatch
from ..model.annotations import annotations
from ..model.blocks import block_of, blocks, content
from ..model.rows import rows

COLUMN_SCORES = b"# gerp scores:"  # Ensembl's comment, with a number for each column
TREE = b"# tree:"  # Ensembl's, whose labels end with their strands
CIGAR = b"# cigar="  # lastz's
_ABOUT_A_BLOCK = (b"# id: ", b"# identity=", b"# coverage=", b"# continuity=", CIGAR)


def last_unmarked(marked: Mask) -> Ints:
    """For each line, the last one above it that is not marked, or -1."""
    own = np.where(marked, -1, np.arange(len(marked)))
    return arrays.previous(np.maximum.accumulate(own), -1)


def next_unmarked(marked: Mask) -> Ints:
    """For each line, the next one below it that is not marked, or the number of lines."""
    return len(marked) - 1 - last_unmarked(marked[::-1])[::-1]


def opening(comment: bytes) -> bytes:
    return comment.lstrip(b"# ")[:4]


def first_lines(batch: MafBatch, openings: Container[bytes] = ()) -> Ints:
    """A block begins with the comments directly above it, if a blank line precedes them.

    Otherwise they are about the file or the block before, but for suppressions, for those that a
    known writer gives each block, and for those with one of `openings`.
    """
    known = (*_ABOUT_A_BLOCK, TREE) if batch.context.is_from_emf2maf else _ABOUT_A_BLOCK
    lines, own = batch.all, blocks(batch).first_line.line_index
    above = last_unmarked(lines.is_a("comment"))[own]
    follows_blank = np.append(lines.is_a("blank"), batch.context.before is Before.BLANK)[above]
    first = np.where(follows_blank, above + 1, own)
    for block in np.flatnonzero(first > above + 1).tolist():
        while first[block] > above[block] + 1:
            comment = lines.raw(first[block] - 1)
            is_suppression = b"alnlint:" in comment and not is_about_the_file(comment)
            if not (is_suppression or comment.startswith(known) or opening(comment) in openings):
                break
            first[block] -= 1
    return first


def last_lines(batch: MafBatch) -> Ints:
    """A block ends with the comments directly below it, if a blank line follows them."""
    body, lines = content(batch), batch.all
    filled = body.lines.take(~body.is_blank)
    own = filled.line_index[arrays.last_of_runs(block_of(batch, filled))]
    below = next_unmarked(lines.is_a("comment"))[own]
    return np.where(np.append(lines.is_a("blank"), False)[below], below - 1, own)


def is_about_the_file(comment: bytes) -> bool:
    return b"alnlint:" in comment and b"ignore-file" in comment


@shared
def has_column_scores(batch: MafBatch) -> Mask:
    result, comments = np.zeros(len(batch.all), np.bool_), batch.lines("comment")
    result[comments.line_index] = comments.has_prefix(COLUMN_SCORES)
    return result


@shared
def row_of_line(batch: MafBatch) -> Ints:
    """A row has its `s`, `i` and `q` lines, and the comments above them. Other lines have -1."""
    owner, notes = np.full(len(batch.all) + 1, -1), annotations(batch)
    owner[rows(batch).lines.line_index] = np.arange(len(rows(batch)))
    owner[notes.lines.line_index] = np.where(notes.lines.is_a("p"), -1, notes.row)
    is_comment = batch.all.is_a("comment") & ~has_column_scores(batch)
    return np.where(is_comment, owner[next_unmarked(is_comment)], owner[:-1])
