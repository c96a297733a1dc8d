"""A grammar in the form that the scanner runs, as plain data."""

import json
from dataclasses import dataclass
from typing import Any

import numpy as np

from alnlint.scanning.arrays import Array

END = "$END"
SEPARATOR = "_SP"


@dataclass(frozen=True)
class Tables:
    """Symbol 0 is the end of the line; lexer state 0 is dead; parser state 0 is unused.

    Arrays, all int16 and flat:
      moves[lexer * 256 + byte]   the next lexer state
      accepts[lexer]              the terminal that ends here, or 0
      takes_rest[lexer]           whether every further byte stays in this state
      lexers[state]               the first lexer state for a parser state
      actions[state * n + symbol] above 0 shift or go to, below 0 reduce, 0 reject
      productions[3 * r ...]      size, left side and node of production r
      is_node[symbol]             whether a token is recorded
    """

    symbols: list[str]
    arrays: dict[str, Array]
    # By start rule: the first and final parser states, and the kind that each terminal implies.
    starts: dict[str, tuple[int, int]]
    kind_hints: dict[str, list[int]]
    # For messages: a terminal's label and expectation; the fields of each fixed-width kind.
    wording: dict[str, tuple[str, str]]
    layouts: dict[str, list[list[str]]]
    separator: str | None

    def dump(self) -> bytes:
        arrays = {name: array.astype("<i2").tobytes().hex() for name, array in self.arrays.items()}
        return json.dumps({**vars(self), "arrays": arrays}).encode()

    @classmethod
    def load(cls, stored: bytes) -> "Tables":
        fields: dict[str, Any] = json.loads(stored)
        fields["arrays"] = {
            name: np.frombuffer(bytes.fromhex(text), "<i2").astype(np.int16)
            for name, text in fields["arrays"].items()
        }
        return cls(**fields)
