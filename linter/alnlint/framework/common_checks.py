"""The bodies of rules that differ only in their format."""

from alnlint.findings import WHOLE_FILE, Finding, Findings
from alnlint.framework.stored_file import StoredFile
from alnlint.scanning.arrays import Mask
from alnlint.scanning.spans import Spans

LARGEST_INT32 = 2**31 - 1


def first_of(texts: Spans, characters: bytes, message: str) -> Findings:
    """A finding at the first of `characters` in each text. The message has {} for it."""
    offsets = texts.find(characters)

    def finding(index: int) -> Finding:
        character = texts.character(index, offsets[index])
        return Finding(character.place(0), message.format(character.quoted(0)))

    return texts.each(offsets >= 0, finding)


def above_32_bits(numbers: Spans, label: str) -> Findings:
    values = numbers.ints
    return numbers.report(
        values > LARGEST_INT32, lambda i: f"{label} {values[i]} is above {LARGEST_INT32}"
    )


def reversed_ranges(start: Spans, end: Spans, where: Mask, help: str | None = None) -> Findings:
    """For ranges that include their end."""
    return start.through(end).report(
        where & (start.ints > end.ints),
        lambda i: f"start {start.ints[i]} is after end {end.ints[i]}",
        help,
    )


def non_ascii_start(stored: StoredFile) -> list[Finding]:
    is_marked = stored.saved.mark or stored.saved.wide_encoding
    return [Finding(WHOLE_FILE, "the file does not start with plain ASCII")] if is_marked else []


def lone_cr_line_ends(stored: StoredFile) -> list[Finding]:
    is_cr = stored.saved.line_end == b"\r"
    return [Finding(WHOLE_FILE, "the file has CR line ends")] if is_cr else []


def lf_after_cr(stored: StoredFile) -> list[Finding]:
    message = "the first line ends with CR alone, and a later one with LF"
    return [Finding(WHOLE_FILE, message)] if stored.saved.has_lf_after_cr else []
