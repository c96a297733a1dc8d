"""What a rule at Stage.STORED sees: a file as a whole, once it has been read."""

from dataclasses import dataclass, field
from typing import Any

from alnlint.findings import Finding, Place
from alnlint.framework.format import Identity
from alnlint.framework.settings import Settings
from alnlint.reading.damage import Cause, DamageError
from alnlint.reading.foreign import TAR, has_archive_name
from alnlint.reading.normalise import SavedForm
from alnlint.reading.source import Source

__all__ = ["TAR", "Cause", "StoredFile", "has_archive_name"]


@dataclass(eq=False, repr=False)
class StoredFile:
    """A file as a whole, once it has been read."""

    source: Source
    settings: Settings
    identity: Identity
    saved: SavedForm
    damage: DamageError | None = None
    lines: int = 0  # whole lines read
    is_blank: bool = False
    context: Any = None  # the format's first context
    content: bytes = b""  # of a binary file
    # The end of a last line that may be cut short, unless an error there says so already.
    possible_cut: Place | None = None
    faulty_suppressions: list[Finding] = field(default_factory=list)
