"""Sequences that are pieced together from several regions, in either of two forms.

The specification's form is COMP lines and a SEQ line with no coordinates. Ensembl's form is a `###`
comment that lists the parts, and a SEQ line with coordinates of its own.
"""

import numpy as np

from alnlint.framework import Ints, Mask, Parsed, arrays
from alnlint.framework.model import Table, shared

from .blocks import blocks, lines_of
from .context import EmfBatch
from .grammar import GRAMMAR
from .regions import comps, seqs


class Composites(Table):
    """An entry for each SEQ line, whether or not it is a composite."""

    comp_count: Ints
    comp_span: Ints  # the sum over its COMP lines
    follows_comment: Mask  # some old dumps have the comment after the SEQ line
    comment_span: Ints  # the sum over the parts in its comment; 0 if they cannot be read
    is_ensembl_form: Mask


@shared
def seq_of_comps(batch: EmfBatch) -> Ints:
    """For each COMP line, the index of its composite's SEQ line, or -1."""
    parts, lines = comps(batch), seqs(batch)
    return arrays.index_in(parts.in_block(parts.id), lines.in_block(lines.region))


@shared
def composite_notes(batch: EmfBatch) -> Parsed:
    """The ### comments that name a composite, even if its parts cannot be read."""
    notes = GRAMMAR.parse(lines_of(batch, "note"), "composite_note")
    return notes.take(notes["IS"].present)


@shared
def composites(batch: EmfBatch) -> Composites:
    lines = seqs(batch)
    comp_count, comp_span, comment_span = np.zeros((3, len(lines)), np.int64)
    has_comment = follows_comment = np.zeros(len(lines), np.bool_)
    if len(lines_of(batch, "comp")):
        parts, seq = comps(batch), seq_of_comps(batch)
        first = arrays.first_equal(lines.in_block(lines.region))
        comp_count = arrays.count_by(seq, len(lines), seq >= 0)[first]
        comp_span = arrays.total_by(seq[seq >= 0], parts.span[seq >= 0], len(lines))[first]
    if len(lines_of(batch, "note")):
        notes = composite_notes(batch)
        whole = notes.take(notes.sound)
        starts, ends = whole.all("START"), whole.all("END")
        spans = np.zeros(len(notes) + 1, np.int64)  # the last one is for lines with no comment
        spans[:-1][notes.sound] = arrays.total_by(
            starts.owner, ends.ints - starts.ints + 1, len(whole)
        )
        keys = arrays.keys_in(blocks(batch).of(notes), notes["REGION"].hashes)
        note = arrays.index_in(lines.in_block(lines.region), keys)
        has_comment, comment_span = note >= 0, spans[note]
        note_line = np.append(notes.line_index, 0)[note]
        follows_comment = has_comment & (note_line < lines.lines.line_index)
    is_ensembl_form = lines.start.present & (has_comment | lines.region.has_prefix(b"Composite_"))
    return Composites(comp_count, comp_span, follows_comment, comment_span, is_ensembl_form)
