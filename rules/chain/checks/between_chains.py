"""Blank lines and comments. UCSC's tools skip them anywhere, but other readers count on them."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import WARNING, Ending, Finding, Findings, Found, safe_fix
from alnlint.framework.fixes import each_fixed, lines_deleted, lines_inserted

from ..format import CHAIN, ChainBatch
from ..grammar import Role
from ..model.lines import content, is_one_of, role_before


@CHAIN.rule("CHN510", "no-blank-between-chains", WARNING, default=False, fix="safe")
def no_blank_between_chains(batch: ChainBatch) -> Iterator[Found]:
    """A blank line stands between two chains.

    LAST and Biopython write none.

    Bad:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 1
        9
        chain 80 chr1 500 + 30 39 chr2 400 + 23 32 2
        ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
        9

    Good:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 1
        9

        chain 80 chr1 500 + 30 39 chr2 400 + 23 32 2
        9
    """
    lines = content(batch)
    is_close = is_one_of(lines.role, Role.HEADER) & is_one_of(lines.previous, Role.LAST_ROW)
    headers = lines.parsed(batch, is_close)
    yield each_fixed(
        headers,
        None,
        lambda i: Finding(headers.place(i), "no blank line comes before this chain"),
        "insert a blank line",
        lambda at: lines_inserted(headers.take(at)),
    )


@CHAIN.rule("CHN511", "no-blank-after-last-chain", WARNING, default=False, fix="safe")
def no_blank_after_last_chain(batch: ChainBatch) -> Iterator[Found]:
    """A blank line follows the last chain.

    Bad:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 1
        9
        ^

    Good:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 1
        9
        ¶
    """
    if batch.ending in (Ending.MORE, Ending.DAMAGE) or not len(batch.all):
        return
    if role_before(batch, np.array([len(batch.all)]))[0] == Role.LAST_ROW:
        place = batch.all.place(len(batch.all) - 1, trim=False)
        line_ends = "\n" if batch.ending is Ending.END else "\n\n"
        fix = safe_fix("add a blank line", place.insert_after(line_ends))
        yield Finding(place, "no blank line follows the last chain", fix=fix)


@CHAIN.rule("CHN512", "blank-after-no-chain", WARNING, default=False, fix="safe")
def blank_after_no_chain(batch: ChainBatch) -> Iterator[Found]:
    """A blank line ends a chain: none follows another, or comes before the first chain.

    Bad:
        ¶
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 1
        9

    Good:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 1
        9
    """
    lines = content(batch)
    ends_nothing = is_one_of(lines.previous, Role.BLANK, Role.NOTHING)
    blanks = lines.parsed(batch, is_one_of(lines.role, Role.BLANK) & ends_nothing)
    yield each_fixed(
        blanks,
        None,
        "this blank line ends no chain",
        "delete the line",
        lambda at: lines_deleted(blanks.take(at)),
    )


def _comments_after(batch: ChainBatch, roles: tuple[Role, ...], message: str) -> Findings:
    comments, help = batch.lines("comment"), "move it to just above a header"
    return comments.report(
        is_one_of(role_before(batch, comments.line_index), *roles), message, help
    )


@CHAIN.rule("CHN513", "comment-among-rows", WARNING, default=False)
def comment_among_rows(batch: ChainBatch) -> Iterator[Found]:
    """No comment stands between a header and that chain's last row.

    Bad:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 1
        # checked
        ^^^^^^^^^
        9

    Good:
        # checked
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 1
        9
    """
    yield _comments_after(batch, (Role.HEADER, Role.ROW), "this comment is inside a chain")


@CHAIN.rule("CHN514", "comment-after-last-row", WARNING, default=False)
def comment_after_last_row(batch: ChainBatch) -> Iterator[Found]:
    """No comment stands where the blank line after a chain is due.

    Bad:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 1
        9
        # checked
        ^^^^^^^^^

    Good:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 1
        9

        # checked
    """
    yield _comments_after(batch, (Role.LAST_ROW,), "this comment stands where a blank line is due")
