"""A base for tables whose columns are arrays or spans of one length."""

from dataclasses import dataclass, fields, replace
from typing import Self

from alnlint.scanning.arrays import Ints, Mask, indexes


@dataclass
class Table:
    """Subclass it as a dataclass, with a field for each column."""

    def __len__(self) -> int:
        return len(getattr(self, fields(self)[0].name))

    def take(self, which: Ints | Mask | slice) -> Self:
        chosen = indexes(which, len(self))
        return replace(self, **{f.name: getattr(self, f.name).take(chosen) for f in fields(self)})
