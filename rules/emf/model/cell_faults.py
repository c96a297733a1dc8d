"""Finds the cell that makes a row bad, and the column that it stands in."""

from typing import NamedTuple

from alnlint.framework import Parsed, Place, quote

from .columns import columns, widths
from .context import EmfBatch
from .interleaved import interleaved, interleaved_blocks
from .rows import NUMBERS, rows

_LONGEST_SHOWN_ROW = 1000


class Cell(NamedTuple):
    place: Place
    quoted: str
    is_score: bool
    column: int  # among the SEQ and SCORE columns of its block, from 0


def _parsed_row(batch: EmfBatch, row: int) -> tuple[Parsed, int]:
    """The parse by which a row was judged, and its index there."""
    if not interleaved_blocks(batch)[rows(batch).block[row]]:
        return rows(batch).lines, row
    return interleaved(batch).parsed, int(interleaved(batch).rows.searchsorted(row))


def cell_at(batch: EmfBatch, row: int, start: int, end: int, is_score: bool = False) -> Cell:
    lines, index = _parsed_row(batch, row)
    column = sum(
        min(node.end, start) - node.start if node.name == "RESIDUES" else 1
        for node in lines.nodes(index)
        if node.start < start
    )
    if lines is not rows(batch).lines:
        cells = interleaved(batch).cells
        own = slice(*cells.row.searchsorted([index, index + 1]))
        column += int((cells.is_split[own] & (cells.spans.start[own] < start)).sum())
    text = batch.text
    place = text.place(int(lines.line_index[index]), start, end)
    return Cell(place, quote(bytes(text.data[start:end])), is_score, column)


def bad_cell(batch: EmfBatch, row: int) -> Cell:
    lines, index = _parsed_row(batch, row)
    block = rows(batch).block[row]
    if lines is rows(batch).lines:
        seqs, scores = int(widths(batch).seqs[block]), int(widths(batch).scores[block])
        start, end, is_score = _first_misfit(lines, index, seqs if scores else None)
        return cell_at(batch, row, start, end, is_score)
    cells = interleaved(batch).cells
    first, last = cells.row.searchsorted([index, index + 1])
    if lines.sound[index]:
        wrong = first + cells.is_wrong[first:last].argmax()
        start, end = int(cells.spans.start[wrong]), int(cells.spans.end[wrong])
    else:
        start = int(lines.stops[index])
        end = batch.text.character_end(start)
    cell = cell_at(batch, row, start, end)
    kinds = columns(batch).is_score[columns(batch).block == block]
    return cell._replace(is_score=bool(kinds[min(cell.column, len(kinds) - 1)]))


def _first_misfit(lines: Parsed, index: int, seqs: int | None) -> tuple[int, int, bool]:
    """Where a row first departs from its columns, and whether that is among the scores.

    Scores follow `seqs` residues, or None if there are none. A bad score is a whole word.
    """
    data, start, end = lines.source.data, int(lines.start[index]), int(lines.end[index])
    fault = None if lines.sound[index] else int(lines.stops[index])
    missing = end - start + 1 if seqs is None else seqs  # the residues that are still due
    for node in lines.nodes(index):
        if missing and node.name in NUMBERS:
            return node.start, node.end, False
        if missing:
            taken = min(missing, node.end - node.start)
            start, missing = node.start + taken, missing - taken
        elif node.name == "RESIDUES":
            fault = node.start
            break
    if fault is None:
        fault = start
    if missing:
        return fault, min(end, lines.source.character_end(fault)), False
    start = max(data.rfind(b" ", start, fault + 1) + 1, start)
    word = bytes(data[start : min(end, fault + _LONGEST_SHOWN_ROW)]).split() or [b""]
    return start, start + len(word[0]), True
