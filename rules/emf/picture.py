"""The block around a finding, for the HTML report. It is turned so that each SEQ is a row."""

from dataclasses import replace

import numpy as np

from alnlint.framework import Parsed, Place, picture
from alnlint.framework.genome_picture import PlacedBases, at_fault, without_gaps
from alnlint.framework.model import decode, encode
from alnlint.framework.picture import Alignment, Row

from .model.blocks import blocks, is_open, row_mask
from .model.cell_faults import cell_at
from .model.columns import named_columns, widths
from .model.composites import seq_of_comps
from .model.context import EmfBatch
from .model.interleaved import interleaved, interleaved_blocks
from .model.references import matches, sources
from .model.regions import comps, seqs
from .model.rows import GAPS, residue_grid, rows

_NO_BLANKS = str.maketrans("", "", " \t")


def draw(batch: EmfBatch, place: Place) -> Alignment | None:
    line = picture.line_at(batch, place)
    table = blocks(batch)
    block = int(table.of(line)[0])
    is_in_grid = bool(row_mask(batch)[line.line_index[0]])
    if block < 0 or not (is_in_grid or line.is_a("seq", "comp")[0]):
        return None
    count, first = int(widths(batch).seqs[block]), int(table.first_row[block])
    lines = rows(batch).lines.take(slice(first, first + int(table.row_count[block])))
    if not count or not len(lines):
        return None

    placed = _placed_bases(batch, block, line)
    differing = placed.first_differing_column if placed else None
    if is_in_grid:
        focus: int | None = int(lines.line_index.searchsorted(line.line_index[0]))
        faulty, is_in_scores = _sequence_of_cell(batch, line, place)
    else:
        focus, faulty, is_in_scores = differing, _sequence_of(batch, block, line), False
    shown = picture.window(len(lines), focus or 0, picture.MOST_COLUMNS)
    residues = [_residues(batch, first + index, count) for index in shown]
    marked_column = None if focus is None else focus - shown.start
    marks = frozenset([marked_column] if marked_column is not None and not is_in_scores else [])

    drawn = []
    chosen = picture.rows_around(count, faulty or 0)
    for index, (name, detail) in zip(chosen, _names(batch, block, chosen), strict=True):
        row = Row(name, detail, "".join(column[index] for column in residues))
        if index == faulty:
            drawn += at_fault(row, marks, placed, shown)
        else:
            drawn.append(replace(row, marked=marks) if faulty is None else row)
    is_partial = table.is_continued[block] or is_open(batch)[block]
    other_lines = picture.left_out((len(lines) - len(shown), "line"))
    return Alignment(
        "The block on its side, with a row for each SEQ line",
        tuple(drawn),
        numbers=tuple(lines.line[shown.start : shown.stop].tolist()),
        marked_column=marked_column,
        column_noun="line",
        left_out=(
            *picture.left_out(
                (count - len(chosen), "sequence"), (int(widths(batch).scores[block]), "score")
            ),
            *(("its other lines",) if is_partial else other_lines),
        ),
    )


def _residues(batch: EmfBatch, row: int, count: int) -> str:
    """One for each sequence. Those of a faulty row are taken from the left, as a reader would."""
    if interleaved_blocks(batch)[rows(batch).block[row]]:
        return _residues_between_scores(batch, row)[:count].ljust(count)
    line = rows(batch).lines.take(np.array([row]))
    is_short = rows(batch).has_wrong_width[row] and line["NUMBER"].present[0]
    text = line.part(line.start, line["NUMBER"].start) if is_short else line
    return text.text(0).translate(_NO_BLANKS)[:count].ljust(count)


def _residues_between_scores(batch: EmfBatch, row: int) -> str:
    indexes, parsed, _, cells = interleaved(batch)
    index = int(indexes.searchsorted(row))
    own = cells.take((cells.row == index) & (cells.is_split | ~cells.is_score_column))
    residues = own.spans.first_byte.tobytes().decode()
    if parsed.sound[index]:
        return residues
    # The parser stopped at a character that is no cell. It is shown in the next residue's place.
    stop = int(parsed.stops[index])
    is_score = [column.is_score for column in named_columns(batch, int(rows(batch).block[row]))]
    column = cell_at(batch, row, stop, stop).column
    if column >= len(is_score) or is_score[column]:
        return residues
    return residues + decode(batch.text.data[stop : batch.text.character_end(stop)])


def _sequence_of_cell(batch: EmfBatch, line: Parsed, place: Place) -> tuple[int | None, bool]:
    """Which sequence a finding in a row points at, and whether it points at a score instead."""
    text = line.text(0)
    before, field = text[: place.column - 1], text[place.column - 1 : place.end_column - 1]
    if field.strip() == text.strip():
        return None, False
    row = int(rows(batch).lines.line_index.searchsorted(line.line_index[0]))
    block = int(rows(batch).block[row])
    column = len(before.translate(_NO_BLANKS))
    if interleaved_blocks(batch)[block]:
        start = int(line.start[0]) + len(encode(before))
        column = cell_at(batch, row, start, start).column
    is_score = [named.is_score for named in named_columns(batch, block)]
    if column >= len(is_score) or is_score[column]:
        return None, True
    return is_score[:column].count(False), False


def _sequence_of(batch: EmfBatch, block: int, line: Parsed) -> int | None:
    """The position in its block of a SEQ line, or of the one that a COMP line belongs to."""
    if line.is_a("seq")[0]:
        seq = int(seqs(batch).lines.line_index.searchsorted(line.line_index[0]))
    else:
        seq = int(
            seq_of_comps(batch)[comps(batch).lines.line_index.searchsorted(line.line_index[0])]
        )
    return seq - int(seqs(batch).block.searchsorted(block)) if seq >= 0 else None


def _names(batch: EmfBatch, block: int, chosen: list[int]) -> list[tuple[str, str]]:
    """The label and the detail of some sequences."""
    if blocks(batch).is_continued[block]:
        names = [column.name for column in named_columns(batch, block) if not column.is_score]
        return [(picture.label(names[index]), "") for index in chosen]
    lines = seqs(batch).take(np.array(chosen) + seqs(batch).block.searchsorted(block))

    def detail(index: int) -> str:
        if not lines.is_sound[index]:
            return "malformed"
        if lines.id.present[index]:
            return picture.label(lines.id.raw(index))
        region = picture.label(lines.region.raw(index))
        if not lines.start.present[index]:
            return region
        strand = "-" if lines.is_minus[index] else "+"
        return f"{region}:{lines.start.ints[index]:,}-{lines.end.ints[index]:,} {strand}"

    return [(picture.label(lines.species.raw(at)), detail(at)) for at in range(len(lines))]


def _placed_bases(batch: EmfBatch, block: int, line: Parsed) -> PlacedBases | None:
    """The residues, as far as this batch has them, that a SEQ or COMP line puts in a genome."""
    if not batch.settings.references:
        return None
    lines, seq, is_in_block = sources(batch).lines, sources(batch).seq, rows(batch).block == block
    number = int(lines.lines.line_index.searchsorted(line.line_index[0]))
    is_source = number < len(lines) and lines.lines.line_index[number] == line.line_index[0]
    sequences = matches(batch).with_bases(number) if is_source else []
    if not sequences or not rows(batch).is_right[is_in_block].all():
        return None
    grid = residue_grid(batch, is_in_block, widths(batch).seqs)
    sequence = seq[number] - int(seqs(batch).block.searchsorted(block))
    residues, columns = without_gaps(grid.byte_at(grid.start + sequence).tobytes(), GAPS)
    spans, parts = lines.span, (seq == seq[number]).nonzero()[0].tolist()
    is_filled = len(residues) == spans[parts].sum() or is_open(batch)[block]
    if not (is_filled and lines.is_placed[parts].all()):
        return None
    first = int(spans[parts[: parts.index(number)]].sum())
    part = slice(first, first + int(spans[number]))
    bases, is_minus = residues[part], bool(lines.is_minus[number])
    start = lines.end.ints[number] - len(bases) if is_minus else lines.start.ints[number] - 1
    return PlacedBases(*sequences[0], int(start), is_minus, bases, columns[part])
