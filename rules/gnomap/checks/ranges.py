"""`.tsv.ranges`: where in its table the features from a given base on begin."""

from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

from alnlint.framework import (
    ERROR,
    WARNING,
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
    yield offsets.report(
        is_falling,
        lambda i: f"offset {offsets.ints[i]} is below the one before it, {before[i]}",
        note=lambda i: Note(offsets.place(i - 1), "the one before"),
    )


def _is_unlike_row(entries: Parsed, table: Catalogue) -> Mask:
    """For class lines: the row at the offset is not of that feature and location."""
    rows, is_row = table.features_at(entries["OFFSET"].ints)
    is_like = (rows.kind == entries["CLASS"].hashes) & (rows.location == entries["PLACE"].hashes)
    result: Mask = entries.is_a("class_line") & ~(is_like & is_row)
    return result


def _is_past_feature(entries: Parsed, table: Catalogue) -> Mask:
    """For base lines: the feature at the offset starts before the base.

    An offset that goes backwards has its own error.
    """
    offsets, is_base = entries["OFFSET"].ints, entries.is_a("base_line")
    rows, is_row = table.features_at(offsets)
    result: Mask = is_base & is_row & (entries["BASE"].ints > rows.first)
    result[is_base] &= offsets[is_base] >= arrays.previous(offsets[is_base], 0)
    return result


def _is_closing_line(entries: Parsed, table: Catalogue) -> Mask:
    """The last line, if its base is the source's end. Without a source, that is 0."""
    source_ends = table.features.last[table.features.is_source]
    is_closing: Mask = entries.is_a("base_line") & np.isin(entries["BASE"].ints, [0, *source_ends])
    is_closing[:-1] = False
    return is_closing


@RANGES.rule(
    "GNO422", "bases-go-backwards", ERROR, yields_to=("offsets-go-backwards", "stale-ranges")
)
def bases_go_backwards(batch: CompanionBatch) -> Iterator[Found]:
    """The bases of a `.ranges` file never fall.

    A reader looks a base up by their order. The closing line has the source's end, or 0 without a
    source, and may be lower.
    """
    lines = batch.lines("base_line")
    bases = lines["BASE"]
    is_falling = bases.ints < arrays.previous(bases.ints, np.iinfo(np.int64).min)
    if table := indexed_table(batch.source.file):
        # A base that is too high is blamed itself, and not the one after it.
        is_falling &= ~arrays.previous(_is_past_feature(lines, table), False)
        is_falling &= ~_is_closing_line(lines, table)
    if not (table and table.is_sound):  # the source's end is not known
        is_falling[-1:] = False
    yield bases.report(
        is_falling,
        lambda i: f"base {bases.ints[i]} is below the one before it, {bases.ints[i - 1]}",
        note=lambda i: Note(bases.place(i - 1), "the one before"),
    )


def rebuilt_ranges(file: Path, comments: list[bytes], classes: Iterable[bytes] = ()) -> bytes:
    """As GMODTools would write it. Beside the source, the rows of `classes` get a line too."""
    table = catalogue_of(file)
    class_lines: dict[int, bytes] = {}
    for batch in batches_of(file, TABLE):
        locations = locations_of(batch)
        kinds = rows_of(batch).column("feature").take(locations.row)
        for index in kinds.equals(b"source", *classes).nonzero()[0].tolist():
            line = batch.text.first_line + int(kinds.line_index[index])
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

    A base is not past the start of the feature at its offset. A line that names a feature agrees
    with its row, and the closing line holds the table's size. When an edit has moved the table's
    lines, that is one error for the whole file.
    """
    if not (table := indexed_table(batch.source.file)):
        return
    entries = batch.lines("base_line", "class_line")
    offsets, size = entries["OFFSET"], table.offsets[-1]
    lines, is_start = table.lines_at(offsets.ints)
    is_unlike = _is_unlike_row(entries, table)
    is_past = _is_past_feature(entries, table)
    is_wrong = ~is_start | is_unlike | is_past
    if batch.ending is not Ending.DAMAGE:
        is_wrong |= _is_closing_line(entries, table) & (offsets.ints != size)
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
        elif is_past[index]:
            start = table.features_at(offsets.ints[index : index + 1])[0].first[0]
            feature = f"the feature on line {lines[index]} of the table starts at {start}"
            fault = f"the base is {entries['BASE'].ints[index]}, but {feature}"
            place = entries["BASE"].place(index)
        else:
            fault = f"the last offset is {offset}, but the table has {size} bytes"
        return Finding(place, before + fault + after, help, fix=fix)

    if is_stale(is_wrong):
        count = f"{is_wrong.sum()} of its {plural(len(entries), 'line')}"
        message = f"the index is stale: {count} do not fit {quote(table.file.name)}; first, "
        yield finding(int(is_wrong.argmax()), before=message, after="")
    else:
        yield entries.each(is_wrong, finding, has_fix=np.full(len(entries), fix is not None))


@RANGES.rule(
    "GNO423",
    "ranges-not-closed",
    WARNING,
    yields_to=("stale-ranges", "offsets-go-backwards", "bases-go-backwards"),
)
def ranges_not_closed(batch: CompanionBatch) -> Iterator[Found]:
    """A line of a `.ranges` file holds the size of its table.

    GMODTools closes the file with one. Without it the file may be cut short, and a reader does not
    find where the last range ends.
    """
    entries, table = batch.lines("base_line", "class_line"), indexed_table(batch.source.file)
    if not table or not len(entries) or len(batch.broken()) or batch.ending is not Ending.END:
        return
    offsets, size = entries["OFFSET"], table.offsets[-1]
    # An offset that is no line start shows that the file is stale, which has its own error.
    if table.lines_at(offsets.ints)[1].all() and offsets.ints.max() < size:
        message = f"the last offset is {offsets.ints[-1]}, but the table has {size} bytes"
        help = "this file may be cut short; index the table again"
        yield Finding(offsets.place(len(offsets) - 1), message, help, is_truncation=True)
