"""Everything that decides what is reported for one file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from alnlint.diagnostics import Severity

FailOn = Literal["error", "warning", "never"]
DEFAULT_MAX_PER_RULE = 100
DEFAULT_MAX_LINE_BYTES = 2 << 30


class Reference(NamedTuple):
    """A genome to check against: for one species, or for any."""

    species: str | None
    path: str


@dataclass(frozen=True)
class Settings:
    rules: Mapping[str, Severity]  # the codes that are on
    consequences: Mapping[str, str] = field(default_factory=dict)  # by code, from profiles
    fail_on: FailOn = "error"
    max_per_rule: int = DEFAULT_MAX_PER_RULE
    max_line_bytes: int = DEFAULT_MAX_LINE_BYTES
    ignore_suppressions: bool = False
    references: tuple[Reference, ...] = ()
    tree: str | None = None  # the path of a species tree
    is_one_of_several: bool = False  # the run compares this file's facts with those of others
    batch_bytes: int = 3 << 20
