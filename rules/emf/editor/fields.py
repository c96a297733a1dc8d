"""What each field of an EMF line is, for its colour and its hover."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import Parsed, Spans, arrays
from alnlint.framework.editor import (
    COMMENT,
    Field,
    FieldSpans,
    Role,
    keywords,
    named_fields,
    whole_lines,
)

from ..model.columns import holds_tree
from ..model.context import EmfBatch
from ..model.regions import comp_form, seq_forms
from ..model.row_cells import row_cells
from ..model.rows import rows
from ..model.trees import has_trees, labels

_TREE = Field(Role.TEXT, "tree", "How the block's sequences are related, in Newick or NHX.")
_WHOLE_LINES = {
    "comment": COMMENT,
    "note": Field(Role.COMMENT, "composite comment", "The parts of one of Ensembl's composites."),
    "other_header": COMMENT,
    "tree_row": _TREE,
}
_KEYWORDS = {
    "format": Field(Role.KEYWORD, "FORMAT", "The subformat, which decides what a SEQ line holds."),
    "date": Field(Role.KEYWORD, "DATE", "When the file was written."),
    "release": Field(Role.KEYWORD, "RELEASE", "The Ensembl releases that the data belongs to."),
    "seq": Field(Role.KEYWORD, "SEQ line", "Describes one column of residues."),
    "comp": Field(Role.KEYWORD, "COMP line", "One part of a composite sequence."),
    "score": Field(Role.KEYWORD, "SCORE line", "Describes one column of scores."),
    "tree": Field(Role.KEYWORD, "TREE line", "The tree of the block's sequences."),
    "id": Field(Role.KEYWORD, "ID line", "Identifies the block."),
    "data": Field(
        Role.KEYWORD, "DATA", "Starts the rows. Each has a cell for every SEQ and SCORE line."
    ),
    "end": Field(Role.KEYWORD, "end of block", "Ends the rows, and the block."),
}
_FIELDS = {
    "SUBFORMAT": Field(Role.KEY, "subformat", "`compara`, `resequencing` or `gene_alignment`."),
    "DATE": Field(Role.TEXT, "date", "When the file was written, in any form."),
    "RELEASE": Field(Role.NUMBER, "release", "An Ensembl release."),
    "SCORE_TYPE": Field(Role.TEXT, "description", "What the column's scores measure."),
    "TREE_FORMAT": Field(Role.KEY, "tree format", "Newick, or NHX if its nodes have tags."),
    "TREE_TEXT": _TREE,
    "BLOCK_ID": Field(Role.NUMBER, "ID", "The block's number in Ensembl's database."),
}
_GENE_NAME = Field(Role.TEXT, "gene name", "The gene's display name, or `NULL`.")
_SEQ_AND_COMP_FIELDS = {
    "SPECIES": Field(Role.NAME, "species", "The species that the column belongs to."),
    "INDIVIDUAL": Field(Role.KEY, "individual", "The strain or individual that was sequenced."),
    "SOURCE": Field(Role.KEY, "source", "Where the individual's reads come from, such as `WGS`."),
    "REGION": Field(Role.TEXT, "region", "The chromosome, scaffold or composite."),
    "START": Field(Role.NUMBER, "start", "The lowest position, from 1 on the forward strand."),
    "END": Field(Role.NUMBER, "end", "The highest position, which is included."),
    "STRAND": Field(Role.SYMBOL, "strand", "`-1` if the residues are of the reverse complement."),
    "CHR_LENGTH": Field(Role.NUMBER, "chr_length", "The length of the whole region."),
    "MEMBER_ID": Field(Role.KEY, "ID", "The transcript or peptide. Trees name it as a leaf."),
    "GENE_ID": Field(Role.KEY, "gene ID", "The gene that the transcript or peptide comes from."),
    "GENE_NAME": _GENE_NAME,
    "ONE_WORD_NAME": _GENE_NAME,
    "COMPOSITE_ID": Field(Role.TEXT, "composite ID", "The region of the composite's SEQ line."),
    "REGION_TYPE": Field(Role.KEY, "region type", "Such as `chromosome` or `scaffold`."),
    "ASSEMBLY": Field(Role.KEY, "assembly", "The assembly that the region belongs to."),
}
_LABEL = Field(Role.NAME, "label", "The name of a node. This one matches no SEQ line of the block.")
_BRANCH_LENGTH = Field(Role.NUMBER, "branch length", "The distance to the node's parent.")
_RESIDUES = Field(Role.RESIDUES, "residue", "No SEQ line can be matched to this cell.")
_SCORE = Field(Role.NUMBER, "score", "No SCORE line can be matched to this cell.")


def fields(batch: EmfBatch, lines: Parsed) -> Iterator[FieldSpans]:
    yield from whole_lines(lines, _WHOLE_LINES)
    yield from keywords(lines, _KEYWORDS)
    yield from named_fields(lines, _FIELDS)
    if lines.is_a("seq", "comp").any():
        for form in (*seq_forms(batch).values(), comp_form(batch)):
            yield from named_fields(
                form.take(np.isin(form.line_index, lines.line_index)), _SEQ_AND_COMP_FIELDS
            )
    if lines.is_a("tree", "tree_row").any() and has_trees(batch):
        yield FieldSpans(_LABEL, _on(lines, labels(batch).name))
        yield FieldSpans(_BRANCH_LENGTH, _on(lines, labels(batch).length))
    table = rows(batch)
    shown = np.flatnonzero(
        np.isin(table.lines.line_index, lines.line_index) & ~holds_tree(batch)[table.block]
    )
    if len(shown):
        residues, scores = row_cells(batch, shown)
        yield FieldSpans(_RESIDUES, _runs(residues))
        yield FieldSpans(_SCORE, scores)


def _on(lines: Parsed, spans: Spans) -> Spans:
    return spans.take(np.isin(spans.line_index, lines.line_index))


def _runs(cells: Spans) -> Spans:
    """Cells that touch are joined, since a few long spans are quicker to paint."""
    run = np.cumsum(cells.start != arrays.previous(cells.end, -1))
    return cells.take(arrays.first_of_runs(run)).through(cells.take(arrays.last_of_runs(run)))
