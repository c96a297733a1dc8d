"""A base for rules that need all the reads of a layout, which may be in several batches."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from typing import TypeVar

import numpy as np

from alnlint.framework import (
    FileRule,
    Found,
    Settings,
    Spans,
)
from alnlint.framework.model import Array

from ..model.grammar import LayoutBatch
from ..model.layouts import layouts_of

Part = TypeVar("Part")


class LayoutRule(FileRule[dict[int, Part]]):
    """`check_batch` judges the layouts that are whole in one batch.

    The first and last layout of a batch may not be. For those, `part` says what one batch shows,
    and `judge` gets all the parts of one layout. A summary has them by the line of the header.
    """

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._header_line = 0
        self._parts: list[Part] = []

    @classmethod
    @abstractmethod
    def part(cls, batch: LayoutBatch, layout: int) -> Part: ...

    @abstractmethod
    def judge(self, parts: list[Part]) -> Iterable[Found]: ...

    @classmethod
    def summarise(cls, batch: LayoutBatch) -> dict[int, Part]:
        layouts = layouts_of(batch)
        edges = (~layouts.is_whole).nonzero()[0].tolist()
        return {int(layouts.header.line[layout]): cls.part(batch, layout) for layout in edges}

    def add(self, summary: dict[int, Part]) -> Iterator[Found]:
        for header_line, part in summary.items():
            if header_line != self._header_line:
                yield from self.finish(complete=True)
            self._header_line = header_line
            self._parts.append(part)

    def finish(self, complete: bool) -> Iterable[Found]:
        parts, self._parts = self._parts, []
        return self.judge(parts) if parts else ()


def bare_places(spans: Spans) -> Array:
    """The line and column of each span, in the smallest integers that hold them."""
    places = np.column_stack((spans.line, spans.column))
    return places.astype(np.min_scalar_type(places.max(initial=0)))
