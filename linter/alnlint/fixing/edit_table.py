"""Many edits as columns, and which of them get in each other's way."""

from collections import defaultdict
from itertools import groupby
from typing import Self

import numpy as np

from alnlint.diagnostics import Fix
from alnlint.findings import CodedFixes, Replacements
from alnlint.framework.table import Table
from alnlint.scanning import arrays
from alnlint.scanning.arrays import Array, Ints, Mask

_TO_NEXT_LINE = 1 << 62  # as an end column: the rest of the line, with its line end


class EditTable(Table):
    """Each edit is within one line. An end column past the line takes the line end too."""

    line: Ints
    column: Ints
    end_column: Ints
    begins_fix: Mask  # the other edits of a fix follow it
    text: Array  # of str
    code: Array  # of str

    @classmethod
    def of(cls, fixes: CodedFixes) -> Self:
        tables, single = [], list[tuple[str, Fix]]()
        for code, fix in fixes:
            if isinstance(fix, Fix):
                single.append((code, fix))
            else:
                tables += [cls._of_single(single), cls._of_replacements(code, fix)]
                single = []
        return cls.joined([*tables, cls._of_single(single)])

    @classmethod
    def _of_replacements(cls, code: str, fixes: Replacements) -> Self:
        return cls(
            line=fixes.lines,
            column=fixes.columns,
            end_column=fixes.end_columns,
            begins_fix=np.ones(len(fixes.lines), bool),
            text=np.array(fixes.texts, object),
            code=np.array([code], object).repeat(len(fixes.lines)),
        )

    @classmethod
    def _of_single(cls, fixes: list[tuple[str, Fix]]) -> Self:
        edits = [edit for _, fix in fixes for edit in fix.edits]
        ends = [edit.end_column if edit.end_line == edit.line else _TO_NEXT_LINE for edit in edits]
        return cls(
            line=np.array([edit.line for edit in edits], np.int64),
            column=np.array([edit.column for edit in edits], np.int64),
            end_column=np.array(ends, np.int64),
            begins_fix=np.array([n == 0 for _, fix in fixes for n in range(len(fix.edits))], bool),
            text=np.array([edit.text for edit in edits], object),
            code=np.array([code for code, fix in fixes for _ in fix.edits], object),
        )

    def places(self) -> list[tuple[int, int, int]]:
        columns = (self.line.tolist(), self.column.tolist(), self.end_column.tolist())
        return list(zip(*columns, strict=True))

    def without_overlaps(self, earlier: "EditTable") -> Self:
        """Leaves out each fix that overlaps one in `earlier`, or one before it that is kept."""
        fix = np.cumsum(self.begins_fix) - 1
        first_on_line = arrays.first_equal(np.concatenate((self.line, earlier.line)))
        shares_line = np.bincount(first_on_line)[first_on_line[: len(self)]] > 1
        taken: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
        for line, start, stop in earlier.places():
            taken[line].append((start, stop))
        is_kept = np.ones(len(self), np.bool_)  # by the number of a fix
        doubtful = zip(fix[shares_line].tolist(), self.take(shares_line).places(), strict=True)
        for number, own in groupby(doubtful, key=lambda pair: pair[0]):
            places = [place for _, place in own]
            if any(a < stop and start < b for line, start, stop in places for a, b in taken[line]):
                is_kept[number] = False
                continue
            for line, start, stop in places:
                taken[line].append((start, stop))
        return self.take(is_kept[fix])
