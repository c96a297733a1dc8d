"""Lines and ways of saving a file that are legal, and that not every reader knows."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import ERROR, NOT_ASCII, Findings, Found, Parsed, Stage, StoredFile
from alnlint.framework.common_checks import (
    first_of,
    lf_after_cr,
    lone_cr_line_ends,
    non_ascii_start,
)
from alnlint.framework.packing import compression_other_than

from ..format import GRAMMAR, MAF, MafBatch
from ..model.blocks import content


def _any(lines: Parsed) -> Findings:
    return lines.report(None, lambda i: f"the file has this {lines.kind(i)} line")


@MAF.rule("MAF510", "track-line", ERROR, default=False)
def track_line(batch: MafBatch) -> Iterator[Found]:
    """There is no track line, which only the genome browser's custom tracks need.

    Bad file:
        track name=ants
        ^^^^^^^^^^^^^^^
        ##maf version=1
        a
        s ant.c1 0 4 + 90 ACGT

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
    """
    yield _any(batch.lines("track"))


@MAF.rule("MAF511", "extension-line", ERROR, default=False)
def extension_line(batch: MafBatch) -> Iterator[Found]:
    """There are no `r` lines, nor LAST's `p` and `c` lines.

    UCSC's description of the format has none of them.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT
        p 5555
        ^^^^^^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
    """
    yield _any(batch.lines("r", "p", "c"))


@MAF.rule("MAF512", "misplaced-header", ERROR, default=False)
def misplaced_header(batch: MafBatch) -> Iterator[Found]:
    """The header is on line 1, or on line 2 after a track line.

    Bad file:
        # made on Monday
        ##maf version=1
        ^^^^^^^^^^^^^^^
        a
        s ant.c1 0 4 + 90 ACGT

    Good:
        # made on Monday
        a
        s ant.c1 0 4 + 90 ACGT
    """
    lines = batch.lines("header", "track")
    is_header, line = lines.is_a("header"), lines.line
    first = 2 if batch.text.first_line == 1 and batch.all.is_a("track")[:1].any() else 1
    yield lines.report(
        (is_header & (line == batch.context.header_line) & (line > first))
        | (~is_header & (line > 1)),
        lambda i: f"the {lines.kind(i)} line is not at the top of the file",
    )


@MAF.rule("MAF514", "byte-order-mark", ERROR, Stage.STORED, default=False)
def byte_order_mark(stored: StoredFile) -> Iterator[Found]:
    """The file is not in UTF-16, and has no byte-order mark before its first line.

    `unportable-form` warns of this too, and has the fix.
    """
    yield from non_ascii_start(stored)


@MAF.rule("MAF519", "unusual-compression", ERROR, Stage.STORED, default=False)
def unusual_compression(stored: StoredFile) -> Iterator[Found]:
    """The file is plain, gzip named `.gz` or bz2 named `.bz2`.

    Some readers choose a decompressor by the name alone, and know only these, in lower case.
    """
    return compression_other_than(stored, ".gz", ".bz2")


@MAF.rule("MAF509", "compressed-maf", ERROR, Stage.STORED, default=False)
def compressed_maf(stored: StoredFile) -> Iterator[Found]:
    """The file is not compressed."""
    return compression_other_than(stored)


@MAF.rule("MAF549", "xz-or-zstd", ERROR, Stage.STORED, default=False)
def xz_or_zstd(stored: StoredFile) -> Iterator[Found]:
    """The file is plain, gzip or bz2, whatever its name."""
    if stored.saved.codec and stored.saved.codec.name in ("xz", "zstd"):
        yield from compression_other_than(stored)


@MAF.rule("MAF506", "cr-line-ends", ERROR, Stage.STORED, default=False)
def cr_line_ends(stored: StoredFile) -> Iterator[Found]:
    """Lines end with LF or CRLF, and not with CR alone.

    `unportable-form` warns of this too, and has the fix.
    """
    yield from lone_cr_line_ends(stored)


@MAF.rule("MAF546", "mixed-line-ends", ERROR, Stage.STORED, default=False)
def mixed_line_ends(stored: StoredFile) -> Iterator[Found]:
    """If the first line ends with CR alone, no later one ends with LF.

    `unportable-form` warns of this too, and has the fix.
    """
    yield from lf_after_cr(stored)


@MAF.rule("MAF507", "word-s-in-comment", ERROR, default=False)
def word_s_in_comment(batch: MafBatch) -> Iterator[Found]:
    """No comment has the word `s`, which a reader that goes word by word takes for a row.

    Bad:
        # the s lines follow
              ^
        a
        s ant.c1 0 4 + 90 ACGT

    Good:
        # the rows follow
        a
        s ant.c1 0 4 + 90 ACGT
    """
    words = GRAMMAR.parse(batch.lines("comment"), "words").all("FIELD")
    yield words.report(words.equals(b"s"), "this comment has the word 's'")


@MAF.rule("MAF508", "non-ascii-in-block", ERROR, default=False, yields_to=("non-ascii-src",))
def non_ascii_in_block(batch: MafBatch) -> Iterator[Found]:
    """The lines of a block consist of ASCII characters, and so do the comments among them.

    Bad:
        a
        # by Müller
              ^
        s ant.c1 0 4 + 90 ACGT

    Good:
        # by Müller
        a
        s ant.c1 0 4 + 90 ACGT
    """
    if not batch.text.is_ascii:
        body, lines = content(batch), batch.all.take(batch.all.sound)
        in_block = np.append(False, ~body.is_blank)[
            body.lines.line_index.searchsorted(lines.line_index, "right")
        ]
        yield first_of(lines.take(in_block), NOT_ASCII, "{} is not ASCII")
