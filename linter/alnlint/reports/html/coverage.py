"""The section about the counts: for each set, a table of species with a heat map and tracks.

A `SetView` has the table and the losses. Its `drawing` is numbers only, which coverage.js draws.
Nothing is judged here: the marks are the losses that the rules have left in the set.
"""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from markupsafe import Markup

from alnlint.diagnostics import Severity
from alnlint.framework.counting import MOST_WINDOWS
from alnlint.framework.sets import JUDGED_SHARE, CountedSet, Loss, species_indexes
from alnlint.framework.species import open_tree
from alnlint.framework.tally import OTHERS, Key
from alnlint.reports.html.templating import fill
from alnlint.scanning.arrays import Array, Ints

_MOST_BYTES = 2_400_000
_MOST_TRACK_BYTES = 1_200_000  # beyond that, windows are joined
_MOST_SEQUENCES = 40
_LEAST_SHARE_OF_LONGEST = 0.02
_MOST_LISTED_LOSSES = 100
_TRACK_HEIGHT = 25  # a window's coverage is a letter from A to Z


class SpeciesRow(NamedTuple):
    name: str
    size: int  # its bases, or in a gene dump its genes
    coverage: float | None  # these three are in per cent
    identity: float | None
    change: float | None
    severity: Severity | None  # of its worst loss


class Column(NamedTuple):
    name: str
    key: Key | None  # None for a sequence that has no row, and for all the others together


class ShownLoss(NamedTuple):
    code: str
    severity: Severity
    loss: Loss


def _natural_order(name: str) -> list[str | tuple[int, str]]:
    """chr2 goes before chr10, and both before chrX."""
    parts = re.split(r"([0-9]+)", name)
    return [(len(part), part) if index % 2 else part for index, part in enumerate(parts)]


def _per_cent(part: Array, whole: Array | int) -> Any:
    """As lists, with None where the whole is nothing. No share is rounded to nothing."""
    divisor = np.asarray(whole, float)
    exact = 100.0 * part / np.maximum(divisor, 1)
    rounded = np.where((exact > 0) & (exact < 0.1), 0.1, exact.round(1)) + 0.0  # and no -0.0
    return np.where(divisor > 0, rounded.astype(object), np.array(None)).tolist()


def _in_order(table: Array, columns: Ints) -> Array:
    """A table's columns as the rows of the page have them. The species at -1 gets zeros."""
    return np.pad(table, ((0, 0), (0, 1)))[:, columns]


class SetView:
    def __init__(self, counted: CountedSet) -> None:
        self.counted = counted
        losses = (ShownLoss(c, counted.settings.rules[c], loss) for c, loss in counted.losses)
        self.losses = sorted(losses, key=lambda shown: shown.severity)
        self.listed_losses = self.losses[:_MOST_LISTED_LOSSES]
        self.title = counted.path if counted.name == "." else counted.name
        self.has_coverage = bool(counted.tally.sequences)
        self.has_identity = self.has_coverage and counted.content != "pairwise"
        self.size_noun = "genes" if counted.content == "genes" else "bases"
        self.change_noun = "aligned bases" if counted.compares_coverage else self.size_noun
        self._names = self._species_names()
        self._now = species_indexes(self._names, counted.tally.species)
        earlier = counted.earlier.species if counted.earlier else []
        self._before = species_indexes(self._names, earlier)
        lacking = [shown.loss.species for shown in self.losses if shown.loss.species]
        rows = species_indexes(lacking, self._names).tolist()
        self._row_of: dict[str | None, int] = dict(zip(lacking, rows, strict=True))

    def _species_names(self) -> list[str]:
        """With the missing ones. In the tree's order, or else the best covered first."""
        counted, names = self.counted, list(self.counted.species)
        names.sort(key=lambda n: (n != counted.reference, -counted.covered[0, counted.species[n]]))
        lacking = [shown.loss.species for shown in self.losses if shown.loss.species]
        lacking += counted.earlier.species if counted.earlier else []
        present = set(map(str.lower, names))
        names += {name.lower(): name for name in lacking if name.lower() not in present}.values()
        if counted.settings.tree:
            # A row's species ends at the first dot, and a leaf may go on.
            labels = [label.lower() for label in open_tree(counted.settings.tree).order]
            ranks = {n: at for at, full in enumerate(labels) for n in (full, full.split(".")[0])}
            names.sort(key=lambda name: ranks.get(name.lower(), len(labels)))
        return names

    @cached_property
    def rows(self) -> list[SpeciesRow]:
        counted, is_of_genes = self.counted, self.counted.content == "genes"
        aligned, identical = _in_order(counted.covered, self._now)
        bases, _, genes = _in_order(counted.tally.totals, self._now)
        size = genes if is_of_genes else bases
        now, before = size, np.zeros_like(size)
        if counted.earlier:
            old_aligned, _, old_bases, old_genes = _in_order(counted.earlier.totals, self._before)
            before = old_genes if is_of_genes else old_bases
            now, before = (aligned, old_aligned) if counted.compares_coverage else (now, before)
        worst = {self._row_of.get(s.loss.species): s.severity for s in reversed(self.losses)}
        fields = (
            self._names,
            size.tolist(),
            _per_cent(aligned, counted.reference_length),
            _per_cent(identical, aligned),
            _per_cent(now - before, before),
            map(worst.get, range(len(self._names))),
        )
        return list(map(SpeciesRow, *fields))

    @cached_property
    def columns(self) -> list[Column]:
        """The sequences with a loss, then the longest, as far as there is room; then the rest."""
        counted = self.counted
        if not self.has_coverage:
            return []
        by_length = sorted(counted.tally.sequences, key=counted.length_of, reverse=True)
        keys = {key.name: key for key in reversed(by_length)}
        least = _LEAST_SHARE_OF_LONGEST * counted.length_of(by_length[0])
        # A loss on the small sequences is marked on the column of the rest, so they all go there.
        if is_rest_lost := any(OTHERS in shown.loss.sequences for shown in self.losses):
            least = JUDGED_SHARE * counted.reference_length
        names = [name for shown in self.losses for name in sorted(shown.loss.sequences - {OTHERS})]
        names += [key.name for key in by_length if counted.length_of(key) >= least]
        chosen = sorted(list(dict.fromkeys(names))[:_MOST_SEQUENCES], key=_natural_order)
        columns = [Column(name, keys.get(name)) for name in chosen]
        has_rest = (
            sum(counted.length_of(key) for _, key in columns if key) < counted.reference_length
        )
        return columns + [Column(OTHERS, None)] * (has_rest or is_rest_lost)

    @property
    def labels(self) -> list[str]:
        return [name.removeprefix(f"{self.counted.reference}.") for name, _ in self.columns]

    def _with_rest(self, tables: dict[str, Ints], whole: Ints, species: Ints) -> Array:
        """Aligned and identical, for each row and column. What `tables` leaves goes to the rest."""
        own = {name: tables.get(name, np.zeros_like(whole)) for name, _ in self.columns}
        own[OTHERS] = whole - sum(own.values())
        return np.stack([_in_order(own[name], species) for name, _ in self.columns], axis=2)

    def _heat_maps(self) -> dict[str, Any]:
        counted, old = self.counted, self.counted.earlier
        tables = {name: counted.tally.sequences[k].table[:2] for name, k in self.columns if k}
        now = self._with_rest(tables, counted.covered, self._now)
        # A sequence that has no row has no known length, and any gives it no coverage.
        lengths = np.array([counted.length_of(key) if key else 1 for _, key in self.columns], float)
        if self.columns[-1].name == OTHERS:
            shown = sum(counted.length_of(key) for _, key in self.columns if key)
            lengths[-1] = counted.reference_length - shown
        maps = {"coverage": _per_cent(now[0], lengths)}
        if self.has_identity:
            maps["identity"] = _per_cent(now[1], now[0])
        if old and self.compares_sequences:
            tables = {each.name: each.table for each in reversed(old.sequences)}
            before = self._with_rest(tables, old.totals[:2], self._before)
            maps["aligned"], maps["identical"] = _per_cent(now - before, before)
        return maps

    @property
    def compares_sequences(self) -> bool:
        return self.counted.compares_coverage and not self.counted.assembly_change

    def _tracks(self, key: Key | None, joined: int) -> dict[str, Any] | None:
        """For each row, a letter for each `joined` windows."""
        if not (key and (windows := self.counted.tally.sequences[key].windows)):
            return None
        length, width = key.length or int(windows.bounds[1].max()), windows.width * joined
        starts = np.arange(0, length or 1, width)
        aligned = _in_order(windows.aligned.T, self._now)
        aligned = np.add.reduceat(aligned, starts // windows.width).T
        heights = np.ceil(_TRACK_HEIGHT * aligned / (length - starts).clip(1, width))
        letters = (heights.clip(0, _TRACK_HEIGHT) + ord("A")).astype(np.uint8)
        # Where no row gives the length, a gap may lie past the last of them.
        length = max([length, 1, *(s.loss.ranges.get(key.name, (0, 0))[1] for s in self.losses)])
        return {"length": length, "width": width, "rows": [r.tobytes().decode() for r in letters]}

    def drawing(self, joined: int) -> dict[str, Any]:
        marks = [
            {
                "severity": severity,
                "row": self._row_of.get(loss.species),
                "columns": [
                    at
                    for at, (name, _) in enumerate(self.columns)
                    if name in loss.sequences or (loss.species and not loss.sequences)
                ],
                "ranges": {
                    at: loss.ranges[name]
                    for at, (name, _) in enumerate(self.columns)
                    if name in loss.ranges
                },
            }
            for _, severity, loss in self.losses
        ]
        return {
            "maps": self._heat_maps() if self.columns else {},
            "tracks": [self._tracks(key, joined) for _, key in self.columns],
            "marks": marks,
        }


def set_cards(sets: Sequence[CountedSet], linked: set[str]) -> list[tuple[SetView, Markup]]:
    """Those that fit, the worst first. `linked` has the anchors of the rules on the page."""
    views = [SetView(counted) for counted in sets]
    views.sort(key=lambda v: (not v.losses, v.losses and v.losses[0].severity, not v.has_coverage))
    windows = sum(len(view.rows) * len(view.columns) for view in views) * MOST_WINDOWS
    joined = min(max(-(-windows // _MOST_TRACK_BYTES), 1), MOST_WINDOWS // 20)
    cards, room = [], _MOST_BYTES
    for view in views:
        card = fill("set.html", view=view, drawing=view.drawing(joined), linked=linked)
        if len(card) <= room:
            cards.append((view, card))
            room -= len(card)
    return cards
