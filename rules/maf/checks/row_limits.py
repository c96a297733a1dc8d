"""Names, letters and numbers that are legal, and that some reader cannot take."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import ERROR, Finding, Found, Note, all_but, arrays

from ..format import MAF, MafBatch
from ..model.rows import rows
from .text import first_of

_DNA = b"ACGTMRWSYKVHDBNX"
_NOT_DNA = all_but(_DNA + _DNA.lower() + b"-")
_LARGEST_INT32 = 2**31 - 1


@MAF.rule("MAF404", "src-without-species", ERROR, default=False)
def src_without_species(batch: MafBatch) -> Iterator[Found]:
    """A src is `species.sequence`.

    Most tools for multiple alignments take the species from before the first dot.

    Bad:
        a
        s chr1 0 4 + 90 ACGT
          ^^^^

    Good:
        a
        s ant.chr1 0 4 + 90 ACGT
    """
    src = batch.lines("s", "e")["SRC"]
    dot = src.find(b".")
    yield src.each(
        (dot < 1) | (dot == src.length - 1),
        lambda i: Finding(src.place(i), f"{src.quoted(i)} is not of the form species.sequence"),
    )


@MAF.rule("MAF520", "src-twice-in-block", ERROR, default=False)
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
    s = rows(batch)
    first = arrays.first_equal(arrays.combine(s.src.hashes, s.block))
    yield s.src.each(
        first != np.arange(len(first)),
        lambda i: Finding(
            s.src.place(i),
            f"{s.src.quoted(i)} already has a row in this block",
            related=(Note(s.src.place(first[i]), "that row"),),
        ),
    )


@MAF.rule("MAF521", "not-dna", ERROR, default=False)
def not_dna(batch: MafBatch) -> Iterator[Found]:
    """Text consists of IUPAC codes for DNA, X and gaps.

    Bad:
        a
        s ant.p1 0 4 + 90 MAEL
                            ^

    Good:
        a
        s ant.c1 0 4 + 90 ACRN
    """
    yield first_of(rows(batch).text, _NOT_DNA, "{} is not a DNA code")


@MAF.rule("MAF522", "dots-counted", ERROR, default=False)
def dots_counted(batch: MafBatch) -> Iterator[Found]:
    """A row that has `.`, `=` or `_` in its text leaves them out of its size.

    Readers disagree on whether they are bases or gaps: see also `dots-not-counted`.

    Bad:
        a
        s ant.c1 0 4 + 90 AC.T
                            ^

    Good:
        a
        s ant.c1 0 4 + 90 ACNT
    """
    s = rows(batch)
    yield first_of(s.text.take(s.is_exact), b".=_", "{} is counted as a base")


@MAF.rule("MAF523", "beyond-32-bits", ERROR, default=False)
def beyond_32_bits(batch: MafBatch) -> Iterator[Found]:
    """A srcSize, and so each coordinate, is at most 2,147,483,647.

    Bad:
        a
        s pine.c1 0 4 + 2400000000 ACGT
                        ^^^^^^^^^^

    Good:
        a
        s pine.c1_part1 0 4 + 1200000000 ACGT
    """
    size = batch.lines("s", "e")["SRC_SIZE"]
    yield size.each(
        size.ints > _LARGEST_INT32,
        lambda i: Finding(size.place(i), f"srcSize {size.ints[i]} is above {_LARGEST_INT32}"),
    )
