"""What companions are compared with: a whole table or ID map, without its text."""

from collections.abc import Iterable
from dataclasses import fields
from pathlib import Path
from typing import NamedTuple

import numpy as np

from alnlint.framework import Ending, Ints, Mask, Spans
from alnlint.framework.model import Hashes, Table
from alnlint.framework.neighbours import is_dead_file, line_offsets

from .dialect import CompanionBatch, TableBatch
from .grammar import GRAMMAR
from .locations import locations_of
from .rows import rows_of


class Features(Table):
    """The rows that have a sound location."""

    line: Ints
    kind: Hashes  # of the feature's name
    location: Hashes
    is_source: Mask
    first: Ints  # the first and the last number of the location
    last: Ints
    low: Ints  # the lowest and the highest one
    high: Ints
    starts_before: Mask  # the first number has a '<'
    ends_after: Mask  # the last number has a '>'


class Identifiers(Table):
    """The names in the id and db_xref fields, without their database, in the order of lines."""

    line: Ints
    name: Hashes
    number: Ints  # its first run of digits, or -1
    is_indexed: Mask  # GMODTools would index it


class Catalogue(NamedTuple):
    file: Path
    offsets: Ints  # of each line, and then of the end
    features: Features
    identifiers: Identifiers
    is_whole: bool  # not damaged
    is_sound: bool  # every row could be read, and the last one has its line end

    def lines_at(self, offsets: Ints) -> tuple[Ints, Mask]:
        """The line that holds each offset, and whether it starts there. The end counts as one."""
        lines = self.offsets.searchsorted(offsets, "right")
        return lines, self.offsets[lines - 1] == offsets

    def features_at(self, offsets: Ints) -> tuple[Features, Mask]:
        """The feature whose row starts at each offset, and whether there is one."""
        lines, is_start = self.lines_at(offsets)
        if not len(self.features):
            return _blank_features(len(offsets)), np.zeros(len(offsets), np.bool_)
        index = np.minimum(self.features.line.searchsorted(lines), len(self.features) - 1)
        found = self.features.take(index)
        return found, is_start & (found.line == lines)

    def may_be_cut(self, offsets: Ints, is_wrong: Mask) -> bool:
        """Whether only the entries of a companion that point past the end are wrong."""
        return bool(is_wrong.any() and (offsets[is_wrong] >= self.offsets[-1]).all())


def catalogue_table(file: Path, batches: Iterable[TableBatch]) -> Catalogue:
    features, identifiers, is_sound = [], [], True
    for batch in batches:
        features.append(_features(batch))
        identifiers += _row_identifiers(batch)
        is_sound &= len(features[-1]) == len(rows_of(batch).all) and not batch.context.key_fault
    return _catalogue(
        file, Features.joined(features), Identifiers.joined(identifiers), batch.ending, is_sound
    )


def catalogue_idmap(file: Path, batch: CompanionBatch) -> Catalogue:
    ids = batch.all["ID"].take(batch.all["ID"].present)
    identifiers = _identifiers(ids, np.ones(len(ids), np.bool_))
    return _catalogue(file, _blank_features(0), identifiers, batch.ending, not len(batch.broken()))


def _blank_features(count: int) -> Features:
    return Features(*np.zeros((len(fields(Features)), count), np.bool_))


def _catalogue(
    file: Path, features: Features, identifiers: Identifiers, ending: Ending, is_sound: bool
) -> Catalogue:
    return Catalogue(
        file,
        line_offsets(file),
        features,
        identifiers.take(identifiers.line.argsort(kind="stable")),
        is_whole=ending is not Ending.DAMAGE and not is_dead_file(file),
        # A table with no rows was probably cut, so --fix must not rebuild its indexes from it.
        is_sound=is_sound and ending is Ending.END and len(features) + len(identifiers) > 0,
    )


def _features(batch: TableBatch) -> Features:
    locations, rows = locations_of(batch), rows_of(batch)
    sound, positions = locations.sound, locations.positions
    marks = positions.byte_at(positions.start - 1)
    (first, last), (low, high) = locations.ends_of(sound), locations.extent
    return Features(
        line=sound.line,
        kind=rows.column("feature").hashes[locations.row],
        location=sound.hashes,
        is_source=rows.is_source[locations.row],
        first=first,
        last=last,
        low=low,
        high=high,
        starts_before=marks[positions.start.searchsorted(sound.start)] == ord("<"),
        ends_after=marks[positions.start.searchsorted(sound.end) - 1] == ord(">"),
    )


def _row_identifiers(batch: TableBatch) -> list[Identifiers]:
    rows = rows_of(batch)
    kinds = rows.column("feature")
    is_rna = kinds.part(np.maximum(kinds.start, kinds.end - 3), kinds.end).equals(b"RNA")
    is_gene = kinds.equals(b"gene", b"pseudogene") | (is_rna & ~kinds.equals(b"mRNA"))
    columns = map(rows.values, ("id", "db_xref"))
    return [_identifiers(values, is_gene[rows.row_of(values)]) for values in columns]


def _identifiers(values: Spans, is_gene: Mask) -> Identifiers:
    parsed = GRAMMAR.parse(values, "identifiers")
    names, digits = parsed.all("name"), parsed.all("NUMBER")
    numbers = np.full(len(names), -1, np.int64)
    numbers[names.holding(digits)] = digits.ints
    is_indexed = GRAMMAR.parse(names, "indexed_name").sound & is_gene[names.owner]
    return Identifiers(names.line, names.hashes, numbers, is_indexed)
