"""The order of headers and rows."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import ERROR, WARNING, Finding, Findings, Found, Note
from alnlint.framework.once import RequiredInFile

from ..format import CHAIN, ChainBatch
from ..grammar import Role
from ..model.chains import ChainRule, Chains, starts_chain
from ..model.lines import content, data, is_one_of


@CHAIN.rule("CHN110", "unfinished-chain", ERROR)
class UnfinishedChain(ChainRule):
    """A chain ends with a row that holds only a size.

    Without it the file was cut short, or lines are lost. CrossMap drops such a chain silently.

    Bad:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 17 1
        4 0 5
        ^^^^^

    Good:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 17 1
        4 0 5
        5
    """

    @staticmethod
    def faults(chains: Chains, ends_file: bool) -> Findings:
        has_rows = is_one_of(chains.last_role, Role.ROW)
        is_bare_header = is_one_of(chains.last_role, Role.HEADER) & chains.is_sound

        is_filled = (
            (has_rows & chains.has_header & chains.is_sound)
            & (chains.t_start + chains.size + chains.dt == chains.t_end.ints)
            & (chains.q_start + chains.size + chains.dq == chains.q_end.ints)
        )

        def finding(index: int) -> Finding:
            is_cut = ends_file and not is_filled[index]
            help = "its rows already fill both ranges, so this one should not have dt and dq"
            fault = "lacks its last row, a size alone" if has_rows[index] else "has no rows"
            has_note = has_rows[index] and chains.has_header[index]
            return Finding(
                chains.last_line.place(index),
                f"the chain {fault}" + (", so the file seems cut short" if is_cut else ""),
                help if is_filled[index] else None,
                related=(Note(chains.first_line.place(index), "its header"),) if has_note else (),
                is_truncation=is_cut,
            )

        return chains.last_line.each(has_rows | is_bare_header, finding)


@CHAIN.rule("CHN111", "row-outside-chain", ERROR)
def row_outside_chain(batch: ChainBatch) -> Iterator[Found]:
    """Each row lies between a header and that chain's last row, with no blank line between.

    A run of such rows is reported once.

    Bad:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 1
        9

        4 0 5
        ^^^^^
        5

    Good:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 1
        9

        chain 80 chr1 500 + 30 39 chr2 400 + 23 37 2
        4 0 5
        5
    """
    lines, others = data(batch), content(batch)
    is_row = is_one_of(lines.role, Role.ROW, Role.LAST_ROW)
    is_after_blank = is_one_of(others.previous, Role.BLANK)[others.role != Role.BLANK.value]
    # A broken row may be the last of its chain, or a damaged header.
    is_parted = is_after_blank & is_one_of(lines.previous, Role.HEADER, Role.ROW)
    outside = np.flatnonzero(is_row & (starts_chain(batch) | is_parted))
    rows = lines.parsed(batch, outside)

    def finding(index: int) -> Finding:
        line, place = outside[index], rows.place(index)
        if is_parted[line]:
            message = "a blank line parts this row from its chain"
            return Finding(place, message, "most readers take a blank line for the chain's end")
        if lines.previous[line] == Role.LAST_ROW and not is_after_blank[line]:
            help = "the row before may have lost its dt and dq, or a header is missing"
            return Finding(place, "this row follows the last row of a chain, a size alone", help)
        return Finding(place, "this row belongs to no chain: no header comes before it")

    yield rows.each(None, finding)


@CHAIN.rule("CHN112", "no-chains", WARNING)
class NoChains(RequiredInFile):
    """The file holds a chain.

    A file of comments alone is what an aligner leaves when it finds nothing, or fails early.

    Bad:
        ##matrix=axtChain 16

    Good:
        ##matrix=axtChain 16
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 1
        9
    """

    complaint = "the file holds no chains"

    @classmethod
    def summarise(cls, batch: ChainBatch) -> bool:
        return len(data(batch)) > 0
