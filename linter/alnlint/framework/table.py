"""A base for tables whose columns are arrays or spans of one length."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Self, dataclass_transform

import numpy as np

from alnlint.scanning.arrays import Ints, Mask, indexes
from alnlint.scanning.spans import Spans


@dataclass_transform(eq_default=False)
class Table:
    """A subclass is a dataclass, with a field for each column."""

    __dataclass_fields__: ClassVar[dict[str, Any]]

    def __init_subclass__(cls) -> None:
        # Arrays have no plain equality, and each generated method adds to the start-up time.
        dataclass(init=False, eq=False, repr=False)(cls)

    def __init__(self, *columns: Any, **named_columns: Any) -> None:
        names = self.__dataclass_fields__
        vars(self).update(zip(names, columns, strict=not named_columns), **named_columns)
        if vars(self).keys() != names.keys():
            raise TypeError(f"{type(self).__name__} has the columns {', '.join(names)}")

    def __len__(self) -> int:
        return len(getattr(self, next(iter(self.__dataclass_fields__))))

    def _columns(self) -> list[Any]:
        # `dataclasses.fields` and `replace` take longer than the work on a small table.
        return [getattr(self, name) for name in self.__dataclass_fields__]

    @classmethod
    def joined(cls, tables: Sequence[Self]) -> Self:
        """The rows of all of them. Columns of spans must be of one text."""
        columns = zip(*(table._columns() for table in tables), strict=True)
        return cls(
            *(Spans.joined(c) if isinstance(c[0], Spans) else np.concatenate(c) for c in columns)
        )

    def detached(self) -> Self:
        """The same table with copies of its lines, to keep after the batch is gone."""
        return type(self)(*(c.detached() if isinstance(c, Spans) else c for c in self._columns()))

    def __reduce__(self) -> tuple[object, ...]:
        """A column that is declared as Spans travels as such, even if it holds parsed lines."""
        return type(self), tuple(
            column.part(column.start, column.end) if field.type in (Spans, "Spans") else column
            for field, column in zip(
                self.__dataclass_fields__.values(), self._columns(), strict=True
            )
        )

    def take(self, which: Ints | Mask | slice) -> Self:
        chosen = indexes(which, len(self))
        return type(self)(*(column.take(chosen) for column in self._columns()))
