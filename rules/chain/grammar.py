"""The grammar, and what each line means for the chain that it is in."""

from enum import IntEnum

import numpy as np

from alnlint.framework import Parsed
from alnlint.framework.model import Array, Grammar

GRAMMAR = Grammar("chain", ["line", "lost_header", "spacing", "first_word", "id"])


class Role(IntEnum):
    NOTHING = 0  # what precedes the first line of a file
    COMMENT = 1
    BLANK = 2
    HEADER = 3  # sound or broken
    ROW = 4  # size, dt and dq
    LAST_ROW = 5  # a size alone
    BROKEN_ROW = 6  # any other broken line; it may be meant as a last row


def roles(lines: Parsed) -> Array:
    role = np.full(len(lines), Role.ROW, np.int8)
    role[lines.end_node - lines.first_node == 1] = Role.LAST_ROW
    if len(broken := np.flatnonzero(~lines.sound)):
        is_header = GRAMMAR.parse(lines.take(broken), "lost_header").sound
        role[broken] = np.where(is_header, Role.HEADER, Role.BROKEN_ROW)
    role[lines.is_a("header")] = Role.HEADER
    role[lines.is_a("comment")] = Role.COMMENT
    role[lines.is_a("blank")] = Role.BLANK
    return role
