"""Finds the cell that makes a row bad, and the column that it stands in."""

from typing import NamedTuple

from alnlint.framework import Parsed, Place, quote
from alnlint.framework.model import Node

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
        scores = int(widths(batch).scores[block])
        is_row = lines.sound[index] and lines.kind(index) == "row"
        node, is_score = (_misplaced_token if is_row else _broken_token)(lines, index, scores)
        return cell_at(batch, row, node.start, node.end, is_score)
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


def _misplaced_token(lines: Parsed, index: int, scores: int) -> tuple[Node, bool]:
    """In a row that parses: a number among the residues, or else letters among the scores."""
    nodes = lines.nodes(index)
    boundary = max(len(nodes) - scores, 0)
    if numbers := [node for node in nodes[:boundary] if node.name in NUMBERS]:
        return numbers[0], False
    return next((node for node in nodes[boundary:] if node.name == "RESIDUES"), nodes[0]), True


def _broken_token(lines: Parsed, index: int, scores: int) -> tuple[Node, bool]:
    """In a row that does not parse: the whole word if it is a score, or else the character."""
    data, start, end = lines.source.data, int(lines.start[index]), int(lines.end[index])
    stop = start if lines.sound[index] else int(lines.stops[index])
    word_start = max(data.rfind(b" ", start, stop) + 1, start)
    words = bytes(data[word_start : min(end, stop + _LONGEST_SHOWN_ROW)]).split() or [b""]
    if len(words) <= scores and word_start > start:
        return Node("", word_start, word_start + len(words[0])), True
    if (last := lines.last_node(index)) and last.name in NUMBERS and last.end == stop:
        return last, False
    return Node("", stop, min(end, lines.source.character_end(stop))), False
