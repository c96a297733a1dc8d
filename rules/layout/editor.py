"""A layout in an editor: what each field is, where a link leads, and the layouts of a file."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import Ints, Parsed
from alnlint.framework.editor import (
    COMMENT,
    BlockLines,
    Cursor,
    Description,
    Field,
    FieldSpans,
    FormatEditor,
    Location,
    Role,
    label,
    named_fields,
    whole_lines,
    with_doubt,
)

from .format import LAYOUT
from .model.grammar import GRAMMAR, Continued, LayoutBatch
from .model.layouts import layouts_of, reads_of
from .model.lines import lines_of
from .model.sequences import contigs_of

_FIELDS = {
    "CONTIG": Field(Role.KEYWORD, "contig name", "The sequence that the reads below lie on."),
    "READ_COUNT": Field(Role.NUMBER, "read count", "The number of read lines that follow."),
    "CONTIG_START": Field(Role.NUMBER, "contig start", "The first position of the layout."),
    "CONTIG_END": Field(Role.NUMBER, "contig end", "The last position of the layout."),
    "SEQUENCE": Field(Role.RESIDUES),
    "READ": Field(Role.NAME, "read name", "Unique within its layout."),
    "ORIENTATION": Field(Role.SYMBOL, "orientation", "`-` if the read is reverse-complemented."),
    "LENGTH": Field(Role.NUMBER, "read length", "With the clipped ends, and without introns."),
    "START": Field(Role.NUMBER, "start", "The read's leftmost position, with its left clip."),
    "CLIP_LEFT": Field(Role.NUMBER, "left clip", "The bases trimmed at the left of the layout."),
    "CLIP_RIGHT": Field(Role.NUMBER, "right clip", "The bases trimmed at the right of the layout."),
}
_ATTRIBUTES = {
    "colour": Field(Role.KEY, "C: group", "Reads of one group are drawn in one colour."),
    "links": Field(Role.KEY, "L: links", "Other reads of the same clone, in this layout."),
    "sequence": Field(Role.KEY, "S: sequence", "The read's bases, with its clipped ends."),
    "segments": Field(
        Role.KEY,
        "G: segments",
        "For each intron, where the segment before it ends and where the next starts. `c` gives a"
        " clip, and `s` or `S` marks a splice site.",
    ),
    "differences": Field(
        Role.KEY,
        "D: differences",
        "Where the read differs from the contig: the step from the last difference, then the"
        " base. `/` starts the next segment.",
    ),
    "indels": Field(
        Role.KEY,
        "I: indels",
        "The step from the last indel, then `-` for a gap or `d` for a deleted base. `/` starts"
        " the next segment.",
    ),
    "gaps": Field(
        Role.KEY,
        "R: gaps",
        "The gaps in the read and, after `/`, in the contig: each a position, and `+` its length.",
    ),
}
_IN_ATTRIBUTES = {
    "LINK": Field(Role.NAME, "linked read", "Another read of the same clone, in this layout."),
    "SEQUENCE": Field(Role.RESIDUES),
}


class LayoutEditor(FormatEditor[Continued | None]):
    format = LAYOUT
    has_comments = False  # mblaor stops at one
    counted = "read"

    def fields(self, batch: LayoutBatch, lines: Parsed) -> Iterator[FieldSpans]:
        yield from whole_lines(lines, {"comment": COMMENT})
        yield from named_fields(lines, _FIELDS)
        attributes = _attributes(lines)
        yield from whole_lines(attributes, _ATTRIBUTES)
        yield from named_fields(attributes, _IN_ATTRIBUTES)

    def block_lines(self, batch: LayoutBatch) -> BlockLines:
        lines = lines_of(batch)
        lines = lines.take(lines.is_header | lines.is_read)
        names = lines.text["CONTIG"]
        return BlockLines(lines.text, lines.is_header, lines.is_read, lambda i: label(names, i))

    def describe(self, cursor: Cursor[Continued | None]) -> Description | None:
        batch, line = cursor.batch, cursor.line
        is_header, attributes = line.kind(0) == "header", _attributes(line)
        sequences = (line if is_header else attributes)["SEQUENCE"]
        if (index := cursor.index_in(sequences)) is None:
            return None
        before = cursor.offset - int(sequences.start[index])
        facts = {} if is_header else {"read": label(line["READ"], 0), "column": f"{before + 1:,}"}
        if (layout := lines_of(batch).layout[cursor.line_index]) >= 0:
            facts["contig"] = label(layouts_of(batch).header["CONTIG"], layout)
        start, fits = None, True
        if is_header and line.sound[0]:
            contigs = contigs_of(batch)
            start, fits = contigs.first_position[layout], contigs.is_placed[layout]
        elif (read := cursor.index_in((reads := reads_of(batch)).text)) is not None:
            start, fits = reads.start[read], reads.length[read] == sequences.length[index]
        # These attributes move a read's bases against the contig.
        if start is not None and not attributes.is_a("segments", "indels", "gaps").any():
            doubt = "" if fits else "the sequence is not of the stated length"
            facts["position in the layout"] = with_doubt(f"{start + before:,}", doubt)
        return Description("Gap" if sequences.raw(index)[before] in b"-*" else "Residue", facts)

    def definition(self, cursor: Cursor[Continued | None]) -> Location | None:
        links = _attributes(cursor.line).all("LINK")
        if (index := cursor.index_in(links)) is None:
            return None
        for lines in _layout_around(cursor):
            named = np.flatnonzero(lines["READ"].equals(links.raw(index)))
            if len(named):
                return Location.of(lines["READ"], int(named[0]))
        return None


def _attributes(lines: Parsed) -> Parsed:
    return GRAMMAR.parse(lines.all("ATTRIBUTE"), "attribute")


def _headers(batch: LayoutBatch) -> Ints:
    return np.flatnonzero(lines_of(batch).is_header)


def _layout_around(cursor: Cursor[Continued | None]) -> Iterator[Parsed]:
    """The lines between the header above the cursor and the next header, batch by batch."""
    batches, first = cursor.batches, cursor.number
    headers = _headers(cursor.batch)
    above = headers[headers <= cursor.line_index]
    while not len(above) and first > 0:
        first -= 1
        above = batches.summary(first, _headers)
    number, start = first, int(above.max(initial=-1))
    while batches.has(number):
        lines, headers = batches.batch(number).all, batches.summary(number, _headers)
        stop = int(headers[headers > start].min(initial=len(lines)))
        yield lines.take(slice(start + 1, stop))
        if stop < len(lines):
            return
        number, start = number + 1, -1


EDITORS = (LayoutEditor(),)
