"""All the safe fixes of a buffer, on the same terms as `alnlint check --fix`."""

from collections.abc import Callable, Iterable
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from alnlint.fixing.edit_store import EditStore
from alnlint.fixing.sorting import sorted_order
from alnlint.framework.fixes import CannotSortError, SortKeys
from alnlint.framework.settings import Fixing
from alnlint.server.buffer import Buffer, Splice
from alnlint.server.checked import Checked

_MOST_PASSES = 10
_MOST_EDITS = 10_000  # beyond that, an editor applies one large edit sooner


def safe_splices(checked: Checked) -> list[Splice]:
    """Nothing if the text is damaged, or if the fixes would add an error."""
    if checked.result.is_damaged or not (checked.result.fixable["safe"] or checked.result.known):
        return []
    fixing = Fixing(is_under_way=True, left_out=checked.result.ignored_codes)
    checker = replace(checked.checker, settings=replace(checked.checker.settings, fixing=fixing))
    buffer, passes = checked.buffer, list[list[Splice]]()
    before = None
    for _ in range(_MOST_PASSES):
        with closing(EditStore()) as store:
            result = checker.check(buffer, on_fixes=store.add)
            splices = [buffer.splice_for(e) for table in store.tables() for e in table.edits()]
        before = before or result
        if not splices:
            break
        passes.append(splices)
        buffer = buffer.spliced(splices)
    if splices or not before or result.has_more_errors_than(before, checker.settings):
        return []
    for sort in (_sorting(buffer, fix.sort_keys) for fix in store.whole_file if fix.sort_keys):
        result = checker.check(buffer.spliced(sort))
        if sort and not result.has_more_errors_than(before, checker.settings):
            passes.append(sort)
            buffer = buffer.spliced(sort)
    if len(passes) == 1 and len(passes[0]) <= _MOST_EDITS:
        return passes[0]
    return [_difference(checked.buffer, buffer)] if passes else []


def _sorting(buffer: Buffer, sort_keys: Callable[[Path], Iterable[SortKeys]]) -> list[Splice]:
    with TemporaryDirectory() as folder, suppress(CannotSortError):
        (file := Path(folder, "text")).write_bytes(buffer.data)
        if order := sorted_order(file, sort_keys(file), has_cr_ends=False):
            start, end, filler = (column.tolist() for column in order)
            texts = (buffer.data[start[record] : end[record]] for record in filler)
            return list(map(Splice, start, end, texts))
    return []


def _difference(old: Buffer, new: Buffer) -> Splice:
    """One splice, from the first line that differs to the last."""
    before, after = (np.frombuffer(buffer.data, np.uint8) for buffer in (old, new))
    shorter = min(len(before), len(after))
    same_start = int(np.append(before[:shorter] != after[:shorter], True).argmax())
    start = old.data.rfind(b"\n", 0, same_start) + 1
    rest = shorter - start
    same_end = int(np.append(before[::-1][:rest] != after[::-1][:rest], True).argmax())
    end = old.data.find(b"\n", len(before) - same_end) + 1 or len(before)
    return Splice(start, end, new.data[start : end + len(after) - len(before)])
