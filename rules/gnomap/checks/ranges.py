"""`.tsv.ranges`: where in its table the features from a given base on begin."""

from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

from alnlint.framework import (
    ERROR,
    Ending,
    Finding,
    Found,
    Mask,
    Note,
    Parsed,
    arrays,
    plural,
    quote,
)
from alnlint.framework.model import Fix
from alnlint.framework.neighbours import batches_of

from ..format import RANGES, TABLE, catalogue_of, indexed_table
from ..model.catalogue import Catalogue
from ..model.dialect import CompanionBatch
from ..model.locations import locations_of
from ..model.rows import rows_of
from .companions import CUT_TABLE_HELP, is_stale

_STEPS, _STEP_WITHOUT_SOURCE = 100, 100_000


@RANGES.rule("GNO420", "offsets-go-backwards", ERROR, yields_to=("stale-ranges",))
def offsets_go_backwards(batch: CompanionBatch) -> Iterator[Found]:
    """The offsets of a `.ranges` file's base lines never fall.

    A reader seeks to one and reads on to the next.
    """
    offsets = batch.lines("base_line")["OFFSET"]
    before = arrays.previous(offsets.ints, 0)
    is_falling = offsets.ints < before
    if table := indexed_table(batch.source.file):
        # An offset that is no line start has its own error.
        is_falling &= arrays.previous(table.lines_at(offsets.ints)[1], True)
    yield offsets.each(
        is_falling,
        lambda i: Finding(
            offsets.place(i),
            f"offset {offsets.ints[i]} is below the one before it, {before[i]}",
            related=(Note(offsets.place(i - 1), "the one before"),),
        ),
    )


def _is_unlike_row(entries: Parsed, table: Catalogue) -> Mask:
    """For class lines: the row at the offset is not of that feature and location."""
    features = table.features
    if not len(features):
        return entries.is_a("class_line")
    lines = table.lines_at(entries["OFFSET"].ints)[0]
    rows = features.take(np.minimum(features.line.searchsorted(lines), len(features) - 1))
    is_like = (rows.kind == entries["CLASS"].hashes) & (rows.location == entries["PLACE"].hashes)
    result: Mask = entries.is_a("class_line") & ~(is_like & (rows.line == lines))
    return result


def _is_wrong_closing_line(entries: Parsed, table: Catalogue) -> Mask:
    """The last line, with the source's end as its base, holds the table's size."""
    source_ends = table.features.last[table.features.is_source]
    is_closing = entries.is_a("base_line") & np.isin(entries["BASE"].ints, [0, *source_ends])
    is_closing[:-1] = False
    result: Mask = is_closing & (entries["OFFSET"].ints != table.offsets[-1])
    return result


def rebuilt_ranges(file: Path, comments: list[bytes], classes: Iterable[bytes] = ()) -> bytes:
    """As GMODTools would write it. Beside the source, the rows of `classes` get a line too."""
    table = catalogue_of(file)
    class_lines: dict[int, bytes] = {}
    for batch in batches_of(file, TABLE):
        locations = locations_of(batch)
        kinds = rows_of(batch).column("feature").take(locations.row)
        for index in kinds.equals(b"source", *classes).nonzero()[0].tolist():
            line = batch.text.first_line + int(kinds.row[index])
            entry = (kinds.raw(index), table.offsets[line - 1], locations.sound.raw(index))
            class_lines[line] = b"%s\t%d\t%s" % entry
    lines, step, pending, end = list(comments), _STEP_WITHOUT_SOURCE, None, 0
    rows = table.features
    for line, first, last, is_source in zip(
        rows.line, rows.first, rows.last, rows.is_source, strict=True
    ):
        if line in class_lines:
            lines.append(class_lines[line])
        if is_source:
            step, end = max(1, (last - first) // _STEPS), last
        elif pending is None or first >= pending:
            pending = first if pending is None else pending
            lines.append(b"%d\t%d" % (pending, table.offsets[line - 1]))
            pending += step
    return b"".join(line + b"\n" for line in [*lines, b"%d\t%d" % (end, table.offsets[-1])])


@RANGES.rule("GNO421", "stale-ranges", ERROR, fix="unsafe")
def stale_ranges(batch: CompanionBatch) -> Iterator[Found]:
    """Each offset of a `.ranges` file is the start of a line of its table, or the table's end.

    A line that names a feature agrees with the row at its offset, and the closing line holds the
    table's size. When an edit has moved the table's lines, that is one error for the whole file.
    """
    if not (table := indexed_table(batch.source.file)):
        return
    entries = batch.lines("base_line", "class_line")
    offsets, size = entries["OFFSET"], table.offsets[-1]
    lines, is_start = table.lines_at(offsets.ints)
    is_unlike = _is_unlike_row(entries, table)
    is_wrong = ~is_start | is_unlike
    if batch.ending is not Ending.DAMAGE:
        is_wrong |= _is_wrong_closing_line(entries, table)
    classes = set(batch.lines("class_line")["CLASS"].raws())
    rebuild = partial(rebuilt_ranges, table.file, batch.lines("comment").raws(), classes)
    help = CUT_TABLE_HELP if table.may_be_cut(offsets.ints, is_wrong) else None
    fix = Fix("rebuild the ranges", False, rebuild=rebuild) if table.is_sound and not help else None

    def finding(
        index: int, before: str = "", after: str = ": the index is stale or damaged"
    ) -> Finding:
        offset, place = offsets.ints[index], offsets.place(index)
        if offset > size:
            fault = f"offset {offset} is past the table's {size} bytes"
        elif not is_start[index]:
            fault = f"offset {offset} is in the middle of line {lines[index]} of the table"
        elif is_unlike[index]:
            named = f"{entries['CLASS'].quoted(index)} at {entries['PLACE'].quoted(index)}"
            fault, place = f"line {lines[index]} of the table is not {named}", entries.place(index)
        else:
            fault = f"the last offset is {offset}, but the table has {size} bytes"
        return Finding(place, before + fault + after, help, fix=fix)

    if is_stale(is_wrong):
        count = f"{is_wrong.sum()} of its {plural(len(entries), 'line')}"
        message = f"the index is stale: {count} do not fit {quote(table.file.name)}; first, "
        yield finding(int(is_wrong.argmax()), before=message, after="")
    else:
        yield entries.each(is_wrong, finding, has_fix=np.full(len(entries), fix is not None))
