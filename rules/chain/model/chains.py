"""The chains of a batch with their sums, and how one that spans batches is put together.

A chain runs from its header to its first row of one field, or else to the next header. Rows after
that are a chain without a header. Only its sums and ends are kept, so it may be of any length.
"""

from abc import abstractmethod
from dataclasses import replace

import numpy as np

from alnlint.framework import Ending, Findings, Found, Ints, Mask, Spans
from alnlint.framework.model import LARGEST_SUM, Array, Table, shared
from alnlint.framework.records import RecordRule, Split

from ..format import ChainBatch
from ..grammar import Role
from .lines import data, is_one_of, role_before


class Chains(Table):
    """An entry for each chain, or for the part of it that is in the batch."""

    first_line: Spans
    last_line: Spans
    last_role: Array
    has_header: Mask  # sound or broken
    is_sound: Mask  # none of its lines is broken
    runs_on: Mask  # a row comes straight after its last row, which may have lost its gaps
    lacks_line_end: Mask  # its last line is the file's, and has no line end
    # The sums of its rows.
    size: Ints
    dt: Ints
    dq: Ints
    # From a sound header.
    t_size: Ints
    t_start: Ints
    t_end: Spans
    q_size: Ints
    q_start: Ints
    q_end: Spans

    def followed_by(self, rest: "Chains") -> "Chains":
        if not len(rest):  # the chain has ended, but the next batch starts with one more row
            return replace(self, runs_on=np.ones(1, np.bool_))
        return replace(
            self,
            last_line=rest.last_line,
            last_role=rest.last_role,
            is_sound=self.is_sound & rest.is_sound,
            runs_on=rest.runs_on,
            lacks_line_end=rest.lacks_line_end,
            size=np.minimum(self.size + rest.size, LARGEST_SUM),
            dt=np.minimum(self.dt + rest.dt, LARGEST_SUM),
            dq=np.minimum(self.dq + rest.dq, LARGEST_SUM),
        )


@shared
def starts_chain(batch: ChainBatch) -> Mask:
    """For each header and row."""
    lines = data(batch)
    is_after_end = is_one_of(lines.previous, Role.LAST_ROW, Role.NOTHING)
    return is_after_end | is_one_of(lines.role, Role.HEADER)


def _is_extra_row(batch: ChainBatch, starts: Ints) -> Mask:
    lines = data(batch)
    is_row = is_one_of(lines.role[starts], Role.ROW, Role.LAST_ROW)
    if is_row.any():
        is_row &= is_one_of(role_before(batch, lines.line_index[starts]), Role.LAST_ROW)
    return is_row


def continues_chain(batch: ChainBatch) -> bool:
    """Whether the batch starts within a chain, of which the first entry of `chains` is a part."""
    return not starts_chain(batch)[:1].all()


@shared
def chains(batch: ChainBatch) -> Chains:
    lines, first = data(batch), np.flatnonzero(starts_chain(batch))
    if continues_chain(batch):
        first = np.append(0, first)
    last = np.append(first, len(lines))[1:] - 1
    first_line, last_line = lines.parsed(batch, first), lines.parsed(batch, last)
    broken_before = batch.broken().line_index.searchsorted
    is_sound = broken_before(first_line.line_index) == broken_before(last_line.line_index + 1)
    size, dt, dq = first_line.totals("SIZE", "DT", "DQ", through=last_line)
    t_size, t_start, t_end = first_line.fields("T_SIZE", "T_START", "T_END")
    q_size, q_start, q_end = first_line.fields("Q_SIZE", "Q_START", "Q_END")
    is_last_in_batch = last_line.line_index == len(batch.all) - 1
    return Chains(
        first_line=first_line,
        last_line=last_line,
        last_role=lines.role[last],
        has_header=is_one_of(lines.role[first], Role.HEADER),
        is_sound=is_sound,
        runs_on=np.append(_is_extra_row(batch, first), False)[1:],
        lacks_line_end=is_last_in_batch & (batch.ending is Ending.END_WITHOUT_NEWLINE),
        size=size,
        dt=dt,
        dq=dq,
        t_size=t_size.ints,
        t_start=t_start.ints,
        t_end=t_end,
        q_size=q_size.ints,
        q_start=q_start.ints,
        q_end=q_end,
    )


@shared
def split_chains(batch: ChainBatch) -> Split[Chains]:
    """The last chain always counts as begun, since only the next batch shows whether it runs on."""
    table, continues = chains(batch), int(continues_chain(batch))
    has_rest = continues or _is_extra_row(batch, np.arange(min(len(table), 1))).any()
    return Split(
        rest=table.take(slice(continues)) if has_rest else None,
        whole=table.take(slice(continues, -1)),
        begun=table.take(slice(-1, None)) if len(table) > continues else None,
    )


class ChainRule(RecordRule[Chains]):
    """A rule about whole chains. A subclass gives `faults`."""

    split = staticmethod(split_chains)

    @staticmethod
    @abstractmethod
    def faults(chains: Chains, ends_file: bool) -> Findings: ...

    @classmethod
    def judge(cls, chains: Chains) -> list[Found]:
        return [cls.faults(chains, ends_file=False)]

    def judge_last(self, record: Chains, complete: bool) -> list[Found]:
        """Its finding is yielded by itself, since it may be a truncation."""
        found = self.faults(record, ends_file=True)
        return [found.build(0)] if complete and len(found.lines) else []
