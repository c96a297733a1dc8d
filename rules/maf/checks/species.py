"""The species and sequence that a src names."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import (
    ERROR,
    NOT_ASCII,
    FileRule,
    Finding,
    Findings,
    Found,
    Note,
    Place,
    Settings,
    Spans,
    arrays,
    quote,
)
from alnlint.framework.common_checks import first_of
from alnlint.framework.model import Hashes
from alnlint.framework.once import keys_apart
from alnlint.framework.repeats import repeats
from alnlint.framework.species import SpeciesInTree, is_among, open_tree

from ..format import GRAMMAR, MAF, MafBatch
from ..model.blocks import block_of
from ..model.rows import is_first_row, rows
from ..model.species import genome_names, species, species_of, with_next_part
from ..repair.findings import thinned
from ..repair.plan import SPECIES_TWICE, SRC_TWICE

_DOT_IN_GENOME_NAME = "MAF525"


@MAF.rule("MAF404", "src-without-species", ERROR, default=False)
def src_without_species(batch: MafBatch) -> Iterator[Found]:
    """A src is `species.sequence`.

    Most tools for multiple alignments take the species from before the first dot. They take
    an accession with its version, such as `CP900001.1`, for sequence 1 of the species CP900001. The
    first accession of a block is reported.

    Bad:
        a
        s chr1 0 4 + 90 ACGT
          ^^^^

    Good:
        a
        s ant.chr1 0 4 + 90 ACGT
    """
    yield from _without_species(batch, batch.lines("s", "e")["SRC"])


def _without_species(batch: MafBatch, src: Spans) -> Iterator[Findings]:
    length = species_of(src).length
    yield src.report(
        (length == 0) | (length >= src.length - 1),
        lambda i: f"{src.quoted(i)} is not of the form species.sequence",
    )
    yield src.report(
        arrays.first_in_group(block_of(batch, src), GRAMMAR.accepts(src, "accession")),
        lambda i: f"{src.quoted(i)} is an accession with its version, not species.sequence",
        "put the species and a dot before each accession",
    )


@MAF.rule(
    "MAF528", "reference-without-species", ERROR, default=False, yields_to=("src-without-species",)
)
def reference_without_species(batch: MafBatch) -> Iterator[Found]:
    """The src of a block's first row is `species.sequence`.

    Bad:
        a
        s chr1 0 4 + 90 ACGT
          ^^^^

    Good:
        a
        s ant.chr1 0 4 + 90 ACGT
        s bee 7 4 + 50 ACGA
    """
    yield from _without_species(batch, rows(batch).src.take(is_first_row(batch)))


@MAF.rule(SRC_TWICE, "src-twice-in-block", ERROR, default=False, fix="unsafe")
def src_twice_in_block(batch: MafBatch) -> Iterator[Found]:
    """No src has two rows in one block.

    Cactus and SibeliaZ write paralogs that way.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT
        s ant.c1 50 4 + 90 ACGA
          ^^^^^^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
        s bee.c2 7 4 + 50 ACGA
    """
    yield _twice_in_block(batch, rows(batch).src, "")


def _twice_in_block(batch: MafBatch, names: Spans, noun: str) -> Findings:
    keys = arrays.combine(names.hashes, rows(batch).block)
    found = repeats(names, keys, noun + "{} already has a row in this block", "that row")
    return thinned(batch, found)


@MAF.rule("MAF529", "e-src-twice-in-block", ERROR, default=False)
def e_src_twice_in_block(batch: MafBatch) -> Iterator[Found]:
    """The src of an `e` line has no other `e` line in its block, and no row.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT
        e ant.c1 50 9 + 90 I
          ^^^^^^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
        e bee.c2 7 9 + 50 I
    """
    src = Spans.joined([rows(batch).src, batch.lines("e")["SRC"]])
    keys = arrays.combine(src.hashes, block_of(batch, src))
    is_e = np.arange(len(src)) >= len(rows(batch))
    yield repeats(src, keys, "{} has another line in this block", "that line", is_e)


@MAF.rule(
    SPECIES_TWICE,
    "species-twice-in-block",
    ERROR,
    default=False,
    fix="unsafe",
    yields_to=("src-twice-in-block",),
)
def species_twice_in_block(batch: MafBatch) -> Iterator[Found]:
    """No species has two rows in one block.

    Cactus writes paralogs that way, and readers that hold one row for each species lose one. The
    species is what comes before the first dot.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT
        s ant.c7 50 4 + 70 ACGA
          ^^^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
        s bee.c7 50 4 + 70 ACGA
    """
    # Two genomes that are merged at a dot get one finding, from that rule if it is on.
    are_told_apart = _DOT_IN_GENOME_NAME in batch.settings.rules
    yield _twice_in_block(
        batch, (genome_names if are_told_apart else species)(batch), "the species "
    )


@MAF.rule(_DOT_IN_GENOME_NAME, "dot-in-genome-name", ERROR, default=False)
class DotInGenomeName(FileRule[tuple[Spans, list[bytes], Hashes]]):
    """No two genomes have names that differ only after a dot.

    Readers end the species at the first dot, so they take `P.major.c1` and `P.minor.c1` for one
    species, `P`. A dot in a sequence's name, as in `owl.NC_000001.11` or `cow.chrUn.004`, does no
    harm. Each genome is reported once.

    Bad:
        a
        s P.major.c1 0 4 + 90 ACGT
        s P.minor.c1 7 4 + 50 ACGA
          ^^^^^^^

    Good:
        a
        s P_major.NC_000001.11 0 4 + 90 ACGT
        s P_minor.NC_000002.11 7 4 + 50 ACGA
    """

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.first_genomes: dict[bytes, tuple[bytes, Place]] = {}  # by species
        self.seen: set[int] = set()

    @classmethod
    def summarise(cls, batch: MafBatch) -> tuple[Spans, list[bytes], Hashes]:
        """The distinct genomes, and the species and the key of each."""
        names = genome_names(batch)
        keys = keys_apart(names.hashes, names.line, cls.is_suppressed(batch, names.line))
        first = arrays.distinct(keys)[1]
        return names.take(first), species(batch).take(first).raws(), keys[first]

    def add(self, summary: tuple[Spans, list[bytes], Hashes]) -> Iterator[Found]:
        genomes, their_species, keys = summary
        for index, key in enumerate(keys.tolist()):
            if key in self.seen:
                continue
            self.seen.add(key)
            name, short = genomes.raw(index), their_species[index]
            place = genomes.place(index)
            other, other_place = self.first_genomes.setdefault(
                short, (name, place._replace(excerpt=None))
            )
            if other != name:
                yield Finding(
                    place,
                    f"{quote(name)} and {quote(other)} are one species, {quote(short)},"
                    " to readers that end the species at the first dot",
                    "write _ for the dots in the names of genomes",
                    (Note(other_place, "the other genome"),),
                )


@MAF.rule("MAF526", "non-ascii-src", ERROR, default=False)
def non_ascii_src(batch: MafBatch) -> Iterator[Found]:
    """A src consists of ASCII characters.

    Bad:
        a
        s bée.c1 0 4 + 90 ACGT
           ^

    Good:
        a
        s bee.c1 0 4 + 90 ACGT
    """
    yield first_of(batch.lines("s", "e")["SRC"], NOT_ASCII, "{} in this name is not ASCII")


@MAF.rule("MAF610", "species-not-in-tree", ERROR)
class SpeciesNotInTree(SpeciesInTree):
    """With `--tree`, the species of each `s` and `e` line is in the tree.

    phyloP and others pass over such a species, and its absence changes their scores. Each species
    is reported once, with the nearest leaf. Case matters. Inner labels count, since Cactus writes
    rows for ancestors, and Ensembl's `ancestral_sequences` needs no label.
    """

    @classmethod
    def summarise(cls, batch: MafBatch) -> Spans | None:
        if not batch.settings.tree:
            return None
        tree, src = open_tree(batch.settings.tree), batch.lines("s", "e")["SRC"]
        names = species_of(src)
        # Where a label has dots, such as P.major, the species goes on past the dot after P.
        beginnings = {
            label[:at] for label in tree.labels for at, one in enumerate(label) if one == "."
        }
        while beginnings:
            goes_on = is_among(names, beginnings - tree.labels) & (names.end < src.end)
            if not goes_on.any():
                break
            names = src.part(
                src.start, np.where(goes_on, with_next_part(names, src).end, names.end)
            )
        return cls.not_in_tree(tree, names)
