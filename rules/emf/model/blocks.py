"""Views of a batch that the rules share: its blocks, with their SEQ and COMP lines parsed."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from alnlint.framework import Ending, Parsed, Place, arrays
from alnlint.framework.model import shared

from ..format import EmfBatch, columns_of
from .grammar import GRAMMAR, Subformat, parse_seqs
from .outline import Columns, Outline, is_row, outlines


class Entry(NamedTuple):
    """A SEQ or COMP line. A field that is absent, or after the line's fault, is empty or 0."""

    form: Parsed
    number: int  # in `form`
    is_sound: bool
    species: bytes
    region: bytes
    key: bytes  # a gene's member ID, or a COMP line's composite ID
    start: int
    end: int
    is_minus: bool
    chr_length: int | None

    @property
    def is_placed(self) -> bool:
        """Whether it has coordinates, and they are beyond doubt."""
        fits = self.chr_length is None or self.end <= self.chr_length
        return self.is_sound and 0 < self.start <= self.end and fits

    @property
    def span(self) -> int:
        return self.end - self.start + 1

    @property
    def row(self) -> int:
        return int(self.form.row[self.number])

    def place(self, field: str | None = None) -> Place:
        return (self.form[field] if field else self.form).place(self.number)

    def coordinates(self) -> Place:
        return self.form["START"].through(self.form["END"]).place(self.number)


def _entries(forms: list[Parsed], key: str) -> dict[int, Entry]:
    found = {}
    for form in filter(len, forms):
        lengths = form["CHR_LENGTH"]
        fields = zip(
            form.sound.tolist(),
            *(form[name].raws() for name in ("SPECIES", "REGION", key)),
            *(form[name].ints.tolist() for name in ("START", "END")),
            form["STRAND"].starts_with(b"-").tolist(),
            np.where(lengths.present, lengths.ints, None).tolist(),  # type: ignore[call-overload]
            strict=True,
        )
        for number, (row, values) in enumerate(zip(form.row.tolist(), fields, strict=True)):
            found[row] = Entry(form, number, *values)
    return found


@shared
def _outlines(batch: EmfBatch) -> list[Outline]:
    return outlines(batch.all, batch.context.is_in_grid)


@shared
def seq_forms(batch: EmfBatch) -> list[Parsed]:
    if not len(lines := batch.lines("seq")):
        return []
    firsts = [row for block in _outlines(batch) for row in block.heading["seq"][:1]]
    return parse_seqs(lines, np.isin(lines.row, firsts), batch.context.subformat)


@shared
def comp_forms(batch: EmfBatch) -> list[Parsed]:
    lines = batch.lines("comp")
    return [GRAMMAR.parse(lines, "part")] if len(lines) else []


@shared
def all_rows(batch: EmfBatch) -> Parsed:
    return batch.all.take(is_row(batch.all))


@dataclass
class Block:
    outline: Outline
    lines: Parsed  # of the whole batch, which the outline indexes
    seqs: list[Entry]
    comps: list[Entry]
    rows: Parsed
    holds_tree: bool  # a gene-tree dump, whose DATA is a tree
    columns: Columns | None  # None if the rows cannot be held to the heading
    is_open: bool  # it goes on in the next piece, or damage cut it short

    @cached_property
    def is_heading_sound(self) -> bool:
        return not self.outline.heading["unknown"] and all(seq.is_sound for seq in self.seqs)

    @cached_property
    def noted_composites(self) -> dict[bytes, int | None]:
        """The regions that Ensembl's `###` comments describe, with their parts' span if legible."""
        if not (rows := self.outline.heading["note"]):
            return {}
        notes = GRAMMAR.parse(self.lines.take(np.array(rows)), "composite_note")
        notes = notes.take(notes["IS"].present)
        whole = notes.take(notes.sound)
        starts, ends = whole.all("START"), whole.all("END")
        spans = arrays.total_by(starts.owner, ends.ints - starts.ints + 1, len(whole)).tolist()
        known = {
            region: span or None for region, span in zip(whole["REGION"].raws(), spans, strict=True)
        }
        return dict.fromkeys(notes["REGION"].raws()) | known


@shared
def blocks(batch: EmfBatch) -> list[Block]:
    seqs = _entries(seq_forms(batch), "MEMBER_ID")
    comps = _entries(comp_forms(batch), "COMPOSITE_ID")
    context, found = batch.context, []
    for outline in _outlines(batch):
        rows = all_rows(batch)
        if len(outline.rows) < len(rows):
            rows = rows.take(slice(outline.rows.start, outline.rows.stop))
        starts_with_tree = len(rows) > 0 and not outline.is_continued and rows.kind(0) == "tree_row"
        holds_tree = starts_with_tree and context.subformat is Subformat.GENE
        columns = context.columns if outline.is_continued else columns_of(outline, batch.all)
        found.append(
            Block(
                outline,
                batch.all,
                seqs=[seqs[row] for row in outline.heading["seq"]],
                comps=[comps[row] for row in outline.heading["comp"]],
                rows=rows,
                holds_tree=holds_tree,
                columns=None if holds_tree else columns,
                is_open=outline.is_last and batch.ending in (Ending.MORE, Ending.DAMAGE),
            )
        )
    return found
