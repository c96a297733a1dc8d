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
    Spans,
    arrays,
    plural,
    quote,
)
from alnlint.framework.model import Hashes, encode

from ..format import IDMAP, catalogue_of
from ..model.catalogue import Catalogue, Features
from ..model.dialect import CompanionBatch
from ..model.files import tables_beside
from ..model.grammar import GRAMMAR


def _named_features(table: Catalogue) -> tuple[Hashes, Features]:
    """Each name on a row with a sound location, and that row. Genes come first."""
    ids = table.identifiers.take(np.isin(table.identifiers.line, table.features.line))
    ids = ids.take((~ids.is_indexed).argsort(kind="stable"))
    return ids.name, table.features.take(table.features.line.searchsorted(ids.line))


def _without_database(ids: Spans) -> Spans:
    names = GRAMMAR.parse(ids, "identifiers")["name"]
    return ids.part(np.where(names.present, names.start, ids.start), ids.end)


def _mismatches(batch: CompanionBatch, lines: Parsed, file: Path) -> dict[int, Finding]:
    """By line, for the mappings of one chromosome."""
    table = catalogue_of(file)
    names, features = _named_features(table)
    first, last = features.first - features.starts_before, features.last + features.ends_after
    ids, span = lines["ID"], lines["FIRST"].through(lines["LAST"])
    keys = _without_database(ids).hashes
    stated = arrays.combine(keys, lines["FIRST"].ints, lines["LAST"].ints)
    fits = np.isin(stated, arrays.combine(names, first, last))
    fits |= np.isin(stated, arrays.combine(names, features.first, features.last))
    fits |= np.isin(stated, arrays.combine(names, features.low, features.high))
    rows = arrays.index_in(keys, names)
    faults, blamed_lines, name = {}, set(), quote(file.name)
    for index in (~fits).nonzero()[0].tolist():
        row = rows[index]
        if row < 0:
            if table.is_whole and table.is_sound:  # or else it may be on the row that is broken
                message = f"{ids.quoted(index)} is not in {name}"
                faults[int(lines.line[index])] = Finding(ids.place(index), message)
        elif (line := int(features.line[row])) not in blamed_lines:  # a row can have several IDs
            blamed_lines.add(line)
            message = (
                f"{ids.quoted(index)} is at {span.text(index)} here,"
                f" but at {first[row]}..{last[row]} in {name}"
            )
            note = Note(Place(line), "its row", batch.source.path_of(file))
            faults[int(lines.line[index])] = Finding(span.place(index), message, related=(note,))
    return faults


@IDMAP.rule("GNO430", "stale-idmap", ERROR)
def stale_idmap(batch: CompanionBatch) -> Iterator[Found]:
    """Each ID in `idmap.tsv` is in its chromosome's table, with the same coordinates.

    They are the first and last numbers of the location, which GMODTools moves out by one for `<`
    and `>`, or its lowest and highest. An ID may have its `DATABASE:` or not. More than three
    faults are one error for the whole file.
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
        yield names.report(
            arrays.is_first_equal(names.hashes) & ~names.equals(*map(encode, tables)),
            lambda i: f"there is no table for chromosome {names.quoted(i)}",
        )
