"""Letters and numbers that are legal, and that some reader cannot take."""

from collections.abc import Iterator

from alnlint.framework import ERROR, Found, all_but
from alnlint.framework.common_checks import LARGEST_INT32, above_32_bits, first_of

from ..format import MAF, MafBatch
from ..model.rows import rows

_DNA = b"ACGTMRWSYKVHDBNX"
_NOT_DNA = all_but(_DNA + _DNA.lower() + b"-")
_NON_DNA_LETTERS = bytes(letter for letter in _NOT_DNA if bytes([letter]).isalpha())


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


@MAF.rule("MAF527", "non-dna-letter", ERROR, default=False, yields_to=("not-dna",))
def non_dna_letter(batch: MafBatch) -> Iterator[Found]:
    """Each letter of the text is an IUPAC code for DNA, or X.

    Unlike `not-dna`, this accepts `.` and `*`, which some readers take for missing data.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGU
                             ^

    Good:
        a
        s ant.c1 0 4 + 90 AC*T
    """
    yield first_of(rows(batch).text, _NON_DNA_LETTERS, "{} is not a DNA code")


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

    So are the sizes of `e` and `r` lines, and the counts of `i` lines.

    Bad:
        a
        s pine.c1 0 4 + 2400000000 ACGT
                        ^^^^^^^^^^

    Good:
        a
        s pine.c1_part1 0 4 + 1200000000 ACGT
    """
    yield above_32_bits(batch.lines("s", "e")["SRC_SIZE"], "srcSize")
    e, i = batch.lines("e"), batch.lines("i")
    yield above_32_bits(e["SIZE"].take(e["SRC_SIZE"].ints <= LARGEST_INT32), "size")
    yield above_32_bits(batch.lines("r")["SIZE"], "size")
    yield above_32_bits(i["LEFT_COUNT"], "leftCount")
    yield above_32_bits(i["RIGHT_COUNT"], "rightCount")


@MAF.rule("MAF547", "semicolon-in-block", ERROR, default=False)
def semicolon_in_block(batch: MafBatch) -> Iterator[Found]:
    """No `s`, `e` or `r` line holds a `;`, which stands for a line end in a bigMaf file.

    Bad:
        a
        s ant.c1;size=5 0 4 + 90 ACGT
                ^

    Good:
        a
        s ant.c1_size=5 0 4 + 90 ACGT
    """
    yield first_of(batch.lines("s", "e", "r"), b";", "this line holds a {}")
