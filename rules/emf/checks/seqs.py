"""The fields of SEQ and COMP lines."""

from collections.abc import Iterator
from functools import partial

from alnlint.framework import (
    ERROR,
    WARNING,
    Finding,
    Findings,
    Found,
    Parsed,
    Spans,
    arrays,
    explain,
    syntax_errors,
)
from alnlint.framework.common_checks import reversed_ranges
from alnlint.framework.lengths import NamedLengths, OneLengthEach

from ..format import EMF, EmfBatch
from ..model.grammar import Subformat, species_with_blanks
from ..model.individuals import stray_coordinates
from ..model.regions import (
    Regions,
    comp_form,
    comps,
    has_comps,
    is_second_reference,
    seq_forms,
    seqs,
)


def _explain_seq(form: str, parsed: Parsed, index: int) -> Finding:
    if species := species_with_blanks(form, parsed, index):
        return Finding(
            species.place(0),
            f"the species {species.quoted(0)} seems to hold a blank, which shifts the other fields",
            "join its words with underscores",
        )
    return explain(parsed, index)


def _not_first(coordinates: Spans) -> Findings:
    return coordinates.report(
        None,
        "only the first SEQ line of a resequencing block has coordinates",
        "the others have a species, an individual and a source",
    )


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
    for form, parsed in seq_forms(batch).items():
        yield parsed.each(~parsed.sound, partial(_explain_seq, form, parsed))
    if batch.context.subformat is Subformat.RESEQUENCING:
        lines = seqs(batch)
        location = lines.region.through(lines.strand)
        yield _not_first(location.take(is_second_reference(batch, lines)))
        yield _not_first(stray_coordinates(batch))
    if has_comps(batch):
        yield syntax_errors(comp_form(batch))


def _reversed(lines: Regions) -> Findings:
    help = "coordinates are on the forward strand, whatever the strand field says"
    return reversed_ranges(lines.start, lines.end, lines.is_sound, help)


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
    yield _reversed(seqs(batch))
    if has_comps(batch):
        yield _reversed(comps(batch))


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
    end, length = seqs(batch).end, seqs(batch).chr_length
    yield end.report(
        seqs(batch).is_sound & length.present & (end.ints > length.ints),
        lambda i: f"end {end.ints[i]} is past chr_length {length.ints[i]}",
    )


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
        genes = seqs(batch)
        yield genes.lines.report(
            genes.has_no_coordinates, lambda i: f"{genes.id.quoted(i)} has no start and end"
        )


@EMF.rule("EMF206", "two-chr-lengths", ERROR)
class TwoChrLengths(OneLengthEach):
    """A region of a species has one `chr_length` in the whole file.

    Converters work out minus-strand starts from it, so one of the two gives wrong coordinates. The
    length that is given less often is reported, once.

    Bad:
        SEQ ant 2 100 100 1 (chr_length=900)
        SEQ ant 2 200 200 1 (chr_length=950)
                            ^^^^^^^^^^^^^^^^
        DATA
        AA
        //

    Good:
        SEQ ant 2 100 100 1 (chr_length=900)
        SEQ bee 2 200 200 1 (chr_length=950)
        DATA
        AA
        //
    """

    noun = "chr_length"

    @classmethod
    def lengths(cls, batch: EmfBatch) -> NamedLengths:
        lines = seqs(batch)
        given = lines.is_placed & lines.chr_length.present
        keys = arrays.combine(lines.species.hashes, lines.region.hashes)[given]
        names = lines.species.through(lines.region)
        return NamedLengths(names.take(given), lines.chr_length.take(given), keys)
