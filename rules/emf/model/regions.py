"""The SEQ and COMP lines of a batch, with their fields."""

from functools import cached_property

import numpy as np

from alnlint.framework import Ints, Mask, Parsed, Spans, arrays
from alnlint.framework.model import LOWER_CASE, Hashes, Table, shared

from .blocks import blocks, lines_of
from .context import EmfBatch
from .grammar import GRAMMAR, Subformat, parse_seqs

_FIELDS = ("SPECIES", "REGION", "START", "END", "STRAND", "CHR_LENGTH")


class Regions(Table):
    """In file order. A field is absent if the line's form lacks it, or if it follows a fault."""

    lines: Spans
    block: Ints
    is_sound: Mask
    species: Spans
    region: Spans
    start: Spans
    end: Spans
    strand: Spans
    chr_length: Spans
    id: Spans  # a gene's transcript or peptide ID, or a COMP line's composite ID

    @cached_property
    def is_placed(self) -> Mask:
        """Whether the line has coordinates, and they have no fault of their own."""
        fits = ~self.chr_length.present | (self.end.ints <= self.chr_length.ints)
        return self.is_sound & self.start.present & (self.start.ints <= self.end.ints) & fits

    @property
    def has_no_coordinates(self) -> Mask:
        return self.is_sound & ~self.start.present

    @property
    def span(self) -> Ints:
        return self.end.ints - self.start.ints + 1

    @property
    def coordinates(self) -> Spans:
        return self.start.through(self.end)

    @property
    def is_minus(self) -> Mask:
        return self.strand.first_byte_in(b"-")

    @cached_property
    def species_in_lower_case(self) -> Spans:
        return self.species.as_lines(LOWER_CASE)

    @cached_property
    def is_ancestor(self) -> Mask:
        return self.species_in_lower_case.equals(b"ancestral_sequences")

    def in_block(self, *fields: Spans) -> Hashes:
        """Keys that are equal for lines of one block that have the same text in these fields."""
        return arrays.keys_in(self.block, *(field.hashes for field in fields))


@shared
def seq_forms(batch: EmfBatch) -> dict[str, Parsed]:
    """The SEQ lines, grouped by the form in which they were parsed."""
    return parse_seqs(lines_of(batch, "seq"), _is_first_seq(batch), batch.context.subformat)


def _is_first_seq(batch: EmfBatch) -> Mask:
    return arrays.first_of_runs(blocks(batch).of(lines_of(batch, "seq")))


def is_second_reference(batch: EmfBatch, lines: Regions) -> Mask:
    """In resequencing, the SEQ lines that have coordinates although they are not the first."""
    is_resequencing = batch.context.subformat is Subformat.RESEQUENCING
    return lines.start.present & ~_is_first_seq(batch) & is_resequencing


@shared
def comp_form(batch: EmfBatch) -> Parsed:
    return GRAMMAR.parse(lines_of(batch, "comp"), "part")


@shared
def seqs(batch: EmfBatch) -> Regions:
    lines = _regions(batch, lines_of(batch, "seq"), list(seq_forms(batch).values()), "MEMBER_ID")
    lines.is_sound = lines.is_sound & ~is_second_reference(batch, lines)
    return lines


@shared
def comps(batch: EmfBatch) -> Regions:
    return _regions(batch, comp_form(batch), [comp_form(batch)], "COMPOSITE_ID")


def _regions(batch: EmfBatch, lines: Parsed, forms: list[Parsed], id_field: str) -> Regions:
    block, forms = blocks(batch).of(lines), [form for form in forms if len(form)] or forms[:1]
    if len(forms) == 1:
        return Regions(lines, block, forms[0].sound, *forms[0].fields(*_FIELDS, id_field))
    order = np.concatenate([form.line_index for form in forms]).argsort()
    by_form = (form.fields(*_FIELDS, id_field) for form in forms)
    fields = [Spans.joined(field).take(order) for field in zip(*by_form, strict=True)]
    return Regions(lines, block, np.concatenate([form.sound for form in forms])[order], *fields)


def count_in_blocks(batch: EmfBatch, regions: Regions, where: Mask | None = None) -> Ints:
    return arrays.count_by(regions.block, len(blocks(batch)), where)


@shared
def has_sound_heading(batch: EmfBatch) -> Mask:
    """For each block, whether it has DATA and all that may be its SEQ lines could be read."""
    table, broken = blocks(batch), count_in_blocks(batch, seqs(batch), ~seqs(batch).is_sound)
    result: Mask = table.has_data & (table.unknown_count + broken == 0)
    return result


def has_comps(batch: EmfBatch) -> bool:
    """Outside compara, a COMP line is an error whatever it holds, so its fields are not checked."""
    return batch.context.subformat is Subformat.COMPARA and len(lines_of(batch, "comp")) > 0
