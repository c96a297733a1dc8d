"""Lines that the grammar rejects."""

from collections.abc import Iterator

from alnlint.framework import ERROR, Finding, Found, explain
from alnlint.framework.model import lookalike_in

from ..format import CHAIN, ChainBatch
from ..grammar import GRAMMAR, Role
from ..model.lines import broken_lines


@CHAIN.rule("CHN101", "malformed-chain-header", ERROR, syntax=True)
def malformed_chain_header(batch: ChainBatch) -> Iterator[Found]:
    """A header is `chain`, a score, five fields for each side, and perhaps an id.

    The fields of a side are its name, size, strand, start and end. Numbers are non-negative
    integers of up to 18 digits, but the score may be any number, and an id may be like `43.1`.

    Bad:
        chain 90 chr1 500 + 10 19 chr2 400 - -3 6 1
                                             ^^
        9

    Good:
        chain 90 chr1 500 + 10 19 chr2 400 - 3 12 1
        9
    """
    lines = broken_lines(batch, Role.HEADER)
    words = GRAMMAR.parse(lines, "first_word")["FIELD"]

    def finding(index: int) -> Finding:
        if words.raw(index) == b"chain":
            return explain(lines, index)
        message = f"a header starts with 'chain', but this one starts with {words.quoted(index)}"
        return lookalike_in(words, index) or Finding(words.place(index), message)

    yield lines.each(None, finding)


@CHAIN.rule("CHN102", "malformed-chain-row", ERROR, syntax=True)
def malformed_chain_row(batch: ChainBatch) -> Iterator[Found]:
    """A row is `size dt dq`, or `size` alone, in non-negative integers.

    A negative gap would make two blocks overlap. The sums of a chain with a broken row are not
    checked.

    Bad:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 17 1
        6 -2 3
          ^^
        5

    Good:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 17 1
        4 0 5
        5
    """
    lines = broken_lines(batch, Role.BROKEN_ROW)
    words = GRAMMAR.parse(lines, "first_word")["FIELD"]

    def finding(index: int) -> Finding:
        if lines.kind(index):
            return explain(lines, index)
        found = words.quoted(index)
        message = f"expected 'chain' or a size (a non-negative integer), found {found}"
        return lookalike_in(words, index) or Finding(words.place(index), message)

    yield lines.each(None, finding)
