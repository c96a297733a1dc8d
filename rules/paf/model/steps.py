"""Each operation of some cg or cs tags, with how far into the two sides it begins.

Only the checks against genomes, the pictures and the editor need this much. Sums are enough for
the other rules.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from alnlint.framework import Ints, Mask, Spans, arrays
from alnlint.framework.model import Repeated
from alnlint.framework.sides import QUERY, ROLES

from .operations import CG, USED_BY, Counts, Notation, parsed_pieces
from .records import Records

# The grammar's name for each operation, and the field of Counts that it adds to.
_CG_KINDS = {kind.upper(): kind for kind in Counts._fields}
_CS_KINDS = {
    "SAME_COUNT": "equal",
    "SAME_BASES": "equal",
    "SUBSTITUTION": "unequal",
    "INSERTED_BASES": "inserted",
    "DELETED_BASES": "deleted",
    "INTRON": "skipped",
}


class Steps(NamedTuple):
    text: Repeated
    owner: Ints  # the index of its tag
    length: Ints  # in bases
    uses: dict[str, Mask]  # by side
    # By side, the bases that the tag's earlier operations have used. On the minus strand they were
    # taken from the query's end.
    offset: dict[str, Ints]


def steps(texts: Spans, notation: Notation) -> Iterator[Steps]:
    """The operations of some sound tags, in order, a limited number at a time."""
    kinds = _CG_KINDS if notation is CG else _CS_KINDS
    used_so_far = {role: np.zeros(len(texts), np.int64) for role in ROLES}
    for pieces, owner_of_piece in parsed_pieces(texts, notation):
        text = pieces.all(*kinds)
        owner, length = owner_of_piece[text.owner], text.ints
        if notation is not CG:
            is_spelt = text.is_a("SAME_BASES", "INSERTED_BASES", "DELETED_BASES")
            length = np.select([is_spelt, text.is_a("SUBSTITUTION")], [text.length - 1, 1], length)
        uses, offset, is_last = {}, {}, arrays.last_of_runs(owner)
        for role in ROLES:
            uses[role] = text.is_a(*(name for name in kinds if kinds[name] in USED_BY[role]))
            used = length * uses[role]
            total = arrays.running_total(used, owner) + used_so_far[role][owner]
            used_so_far[role][owner[is_last]] = total[is_last]
            offset[role] = total - used
        yield Steps(text, owner, length, uses, offset)


def step_at(text: Spans, notation: Notation, byte: int) -> tuple[Steps, int]:
    """The operations around a byte of one sound tag, and the index of the one that holds it."""
    some = next(some for some in steps(text, notation) if (some.text.end > byte).any())
    return some, int(some.text.end.searchsorted(byte, "right"))


def position(records: Records, record: int, role: str, offset: int) -> int:
    """The forward position, from 1, of the base at an offset along the alignment."""
    side = records.query if role == QUERY else records.target
    if role == QUERY and records.is_minus[record]:
        return int(side.end.ints[record]) - offset
    return int(side.start.ints[record]) + offset + 1
