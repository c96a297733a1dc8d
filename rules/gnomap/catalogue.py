"""What the companions need to know about a table or an ID map, read once and kept small."""

from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from alnlint.framework import Ending, Ints, Mask, Spans
from alnlint.framework.model import Array
from alnlint.framework.neighbours import batches_of, is_dead_file, line_offsets

from .cells import cells, locations
from .companions import IDMAP, CompanionBatch
from .files import IDMAP_NAME, plain_name
from .format import TABLE, TableBatch
from .grammar import GRAMMAR

# `first` and `last` are the numbers as written; `wide_*` are moved out by one for < and >.
_FEATURE = np.dtype(
    [(name, np.int64) for name in ("line", "first", "last", "wide_first", "wide_last")]
    + [("kind", np.uint64), ("location", np.uint64), ("is_source", np.bool_)]
)
_NAME = np.dtype(
    [("line", np.int64), ("number", np.int64), ("hash", np.uint64), ("is_indexed", np.bool_)]
)


class Catalogue(NamedTuple):
    file: Path
    offsets: Ints  # of each line, and then of the end
    features: Array  # the rows that have a sound location
    names: Array  # in the id and db_xref fields
    is_whole: bool  # not damaged
    is_sound: bool  # every row could be read, and the last one has its line end

    def lines_at(self, offsets: Ints) -> tuple[Ints, Mask]:
        """The line that holds each offset, and whether it starts there. The end counts as one."""
        lines = self.offsets.searchsorted(offsets, "right")
        return lines, self.offsets[lines - 1] == offsets

    def may_be_cut(self, offsets: Ints, is_wrong: Mask) -> bool:
        """Whether only the entries of a companion that point past the end are wrong."""
        return bool(is_wrong.any() and (offsets[is_wrong] >= self.offsets[-1]).all())


CUT_TABLE_HELP = "the table may be truncated; if it is whole, index it again"


def catalogue(file: Path) -> Catalogue:
    status = file.stat()
    return _catalogue(file.absolute(), status.st_ino, status.st_size, status.st_mtime_ns)


@lru_cache(maxsize=2)
def _catalogue(file: Path, *_version: int) -> Catalogue:
    features, names = [np.empty(0, _FEATURE)], [np.empty(0, _NAME)]
    ending, is_sound = Ending.END, True
    if plain_name(file).lower() == IDMAP_NAME:
        for mapped in batches_of(file, IDMAP):
            names.append(_mapped_names(mapped))
            ending, is_sound = mapped.ending, not len(mapped.broken())
    else:
        for batch in batches_of(file, TABLE):
            features.append(_features(batch))
            names += _table_names(batch)
            ending = batch.ending
            is_sound &= (
                len(features[-1]) == len(cells(batch).all_rows) and not batch.context.key_fault
            )
    is_sound &= ending is Ending.END
    is_sound &= sum(map(len, features + names)) > 0  # nothing is rebuilt from an emptied file
    every_name = np.concatenate(names)
    in_order = every_name[every_name["line"].argsort(kind="stable")]
    is_whole = ending is not Ending.DAMAGE and not is_dead_file(file)
    return Catalogue(
        file, line_offsets(file), np.concatenate(features), in_order, is_whole, is_sound
    )


def _features(batch: TableBatch) -> Array:
    found, rows = locations(batch), cells(batch)
    features = np.empty(len(found.sound), _FEATURE)
    features["line"], features["location"] = found.sound.line, found.sound.hashes
    features["first"], features["last"] = found.ends_of(found.sound)
    positions = found.positions
    marks = positions.byte_at(positions.start - 1)
    first, after = positions.start.searchsorted([found.sound.start, found.sound.end])
    features["wide_first"] = features["first"] - (marks[first] == ord("<"))
    features["wide_last"] = features["last"] + (marks[after - 1] == ord(">"))
    features["kind"] = rows.column("feature").hashes[found.rows]
    features["is_source"] = rows.is_source[found.rows]
    return features


def _table_names(batch: TableBatch) -> list[Array]:
    found = cells(batch)
    kinds = found.column("feature")
    ends = Spans(kinds.source, kinds.row, np.maximum(kinds.start, kinds.end - 3), kinds.end)
    is_gene = kinds.equals(b"gene", b"pseudogene") | (ends.equals(b"RNA") & ~kinds.equals(b"mRNA"))
    return [
        _names(values, is_gene[found.rows.row.searchsorted(values.row)])
        for values in map(found.values, ("id", "db_xref"))
    ]


def _mapped_names(batch: CompanionBatch) -> Array:
    ids = batch.all["ID"].take(batch.all["ID"].present)
    return _names(ids, np.ones(len(ids), np.bool_))


def _names(fields: Spans, is_gene: Mask) -> Array:
    parsed = GRAMMAR.parse(fields, "identifiers")
    words, numbers = parsed.all("name"), parsed.all("NUMBER")
    names = np.empty(len(words), _NAME)
    names["line"], names["hash"], names["number"] = words.line, words.hashes, -1
    names["number"][words.holding(numbers)] = numbers.ints
    names["is_indexed"] = GRAMMAR.parse(words, "indexed_name").sound & is_gene[words.owner]
    return names


def is_stale(is_wrong: Mask) -> bool:
    """Whether entries, in the table's order, are wrong in the way that an edit makes them.

    An edit moves all that comes after it. A few wrong entries among right ones are single faults.
    """
    wrong = int(is_wrong.sum())
    return wrong > 3 or (wrong > 1 and (bool(is_wrong[-2:].all()) or 2 * wrong > len(is_wrong)))
