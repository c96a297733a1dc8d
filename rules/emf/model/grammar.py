"""The grammar's sections, and the forms of SEQ line that each subformat allows."""

from enum import StrEnum

import numpy as np

from alnlint.framework import Mask, Parsed
from alnlint.framework.model import Grammar, Section

# After this many unknown lines in a row, they are the rows of a block that lacks its DATA.
_STRAY_ROWS = 4
_SECTIONS = {
    "heading": Section("heading", {"data": "grid", "unknown": "stray1"}),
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
UNPLACED_FORMS = ("six_field_gene_seq", "unplaced_gene_seq")
_SEQ_FORMS = ("compara_seq", "reference_seq", "individual_seq", "gene_seq", *UNPLACED_FORMS)
_COMMENTS = ("miscased_header", "composite_note", "alignments_comment", "region_comment")
_TREES = ("newick", "branch_length", "run_on_label", "label_words", "misnamed_tree")
GRAMMAR = Grammar(
    "emf", ["heading", "grid", *_SEQ_FORMS, "part", "misspelt_end", *_COMMENTS, *_TREES], _SECTIONS
)


class Subformat(StrEnum):
    COMPARA = "compara"
    RESEQUENCING = "resequencing"
    GENE = "gene_alignment"


def parse_seqs(lines: Parsed, is_first: Mask, subformat: Subformat) -> list[Parsed]:
    """The SEQ lines, each in the one form that fits it or should."""
    if subformat is Subformat.COMPARA:
        return [GRAMMAR.parse(lines, "compara_seq")]
    if subformat is Subformat.RESEQUENCING:
        return [
            GRAMMAR.parse(lines.take(is_first), "reference_seq"),
            GRAMMAR.parse(lines.take(~is_first), "individual_seq"),
        ]
    placed, forms = GRAMMAR.parse(lines, "gene_seq"), []
    is_left = ~placed.sound
    is_taken = np.zeros(len(lines), np.bool_)
    for form in UNPLACED_FORMS:
        parsed = GRAMMAR.parse(lines.take(is_left), form)
        forms.append(parsed.take(parsed.sound))
        fitting = is_left.nonzero()[0][parsed.sound]
        is_left[fitting], is_taken[fitting] = False, True
    return [placed.take(~is_taken), *forms]
