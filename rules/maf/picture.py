"""The block around a finding, for the HTML report."""

from dataclasses import replace

import numpy as np

from alnlint.framework import Parsed, Place, Spans, all_but, picture
from alnlint.framework.genome_picture import PlacedBases, at_fault, without_gaps
from alnlint.framework.picture import Alignment, Row

from .format import BLOCK_LINES, MafBatch
from .model.blocks import block_of, blocks
from .model.references import compared_sequence
from .model.rows import rows
from .model.widths import widths

# The field that has a character for each column, and the field before it.
_CELL_FIELDS = {"s": ("TEXT", "SRC_SIZE"), "q": ("QUALITY", "SRC"), "p": ("PROBABILITIES", None)}


def draw(batch: MafBatch, place: Place) -> Alignment | None:
    line = picture.line_at(batch, place)
    block = int(block_of(batch, line)[0])
    if block < 0 or not line.is_a("a", *BLOCK_LINES)[0]:
        return None
    lines, faulty = _lines_to_draw(batch, block, line)
    own = np.flatnonzero(rows(batch).block == block)
    if not len(own):
        return None
    placed = _placed_bases(batch, line)
    differing = placed.first_differing_column if placed else None
    marked = _marked_columns(line, place, int(widths(batch).width[own[0]]))
    focus = marked.start if marked else differing
    width = max(int(rows(batch).text.length[own].max()), marked.stop)
    columns = picture.window(width, focus or 0, picture.MOST_COLUMNS)
    marks = frozenset(at for at, column in enumerate(columns) if column in marked)
    drawn, chosen = [], picture.rows_around(len(lines), faulty or 0)
    for index in chosen:
        row = _row(lines.take(np.array([index])), columns)
        drawn += at_fault(row, marks, placed, columns) if index == faulty else [row]
    if len(marked) == 1:
        drawn = _marking_column_of_gaps(drawn, marked.start - columns.start)
    return Alignment(
        f"The block at line {blocks(batch).first_line.line[block]:,}",
        tuple(drawn),
        numbers=tuple(column + 1 for column in columns),
        marked_column=None if focus is None else focus - columns.start,
        left_out=picture.left_out(
            (len(lines) - len(chosen), "row"), (width - len(columns), "column")
        ),
    )


def _lines_to_draw(batch: MafBatch, block: int, line: Parsed) -> tuple[Parsed, int | None]:
    """The block's `s` lines, with a faulty `e`, `q` or `p` line, and which of them is at fault."""
    lines = batch.all.take(block_of(batch, batch.all) == block)
    is_faulty = lines.line_index == line.line_index[0]
    lines = lines.take(lines.is_a("s") | (is_faulty & lines.is_a("e", "q", "p")))
    # An `i` line is about the row before it.
    faulty = int(lines.line_index.searchsorted(line.line_index[0], "right")) - 1
    return lines, faulty if faulty >= 0 and line.is_a("s", "e", "q", "p", "i")[0] else None


def _cells(line: Parsed) -> Spans | None:
    """In a broken line, they are whatever follows the last field before them."""
    name, before = _CELL_FIELDS.get(line.kind(0) or "", (None, None))
    if name and line.sound[0]:
        return line[name]
    if not before or not line[before].present[0]:
        return None
    start = line.part(line[before].end, line.end).find(all_but(b" \t"))
    return line.part(line[before].end + start, line.end) if start[0] > 0 else None


def _marked_columns(line: Parsed, place: Place, usual_width: int) -> range:
    """Those that the finding points at, or else those that its row lacks or has too many."""
    cells = _cells(line)
    if cells is None:
        return range(0)
    field = cells.place(0)
    first_column, width = field.column, field.end_column - field.column
    start, end = place.column - first_column, place.end_column - first_column
    if 0 <= start < end and end - start < width:
        return range(start, end)
    if not line.sound[0] and cells.start[0] <= line.stops[0] < cells.end[0] and end > 0:
        stop = len(cells.part(cells.start, line.stops).text(0))  # where the parser gave up
        return range(stop, stop + 1)
    if line.sound[0] and end > 0 and width != usual_width:
        return range(min(width, usual_width), max(width, usual_width))
    return range(0)


def _marking_column_of_gaps(drawn: list[Row], at: int) -> list[Row]:
    """A finding has to point at one row, even where the whole column is at fault."""
    if any(row.cells[at : at + 1] != "-" for row in drawn):
        return drawn
    return [replace(row, marked=frozenset([at])) for row in drawn]


def _row(line: Parsed, columns: range) -> Row:
    kind, cells = line.kind(0), _cells(line)
    text = "" if cells is None else picture.characters(cells, 0, columns)
    if kind in ("q", "p"):
        return Row("quality" if kind == "q" else "probability", "", text, "annotation")
    detail = "malformed"
    if line.sound[0]:
        start, size = int(line["START"].ints[0]), int(line["SIZE"].ints[0])
        detail = f"{size:,} from {start:,} ({line['STRAND'].text(0)})"
    return Row(picture.label(line["SRC"].raw(0)), detail, text)


def _placed_bases(batch: MafBatch, line: Parsed) -> PlacedBases | None:
    s = rows(batch)
    row = int(s.lines.line_index.searchsorted(line.line_index[0]))
    is_a_row = row < len(s) and s.lines.line_index[row] == line.line_index[0]
    if not is_a_row or not (sequence := compared_sequence(batch, row)):
        return None
    start, is_minus = int(s.forward_start[row]), bool(s.is_minus[row])
    bases, columns = without_gaps(s.text.raw(row), b"-")
    return PlacedBases(*sequence, start, is_minus, bases, columns)
