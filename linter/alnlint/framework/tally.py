"""The counts of a file or a set, in bounded memory.

Only the longest sequences are kept, and the rest are summed. A sequence's rank depends on nothing
but its length and name, so the same ones are kept whatever the batches were.
"""

import base64
import zlib
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from alnlint.framework.counting import MOST_WINDOWS, BatchCounts, Cells, Pieces, Sequences
from alnlint.scanning.arrays import Ints

MOST_SEQUENCES = 1000
MOST_WITH_WINDOWS = 100  # no more can each be 1% of the reference
MOST_SPECIES = 1000  # where rows are reads, each is a species of its own
OTHERS = "(others)"  # the name of what is summed, among sequences or species
LINES_OF_A_FILE = 1 << 40  # the files of a set are numbered as one text, each with this many lines
_LEAST_SHARE_WITH_WINDOWS = 0.002  # of the length of those that are kept
_NO_START = 1 << 62
_Table = TypeVar("_Table", Cells, Pieces)


class Key(NamedTuple):
    name: str
    length: int  # 0 if no row gives it

    @property
    def rank(self) -> tuple[int, int, str]:
        """Without lengths, short names go first, since chromosomes have them."""
        return -self.length, len(self.name), self.name


@dataclass
class Windows:
    """Equal parts of a sequence, from its start."""

    width: int
    aligned: Ints  # for each species and window
    # For each window: where the reference's rows start and end in it, and the line of the last.
    bounds: Ints

    @staticmethod
    def empty(width: int, length: int, species: int) -> "Windows":
        count = -(-length // width) or MOST_WINDOWS
        bounds = np.zeros((3, count), np.int64)
        bounds[0] = _NO_START
        return Windows(width, np.zeros((species, count), np.int64), bounds)

    def add_bounds(self, window: Ints, start: Ints, end: Ints, line: Ints) -> None:
        np.minimum.at(self.bounds[0], window, start)
        _keep_farthest(self.bounds[1:], window, end, line)

    def widen(self, width: int) -> None:
        """Only the windows of a sequence without a length grow, each time by a power of two."""
        if width > self.width:
            wider = Windows.empty(width, 0, len(self.aligned))
            wider.add(self, np.arange(len(self.aligned)))
            self.width, self.aligned, self.bounds = width, wider.aligned, wider.bounds

    def add(self, other: "Windows", species: Ints) -> None:
        self.widen(other.width)
        window = np.arange(other.bounds.shape[1]) // (self.width // other.width)
        np.add.at(self.aligned, (species[:, None], window), other.aligned)
        self.add_bounds(window, *other.bounds)


@dataclass
class SequenceCounts:
    # For each species: aligned, identical, where its farthest block ends, and its line there.
    table: Ints
    windows: Windows | None = None

    @property
    def aligned(self) -> Ints:
        return self.table[0]  # type: ignore[no-any-return]

    @property
    def identical(self) -> Ints:
        return self.table[1]  # type: ignore[no-any-return]

    def add(self, species: Ints, aligned: Ints, identical: Ints) -> None:
        np.add.at(self.aligned, species, aligned)
        np.add.at(self.identical, species, identical)

    def add_windows(self, width: int, pieces: Pieces, cells: Cells, column: Ints) -> None:
        """Of a batch whose windows have this width, and whose species have these columns."""
        assert self.windows
        self.windows.widen(width)
        joined, species = self.windows.width // width, column.take(cells.species)
        self.windows.add_bounds(pieces.window // joined, pieces.start, pieces.end, pieces.line)
        flat, count = self.windows.aligned.reshape(-1), self.windows.aligned.shape[1]
        np.add.at(flat, species * count + cells.window // joined, cells.aligned)
        self.add(species, cells.aligned, cells.identical)
        _keep_farthest(self.table[2:], species, cells.end, cells.line)

    def make_room(self, more_species: int) -> None:
        self.table = np.pad(self.table, ((0, 0), (0, more_species)))
        if self.windows:
            self.windows.aligned = np.pad(self.windows.aligned, ((0, more_species), (0, 0)))


def _keep_farthest(ends_and_lines: Ints, index: Ints, end: Ints, line: Ints) -> None:
    ends, lines = ends_and_lines
    before = ends.copy()
    np.maximum.at(ends, index, end)
    lines[ends > before] = 0
    np.maximum.at(lines, index, line * (end == ends.take(index)))


class Tally:
    """The arrays have a column for each of `species`, and may have spare ones after those."""

    def __init__(self) -> None:
        self.species: dict[str, int] = {}  # each one's column, in order of first sight
        self.totals = np.zeros((3, 0), np.int64)  # as in BatchCounts
        self.blocks = self.trees = self.left_out = 0
        self.is_protein = False
        self.sequences: dict[Key, SequenceCounts] = {}  # the longest first
        self.rest = self._new_counts()

    def add_batch(self, batch: BatchCounts) -> None:
        column = self._add_totals(**{name: getattr(batch, name) for name in _TOTALS})
        kept, cells = self._kept_of(batch.sequences), batch.cells
        with_windows = {number: own for number, own in kept.items() if own.windows}
        others = {number: own for number, own in kept.items() if not own.windows}
        if len(with_windows) < len(batch.sequences.names):
            # There may be thousands, so one table takes them all. Its first row is for the rest.
            rows, count = np.zeros(len(batch.sequences.names), np.int64), self.totals.shape[1]
            rows[list(others)], rows[list(with_windows)] = (
                np.arange(len(others)) + 1,
                len(others) + 1,
            )
            at = rows.take(cells.sequence) * count + column.take(cells.species)
            sums = np.zeros((2, len(others) + 2, count), np.int64)
            for sum_of_one, values in zip(sums, (cells.aligned, cells.identical), strict=True):
                np.add.at(sum_of_one.reshape(-1), at, values)
            for row, own in enumerate((self.rest, *others.values())):
                own.table[:2] += sums[:, row]
        if with_windows:
            pieces_of = _Splitter(batch.pieces.take(batch.pieces.start < batch.pieces.end))
            cells_of, widths = _Splitter(cells), batch.sequences.widths.tolist()
            for number, own in with_windows.items():
                own.add_windows(widths[number], pieces_of(number), cells_of(number), column)

    def _kept_of(self, sequences: Sequences) -> dict[int, SequenceCounts]:
        """The entries for those of a batch's sequences that rank high enough, by their numbers."""
        names, lengths, widths = sequences
        shortest = np.sort(lengths)[-MOST_SEQUENCES] if len(names) > MOST_SEQUENCES else 0
        if len(self.sequences) == MOST_SEQUENCES:
            shortest = max(shortest, next(reversed(self.sequences)).length)
        numbers = np.flatnonzero(lengths >= shortest).tolist()
        keys = list(map(Key, (names[number] for number in numbers), lengths[numbers].tolist()))
        self._admit(dict(zip(keys, widths[numbers].tolist(), strict=True)))
        entries = zip(numbers, map(self.sequences.get, keys), strict=True)
        return {number: own for number, own in entries if own}

    def add_totals(self, data: dict[str, Any]) -> None:
        """Of a file, from what its `to_data` gave."""
        self._add_totals(**{name: data[name] for name in _TOTALS})

    def add_coverage(self, data: dict[str, Any], file_number: int) -> None:
        """The rest of what a file's `to_data` gave."""
        column, shift = self._columns(data["species"]), file_number * LINES_OF_A_FILE
        self.rest.add(column, *_unpacked(data["rest"], 2))
        self._admit({Key(name, length): width for name, length, width, *_ in data["sequences"]})
        for name, length, width, packed, *windows in data["sequences"]:
            own = self.sequences.get(Key(name, length), self.rest)
            table = _unpacked(packed, 4 if windows else 2)
            own.add(column, *table[:2])
            if own.windows:
                _keep_farthest(own.table[2:], column, table[2], table[3] + shift)
                other = Windows(width, _unpacked(windows[0], len(column)), _unpacked(windows[1], 3))
                other.bounds[2] += shift
                own.windows.add(other, column)

    def join_unknown_lengths(self) -> None:
        """Only some EMF lines may give a length. The windows of the two kinds do not match."""
        with_length = {key.name: own for key, own in self.sequences.items() if key.length}
        for name, own in with_length.items():
            if other := self.sequences.pop(Key(name, 0), None):
                own.table[:2] += other.table[:2]
                own.windows = None

    def to_data(self) -> dict[str, Any]:
        """Only what JSON can hold. Large arrays are packed, since many files' results may wait."""
        count = len(self.species)

        def sequence(key: Key, own: SequenceCounts) -> list[Any]:
            if not (windows := own.windows):
                return [*key, 0, _packed(own.table[:2, :count])]
            tables = own.table[:, :count], windows.aligned[:count], windows.bounds
            return [*key, windows.width, *map(_packed, tables)]

        return {name: getattr(self, name) for name in _TOTALS} | {
            "species": list(self.species),
            "totals": self.totals[:, :count].tolist(),
            "sequences": [sequence(key, own) for key, own in self.sequences.items()],
            "rest": _packed(self.rest.table[:2, :count]),
        }

    def _new_counts(self) -> SequenceCounts:
        return SequenceCounts(np.zeros((4, self.totals.shape[1]), np.int64))

    def _add_totals(
        self,
        species: list[str],
        totals: Ints | list[list[int]],
        blocks: int,
        trees: int,
        left_out: int,
        is_protein: bool,
    ) -> Ints:
        column = self._columns(species)
        np.add.at(self.totals.T, column, np.asarray(totals, np.int64).T)
        self.blocks += blocks
        self.trees += trees
        self.left_out += left_out
        self.is_protein |= is_protein
        return column

    def _columns(self, names: list[str]) -> Ints:
        known, columns = self.species, []
        for name in names:
            has_room = name in known or len(known) < MOST_SPECIES
            columns.append(known.setdefault(name if has_room else OTHERS, len(known)))
        if (lacking := len(known) - self.totals.shape[1]) > 0:
            more = lacking + min(len(known) // 8, 16)
            self.totals = np.pad(self.totals, ((0, 0), (0, more)))
            for own in (self.rest, *self.sequences.values()):
                own.make_room(more)
        return np.array(columns, np.int64)

    def _admit(self, widths: dict[Key, int]) -> None:
        """Makes entries for those of these sequences that rank high enough."""
        old = self.sequences
        if not (new := [key for key in widths if key not in old]):
            return
        ranked = sorted([*old, *new], key=lambda key: key.rank)
        for key in ranked[MOST_SEQUENCES:]:
            if key in old:
                self.rest.table[:2] += old.pop(key).table[:2]
        self.sequences = {
            key: old.get(key) or self._new_counts() for key in ranked[:MOST_SEQUENCES]
        }
        # The sum only grows, so a sequence that loses its windows never needs them again.
        least = _LEAST_SHARE_WITH_WINDOWS * sum(key.length for key in self.sequences)
        for rank, (key, own) in enumerate(self.sequences.items()):
            if rank >= MOST_WITH_WINDOWS or key.length < least:
                if own.windows:
                    own.windows, own.table[2:] = None, 0
            elif key not in old and widths[key]:
                own.windows = Windows.empty(widths[key], key.length, self.totals.shape[1])


_TOTALS = ("species", "totals", "blocks", "trees", "left_out", "is_protein")


class _Splitter(Generic[_Table]):
    """Gives the entries of a table that are on one sequence."""

    def __init__(self, table: _Table) -> None:
        self._table: _Table = table
        self._order = table.sequence.argsort(kind="stable")
        self._sequence = table.sequence.take(self._order)

    def __call__(self, number: int) -> _Table:
        first, last = self._sequence.searchsorted((number, number + 1))
        is_all = last - first == len(self._order)
        return self._table if is_all else self._table.take(self._order[first:last])


def _packed(table: Ints) -> str:
    return base64.b64encode(zlib.compress(table.astype("<i8").tobytes(), 1)).decode()


def _unpacked(text: str, rows: int) -> Ints:
    values = np.frombuffer(zlib.decompress(base64.b64decode(text)), "<i8")
    return values.astype(np.int64).reshape(rows, len(values) // rows)
