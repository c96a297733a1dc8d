"""How MAF is recognised and cut into blocks."""

import re
import sys
from enum import Enum, auto
from typing import NamedTuple

from alnlint.framework import Batch, Parsed, Place, Spans
from alnlint.framework.format import DATA_LINE, Foreign, Format, Legibility, Likeness, Restart
from alnlint.framework.model import Grammar

from .reference import reference_and_target, usual_src

GRAMMAR = Grammar(
    "maf",
    [
        "line",
        *("bare_score", "stranded_score", "header_tag", "pair_fault", "mistyped", "new_type"),
        *(
            "words",
            "spaced_src",
            "converter_note",
            "dotted_src",
            "accession",
            "white_space",
            "composite_note",
        ),
    ],
)
BLOCK_LINES = ("s", "i", "e", "q", "r", "p", "c")
# Lines that neither belong to a block nor end one.
ASIDES = ("comment", "header", "misspelt_header", "eof", "track")

_SURE = re.compile(
    rb"(track[ \t][^\n]*\n)?(\s*#[^\n]*\n)*?\s*##maf\s"
    rb"|(?:\s*#[^\n]*\n)*+\s*a([ \t][^\n]*)?\n(?:#[^\n]*\n)*+s[ \t]+\S+[ \t]+\d+[ \t]"
)
_MAYBE = re.compile(rb"^[ \t]*(a[ \t]*$|a[ \t#].*[=\d]|[se][ \t].*\d|#*maf\s|track\s)", re.M | re.I)
_MUTATION_COLUMNS = re.compile(rb"^[^#\n]*\b(hugo_symbol|tumor_sample_barcode)\b", re.M | re.I)
_FIRST_ROW = re.compile(rb"^[ \t]*s[ \t][^\n]{0,1000}", re.M)
_LONGEST_FILLER = 1 << 20
_BEFORE_BLOCK = re.compile(rb"\n\n(?=a(?:[ \t][^\n]{0,200})?\n)")
_LAST_A_LINE = re.compile(rb".*\n(?=[ \t]*a[ \t\n#])", re.S)
_LAST_PARAGRAPH = re.compile(rb".*\n[ \t]*\n(?=[ \t]*[a-z][ \t\n])", re.S)


class Before(Enum):
    """The last line before a batch, not counting comments."""

    NOTHING = auto()
    BLANK = auto()
    TEXT = auto()


class Context(NamedTuple):
    """What a batch knows of the file's head, and of the text just before it."""

    header_line: int  # 0 if there is none, as in LAST's output
    first_block_line: int
    first_src: bytes
    reference: bytes  # the src that should start every block
    target: bytes  # the src that every block should have, in any row
    is_from_emf2maf: bool = False  # Ensembl's converter wrote the file
    is_extended: bool = False  # from an EPO_EXTENDED set, whose added species lack insertions
    release: int | None = None  # of the EMF file that the converter read
    release_place: Place | None = None
    region_species: bytes = b""  # by the `Region` comment that the converter repeats
    before: Before = Before.NOTHING


class Maf(Format[Context]):
    name = "maf"
    title = "a MAF alignment"
    grammar = GRAMMAR
    suffixes = (".maf",)
    first_word = b"##maf"
    example_header = "##maf version=1\n"

    def recognise(self, head: bytes) -> Likeness:
        if _SURE.match(head):
            return Likeness.SURE
        return Likeness.MAYBE if _MAYBE.search(head) or not DATA_LINE.search(head) else Likeness.NO

    def impostor(self, head: bytes) -> Foreign | None:
        if _MUTATION_COLUMNS.search(head):
            kind = "a Mutation Annotation Format table (somatic variants)"
            return Foreign(kind, "the two formats share only the extension; exclude this file")
        return None

    def first_context(self, head: bytes) -> Context:
        first_row = _FIRST_ROW.search(head)
        lines = GRAMMAR.parse_lines(head[: first_row.end()] if first_row else head, "line")
        first_block = _first_line(lines, "a", *BLOCK_LINES)
        header = _first_line(lines, "header")
        if header >= first_block:
            header = _first_line(lines, "misspelt_header")
        first_src = lines["SRC"].raw(len(lines) - 1) if first_row else b""
        sources = reference_and_target(GRAMMAR.parse_lines(head, "line"), first_src)
        context = Context(header if header < first_block else 0, first_block, first_src, *sources)
        comments = lines.of("comment")
        return _with_converter_notes(context, comments) if len(comments) else context

    def context_for(self, head: bytes, reference_species: str | None) -> Context:
        context = self.first_context(head)
        src = reference_species and usual_src(GRAMMAR.parse_lines(head, "line"), reference_species)
        return context._replace(reference=src, target=src) if src else context

    def cut(self, data: bytearray, end: int, context: Context) -> tuple[int, Context]:
        """Cuts just before a block, so rules know that data follows a batch's last blank line.

        The comments above a block stay with it, and so do rows that a blank line has torn from it.
        """
        blank = data.rfind(b"\n\na", 0, end)
        if blank > end // 2 and data[blank + 3] in b" \t\n":
            return blank + 2, context._replace(before=Before.BLANK)
        for pattern in (_LAST_A_LINE, _LAST_PARAGRAPH)[: 1 + (end > _LONGEST_FILLER)]:
            boundary = pattern.match(data, 0, end)
            length = _above_comments(data, boundary.end()) if boundary else 0
            if length and (before := _before(data, length, context)) is not Before.NOTHING:
                return length, context._replace(before=before)
        # Megabytes of blank lines and comments are no block, and need not be held.
        is_filler = end > _LONGEST_FILLER and not DATA_LINE.search(data, end // 2, end)
        if is_filler and (before := _before(data, end, context)) is not Before.TEXT:
            return end, context._replace(before=before)
        return 0, context

    def legibility(self, texts: Spans, origins: Parsed, context: Context) -> Legibility:
        lines = GRAMMAR.parse(texts, "line")
        is_unknown = lines.is_a("unknown") | (lines.kinds == 0)
        is_well_formed = lines.sound & ~is_unknown
        if len(s := lines.of("s")):
            # A size may leave out dots, and a translated row may have three letters for each.
            most = s["SIZE"].ints * (1 if context.header_line else 3)
            bases = s["TEXT"].length - s["TEXT"].count(b"-") - s["TEXT"].count(b".")
            is_well_formed[lines.sound & lines.is_a("s")] = bases <= most
        is_like_a_line = GRAMMAR.accepts(lines, "mistyped", "new_type", where=is_unknown)
        return Legibility(is_well_formed, is_unknown & ~is_like_a_line)

    def batch_scale(self, data: bytearray) -> float:
        """MAF has many rules, and each has a fixed cost for a batch."""
        return 2

    def restart(self, first_context: Context) -> Restart:
        return Restart(_BEFORE_BLOCK, first_context._replace(before=Before.BLANK))

    def is_last_line_whole(self, batch: Batch[Context]) -> bool:
        """A cut in a row's text breaks its size or width, and a count of 0 has no more digits."""
        last = batch.all.take(slice(-1, None))
        if last.kind(0) == "i":
            return bool(last.sound[0] and last["RIGHT_COUNT"].ints[0] == 0)
        is_eof = last.kind(0) == "eof" or last.raw(0).rstrip() == b"#eof"
        return is_eof or bool(len(last.of("s", "e", "q", "p", "blank")))

    def count_blocks(self, batch: Batch[Context]) -> int:
        return int(batch.all.is_a("a").sum())

    def count_contents(self, batch: Batch[Context]) -> dict[str, int]:
        text = batch.lines("s")["TEXT"]
        bases = int((text.length - text.count(b"-") - text.count(b".")).sum())
        return {"block": self.count_blocks(batch), "row": len(text), "base": bases}

    def names(self, batch: Batch[Context]) -> list[Spans]:
        return [batch.lines("s", "e")["SRC"]]


def _with_converter_notes(context: Context, comments: Parsed) -> Context:
    notes = GRAMMAR.parse(comments, "converter_note")
    is_from_emf2maf = bool(notes["CONVERTER"].present.any())
    release = notes.take(notes.sound & notes["RELEASE"].present)["RELEASE"]
    species = notes.take(notes.sound & notes["REGION_SPECIES"].present)["REGION_SPECIES"]
    return context._replace(
        is_from_emf2maf=is_from_emf2maf,
        region_species=b"_".join(species.raw(0).lower().split()) if len(species) else b"",
        is_extended=is_from_emf2maf and bool(notes["EXTENDED_SET"].present.any()),
        release=int(release.ints[0]) if len(release) else None,
        release_place=release.place(0) if len(release) else None,
    )


def _first_line(lines: Parsed, *kinds: str) -> int:
    found = lines.line[lines.is_a(*kinds)]
    return int(found[0]) if len(found) else sys.maxsize


def _above_comments(data: bytearray, offset: int) -> int:
    while offset and data.startswith(b"#", start := data.rfind(b"\n", 0, offset - 1) + 1):
        offset = start
    return offset


def _before(data: bytearray, end: int, context: Context) -> Before:
    while end:
        start = data.rfind(b"\n", 0, end - 1) + 1
        if not data.startswith(b"#", start):
            line = GRAMMAR.parse_lines(data[start:end], "line")
            if not line.is_a(*ASIDES)[0]:
                return Before.BLANK if line.is_a("blank")[0] else Before.TEXT
        end = start
    return context.before


MAF = Maf()
MafBatch = Batch[Context]
