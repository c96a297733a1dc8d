"""The things under a cursor that belong to a SEQ or SCORE line: cells, and the labels of trees."""

from dataclasses import dataclass

import numpy as np

from alnlint.framework import Spans, plural
from alnlint.framework.editor import Cursor, Description, Location, label, with_doubt

from ..model.blocks import blocks, lines_of, row_mask
from ..model.columns import widths
from ..model.composites import composites, seq_of_comps
from ..model.context import Context, EmfBatch
from ..model.grammar import Subformat
from ..model.individuals import individuals
from ..model.regions import Regions, comps, seqs
from ..model.row_cells import row_cells
from ..model.rows import GAPS, rows
from ..model.tree_matches import matches
from ..model.trees import has_trees, labels
from .counts import count_residues, heading_of

Facts = dict[str, str]


@dataclass
class _Seq:
    """A SEQ line."""

    batch: EmfBatch
    index: int  # in `seqs(batch)`

    def location(self) -> Location:
        return Location.of(seqs(self.batch).lines, self.index)

    def names(self) -> Facts:
        lines = seqs(self.batch)
        facts = _given(self.index, species=lines.species)
        if self.batch.context.subformat is Subformat.RESEQUENCING:
            names, line = individuals(self.batch).name, lines.lines.line_index[self.index]
            for own in np.flatnonzero(names.line_index == line).tolist():
                facts["individual"] = label(names, own)
        if self.batch.context.subformat is Subformat.GENE:
            return facts | _given(self.index, sequence=lines.id, region=lines.region)
        return facts | _given(self.index, sequence=lines.region)

    def position(self, before: int, total: int, doubt: str) -> Facts:
        """Of the residue that has `before` others above it, in a column of `total`."""
        table, parts = self._parts()
        if not (parts and table.is_placed[parts].all()):
            return {}
        span = int(table.span[parts].sum())
        if total != span:
            doubt = doubt or f"{plural(total, 'residue')} for a span of {span:,}"
        part = parts.pop(0)
        while parts and before >= table.span[part]:
            before, part = before - int(table.span[part]), parts.pop(0)
        start, end, is_minus = table.start.ints[part], table.end.ints[part], table.is_minus[part]
        # Ensembl's composites leave out bases of their parts, so those cannot be counted through.
        is_composite = composites(self.batch).is_ensembl_form[self.index]
        name = "position in the composite" if is_composite else "position"
        return {
            "sequence": label(table.region, part),
            name: with_doubt(f"{end - before if is_minus else start + before:,}", doubt),
            "strand": "-" if is_minus else "+",
        }

    def _parts(self) -> tuple[Regions, list[int]]:
        """The lines that have its coordinates: the line itself, or its COMP lines."""
        lines = seqs(self.batch)
        if lines.has_no_coordinates[self.index] and len(comps(self.batch)):
            own = np.flatnonzero(seq_of_comps(self.batch) == self.index)
            return comps(self.batch), own.tolist()
        return lines, [self.index]


@dataclass
class TreeLabel:
    seq: _Seq

    def definition(self) -> Location:
        return self.seq.location()

    def describe(self) -> Description:
        return Description("Tree node", self.seq.names())


@dataclass
class Score:
    lines: Spans  # the SCORE lines of a batch
    descriptions: Spans
    index: int

    def definition(self) -> Location:
        return Location.of(self.lines, self.index)

    def describe(self) -> Description:
        return Description("Score", _given(self.index, description=self.descriptions))


@dataclass
class Residue:
    cursor: Cursor[Context]
    row: int  # in `rows(cursor.batch)`
    residues: Spans  # of that row
    number: int  # among them
    seq: _Seq

    def definition(self) -> Location:
        return self.seq.location()

    def describe(self) -> Description:
        facts = self.seq.names()
        if not rows(self.cursor.batch).is_right[self.row]:
            facts["uncertain"] = "the row's cells do not match the SEQ and SCORE lines"
        else:
            facts |= self._position()
        facts["SEQ line"] = f"{self.number + 1:,} of {self._seq_count():,}"
        return Description("Gap" if self._is_gap(self.number) else "Residue", facts)

    def _seq_count(self) -> int:
        batch = self.cursor.batch
        return int(widths(batch).seqs[rows(batch).block[self.row]])

    def _is_gap(self, number: int) -> bool:
        return self.residues.raw(number) in GAPS

    def _position(self) -> Facts:
        subformat = self.cursor.batch.context.subformat
        # An individual has no coordinates, and goes by the reference in the first column.
        column = 0 if subformat is Subformat.RESEQUENCING else self.number
        if self._is_gap(column):
            return {}
        before, bad_rows, total = count_residues(self.cursor, self.row, column)
        doubt = f"{plural(bad_rows, 'bad row')} above" if bad_rows else ""
        if subformat is Subformat.GENE:  # a gene's coordinates include its introns
            return {"position in the sequence": with_doubt(f"{before + 1:,}", doubt)}
        seq = _Seq(self.seq.batch, self.seq.index - self.number + column)
        return seq.position(before, total, doubt)


def subject_at(cursor: Cursor[Context]) -> TreeLabel | Score | Residue | None:
    batch = cursor.batch
    if cursor.line.is_a("tree", "tree_row")[0]:
        index = cursor.index_in(labels(batch).name) if has_trees(batch) else None
        seq = -1 if index is None else int(matches(batch).seq_of_labels[index])
        return TreeLabel(_Seq(batch, seq)) if seq >= 0 else None
    return _cell_at(cursor) if row_mask(batch)[cursor.line_index] else None


def _cell_at(cursor: Cursor[Context]) -> Score | Residue | None:
    batch = cursor.batch
    row = int(rows(batch).lines.line_index.searchsorted(cursor.line_index))
    block, width = int(rows(batch).block[row]), widths(batch)
    residues, scores = row_cells(batch, np.array([row]))
    residue, score = cursor.index_in(residues), cursor.index_in(scores)
    if residue is not None and residue < width.seqs[block]:
        heading, first = _first_line(cursor, block, "seq")
        return Residue(cursor, row, residues, residue, _Seq(heading, first + residue))
    if score is not None and score < width.scores[block]:
        heading, first = _first_line(cursor, block, "score")
        lines = lines_of(heading, "score")
        return Score(lines, lines["SCORE_TYPE"], first + score)
    return None


def _first_line(cursor: Cursor[Context], block: int, kind: str) -> tuple[EmfBatch, int]:
    """The batch with a block's heading, and where the block begins among its lines of a kind."""
    batch, block = heading_of(cursor, block)
    first_line = blocks(batch).first_line[block]
    return batch, int(lines_of(batch, kind).line_index.searchsorted(first_line))


def _given(index: int, **fields: Spans) -> Facts:
    return {name: label(spans, index) for name, spans in fields.items() if spans.present[index]}
