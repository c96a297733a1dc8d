"""A grammar in the form that the scanner runs, as plain data."""

import json
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np

from alnlint.scanning.arrays import Array

END = "$END"
SEPARATOR = "_SP"
_MOST_VALUED_PLACES = 6


class ValueKind:
    """What the scanner works out for a fixed field. kernels.py has the same numbers."""

    INTEGER = 1  # if it is all digits
    HASH = 2  # if it is a name: it may hold any letter, but no tab
    BYTE = 3  # if it is just one
    BOUNDS = 4  # start + end * 2**32, which holds in a text of less than 2**31 bytes


@dataclass(frozen=True, eq=False, repr=False)
class Tables:
    """Symbol 0 is the end of the line; lexer state 0 is dead; parser state 0 is unused.

    Flat arrays:
      shortcuts, runs             see shortcuts.py
      moves[lexer * 256 + byte]   the next lexer state
      accepts[lexer]              the terminal that ends here, or 0
      lexers[state]               the first lexer state for a parser state
      actions[state * n + symbol] above 0 shift or go to, below 0 reduce, 0 reject
      productions[3 * r ...]      size, left side and node of production r
      is_node[symbol]             whether a token is recorded
      value_kinds[kind * m + p]   the ValueKind of the fixed field at place p, and then zeros
    """

    symbols: list[str]
    arrays: dict[str, Array]
    # By start rule: its first and final parser states and its shortcut; each terminal's kind.
    starts: dict[str, tuple[int, int, int]]
    kind_hints: dict[str, list[int]]
    fixed_fields: dict[str, list[str]]  # by kind; see fixed_fields.py
    # For messages: a terminal's label and expectation; the fields of each fixed-width kind.
    wording: dict[str, tuple[str, str]]
    layouts: dict[str, list[list[str]]]
    separator: str | None

    @cached_property
    def symbol_ids(self) -> dict[str, int]:
        return {name: number for number, name in reversed(list(enumerate(self.symbols)))}

    @cached_property
    def symbol_arrays(self) -> dict[str, Array]:
        """The same numbers in the form that numpy compares fastest."""
        return {name: np.array(number, np.int16) for name, number in self.symbol_ids.items()}

    @cached_property
    def value_kinds(self) -> Array:
        """By kind and place."""
        return self.arrays["value_kinds"].reshape(len(self.symbols), -1)

    @cached_property
    def valued_places(self) -> dict[str, int]:
        """By start rule, for how many places values are kept. Each takes memory for every line."""
        counts = np.minimum(np.count_nonzero(self.value_kinds, axis=1), _MOST_VALUED_PLACES)
        return {start: int(counts[kinds].max()) for start, kinds in self.kind_hints.items()}

    def dump(self) -> bytes:
        """A line of JSON, then the arrays. Each is aligned, so that `load` need not copy it."""
        arrays = dict(sorted(self.arrays.items(), key=lambda item: -item[1].itemsize))
        shapes = {name: (array.dtype.str, len(array)) for name, array in arrays.items()}
        stored = {field.name: getattr(self, field.name) for field in fields(self)}
        heading = json.dumps({**stored, "arrays": shapes}).encode()
        heading += b" " * (7 - len(heading) % 8) + b"\n"
        return b"".join([heading, *(array.tobytes() for array in arrays.values())])

    @classmethod
    def load(cls, stored: bytes) -> "Tables":
        offset = stored.index(b"\n") + 1
        values: dict[str, Any] = json.loads(stored[:offset])
        for name, (dtype, count) in values["arrays"].items():
            values["arrays"][name] = array = np.frombuffer(stored, dtype, count, offset)
            offset += array.nbytes
        return cls(**values)
