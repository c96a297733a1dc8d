"""Lines that end in free text. The grammar takes them even if the next line is joined on."""

from string import ascii_lowercase, ascii_uppercase, digits

import numpy as np

from alnlint.framework import Parsed, Spans, arrays

from .grammar import GRAMMAR, Subformat

FREE_TEXT_KINDS = ("seq", "score", "date", "other_header", "comment", "note")
_GENE_BLANKS = 8  # in a SEQ line whose gene name is one word
_SHORT_ID = len("ID 1234567")
_WORD_ENDS = f"{ascii_lowercase}{digits})".encode()


def swallowed_lines(lines: Parsed, subformat: Subformat) -> Spans:
    """For each line, the other line that stands at its end. It is absent from most."""
    is_free = lines.is_a(*FREE_TEXT_KINDS)
    if subformat is not Subformat.RESEQUENCING:
        has_long_name = lines.count(b" ") + lines.count(b"\t") > _GENE_BLANKS
        is_free &= ~lines.is_a("seq") | (has_long_name & (subformat is Subformat.GENE))
    start = np.full(len(lines), -1)
    free = lines.take(is_free)
    if len(free):
        # Neither the line's own keyword counts, nor one that is commented out.
        text = free.part(np.minimum(free.start + len("###"), free.end), free.end)
        found = GRAMMAR.parse(text, "run_on_line").all("NEXT_LINE", "NEXT_ID")
        owners, before = free.take(found.owner), found.part(found.start - 1, found.start)
        follows_word = before.first_byte_in(_WORD_ENDS)
        is_glued = follows_word | before.first_byte_in(ascii_uppercase.encode())
        is_line = found.is_a("NEXT_LINE") & (is_glued | ~owners.is_a("comment", "note"))
        # A score may well be named "PID 90".
        is_id = found.is_a("NEXT_ID") & owners.is_a("score") & (found.end == owners.end)
        is_line |= is_id & (follows_word | found.has_prefix(b"GERP") | (found.length > _SHORT_ID))
        is_line = arrays.first_in_group(found.owner, is_line)
        start[is_free.nonzero()[0][found.owner[is_line]]] = found.start[is_line]
    return lines.part(start, np.where(start < 0, -1, lines.end))
