"""The losses that only the counts of the last release show.

Both releases are laid out as parts of the reference by the earlier one's species. A part is a large
sequence, or all the small ones together, or the whole where sequences cannot be compared.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from alnlint.framework import Ints, Mask, arrays, quote, suggestion
from alnlint.framework.folder import Remark
from alnlint.framework.model import escape
from alnlint.framework.sets import (
    JUDGED_SHARE,
    CountedSet,
    EarlierSequence,
    EarlierSet,
    Loss,
    species_indexes,
)
from alnlint.framework.tally import OTHERS, SequenceCounts

from .losses import (
    by_species,
    is_extant,
    is_lost_by_all,
    line_before,
    loss,
    quoted_list,
    range_words,
    set_title,
    some_of,
)

_LEAST_PRESENCE = 0.001  # a species with less of a part's aligned bases comes and goes by chance
_MOST_REPORTED_APART = 5  # species that have lost in the same place
_COVERAGE = ("aligned bases", "identical bases")


class Changes(NamedTuple):
    of_set: list[Loss]
    of_sequences: list[Loss]
    of_species: list[Loss]


class _Part(NamedTuple):
    title: str
    before: Ints  # for each measure and earlier species
    now: Ints
    old: EarlierSequence | None = None  # these two only if the part is one sequence
    new: SequenceCounts | None = None


def vanished_sets(counted: CountedSet) -> Iterator[Loss]:
    for old in counted.vanished:
        name = escape(old.path if old.name == "." else old.name)
        size = (
            f"{old.totals[3].sum():,} genes"
            if old.content == "genes"
            else f"{old.totals[2].sum():,} bases"
        )
        message = f"the {old.format} set {name} has gone; it had {size}"
        yield loss(counted, message, gone_set=f"{old.format} {old.name}")


def remarks(counted: CountedSet) -> Iterator[Remark]:
    old, title, paths = counted.earlier, set_title(counted), counted.files[:1]
    if not old:
        yield Remark(f"{title} ({counted.format}) is not in the previous release", paths)
        return
    if not old.is_whole:
        yield Remark(f"the previous counts of {title} are of files that were not read whole", paths)
    if not counted.tally.totals.any():
        return
    if counted.has_other_reference:
        text = (
            f"{title} has another reference species now, so only each species' bases were compared"
        )
        yield Remark(text, paths)
    elif sign := counted.assembly_change:
        text = f"the reference of {title} is another assembly now ({sign})"
        yield Remark(f"{text}, so only the species' totals were compared", paths)
    elif not counted.tally.rest.table.any():  # or a sequence may just be among those summed
        known = {key.name for key in counted.tally.sequences}
        known.update(*(each.sequences for each in changes(counted).of_sequences))
        if gone := [each.name for each in old.sequences if each.name not in known]:
            yield Remark(f"{title} has no row of {quoted_list(gone)} any more", paths)


class _Comparison:
    def __init__(self, counted: CountedSet, old: EarlierSet) -> None:
        self._counted, self._old = counted, old
        self._column = species_indexes(old.species, counted.tally.species)
        # The species whose counts are those of the sequence itself.
        self._top = old.species.index(old.reference) if old.reference in old.species else 0
        self._has_coverage = counted.compares_coverage
        self._measures = _COVERAGE if self._has_coverage else ("bases", "genes")

    def _is_too_little(self, before: Ints | int, now: Ints | int) -> Mask:
        """Without a division, so that a loss of just max-loss passes."""
        return np.greater(100.0 * (before - now), self._counted.settings.max_loss * before)

    def _in_old_order(self, table: Ints) -> Ints:
        """A species that has gone takes the column of zeros."""
        return np.pad(table, ((0, 0), (0, 1)))[:, self._column]

    def _parts(self) -> list[_Part]:
        counted, old = self._counted, self._old
        if not self._has_coverage:
            return [_Part("", old.totals[2:], self._in_old_order(counted.tally.totals[::2]))]
        whole = _Part("", old.totals[:2], self._in_old_order(counted.covered))
        if counted.assembly_change:
            return [whole]
        sizes = [each.length or int(each.table[0, self._top]) for each in old.sequences]
        unlisted = whole.before[0, self._top] - sum(e.table[0, self._top] for e in old.sequences)
        least = JUDGED_SHARE * (sum(sizes) + unlisted)
        parts = [
            self._part(e) for e, size in zip(old.sequences, sizes, strict=True) if size >= least
        ]
        before, now = (
            whole.before - sum(p.before for p in parts),
            whole.now - sum(p.now for p in parts),
        )
        if before[0, self._top] >= JUDGED_SHARE * whole.before[0, self._top]:
            parts.append(_Part("the small sequences" if parts else "", before, now))
        return parts

    def _part(self, old: EarlierSequence) -> _Part:
        sequences = self._counted.tally.sequences
        keys = [key for key in sequences if key.name == old.name]
        # An EMF file may give a length where the last one did not, or the reverse.
        same = [sequences[key] for key in keys if len(keys) == 1 or key.length == old.length]
        now = sum((self._in_old_order(own.table[:2]) for own in same), np.zeros_like(old.table))
        return _Part(quote(old.name), old.table, now, old, same[0] if same else None)

    def changes(self) -> Changes:
        counted, old, parts = self._counted, self._old, self._parts()
        if old.totals.any() and not counted.tally.totals.any():
            return Changes([loss(counted, f"{set_title(counted)} has no rows any more")], [], [])
        if not (old.species and parts):
            return Changes([], [], [])
        before, now = np.stack([p.before for p in parts], 1), np.stack([p.now for p in parts], 1)
        is_present = (self._column >= 0) & is_extant(counted, old.species)
        is_judged = before.any(axis=0) & is_present
        if self._has_coverage:
            is_judged &= before[0] >= _LEAST_PRESENCE * before[0, :, self._top, None]
        is_lost = is_judged & self._is_too_little(before, now).any(axis=0)
        is_part_lost = is_lost[:, self._top] & self._has_coverage
        is_judged[:, self._top] &= not self._has_coverage
        is_lost &= is_judged
        is_part_lost |= is_lost_by_all(is_lost, is_judged)
        found = Changes([], [], list(self._gone_species()))
        if is_part_lost.all() and (len(parts) > 1 or not parts[0].old):
            which = self._measured_species(before.sum(axis=1), now.sum(axis=1))
            found.of_set.append(self._loss(set_title(counted), parts, which, is_everywhere=True))
            return found
        if self._is_too_little(old.trees, counted.tally.trees):
            words = _loss_words(old.trees, counted.tally.trees, "trees")
            found.of_set.append(loss(counted, f"{set_title(counted)} has lost {words}"))
            return found
        for part in (parts[index] for index in np.flatnonzero(is_part_lost)):
            found.of_sequences.append(self._of_sequence(part))
        is_judged &= ~is_part_lost[:, None]
        found.of_species.extend(self._of_species(parts, is_lost & is_judged, is_judged))
        # A species that is too thin to be judged on a sequence still is by its total.
        kept = np.flatnonzero(~is_part_lost)
        is_thinned = self._is_too_little(before[:, kept].sum(axis=1), now[:, kept].sum(axis=1))
        is_due = is_present & is_thinned.any(axis=0) & ~is_lost[kept].any(axis=0)
        for species in np.flatnonzero(is_due).tolist():
            name, own = old.species[species], [parts[index] for index in kept]
            found.of_species.append(self._loss(quote(name), own, [species], True, name))
        return found

    def _of_species(self, parts: list[_Part], is_lost: Mask, is_judged: Mask) -> Iterator[Loss]:
        """Where most species, or many, have lost in the same place, that has one cause."""
        alike: dict[tuple[tuple[int, ...], bool], list[int]] = {}
        for species, indexes in by_species(is_lost, is_judged):
            is_everywhere = len(indexes) == is_judged[:, species].sum() > 1
            alike.setdefault((tuple(indexes), is_everywhere), []).append(species)
        for (where, is_everywhere), group in alike.items():
            own, names = [parts[at] for at in where], [self._old.species[n] for n in group]
            if len(group) > min(max(is_judged[where[0]].sum() / 2, 2), _MOST_REPORTED_APART):
                subject = f"a group of {len(group)} species ({quoted_list(names)})"
                yield self._loss(subject, own, group, is_everywhere)
            else:
                for species, name in zip(group, names, strict=True):
                    yield self._loss(quote(name), own, [species], is_everywhere, name)

    def _gone_species(self) -> Iterator[Loss]:
        counted, old = self._counted, self._old
        new_names = set(counted.species) - set(old.species)
        for species in np.flatnonzero(self._column < 0).tolist():
            if (name := old.species[species]) != OTHERS and OTHERS not in counted.species:
                bases, genes = old.totals[2:, species]
                size = f"{genes:,} genes" if genes else f"{bases:,} bases"
                message = f"{quote(name)} has gone from {set_title(counted)}; it had {size}"
                help = escape(suggestion(name, new_names)).replace("; did you mean", "is it now")
                yield loss(counted, message, help or None, species=name)

    def _measured_species(self, before: Ints, now: Ints) -> list[int]:
        """Whose counts show a loss of all: the reference's if it has lost too, else the others'."""
        top = self._top
        if self._has_coverage and self._is_too_little(before[0, top], now[0, top]):
            return [top]
        return [n for n in range(len(self._column)) if n != top or not self._has_coverage] or [top]

    def _of_sequence(self, part: _Part) -> Loss:
        if part.old and not part.new:
            size = f"{part.before[0, self._top]:,} aligned bases"
            message = f"{part.title} has gone from {set_title(self._counted)}; it had {size}"
            return loss(self._counted, message, "a file may be missing", sequences=[part.old.name])
        which = self._measured_species(part.before, part.now)
        if which == [self._top] and part.old:
            return self._loss(part.title, [part._replace(title="")], which)
        return self._loss("the alignment", [part], which)

    def _loss(
        self,
        subject: str,
        parts: list[_Part],
        species: list[int],
        is_everywhere: bool = False,
        name: str | None = None,
    ) -> Loss:
        before = sum(part.before[:, species].sum(axis=1) for part in parts) + np.zeros(2, np.int64)
        now = sum(part.now[:, species].sum(axis=1) for part in parts) + np.zeros(2, np.int64)
        measure = int(not self._is_too_little(before[0], now[0]) and before[1] > 0)
        words = _loss_words(int(before[measure]), int(now[measure]), self._measures[measure])
        titles = [] if is_everywhere else [part.title for part in parts if part.title]
        message = f"{subject} has lost {words}" + (f" on {some_of(titles)}" if titles else "")
        line = 0 if is_everywhere else line_before(parts[0].new, 0)
        ranges = {
            part.old.name: bounds
            for part in parts
            if part.old and not measure and (bounds := self._range(part, species))
        }
        if len(parts) == 1 and ranges:
            (bounds,) = ranges.values()
            message += f", mostly {range_words(*bounds)}"
            column = int(self._column[species[0]]) if len(species) == 1 else None
            line = line_before(parts[0].new, bounds[0], column)
        help = f"max-loss allows {self._counted.settings.max_loss:g}% since the previous release"
        names = [] if is_everywhere else [part.old.name for part in parts if part.old]
        if not (names or is_everywhere) and parts[0].title:
            names = [OTHERS]
        return loss(
            self._counted, message, help, line=line, sequences=names, species=name, ranges=ranges
        )

    def _range(self, part: _Part, species: list[int]) -> tuple[int, int] | None:
        """The run of emptied windows that has most of a loss, if there is one."""
        old, new = part.old, part.new and part.new.windows
        if not (old and new) or old.windows is None or old.window_width != new.width:
            return None
        count = min(old.windows.shape[1], new.aligned.shape[1])
        before = old.windows[species, :count].sum(axis=0)
        now = self._in_old_order(new.aligned.T)[:count, species].sum(axis=1)
        live = np.flatnonzero(before)
        is_emptied = 2 * now[live] < before[live]
        runs = np.cumsum(arrays.first_of_runs(is_emptied))
        lost = np.bincount(runs, (before - now)[live] * is_emptied, minlength=1)
        if 2 * lost.max() <= max((before - now).sum(), 0):
            return None
        first, last = live[runs == lost.argmax()][[0, -1]].tolist()
        start, end = first * new.width, (last + 1) * new.width
        # Where the reference's own rows stop, their last end is exact.
        if species == [self._top] and new.bounds[1, first]:
            start = int(new.bounds[1, first]) if new.bounds[1, first] < start + new.width else start
        elif species == [self._top] and first and new.bounds[1, first - 1]:
            start = int(new.bounds[1, first - 1])
        return start, min(end, old.length or end)


def _loss_words(before: int, now: int, noun: str) -> str:
    return f"{1 - now / max(before, 1):.1%} of its {noun} ({before:,} before, {now:,} now)"


@lru_cache(maxsize=1)
def changes(counted: CountedSet) -> Changes:
    assert counted.earlier
    return _Comparison(counted, counted.earlier).changes()
