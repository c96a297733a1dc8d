"""What the rules about missing data share: a loss, who is to blame for it, and its wording."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from alnlint.framework import WHOLE_FILE, Finding, Ints, Mask, quote, series
from alnlint.framework.folder import FindingIn
from alnlint.framework.model import escape
from alnlint.framework.sets import CountedSet, Loss
from alnlint.framework.species import ANCESTORS, open_tree
from alnlint.framework.tally import LINES_OF_A_FILE, OTHERS, SequenceCounts

_MOST_NAMED = 4


def loss(
    counted: CountedSet,
    message: str,
    help: str | None = None,
    *,
    line: int = 0,
    sequences: Sequence[str] = (),
    species: str | None = None,
    ranges: Mapping[str, tuple[int, int]] | None = None,
    gone_set: str = "",
) -> Loss:
    """`line` is as the tally numbers it. Without one, the loss is put on the set's first file."""
    path, place = counted.locate(line) if line else (counted.files[0], WHOLE_FILE)
    parts = [f"{name}:{start}-{end}" for name, (start, end) in (ranges or {}).items()]
    subject = " ".join([gone_set, species or "", *sorted([*sequences, *parts])])
    found = FindingIn(path, Finding(place, message, help, subject=subject))
    return Loss(found, frozenset(sequences), species, ranges or {})


def set_title(counted: CountedSet) -> str:
    return "the set" if counted.path == "." else f"the set {escape(counted.path)}"


def range_words(start: int, end: int) -> str:
    return f"from {start + 1:,} to {end:,}"


def some_of(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMED
    return series([*names[:_MOST_NAMED], f"{more} more"] if more > 1 else names, "and")


def quoted_list(names: Sequence[str]) -> str:
    return some_of(list(map(quote, names)))


def is_extant(counted: CountedSet, species: Sequence[str]) -> Mask:
    """An ancestor's rows come and go with those of its descendants, so it is not judged."""
    inferred = {ANCESTORS, OTHERS}
    if counted.settings.tree:
        tree = open_tree(counted.settings.tree)
        inferred |= {label.lower() for label in tree.labels - tree.leaves}
    return np.array([name.lower() not in inferred for name in species], np.bool_)


def line_before(own: SequenceCounts | None, position: int, column: int | None = None) -> int:
    """The line where rows stop before a position: of one species if it has none later.

    Where none comes before, it is the first line of a file that has the sequence. 0 if unknown.
    """
    if not (own and own.windows):
        return 0
    (_, ends, lines), width = own.windows.bounds, own.windows.width
    if column is not None and 0 < own.table[2, column] <= position + width:
        return int(own.table[3, column])
    before = np.flatnonzero((ends > 0) & (ends <= position))
    return int(lines[before[-1]]) if len(before) else first_line_of_file(lines[ends > 0])


def first_line_of_file(lines: Ints) -> int:
    return int(lines[0]) // LINES_OF_A_FILE * LINES_OF_A_FILE + 1 if len(lines) else 0


def by_species(is_lost: Mask, is_judged: Mask) -> Iterator[tuple[int, Ints]]:
    """Each species with the sequences of one finding, from tables of sequences by species.

    A loss on most of its sequences has one cause, and any other is given sequence by sequence.
    """
    for species in np.flatnonzero(is_lost.any(axis=0)).tolist():
        sequences = np.flatnonzero(is_lost[:, species])
        if 2 * len(sequences) > is_judged[:, species].sum():
            yield species, sequences
        else:
            yield from ((species, one) for one in sequences.reshape(-1, 1))


def is_lost_by_all(is_lost: Mask, is_judged: Mask) -> Mask:
    """For each sequence. With one species, there is no telling whose the loss is."""
    result: Mask = (is_lost == is_judged).all(axis=1) & (is_judged.sum(axis=1) > 1)
    return result
