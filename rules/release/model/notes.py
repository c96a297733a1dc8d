"""What the first comments of a chunk say about its set, its region and its number."""

from typing import Any, NamedTuple

from alnlint.framework import Batch, Place
from alnlint.framework.model import Grammar, shared

from .names import Named, region_spellings
from .sequences import is_emf

GRAMMAR = Grammar("dump_notes", ["note"])
_HEAD_LINES = 50


class Said(NamedTuple):
    text: str
    place: Place


class Notes(NamedTuple):
    """Each is None if no comment gives it. `# Region` gives one of the last three."""

    set_name: Said | None = None
    chunk: Said | None = None
    assembly: Said | None = None  # of the reference
    sequence: Said | None = None
    systems: Said | None = None  # such as `scaffolds`
    all_blocks: Said | None = None

    def other_region_than(self, named: Named) -> Said | None:
        """The region of the comment, if it is not the one in the file's name."""
        said = self.sequence or self.systems or self.all_blocks
        if not said or not named.region:
            return None
        # Older dumps had free names for a group of sequences.
        if not (self.sequence or named.set_name or named.is_one_sequence):
            return None
        meant = {said.text.removesuffix("s") if self.systems else said.text}
        meant = {"other", "all"} if self.all_blocks else meant
        return said if meant.isdisjoint(region_spellings(named.region)) else None


@shared
def notes(batch: Batch[Any]) -> Notes:
    """Only a file's first batch has any."""
    if batch.text.first_line != 1:
        return Notes()
    head = batch.all.take(slice(_HEAD_LINES))
    is_before_blocks = head.is_a("seq" if is_emf(batch) else "a").cumsum() == 0
    parsed = GRAMMAR.parse(head.take(is_before_blocks & head.is_a("comment")), "note")
    fields = parsed.take(parsed.sound).fields(*map(str.upper, Notes._fields))
    given = (field.take(field.present) for field in fields)
    return Notes(*(Said(f.text(0).rstrip(), f.place(0)) if len(f) else None for f in given))
