"""How the file is saved, for the readers that take only some forms."""

from collections.abc import Iterator

from alnlint.framework import ERROR, Found, Stage, StoredFile
from alnlint.framework.common_checks import lf_after_cr, lone_cr_line_ends, non_ascii_start
from alnlint.framework.packing import compression_other_than

from ..format import CHAIN

_NOT_PLAIN_TEXT = "CHN530"


@CHAIN.rule(_NOT_PLAIN_TEXT, "chain-not-plain-text", ERROR, Stage.STORED, default=False)
def chain_not_plain_text(stored: StoredFile) -> Iterator[Found]:
    """The file has no byte-order mark, is not in UTF-16, and has LF or CRLF line ends.

    `unportable-form` warns of this too, and has the fix.
    """
    yield from non_ascii_start(stored) or lone_cr_line_ends(stored)


@CHAIN.rule("CHN534", "chain-byte-order-mark", ERROR, Stage.STORED, default=False)
def chain_byte_order_mark(stored: StoredFile) -> Iterator[Found]:
    """The file has no byte-order mark and is not in UTF-16, whatever its line ends.

    `unportable-form` warns of this too, and has the fix.
    """
    if _NOT_PLAIN_TEXT not in stored.settings.rules:
        yield from non_ascii_start(stored)


@CHAIN.rule("CHN535", "chain-mixed-line-ends", ERROR, Stage.STORED, default=False)
def chain_mixed_line_ends(stored: StoredFile) -> Iterator[Found]:
    """If the first line ends with CR alone, no later one ends with LF.

    `unportable-form` warns of this too, and has the fix.
    """
    if _NOT_PLAIN_TEXT not in stored.settings.rules:
        yield from lf_after_cr(stored)


@CHAIN.rule("CHN531", "compressed-chain", ERROR, Stage.STORED, default=False)
def compressed_chain(stored: StoredFile) -> Iterator[Found]:
    """The file is not compressed."""
    return compression_other_than(stored)


@CHAIN.rule("CHN532", "chain-not-gzip", ERROR, Stage.STORED, default=False)
def chain_not_gzip(stored: StoredFile) -> Iterator[Found]:
    """The file is plain, or gzip named `.gz`."""
    return compression_other_than(stored, ".gz")


@CHAIN.rule("CHN533", "chain-not-gzip-or-bz2", ERROR, Stage.STORED, default=False)
def chain_not_gzip_or_bz2(stored: StoredFile) -> Iterator[Found]:
    """The file is plain, gzip named `.gz` or bz2 named `.bz2`."""
    return compression_other_than(stored, ".gz", ".bz2")
