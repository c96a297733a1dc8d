"""The grammar's sections, and the forms of SEQ line that each subformat allows."""

from enum import StrEnum

from alnlint.framework import Mask, Parsed, Spans
from alnlint.framework.model import Grammar, Section

# After this many unknown lines in a row, they are the rows of a block that lacks its DATA.
_STRAY_ROWS = 4
_MOST_SPECIES_BLANKS = 3
_SECTIONS = {
    "heading": Section("heading", {"data": "grid", "unknown": "stray1"}),
    "lone_heading_line": Section("heading"),  # for lines that do not follow each other
    "lone_row": Section("grid"),
    "grid": Section("grid", dict.fromkeys(("end", "seq", "comp"), "heading")),
    **{
        f"stray{count}": Section(
            "heading",
            {"data": "grid", "unknown": f"stray{count + 1}" if count + 1 < _STRAY_ROWS else "grid"},
            otherwise="heading",
        )
        for count in range(1, _STRAY_ROWS)
    },
}
_UNPLACED_FORMS = ("six_field_gene_seq", "unplaced_gene_seq")
_SEQ_FORMS = ("compara_seq", "reference_seq", "individual_seq", "gene_seq", *_UNPLACED_FORMS)
_COMMENTS = ("miscased_header", "composite_note", "alignments_comment", "region_comment")
_TREES = ("newick", "branch_length", "run_on_label", "label_words", "misnamed_tree")
GRAMMAR = Grammar(
    "emf",
    [
        "heading",
        "grid",
        *_SEQ_FORMS,
        "zero_start_gene_seq",
        "part",
        "cells",
        "words",
        "one_digit_scores",
        "aligned_score",
        "misspelt_end",
        "commented",
        "run_on_line",
        "one_word",
        "position",
        *_COMMENTS,
        *_TREES,
    ],
    _SECTIONS,
)


class Subformat(StrEnum):
    COMPARA = "compara"
    RESEQUENCING = "resequencing"
    GENE = "gene_alignment"


def parse_seqs(lines: Parsed, is_first: Mask, subformat: Subformat) -> dict[str, Parsed]:
    """The SEQ lines, each under the one form that fits it or should."""
    if subformat is Subformat.COMPARA:
        return {"compara_seq": GRAMMAR.parse(lines, "compara_seq")}
    if subformat is Subformat.RESEQUENCING:
        # Any words parse as an individual, so a line with coordinates is taken for a reference.
        is_reference = is_first | GRAMMAR.parse(lines, "reference_seq").sound
        return {
            "reference_seq": GRAMMAR.parse(lines.take(is_reference), "reference_seq"),
            "individual_seq": GRAMMAR.parse(lines.take(~is_reference), "individual_seq"),
        }
    placed, forms = GRAMMAR.parse(lines, "gene_seq"), {}
    is_left = ~placed.sound
    if not is_left.any():
        return {"gene_seq": placed}
    starts_at_zero = is_left.copy()
    starts_at_zero[is_left] = GRAMMAR.parse(lines.take(is_left), "zero_start_gene_seq").sound
    is_left &= ~starts_at_zero
    for form in _UNPLACED_FORMS if is_left.any() else ():
        parsed = GRAMMAR.parse(lines.take(is_left), form)
        forms[form] = parsed.take(parsed.sound)
        is_left[is_left] = ~parsed.sound
    return {"gene_seq": placed.take(placed.sound | is_left | starts_at_zero), **forms}


def species_with_blanks(form: str, lines: Parsed, index: int) -> Spans | None:
    """The species of a broken SEQ line that would be sound if those words were joined."""
    line, species = bytearray(lines.raw(index)), lines["SPECIES"].take(slice(index, index + 1))
    end = int(species.end[0] - lines.start[index])
    for _ in range(_MOST_SPECIES_BLANKS if species.present[0] else 0):
        if not line[end + 1 : end + 2].isalpha():
            return None
        line[end] = ord("_")
        joined = GRAMMAR.parse_lines(line, form)
        end = int(joined["SPECIES"].end[0])
        if joined.sound[0]:
            return species.part(species.start, lines.start[index : index + 1] + end)
    return None
