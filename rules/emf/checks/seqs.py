"""The fields of SEQ and COMP lines."""

from collections.abc import Iterator

from alnlint.framework import (
    ERROR,
    WARNING,
    Finding,
    Findings,
    Found,
    Note,
    Parsed,
    quote,
    syntax_errors,
)

from ..format import EMF, EmfBatch
from ..model.blocks import blocks, comp_forms, seq_forms
from ..model.grammar import Subformat


def _forms(batch: EmfBatch) -> list[Parsed]:
    is_compara = batch.context.subformat is Subformat.COMPARA
    return seq_forms(batch) + (comp_forms(batch) if is_compara else [])


@EMF.rule("EMF201", "malformed-seq", ERROR, syntax=True)
def malformed_seq(batch: EmfBatch) -> Iterator[Found]:
    """A SEQ or COMP line has one of the forms of its subformat.

    Coordinates count from 1, and a strand is 1 or -1. docs/formats.md lists the forms.

    Bad:
        SEQ ant 2 100 100 +
                          ^
        DATA
        A
        //

    Good:
        SEQ ant 2 100 100 1 (chr_length=900)
        DATA
        A
        //
    """
    return map(syntax_errors, _forms(batch))


def _reversed(form: Parsed) -> Findings:
    start, end = form["START"], form["END"]
    return form.each(
        form.sound & (start.ints > end.ints),
        lambda i: Finding(
            start.through(end).place(i),
            f"start {start.ints[i]} is after end {end.ints[i]}",
            "coordinates are on the forward strand, whatever the strand field says",
        ),
    )


@EMF.rule("EMF202", "start-after-end", ERROR)
def start_after_end(batch: EmfBatch) -> Iterator[Found]:
    """Start is at most end, on either strand.

    Bad:
        SEQ ant 2 101 100 -1
                  ^^^^^^^
        DATA
        A
        C
        //

    Good:
        SEQ ant 2 100 101 -1
        DATA
        A
        C
        //
    """
    return map(_reversed, _forms(batch))


def _past_length(form: Parsed) -> Findings:
    end, length = form["END"], form["CHR_LENGTH"]
    return form.each(
        form.sound & length.present & (end.ints > length.ints),
        lambda i: Finding(end.place(i), f"end {end.ints[i]} is past chr_length {length.ints[i]}"),
    )


@EMF.rule("EMF203", "end-past-length", ERROR)
def end_past_length(batch: EmfBatch) -> Iterator[Found]:
    """End is at most `chr_length`.

    Converters work out minus-strand starts from the two, and would get a negative one.

    Bad:
        SEQ ant 2 100 100 1 (chr_length=90)
                      ^^^
        DATA
        A
        //

    Good:
        SEQ ant 2 100 100 1 (chr_length=900)
        DATA
        A
        //
    """
    return map(_past_length, seq_forms(batch))


@EMF.rule("EMF204", "gene-without-coordinates", WARNING)
def gene_without_coordinates(batch: EmfBatch) -> Iterator[Found]:
    """A gene's SEQ line has a region, a start and an end.

    Ensembl leaves them empty for genes with no location, and the specification's example has six
    fields. Readers that split on blanks then take the gene ID for a coordinate.

    Bad file:
        ##FORMAT (gene_alignment)
        ##DATE 2024-05-01
        ##RELEASE 112
        SEQ ant P1    0 G1 NULL
        ^^^^^^^^^^^^^^^^^^^^^^^
        DATA
        M
        //

    Good file:
        ##FORMAT (gene_alignment)
        ##DATE 2024-05-01
        ##RELEASE 112
        SEQ ant P1 2 100 900 1 G1 NULL
        DATA
        M
        //
    """
    if batch.context.subformat is Subformat.GENE:
        for block in blocks(batch):
            for seq in block.seqs:
                if seq.is_sound and not seq.start:
                    yield Finding(seq.place(), f"{quote(seq.key)} has no start and end")


@EMF.rule("EMF205", "repeated-gene-id", WARNING)
def repeated_gene_id(batch: EmfBatch) -> Iterator[Found]:
    """Each transcript or peptide ID occurs once in a block.

    IDs can clash between genomes, and then the tree's leaves are ambiguous.

    Bad file:
        ##FORMAT (gene_alignment)
        ##DATE 2024-05-01
        ##RELEASE 112
        SEQ ant P1 2 100 900 1 G1 NULL
        SEQ bee P1 5 300 700 1 G2 NULL
                ^^
        DATA
        MM
        //

    Good file:
        ##FORMAT (gene_alignment)
        ##DATE 2024-05-01
        ##RELEASE 112
        SEQ ant P1 2 100 900 1 G1 NULL
        SEQ bee P2 5 300 700 1 G2 NULL
        DATA
        MM
        //
    """
    if batch.context.subformat is Subformat.GENE:
        for block in blocks(batch):
            firsts = {seq.key: seq for seq in reversed(block.seqs) if seq.is_sound}
            for seq in block.seqs:
                if seq.is_sound and (first := firsts[seq.key]) is not seq:
                    note = Note(first.place("MEMBER_ID"), "its first use")
                    message = f"the ID {quote(seq.key)} is already used in this block"
                    yield Finding(seq.place("MEMBER_ID"), message, related=(note,))
