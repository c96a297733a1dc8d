"""The counts of a chain file."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from alnlint.framework.counting import BatchCounts, Counter, Heading, count_pairs, pair_counts
from alnlint.framework.sides import TARGET

from .format import ChainBatch, Context
from .model.chains import chains, continues_chain

_Target = tuple[str, int]  # a name and a length


class _Measured(NamedTuple):
    continued: int  # the bases in rows whose header was in an earlier batch
    begun: BatchCounts
    last: list[_Target | None]  # of the last chain that begins here; None if it has no header


class ChainCounter(Counter[_Measured]):
    _target: _Target | None = None

    @staticmethod
    def heading(_context: Context, _path: str, /) -> Heading:
        return Heading("pairwise", TARGET)

    @staticmethod
    def measure(batch: ChainBatch, /) -> _Measured:
        table, continues = chains(batch), int(continues_chain(batch))
        is_named = table.has_header & batch.all.sound[table.first_line.line_index]
        names = batch.all.take(table.first_line.line_index)["T_NAME"]
        counts = count_pairs(names.take(is_named), table.t_size[is_named], table.size[is_named])
        counts.left_out = len(batch.broken())
        last = [
            (names.text(chain), int(table.t_size[chain])) if is_named[chain] else None
            for chain in range(continues, len(table))[-1:]
        ]
        return _Measured(int(table.size[:continues].sum()), counts, last)

    def add(self, measured: _Measured, /) -> Iterator[BatchCounts]:
        if measured.continued and self._target:
            name, length = self._target
            aligned = np.array([min(measured.continued, length)])
            yield pair_counts([name], np.array([length]), aligned, blocks=0)
        yield measured.begun
        self._target = measured.last[0] if measured.last else self._target


COUNTER = ChainCounter
