"""The residues of each column, against what its SEQ line promises."""

from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from alnlint.framework import (
    ERROR,
    WARNING,
    Finding,
    Findings,
    Found,
    Ints,
    Mask,
    Note,
    arrays,
    plural,
)

from ..format import EMF
from ..model.totals import Totals, TotalsRule

_MOST_RELATED = 3
_MOST_SHOWN_PARTS = 8


def _count_against_span(totals: Totals, seq: int) -> str:
    expected = totals.expected
    start, parts = expected.start[seq], expected.comp_count[seq]
    span = expected.span[seq] or expected.gene_span[seq]
    arithmetic = f"its coordinates span {start + span - 1} - {start} + 1 = {span}"
    if not start:
        spans = totals.comp_spans[expected.comp_count[:seq].sum() :][:parts]
        shown = " + ".join(map(str, spans)) if parts <= _MOST_SHOWN_PARTS else f"{parts} parts"
        arithmetic = f"its COMP lines span {shown}" + (f" = {span}" if parts > 1 else "")
    count, doubt = int(totals.residues[seq]), totals.bad_rows_of(seq)
    residues = plural(count, "residue")
    if doubt:
        residues = f"{count} {'or' if doubt == 1 else 'to'} {count + doubt} residues"
        residues += f" ({'1 row' if doubt == 1 else f'up to {doubt} rows'} could not be read)"
    return f"{expected.species.quoted(seq)} has {residues}, but {arithmetic}"


def _same_faults(totals: Totals, seqs: Ints) -> list[list[int]]:
    """Groups the miscounted columns of a block that are off in one direction, in file order.

    Two of them stay apart if the block has other columns that are right. Where rows could not be
    read, all are one group, since the same accident may have replaced others.
    """
    block, expected = totals.block_of_seqs, totals.expected
    is_promise = (expected.span > 0) & ~expected.is_composite
    promises = arrays.count_by(block, len(totals.blocks), is_promise)
    is_long = totals.residues > expected.span
    faults = list(zip(block[seqs].tolist(), is_long[seqs].tolist(), strict=True))
    counts = Counter(faults)
    groups: defaultdict[object, list[int]] = defaultdict(list)
    for seq, fault in zip(seqs.tolist(), faults, strict=True):
        number = fault[0]
        if totals.blocks.bad_rows[number]:
            groups[number, "all"].append(seq)
        else:
            groups[fault if counts[fault] >= min(promises[number], 3) else seq].append(seq)
    return list(groups.values())


@EMF.rule("EMF304", "residue-count", ERROR)
class ResidueCount(TotalsRule):
    """A column has as many residues as its SEQ line's coordinates span.

    `-`, `.` and `~` are no residues. In EPO_EXTENDED, an added species may have fewer, since its
    insertions are dropped. A gene has fewer too, because its span includes introns. Columns that
    are off in the same direction are one error: rows were probably lost or doubled.

    Bad:
        SEQ ant 2 100 102 1
                  ^^^^^^^
        DATA
        A
        C
        //

    Good:
        SEQ ant 2 100 101 1
        DATA
        A
        C
        //
    """

    @staticmethod
    def judge(totals: Totals) -> Iterator[Found]:
        field = totals.expected.field
        # A block that has lost its // has its own error, and may have lost its last rows with it.
        is_cut_off = totals.is_short & ~totals.blocks.has_end[totals.block_of_seqs]
        seqs = (totals.is_miscounted & ~is_cut_off).nonzero()[0]
        groups = _same_faults(totals, seqs) if len(seqs) else []

        def finding(number: int) -> Finding:
            first, *others = groups[number]
            message = _count_against_span(totals, first)
            if not others:
                return Finding(field.place(first), message)
            is_long = (totals.residues > totals.expected.span)[groups[number]]
            way, cause = ("many", "doubled") if is_long[0] else ("few", "missing")
            if is_long.any() != is_long.all():
                way, cause = "many or too few", "overwritten"
            rest = plural(len(others), "other column has", "other columns have")
            notes = [
                Note(field.place(seq), _count_against_span(totals, seq))
                for seq in others[:_MOST_RELATED]
            ]
            return Finding(
                field.place(first),
                f"{message}; {rest} too {way} as well",
                f"rows of this block may be {cause}",
                tuple(notes),
            )

        yield Findings(field.line[np.array([group[0] for group in groups], np.int64)], finding)


def _each_count(totals: Totals, where: Mask, help: str | None = None) -> Findings:
    field = totals.expected.field
    return field.report(where, lambda i: _count_against_span(totals, i), help)


@EMF.rule("EMF308", "gene-exceeds-span", WARNING)
class GeneExceedsSpan(TotalsRule):
    """A gene has no more residues than its coordinates span.

    Bad file:
        ##FORMAT (gene_alignment)
        ##DATE 2024-05-01
        ##RELEASE 112
        SEQ ant P1 2 100 100 1 G1 NULL
                     ^^^^^^^
        DATA
        M
        K
        //

    Good file:
        ##FORMAT (gene_alignment)
        ##DATE 2024-05-01
        ##RELEASE 112
        SEQ ant P1 2 100 105 1 G1 NULL
        DATA
        M
        K
        //
    """

    @staticmethod
    def judge(totals: Totals) -> Iterator[Found]:
        span = totals.expected.gene_span
        yield _each_count(totals, (span > 0) & (totals.residues > span))


def _is_excused(totals: Totals) -> Mask:
    """The columns that have residues, and fewer than their span only by a habit of Ensembl's."""
    return totals.is_short & ~totals.is_miscounted & (totals.residues > 0)


def _is_base_species(totals: Totals) -> Mask:
    return totals.expected.is_region_species & totals.expected.may_be_added


@EMF.rule("EMF305", "region-species-short", WARNING)
class RegionSpeciesShort(TotalsRule):
    """In an extended set, the species of the `# Region` comment fills its coordinates.

    Only the species that were added to the base alignment lose their insertions, and a set is
    dumped along a species of the base.

    Bad:
        # Alignments: 2 insects EPO-Extended
        # Region: Red ant chromosome:Ant1:2:1:900:1
        SEQ red_ant 2 100 109 1
                      ^^^^^^^
        SEQ bee 5 300 300 1
        DATA
        AA
        //

    Good:
        # Alignments: 2 insects EPO-Extended
        # Region: Red ant chromosome:Ant1:2:1:900:1
        SEQ red_ant 2 100 100 1
        SEQ bee 5 300 309 1
        DATA
        AA
        //
    """

    @staticmethod
    def judge(totals: Totals) -> Iterator[Found]:
        is_base = _is_base_species(totals)
        help = "this is the species of the # Region comment, which should lose nothing"
        if (is_base & totals.is_short).any():
            yield _each_count(totals, is_base & _is_excused(totals), help)


@EMF.rule("EMF306", "column-without-residues", WARNING)
class ColumnWithoutResidues(TotalsRule):
    """Each SEQ column has a residue.

    A column of only gaps aligns nothing, so its sequence was probably lost. A resequenced
    individual is exempt, since it may have no coverage in a block.

    Bad:
        # Alignments: 2 insects EPO-Extended
        SEQ ant 2 100 100 1
        SEQ bee 5 300 300 1
            ^^^
        DATA
        A-
        //

    Good:
        SEQ ant 2 100 100 1
        SEQ bee 5 300 300 1
        DATA
        AA
        //
    """

    @staticmethod
    def judge(totals: Totals) -> Iterator[Found]:
        species = totals.expected.species
        is_empty = totals.expected.needs_residues & (totals.residues == 0)
        if is_empty.any():
            is_sure = totals.is_countable & (totals.blocks.bad_rows == 0)[totals.block_of_seqs]
            yield species.report(
                is_empty & is_sure & ~totals.is_miscounted,
                lambda i: f"the column of {species.quoted(i)} has no residues",
            )


@EMF.rule("EMF307", "row-without-residues", WARNING)
class RowWithoutResidues(TotalsRule):
    """Each row has a residue.

    A row of only gaps is left over when a sequence is taken out of a block. It is reported once
    for a block.

    Bad:
        SEQ ant 2 100 100 1
        SEQ bee 5 300 300 1
        DATA
        AA
        --
        ^^
        //

    Good:
        SEQ ant 2 100 100 1
        SEQ bee 5 300 300 1
        DATA
        A-
        -A
        //
    """

    @staticmethod
    def judge(totals: Totals) -> Iterator[Found]:
        rows, counts = totals.blocks.first_gap_row, totals.blocks.gap_rows

        def finding(block: int) -> Finding:
            more = f" ({counts[block]} such rows in this block)" if counts[block] > 1 else ""
            return Finding(rows.place(block), f"this row has no residues{more}")

        yield rows.each(counts > 0, finding)


@EMF.rule("EMF509", "short-column", ERROR, default=False)
class ShortColumn(TotalsRule):
    """Even in an extended set, a column fills its coordinates.

    The specifications have no exception for the added species, whose insertions Ensembl drops.
    `--profile strict` turns this on. The species of the `# Region` comment is left to
    `region-species-short`.

    Bad:
        # Alignments: 2 insects EPO-Extended
        SEQ ant 2 100 100 1
        SEQ bee 5 300 309 1
                  ^^^^^^^
        DATA
        AA
        //

    Good:
        # Alignments: 2 insects EPO-Extended
        SEQ ant 2 100 100 1
        SEQ bee 5 300 300 1
        DATA
        AA
        //
    """

    @staticmethod
    def judge(totals: Totals) -> Iterator[Found]:
        yield _each_count(totals, _is_excused(totals) & ~_is_base_species(totals))
