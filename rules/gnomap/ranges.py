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
    syntax_errors,
)
from alnlint.framework.model import Fix
from alnlint.framework.neighbours import batches_of

from .catalogue import CUT_TABLE_HELP, Catalogue, catalogue, is_stale
from .cells import cells, locations
from .companions import IDMAP, RANGES, CompanionBatch
from .files import beside, indexed_name
from .format import TABLE

_STEPS, _STEP_WITHOUT_SOURCE = 100, 100_000


@RANGES.rule("GNO402", "malformed-companion-line", ERROR, also=(IDMAP,), syntax=True)
def malformed_companion_line(batch: CompanionBatch) -> Iterator[Found]:
    """Each line of a `.ranges` file or of `idmap.tsv` has its fields, separated by tabs.

    In `.ranges` they are `base offset` or `feature offset location`, and in `idmap.tsv`
    `ID chromosome start..end`.
    """
    yield syntax_errors(batch.broken(), words=False)


@RANGES.rule("GNO420", "offsets-go-backwards", ERROR, yields_to=("stale-ranges",))
def offsets_go_backwards(batch: CompanionBatch) -> Iterator[Found]:
    """The offsets of a `.ranges` file's base lines never fall.

    A reader seeks to one and reads on to the next.
    """
    offsets = batch.lines("base_line")["OFFSET"]
    before = arrays.previous(offsets.ints, 0)
    is_falling = offsets.ints < before
    if table := _table(batch):  # an offset that is no line start has its own error
        is_falling &= arrays.previous(table.lines_at(offsets.ints)[1], True)
    yield offsets.each(
        is_falling,
        lambda i: Finding(
            offsets.place(i),
            f"offset {offsets.ints[i]} is below the one before it, {before[i]}",
            related=(Note(offsets.place(i - 1), "the one before"),),
        ),
    )


def _table(batch: CompanionBatch) -> Catalogue | None:
    file = batch.source.file and beside(batch.source.file, indexed_name(batch.source.file))
    table = catalogue(file) if file else None
    return table if table and table.is_whole else None


def _is_unlike_row(entries: Parsed, table: Catalogue) -> Mask:
    """For class lines: the row at the offset is not of that feature and location."""
    features = table.features
    if not len(features):
        return entries.is_a("class_line")
    lines = table.lines_at(entries["OFFSET"].ints)[0]
    rows = features[np.minimum(features["line"].searchsorted(lines), len(features) - 1)]
    is_like = (rows["kind"] == entries["CLASS"].hashes) & (
        rows["location"] == entries["PLACE"].hashes
    )
    result: Mask = entries.is_a("class_line") & ~(is_like & (rows["line"] == lines))
    return result


def _is_false_end(entries: Parsed, table: Catalogue) -> Mask:
    """The last line, with the source's end as its base, holds the table's size."""
    sources = table.features[table.features["is_source"]]
    is_false = entries.is_a("base_line") & np.isin(entries["BASE"].ints, [0, *sources["last"]])
    is_false[:-1] = False
    result: Mask = is_false & (entries["OFFSET"].ints != table.offsets[-1])
    return result


def rebuilt_ranges(file: Path, comments: list[bytes], classes: Iterable[bytes] = ()) -> bytes:
    """As GMODTools would write it. Beside the source, the rows of `classes` get a line too."""
    table = catalogue(file)
    named: dict[int, tuple[bytes, bytes]] = {}
    for batch in batches_of(file, TABLE):
        found = locations(batch)
        kinds = cells(batch).column("feature").take(found.rows)
        for index in kinds.equals(b"source", *classes).nonzero()[0].tolist():
            named[batch.text.first_line + int(kinds.row[index])] = (
                kinds.raw(index),
                found.sound.raw(index),
            )
    lines, step, pending, end = list(comments), _STEP_WITHOUT_SOURCE, None, 0
    for line, first, last, is_source in table.features[
        ["line", "first", "last", "is_source"]
    ].tolist():
        offset = table.offsets[line - 1]
        if line in named:
            lines.append(b"%s\t%d\t%s" % (named[line][0], offset, named[line][1]))
        if is_source:
            step, end = max(1, (last - first) // _STEPS), last
        elif pending is None or first >= pending:
            pending = first if pending is None else pending
            lines.append(b"%d\t%d" % (pending, offset))
            pending += step
    return b"".join(line + b"\n" for line in [*lines, b"%d\t%d" % (end, table.offsets[-1])])


@RANGES.rule("GNO421", "stale-ranges", ERROR, fix="unsafe")
def stale_ranges(batch: CompanionBatch) -> Iterator[Found]:
    """Each offset of a `.ranges` file is the start of a line of its table, or the table's end.

    A line that names a feature agrees with the row at its offset, and the closing line holds the
    table's size. When an edit has moved the table's lines, that is one error for the whole file.
    """
    if not (table := _table(batch)):
        return
    entries = batch.lines("base_line", "class_line")
    offsets, size = entries["OFFSET"], table.offsets[-1]
    lines, is_start = table.lines_at(offsets.ints)
    is_unlike = _is_unlike_row(entries, table)
    is_wrong = ~is_start | is_unlike
    if batch.ending is not Ending.DAMAGE:
        is_wrong |= _is_false_end(entries, table)
    classes = set(batch.lines("class_line")["CLASS"].raws())
    rebuild = partial(rebuilt_ranges, table.file, batch.lines("comment").raws(), classes)
    help = CUT_TABLE_HELP if table.may_be_cut(offsets.ints, is_wrong) else None
    fix = Fix("rebuild the ranges", False, rebuild=rebuild) if table.is_sound and not help else None

    def word(index: int, verdict: str = "{}: the index is stale or damaged") -> Finding:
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
        return Finding(place, verdict.replace("{}", fault, 1), help, fix=fix)

    if is_stale(is_wrong):
        count = f"{is_wrong.sum()} of its {plural(len(entries), 'line')}"
        first = word(int(is_wrong.argmax()), "{}")
        message = f"the index is stale: {count} do not fit {quote(table.file.name)}; first, "
        yield first._replace(message=message + first.message)
    else:
        yield entries.each(is_wrong, word, has_fix=np.full(len(entries), fix is not None))
