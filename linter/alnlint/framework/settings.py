"""Everything that decides what is reported for one file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from alnlint.diagnostics import Severity

FailOn = Literal["error", "warning", "never"]
DEFAULT_MAX_PER_RULE = 100
DEFAULT_MAX_LINE_BYTES = 2 << 30
DEFAULT_MAX_LOSS = 10  # per cent
MOST_FINGERPRINTS = 100  # for one rule in one file. Past that, a baseline has only the count.

Entry = list[str] | int  # in a baseline: the fingerprints of a rule's findings, or their count
Entries = Mapping[str, Entry]  # by code


class Reference(NamedTuple):
    """A genome to check against: for one species, or for any."""

    species: str | None
    path: str


class Fixing(NamedTuple):
    """Which fixes are applied, if any are."""

    is_under_way: bool = False
    unsafe: bool = False
    left_out: frozenset[str] = frozenset()  # the codes that a comment ignores in the whole file

    def takes(self, code: str, safe: bool) -> bool:
        return (safe or self.unsafe) and code not in self.left_out


@dataclass(frozen=True, eq=False, repr=False)
class Settings:
    """The options in force for one file."""

    rules: Mapping[str, Severity]  # the codes that are on
    consequences: Mapping[str, str] = field(default_factory=dict)  # by code, from profiles
    fail_on: FailOn = "error"
    max_per_rule: int = DEFAULT_MAX_PER_RULE
    max_line_bytes: int = DEFAULT_MAX_LINE_BYTES
    ignore_suppressions: bool = False
    references: tuple[Reference, ...] = ()
    tree: str | None = None  # the path of a species tree
    is_counted: bool = False  # the bases of each species are counted
    reference_species: str | None = None
    previous: str | None = None  # the path of an earlier release's stats file
    max_loss: float = DEFAULT_MAX_LOSS
    is_one_of_several: bool = False  # the run compares this file's facts with those of others
    # What a baseline has for this file, under ".", or for each member of this archive, by name.
    known: Mapping[str, Entries] = field(default_factory=dict)
    records_baseline: bool = False  # every finding that can be known is recorded, and so known
    batch_bytes: int = 3 << 20
    fixing: Fixing = Fixing()  # noqa: RUF009 (it is a tuple)

    @property
    def own_entries(self) -> Entries:
        return self.known.get(".", {})
