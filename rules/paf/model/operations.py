"""The operations in the values of cg and cs tags.

A parsed operation takes nine times the memory of its text, and one value may have millions. So
values are cut into pieces between two operations, and only a few pieces are parsed at a time.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from alnlint.framework import Ints, Mask, Parsed, Spans, arrays
from alnlint.framework.model import LARGEST_SUM, shared
from alnlint.framework.sides import QUERY, TARGET

from ..format import GRAMMAR, PafBatch
from .dialects import holds_moves, is_protein, is_signal
from .tags import tags

PIECE_BYTES = 1 << 18
CODON = 3  # bases
# These name fields of Counts.
PAIRED = ("aligned", "equal", "unequal")
USED_BY = {QUERY: (*PAIRED, "inserted"), TARGET: (*PAIRED, "deleted", "skipped")}


class Counts(NamedTuple):
    """The bases under each kind of operation."""

    aligned: Ints  # M, which does not say whether they are equal
    equal: Ints
    unequal: Ints
    inserted: Ints  # only in the query
    deleted: Ints  # only in the target
    skipped: Ints  # an intron, only in the target
    clipped: Ints  # in neither

    def total(self, kinds: Sequence[str]) -> Ints:
        total: Ints = np.sum([getattr(self, kind) for kind in kinds], axis=0)
        return total

    def used(self, role: str) -> Ints:
        """How many bases of the query or of the target the operations cover."""
        return self.total(USED_BY[role])


def _count_cigar(pieces: Parsed) -> Ints:
    return pieces.totals(*(name.upper() for name in Counts._fields))


def _count_differences(pieces: Parsed) -> Ints:
    def bases(name: str) -> Ints:
        return pieces.weigh(per_node={name: -1}, per_byte={name: 1})

    same, skipped = pieces.totals("SAME_COUNT", "INTRON")
    none = np.zeros(len(pieces), np.int64)
    counts = Counts(
        aligned=none,
        equal=same + bases("SAME_BASES"),
        unequal=pieces.weigh(per_node={"SUBSTITUTION": 1}, per_byte={}),
        inserted=bases("INSERTED_BASES"),
        deleted=bases("DELETED_BASES"),
        skipped=skipped,
        clipped=none,
    )
    return np.array(counts)


def _unpaired(query: Ints, target: Ints) -> Ints:
    """Counts for two sides with different units, so that nothing is in both."""
    counts = Counts(*np.zeros((len(Counts._fields), len(query)), np.int64))
    return np.minimum(counts._replace(inserted=query, deleted=target), LARGEST_SUM)


def _count_protein_cigar(pieces: Parsed) -> Ints:
    aligned, inserted, deleted = pieces.totals("ALIGNED", "INSERTED", "DELETED")
    bases = pieces.totals("SKIPPED", "FRAMESHIFT", "SPLIT_CODON").sum(axis=0)
    split_codons = pieces.weigh(per_node={"SPLIT_CODON": 1}, per_byte={})
    return _unpaired(aligned + inserted + split_codons, CODON * (aligned + deleted) + bases)


def _count_protein_differences(pieces: Parsed) -> Ints:
    same, skipped = pieces.totals("SAME_COUNT", "INTRON")
    amino_acids = pieces.weigh(
        per_node={"CODON": 1, "FIRST_INSERTED": 1, "AMINO_ACID": 1}, per_byte={}
    )
    bases = pieces.weigh(
        per_node={"CODON": -len("*A"), "DELETED_CODONS": -len("-")},
        per_byte={"CODON": 1, "DELETED_CODONS": 1},
    )
    return _unpaired(same + amino_acids, CODON * same + skipped + bases)


def _count_moves(pieces: Parsed) -> Ints:
    *samples, skipped = pieces.totals("MOVE", "LAST_MOVE", "INSERTED", "DELETED")
    moves = pieces.weigh(per_node={"MOVE": 1, "LAST_MOVE": 1}, per_byte={})
    return _unpaired(np.sum(samples, axis=0), moves + skipped)


class Notation(NamedTuple):
    """One of the ways to write an alignment down."""

    key: str
    start_rule: str
    signs: bytes  # a value may be cut at these, since they stand only at one end of an operation
    is_sign_last: bool
    count_bases: Callable[[Parsed], Ints]  # an entry for each field of Counts
    words: tuple[str, ...] = ("",) * len(Counts._fields)  # what messages call those fields
    query_unit: str = "base"

    @property
    def pairs_bases(self) -> bool:
        return self.query_unit == "base"


CG = Notation("cg", "cigar", b"M=XIDNSHP", True, _count_cigar, ("M", "=", "X", "I", "D", "N", "S"))
CS = Notation(
    "cs",
    "differences",
    b":=*+-~",
    False,
    _count_differences,
    ("", "matched", "substituted", "inserted", "deleted", "in introns", ""),
)
PROTEIN_CG = Notation(
    "cg", "protein_cigar", b"MIDNFGUV", True, _count_protein_cigar, query_unit="amino acid"
)
PROTEIN_CS = Notation(
    "cs", "protein_differences", b":+-~", False, _count_protein_differences, query_unit="amino acid"
)
SS = Notation("ss", "moves", b",ID", True, _count_moves, query_unit="sample")
# The notation of the other tag that a line may have.
TWIN = {CG: CS, CS: CG, PROTEIN_CG: PROTEIN_CS, PROTEIN_CS: PROTEIN_CG}


def parsed_pieces(texts: Spans, notation: Notation) -> Iterator[tuple[Parsed, Ints]]:
    """A few pieces at a time, in order, with the index of the text that each is from."""
    number, owner = arrays.ranges(np.zeros(len(texts), np.int64), -(-texts.length // PIECE_BYTES))
    whole = texts.take(owner)
    start = whole.start + number * PIECE_BYTES
    sign = whole.part(start, np.minimum(start + PIECE_BYTES, whole.end)).find(notation.signs)
    start = np.where(number > 0, start + sign + notation.is_sign_last, start)
    is_cut = (number == 0) | (sign >= 0)
    whole, owner, start = whole.take(is_cut), owner[is_cut], start[is_cut]
    pieces = whole.part(start, np.where(arrays.last_of_runs(owner), whole.end, np.roll(start, -1)))
    firsts = arrays.first_of_runs(arrays.offsets(pieces.length) // PIECE_BYTES).nonzero()[0]
    for some in np.split(np.arange(len(pieces)), firsts)[1:]:
        yield GRAMMAR.parse(pieces.take(some), notation.start_rule), owner[some]


@dataclass(frozen=True)
class Alignments:
    """An entry for each cg tag, or each cs tag, that has a value."""

    text: Spans
    record: Ints
    stop: Ints  # the offset of the first operation that is malformed, or -1
    sums: Ints  # a column for each field of Counts

    @property
    def is_sound(self) -> Mask:
        return self.stop < 0

    @property
    def counts(self) -> Counts:
        return Counts(*self.sums.T)

    @property
    def tag(self) -> Spans:
        """The `cg:Z:` or `cs:Z:` before the text."""
        return self.text.part(self.text.start - len("cg:Z:"), self.text.start)


def _is_star(texts: Spans) -> Mask:
    """SAM's sign for a missing CIGAR, which Raptor writes in PAF too."""
    is_star: Mask = texts.length == 1
    return is_star & texts.first_byte_in(b"*")


def _alignments(batch: PafBatch, notation: Notation) -> Alignments:
    cells, record, _, _ = tags(batch)
    is_chosen = cells.is_a(notation.key) & cells.sound
    is_chosen &= is_protein(batch)[record] != notation.pairs_bases
    text = cells.take(is_chosen)["OPERATIONS"]
    is_given = text.present & ~_is_star(text) if notation.key == "cg" else text.present
    return _summed(text.take(is_given), record[is_chosen][is_given], notation)


def _summed(text: Spans, record: Ints, notation: Notation) -> Alignments:
    stop, sums = np.full(len(text), -1), np.zeros((len(text), len(Counts._fields)), np.int64)
    for pieces, owner in parsed_pieces(text, notation):
        is_first_fault = arrays.first_in_group(owner, ~pieces.sound) & (stop[owner] < 0)
        stop[owner[is_first_fault]] = pieces.stops[is_first_fault]
        firsts = arrays.first_of_runs(owner).nonzero()[0]
        added = np.add.reduceat(notation.count_bases(pieces).T, firsts)
        sums[owner[firsts]] = np.minimum(sums[owner[firsts]] + added, LARGEST_SUM)
    return Alignments(text, record, stop, sums)


@shared
def alignments(batch: PafBatch) -> dict[Notation, Alignments]:
    """CG and CS are always among the keys, and miniprot's notations if a record has its signs."""
    notations = (CG, CS, PROTEIN_CG, PROTEIN_CS) if is_protein(batch).any() else (CG, CS)
    return {notation: _alignments(batch, notation) for notation in notations}


def notations_of(batch: PafBatch, key: str) -> list[Notation]:
    return [notation for notation in alignments(batch) if notation.key == key]


@shared
def moves(batch: PafBatch) -> Alignments:
    """The ss tags of nanopore signal."""
    cells, record, _, _ = tags(batch)
    is_chosen = holds_moves(batch) & is_signal(batch)[record]
    return _summed(cells.take(is_chosen)["STRING"], record[is_chosen], SS)
