"""`idmap.tsv`: each ID's chromosome and coordinates, against the tables beside it."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from alnlint.framework import (
    ERROR,
    WARNING,
    Finding,
    Found,
    Note,
    Parsed,
    Place,
    arrays,
    plural,
    quote,
)
from alnlint.framework.model import Array, Hashes, encode

from .catalogue import Catalogue, catalogue
from .companions import IDMAP, CompanionBatch
from .files import tables_beside


def _keys(ids: Hashes, first: Array, last: Array) -> Hashes:
    return arrays.combine(arrays.combine(ids, first) * np.uint64(31), last)


def _named_features(table: Catalogue) -> tuple[Hashes, Array]:
    """Each name on a row with a sound location, and that row. Genes come first."""
    names = table.names[np.isin(table.names["line"], table.features["line"])]
    names = names[(~names["is_indexed"]).argsort(kind="stable")]
    return names["hash"], table.features[table.features["line"].searchsorted(names["line"])]


def _mismatches(batch: CompanionBatch, lines: Parsed, file: Path) -> dict[int, Finding]:
    """By line, for the mappings of one chromosome."""
    table = catalogue(file)
    names, features = _named_features(table)
    known = [_keys(names, features[f"{way}first"], features[f"{way}last"]) for way in ("", "wide_")]
    ids, span = lines["ID"], lines["FIRST"].through(lines["LAST"])
    fits = np.isin(
        _keys(ids.hashes, lines["FIRST"].ints, lines["LAST"].ints), np.concatenate(known)
    )
    if fits.all():
        return {}
    rows = dict(zip(names[::-1].tolist(), range(len(names) - 1, -1, -1), strict=True))
    found, blamed_rows, name = {}, set(), quote(file.name)
    for index in (~fits).nonzero()[0].tolist():
        row = rows.get(int(ids.hashes[index]))
        if row is None:
            if table.is_whole and table.is_sound:  # or else it may be on the row that is broken
                message = f"{ids.quoted(index)} is not in {name}"
                found[int(lines.line[index])] = Finding(ids.place(index), message)
            continue
        line, first, last = features[["line", "wide_first", "wide_last"]][row].tolist()
        if line not in blamed_rows:  # one row can have several IDs
            blamed_rows.add(line)
            message = (
                f"{ids.quoted(index)} is at {span.text(index)} here,"
                f" but at {first}..{last} in {name}"
            )
            note = Note(Place(line), "its row", batch.source.path_of(file))
            found[int(lines.line[index])] = Finding(span.place(index), message, related=(note,))
    return found


@IDMAP.rule("GNO430", "stale-idmap", ERROR)
def stale_idmap(batch: CompanionBatch) -> Iterator[Found]:
    """Each ID in `idmap.tsv` is in its chromosome's table, with the same coordinates.

    They are the first and last numbers of the location, moved out by one for `<` and `>`. More
    than three faults are one error for the whole file.
    """
    mappings, faults = batch.lines("mapping"), dict[int, Finding]()
    for chromosome, file in (tables_beside(batch.source.file) if batch.source.file else {}).items():
        lines = mappings.take(mappings["CHROMOSOME"].equals(encode(chromosome)))
        if len(lines):
            faults |= _mismatches(batch, lines, file)
    if len(faults) > 3 or (len(faults) > 1 and 2 * len(faults) > len(mappings)):
        first = faults[min(faults)]
        count = f"{len(faults)} of its {plural(len(mappings), 'line')}"
        message = f"the index is stale: {count} do not fit their tables; first, {first.message}"
        yield first._replace(message=message)
    else:
        for fault in faults.values():
            yield fault._replace(message=f"{fault.message}: the index is stale or damaged")


@IDMAP.rule("GNO431", "chromosome-without-table", WARNING)
def chromosome_without_table(batch: CompanionBatch) -> Iterator[Found]:
    """Each chromosome in `idmap.tsv` has its `features-CHROMOSOME.tsv` beside it.

    Its lines cannot be checked otherwise. The first one is reported.
    """
    if batch.source.file and (tables := tables_beside(batch.source.file)):
        names = batch.lines("mapping")["CHROMOSOME"]
        is_first = arrays.first_equal(names.hashes) == np.arange(len(names))
        yield names.each(
            is_first & ~names.equals(*map(encode, tables)),
            lambda i: Finding(
                names.place(i), f"there is no table for chromosome {names.quoted(i)}"
            ),
        )
