"""Chains with all their rows, for comparing their bases in the genomes of --reference."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from alnlint.framework import Ints, Mask, Settings, arrays
from alnlint.framework.chance import Runs, has_both_genomes
from alnlint.framework.model import Table, shared
from alnlint.framework.placement import Placement
from alnlint.framework.records import Split
from alnlint.framework.sides import Side

from ..format import ChainBatch
from .chains import Chains, chains, split_chains
from .headers import sides_of


class _Rows(Table):
    chain: Ints
    size: Ints
    dt: Ints
    dq: Ints


class AlignedChains(NamedTuple):
    settings: Settings
    chains: Chains
    target: Side
    query: Side
    is_target_minus: Mask
    is_minus: Mask
    rows: _Rows

    def followed_by(self, rest: "AlignedChains") -> "AlignedChains":
        rows = _Rows.joined([self.rows, rest.rows])
        return self._replace(chains=self.chains.followed_by(rest.chains), rows=rows)

    def runs(self) -> Runs:
        """Those of the chains that have no fault of their own."""
        table = self.chains
        is_right = table.has_header & table.is_sound & ~self.is_target_minus
        for side, gaps in ((self.target, table.dt), (self.query, table.dq)):
            is_right &= side.is_in_range & (table.size + gaps == side.end.ints - side.start.ints)
        rows = self.rows.take(is_right[self.rows.chain])
        steps = (rows.size + rows.dt, rows.size + rows.dq)
        target, query = (arrays.running_total(step, rows.chain) - step for step in steps)
        return Runs(rows.chain, target, query, rows.size)

    def placements(self) -> tuple[Placement, Placement]:
        query = Placement.of(self.query, self.settings, self.is_minus)
        to_forward = (self.query.size.ints - query.start - query.end) * self.is_minus
        is_plus = np.zeros_like(self.is_minus)
        return Placement.of(self.target, self.settings, is_plus), query.shifted(to_forward)


@shared
def split_aligned(batch: ChainBatch) -> Split[AlignedChains]:
    if not has_both_genomes(batch.settings):
        return Split(None, None, None)
    lines, first_rows = batch.lines("row"), chains(batch).first_line.row
    numbers = (field.ints for field in lines.fields("SIZE", "DT", "DQ"))
    rows = _Rows(first_rows.searchsorted(lines.row, "right") - 1, *numbers)

    def with_rows(some: Chains | None) -> AlignedChains | None:
        if some is None:
            return None
        headers = batch.all.take(some.first_line.row)
        first = int(first_rows.searchsorted(headers.row[0])) if len(some) else 0
        own = rows.take((rows.chain >= first) & (rows.chain < first + len(some)))
        strands = (field.first_byte_in(b"-") for field in headers.fields("T_STRAND", "Q_STRAND"))
        is_target_minus, is_minus = strands
        own = replace(own, chain=own.chain - first)
        return AlignedChains(
            batch.settings, some, *sides_of(headers), is_target_minus, is_minus, own
        )

    return Split(*map(with_rows, split_chains(batch)))
