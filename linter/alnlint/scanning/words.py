"""Finds where the automaton of shortcuts.py can take a word, and the blanks after it, at once.

Byte by byte, each step waits for the one before. But most lines are words between blanks, and one
look at 64 bytes shows where all of those begin and end. The scanner then asks the automaton only
about the first byte of each word or gap, and the state that this leads to says how long it may be:

    LONGEST_WORD     if the rest is printable ASCII
    LONGEST_NUMBER   if the rest is digits
    LONGEST_GAP      if it is blanks

Within these limits, reading every byte would end in a state that goes on in the same way. A line
that passes them is read byte by byte from there, so they never change a result.
"""

import numpy as np

from alnlint.scanning.arrays import Array
from alnlint.scanning.shortcuts import (
    CLOSES,
    KIND,
    LONGEST_GAP,
    LONGEST_NUMBER,
    LONGEST_WORD,
    ROW,
    RUN_MOVE,
    UNNAMED,
)

_WINDOW = 64
_BLANKS, _DIGITS, _PRINTABLE = list(b" \t"), list(b"0123456789"), list(range(33, 127))


def with_word_limits(shortcuts: Array) -> Array:
    rows = shortcuts.reshape(-1, ROW).copy()
    moves, closes = np.abs(rows[:, :256]) // ROW, rows[:, CLOSES]
    # A gap must end the token before it, and be one token that makes no node.
    ends_gap = (moves == 0) | (closes[moves] == UNNAMED)
    is_gap = (closes != 0) & np.delete(ends_gap, _BLANKS, axis=1).all(axis=1)
    takes_more = (rows[:, _BLANKS] == rows[:, [RUN_MOVE]]).all(axis=1)
    rows[:, LONGEST_GAP] = is_gap * np.where(takes_more, _WINDOW, 1)
    # A word that can end the line is left out, since it is often too long for the window.
    for state in np.flatnonzero(is_gap[moves[:, _BLANKS]].any(axis=1) & (rows[:, KIND] == 0)):
        for limit, members in ((LONGEST_WORD, _PRINTABLE), (LONGEST_NUMBER, _DIGITS)):
            rows[state, limit] = _longest_word(moves, closes, int(state), members)
    return rows.ravel()


def _longest_word(moves: Array, closes: Array, first: int, members: list[int]) -> int:
    """A token such as /[0-9]{1,18}/ has a state for each length, and /[a-z]+/ has one for all."""
    state = first
    for length in range(1, _WINDOW):
        following, *others = set(moves[state, members].tolist())
        if (
            others
            or closes[following]
            or (moves[following, _BLANKS] != moves[first, _BLANKS]).any()
        ):
            return length
        if following == state:
            break
        state = following
    return _WINDOW
