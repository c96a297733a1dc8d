"""A base for tables whose columns are arrays or spans of one length."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from alnlint.scanning.arrays import Ints, Mask, indexes
from alnlint.scanning.spans import Spans


@dataclass
class Table:
    """Subclass it as a dataclass, with a field for each column."""

    def __len__(self) -> int:
        return len(getattr(self, fields(self)[0].name))

    @classmethod
    def joined(cls, tables: Sequence[Self]) -> Self:
        """The rows of all of them. This is only for tables whose columns are all arrays."""
        names = [field.name for field in fields(cls)]
        return cls(*(np.concatenate([getattr(table, name) for table in tables]) for name in names))

    def detached(self) -> Self:
        """The same table with copies of its lines, to keep after the batch is gone."""
        columns = {field.name: getattr(self, field.name) for field in fields(self)}
        spans = {name: c.detached() for name, c in columns.items() if isinstance(c, Spans)}
        return replace(self, **spans)

    def take(self, which: Ints | Mask | slice) -> Self:
        chosen = indexes(which, len(self))
        return replace(self, **{f.name: getattr(self, f.name).take(chosen) for f in fields(self)})
